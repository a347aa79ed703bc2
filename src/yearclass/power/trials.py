"""Runs designs, remembers them, and searches along a lever for the target power."""

import math
import time
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.special import ndtri

from yearclass.engine import progress
from yearclass.engine.inference import binomial_interval
from yearclass.engine.runner import Batch, Replicates, Runner
from yearclass.power.question import Design, Goal, Lever, P, Question

_STREAM = "simulating designs"
_CLOSE = 1.3
_LONG_SECONDS = 10


@dataclass(frozen=True)
class Power:
    """The share of replicates that rejected, with its 95% binomial interval."""

    power: float
    low: float
    high: float
    failed: int

    @classmethod
    def of(cls, replicates: Replicates, alpha: float) -> "Power":
        hits, trials = int(np.sum(replicates.values[:, P] <= alpha)), len(replicates.values)
        return cls(hits / trials, *binomial_interval(hits, trials), replicates.failed)


@dataclass(frozen=True)
class Crossing:
    """Where power reaches the target, with its Monte Carlo interval; NaN if nowhere in reach."""

    value: float
    low: float
    high: float


class Trials:
    """The designs of one question that have been simulated so far.

    Every design uses the same random numbers, so differences between them are less noisy than
    their intervals suggest.
    """

    def __init__(self, question: Question, goal: Goal, runner: Runner) -> None:
        self.question, self.goal, self.runner = question, goal, runner
        self._done: dict[tuple[float, ...], Replicates] = {}
        self._crossed: dict[tuple[float, ...], Crossing] = {}

    def rehearse(self, designs: Sequence[Design]) -> None:
        """Try one replicate, so that a fault shows at once, and say if the wait will be long."""
        task = self.question.task(designs[len(designs) // 2], np.array(self.goal.alphas))
        task(Batch(self.runner.rng(_STREAM), 0, 1))
        started = time.perf_counter()
        task(Batch(self.runner.rng(_STREAM), 0, 10))
        seconds = (time.perf_counter() - started) / 10 * self.goal.replicates * len(designs)
        if seconds > _LONG_SECONDS:
            progress.notice(
                f"Simulating {len(designs)} designs x {self.goal.replicates:,} replicates: about "
                f"{seconds:,.0f} s of work, shared among the workers."
            )

    def simulate(self, designs: Sequence[Design], alphas: Sequence[float]) -> list[Replicates]:
        """Fresh replicates of each design, with verdicts at ``alphas``."""
        question = self.question
        tasks = [question.task(design, np.array(alphas)) for design in designs]
        return self.runner.run_each(
            _STREAM, tasks, self.goal.replicates, reason=question.reason, batch=question.batch
        )

    def run(self, designs: Sequence[Design]) -> list[Replicates]:
        """The replicates of each design, simulating those not yet seen."""
        new = {self._key(d): d for d in designs if self._key(d) not in self._done}
        self._done.update(zip(new, self.simulate([*new.values()], self.goal.alphas), strict=True))
        return [self._done[self._key(design)] for design in designs]

    def power(self, design: Design) -> Power:
        """Power at the first alpha."""
        return Power.of(self.run([design])[0], self.goal.alpha)

    def crossing(self, design: Design, lever: Lever) -> Crossing:
        """The least value of ``lever`` that reaches the target, the rest of ``design`` held."""
        key = self._key(design | {lever.name: -1})
        if key not in self._crossed:  # Remembered, so that one question never gets two answers.
            self._crossed[key] = self._search(design, lever)
        return self._crossed[key]

    def _search(self, design: Design, lever: Lever) -> Crossing:
        """Double or halve until the target is bracketed, then narrow the bracket to ``_CLOSE``."""
        least, most = lever.bounds[0], lever.reach
        place = self.question.levers.index(lever)
        tried = {key[place] for key in self._done}
        known = [value for value in tried if self._key(design | {lever.name: value}) in self._done]
        seen = {
            value: self.power(design | {lever.name: value}).power
            for value in known or [design[lever.name]]
        }
        while True:
            below = max((v for v in seen if seen[v] < self.goal.target), default=None)
            above = min((v for v in seen if below is None or v > below), default=None)
            if above is None:
                step = min(2 * max(seen) if max(seen) else most / 10, most)
            elif below is None or below == 0:
                step = max(above / 2, least)
            else:
                step = math.sqrt(below * above) if above > _CLOSE * below else above
            step = round(step) if lever.whole else step
            if step in seen:
                break
            seen[step] = self.power(design | {lever.name: step}).power
        if above is None:
            return Crossing(math.nan, math.nan, math.nan)
        if below is None:
            return Crossing(above, math.nan, above)
        return self._interpolate(below, above, seen, lever.whole)

    def choose_effect_sizes(self) -> None:
        """Give a question without effect sizes a round grid that runs past the detectable one."""
        question, effect = self.question, self.question.effect
        start = {lever.name: lever.values[0] for lever in question.levers[1:]}
        found = self.crossing({effect.name: effect.reach / 8} | start, effect).value
        third = min(found / 3, effect.reach / 4) if found > 0 else effect.reach / 4
        unit = 10.0 ** math.floor(math.log10(third))
        step = unit * min((1, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10), key=lambda n: abs(n * unit - third))
        sizes = [size for i in range(5) if (size := round(i * step, 10)) <= effect.reach]
        self.question = replace(question, effect=replace(effect, values=sizes))

    def _interpolate(
        self, below: float, above: float, seen: dict[float, float], whole: bool
    ) -> Crossing:
        """Power is close to a straight line on the probit scale."""
        target, count = self.goal.target, self.goal.replicates
        margin = 1.96 * math.sqrt(target * (1 - target) / count)
        powers = [seen[below], seen[above], target, target - margin, target + margin]
        start, end, *levels = ndtri(np.clip(powers, 0.25 / count, 1 - 0.25 / count))
        values = below + (above - below) * (np.array(levels) - start) / max(end - start, 1e-9)
        values = np.maximum(values, 0)
        return Crossing(*(np.ceil(values) if whole else values).tolist())

    def _key(self, design: Design) -> tuple[float, ...]:
        return tuple(design[lever.name] for lever in self.question.levers)
