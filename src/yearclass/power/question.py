"""What a power analysis declares: its levers, and how to simulate and test one design."""

import itertools
import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from yearclass import limits, options
from yearclass.engine.runner import Task
from yearclass.errors import InputError
from yearclass.findings import ALPHA
from yearclass.words import number, suggestion

Design = dict[str, float]
"""A value for each lever, by name."""

Numbers = float | str | Sequence[float | str] | None
"""One number, a list, or text with commas."""
Named = Mapping[str, float] | Sequence[str] | None
"""Numbers by name, or texts of the form ``NAME=NUMBER``."""

P, RECOVERED, STATISTIC, NULL_STATISTIC = range(4)
"""The columns that a design's task returns: the p-value; the estimated effect over the true one
(0 where there is none); and a statistic of the data set as it is and with the effect broken."""

ERROR_COSTS = ("false-alarm", "miss")
PRICED_CV = 0.2
CV_RANGE = (0.05, 1.0)
"""The CVs that the search for the cheapest design may try."""


@dataclass(frozen=True)
class Lever:
    """One thing that a design can vary. The first of ``values`` is the design as it stands."""

    name: str
    values: Sequence[float]
    phrase: str
    """The value in words, with ``{}`` for the number."""
    factor: float = 1.0
    """What a doubled effort multiplies the value by."""
    bounds: tuple[float, float] = (0.0, math.inf)
    """How far a search may go."""
    whole: bool = False
    shrinks: bool = False
    """Whether this is an error that biases the estimated effect towards zero."""

    @property
    def reach(self) -> float:
        return max([self.bounds[1], *self.values])

    @property
    def unit(self) -> str:
        """The words that follow the number."""
        return self.phrase.partition("{}")[2].strip()

    def moved(self, design: Design, factor: float) -> Design:
        """``design`` with this lever multiplied, within its bounds. One outside them stays."""
        (low, high), value = self.bounds, design[self.name]
        if not low <= value <= high:
            return design
        value = min(max(value * factor, low), high)
        return design | {self.name: round(value) if self.whole else float(f"{value:.3g}")}

    def words(self, value: float) -> str:
        return self.phrase.format(number(value))


@dataclass(frozen=True)
class Question:
    """One effect whose detection is to be studied."""

    name: str
    subject: str
    """The effect in words, to follow "detect"."""
    effect: Lever
    """Its values may be empty, to be chosen around the smallest detectable effect."""
    length: Lever
    others: Sequence[Lever]
    task: Callable[[Design, np.ndarray], Task]
    """The task for a design, whose p-values need only be right about each of the alphas."""
    price: Callable[[Design, Mapping[str, float]], float]
    reason: str
    """Why a replicate may fail, and what to do."""
    batch: int = 50
    gloss: Callable[[float], str] | None = None
    """An effect size in natural units."""
    expected: float | None = None
    """The effect size that the advice is about, where theory gives one."""
    exact: Callable[[Design, float], float] | None = None
    """Power at an alpha by formula, to stand beside the simulated."""
    log_ratio: bool = False
    """Whether an effect size is the log of a ratio, which the answer then gives as a factor."""

    @property
    def levers(self) -> list[Lever]:
        return [self.effect, self.length, *self.others]

    @property
    def standing(self) -> Design:
        return {lever.name: lever.values[0] for lever in self.levers}


def grid(levers: Sequence[Lever]) -> list[Design]:
    """Every combination of the levers' values."""
    count = math.prod(len(lever.values) for lever in levers)
    if count > limits.DESIGNS:
        raise InputError(
            f"The grid has {count:,} designs, over the limit of {limits.DESIGNS:,}. "
            "Give fewer values."
        )
    combinations = itertools.product(*(sorted(lever.values) for lever in levers))
    return [{lever.name: v for lever, v in zip(levers, c, strict=True)} for c in combinations]


@dataclass(frozen=True)
class Goal:
    """The options that every power analysis takes."""

    alphas: Sequence[float]
    target: float
    replicates: int
    costs: Mapping[str, float]
    resamples: int | None

    @classmethod
    def of(
        cls,
        alpha: Numbers,
        target: float,
        replicates: int,
        resamples: int | None,
        cost: Named,
        units: Sequence[str],
    ) -> "Goal":
        """The options, checked against one another. ``units`` are what can have a cost."""
        alphas = options.number_list("--alpha", alpha) or [ALPHA]
        if min(alphas) < (1 / (1 + resamples) if resamples else 1e-6):
            raise InputError(
                f"No p-value can reach --alpha {min(alphas):g} here. Raise it, or --resamples."
            )
        costs = named_numbers("--cost", cost, [*units, *ERROR_COSTS], 0)
        if sum(name in costs for name in ERROR_COSTS) == 1:
            raise InputError("Choosing alpha needs both --cost false-alarm=... and --cost miss=...")
        target = options.real("--target", target, max(alphas), 1, strict=True)
        return cls(alphas, target, replicates, costs, resamples)

    @property
    def alpha(self) -> float:
        return self.alphas[0]

    def settings(self) -> dict[str, Any]:
        shown = {"alpha": self.alphas, "target": self.target, "replicates": self.replicates}
        return shown | {"cost": self.costs, "resamples": self.resamples}


def bounded(flag: str, value: Any, low: float, high: float) -> list[float]:
    """A list of numbers, each from ``low`` to ``high``."""
    return [options.real(flag, item, low, high) for item in options.number_list(flag, value)]


def asks_fitted(value: Any) -> bool:
    """Whether ``--effect-size`` holds the word ``fitted``."""
    return any("fitted" in str(item) for item in options.several(value))


def effect_sizes(value: Any, fitted: float | None, largest: float) -> list[float]:
    """``--effect-size``, in which ``fitted`` stands for the size estimated from the data."""
    if asks_fitted(value):
        if fitted is None:
            raise InputError("--effect-size fitted needs data to fit. Give a FILE, or a number.")
        value = [str(item).replace("fitted", f"{fitted:.3g}") for item in options.several(value)]
    return bounded("--effect-size", value, 0, largest)


def counts(flag: str, value: Any, low: int, high: int) -> list[float]:
    """A list of whole numbers, each from ``low`` to ``high``."""
    return [options.whole(flag, item, low, high) for item in options.number_list(flag, value)]


def named_numbers(
    flag: str, value: Any, known: Sequence[str], low: float = -math.inf
) -> dict[str, float]:
    """``NAME=NUMBER`` pairs whose names are all ``known``."""
    numbers = {}
    for name, item in options.named_values(flag, value).items():
        if name not in known:
            raise InputError(f"{flag} has no {name!r}. {suggestion(name, known)}")
        listed = bounded(f"{flag} {name}", item, low, math.inf)
        if len(listed) != 1:
            raise InputError(f"{flag} {name} is {item!r}. Give one number.")
        numbers[name] = listed[0]
    return numbers


def survey_cost(cost: float, cv: float) -> float:
    """The cost of a survey with ``cv``, from its cost at ``PRICED_CV``: effort goes as 1 / CV^2."""
    if cost and not cv:
        raise InputError(
            "A survey without error has no finite cost. With --cost, give CVs above 0."
        )
    return cost * (PRICED_CV / cv) ** 2 if cost else 0.0
