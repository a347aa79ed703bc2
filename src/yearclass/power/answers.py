"""The answers of a power analysis, as tables."""

import math
from dataclasses import asdict, dataclass

import numpy as np
import pandas as pd

from yearclass.engine.runner import Replicates
from yearclass.errors import YearclassError
from yearclass.power.question import (
    ERROR_COSTS,
    NULL_STATISTIC,
    RECOVERED,
    STATISTIC,
    Design,
    Question,
    grid,
)
from yearclass.power.trials import Crossing, Power, Trials

_ALPHAS = (0.005, 0.01, 0.025, 0.05, 0.075, 0.1, 0.15, 0.2, 0.25, 0.3, 0.4, 0.5)


@dataclass(frozen=True)
class Answers:
    """All that was found for one question.

    ``focus`` is the standing design with the effect size that the advice is about: of those asked
    for, the one whose power is nearest a half, since that is where a change of design matters most.
    """

    question: Question
    focus: Design
    at_focus: Power
    detectable: Crossing
    needed: Crossing
    at_longest: Power | None
    tables: dict[str, pd.DataFrame]
    draws: dict[str, np.ndarray]

    @property
    def sized(self) -> bool:
        """Whether any effect was simulated. If none was, power is the rate of false alarms."""
        return bool(self.focus[self.question.effect.name])

    @property
    def stated(self) -> bool:
        """Whether the user or a theory named the one effect size that matters."""
        sizes = [size for size in self.question.effect.values if size]
        return bool(self.question.expected) or len(sizes) == 1


def answer(trials: Trials) -> Answers:
    """Simulate the grid, then search for what the grid does not say."""
    if not trials.question.effect.values:
        trials.choose_effect_sizes()
    question, goal = trials.question, trials.goal
    designs, effect = grid(question.levers), question.effect
    for design in designs:
        question.price(design, goal.costs)  # A design that cannot be priced is refused first.
    trials.rehearse(designs)
    rows = [
        design
        | {"alpha": alpha}
        | asdict(Power.of(done, alpha))
        | ({"exact": question.exact(design, alpha)} if question.exact else {})
        | _recovered(design[effect.name], done)
        for design, done in zip(designs, trials.run(designs), strict=True)
        for alpha in sorted(goal.alphas)
    ]
    tables = {"power": pd.DataFrame(rows)}
    sizes = [question.expected] if question.expected else effect.values
    sized = [question.standing | {effect.name: size} for size in sizes if size]
    focus = min(sized or [question.standing], key=lambda d: abs(trials.power(d).power - 0.5))
    detectable = needed = Crossing(math.nan, math.nan, math.nan)
    at_longest = None
    if sized:
        detectable, needed = (trials.crossing(focus, by) for by in (effect, question.length))
        if math.isnan(needed.value):
            at_longest = trials.power(focus | {question.length.name: question.length.reach})
        tables["levers"] = _levers(trials, focus)
        if set(goal.costs) - set(ERROR_COSTS):
            tables["costs"] = _costs(trials, focus)
        if set(ERROR_COSTS) <= set(goal.costs):
            tables["alphas"] = _alphas(trials, focus)
    found = _ends("detectable", detectable) | _ends("needed", needed)
    tables["answers"] = pd.DataFrame([focus | {"alpha": goal.alpha} | found])
    values = trials.run([focus])[0].values
    draws = {"actual": values[:, STATISTIC], "random": values[:, NULL_STATISTIC]}
    return Answers(
        question, focus, trials.power(focus), detectable, needed, at_longest, tables, draws
    )


def _ends(name: str, crossing: Crossing) -> dict[str, float]:
    return {name: crossing.value, f"{name}_low": crossing.low, f"{name}_high": crossing.high}


def _recovered(size: float, done: Replicates) -> dict[str, float]:
    shares = done.values[:, RECOVERED] if size else np.full(2, np.nan)
    return {"recovered": shares.mean(), "recovered_se": shares.std(ddof=1) / math.sqrt(len(shares))}


def _levers(trials: Trials, focus: Design) -> pd.DataFrame:
    """Power when each lever in turn gets twice the effort."""
    changed = {"as it stands": focus}
    for lever in (trials.question.length, *trials.question.others):
        if focus[lever.name]:
            value = lever.factor * focus[lever.name]
            changed[lever.words(value)] = focus | {lever.name: value}
    done = trials.run([*changed.values()])
    powers = [asdict(Power.of(replicates, trials.goal.alpha)) for replicates in done]
    return pd.DataFrame([{"change": words} | p for words, p in zip(changed, powers, strict=True)])


def _costs(trials: Trials, focus: Design) -> pd.DataFrame:
    """For settings of the other levers, the length that reaches the target, and its cost.

    The settings are the grid's, and then those met by halving or doubling each priced lever that
    has no grid, for as long as that saves money.
    """
    question, length, prices = trials.question, trials.question.length, trials.goal.costs
    rows: dict[tuple[float, ...], Design] = {}

    def cost(others: Design) -> float:
        needed = trials.crossing(focus | others, length)
        design = focus | others | {length.name: needed.value}
        ends = {f"{length.name}_{end}": getattr(needed, end) for end in ("low", "high")}
        price = question.price(design, prices)
        rows[tuple(others.values())] = design | ends | {"cost": price}
        return math.inf if math.isnan(price) else price

    def worthwhile(now: Design, step: Design, more_effort: bool) -> bool:
        """More effort is also worth trying while no length reaches the target."""
        if question.price(focus | now, prices) == question.price(focus | step, prices):
            return False
        try:
            return cost(step) < cost(now) or (more_effort and math.isinf(cost(now)))
        except YearclassError:  # So thin a design that it cannot be tested.
            return False

    best = min(grid(question.others), key=cost)
    for lever in (one for one in question.others if len(one.values) == 1):
        for factor, more_effort in ((lever.factor, True), (1 / lever.factor, False)):
            while worthwhile(best, step := lever.moved(best, factor), more_effort):
                best = step
    return pd.DataFrame(rows.values()).sort_values("cost", kind="stable")


def _alphas(trials: Trials, focus: Design) -> pd.DataFrame:
    """The expected cost of error at each alpha, if the effect is as likely there as not."""
    goal, rows = trials.goal, []
    smallest = 1 / (1 + goal.resamples) if goal.resamples else 0
    alphas = sorted({alpha for alpha in (*_ALPHAS, *goal.alphas) if alpha >= smallest})
    (done,) = trials.simulate([focus], alphas)
    false_alarm, miss = (goal.costs[name] for name in ERROR_COSTS)
    for alpha in alphas:
        power = Power.of(done, alpha)
        cost = (alpha * false_alarm + (1 - power.power) * miss) / 2
        rows.append({"alpha": alpha} | asdict(power) | {"expected_cost": cost})
    return pd.DataFrame(rows)
