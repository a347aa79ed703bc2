"""Pairs of log series, over the year classes that both have."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from yearclass.errors import InputError
from yearclass.io.table import Table
from yearclass.recruitment.columns import Column
from yearclass.recruitment.correlation import Correlation, correlate
from yearclass.recruitment.options import LEAST_PAIRS
from yearclass.recruitment.series import Series
from yearclass.words import counted

_LARGEST_LOG = 700.0


@dataclass(frozen=True)
class Pair:
    """An earlier and a later stage."""

    earlier: Column
    later: Column
    year_classes: np.ndarray

    @cached_property
    def used(self) -> np.ndarray:
        """The year classes with a log for both."""
        return ~np.isnan(self.earlier.logs + self.later.logs)

    @property
    def n(self) -> int:
        """The number of those."""
        return int(self.used.sum())

    @property
    def arrays(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Their earlier logs, their later logs, and their years."""
        used = self.used
        return self.earlier.logs[used], self.later.logs[used], self.year_classes[used]

    @property
    def constant(self) -> Column | None:
        """A series that does not vary over them."""
        both = (self.later, self.earlier)
        return next((one for one in both if np.ptp(one.logs[self.used]) < 1e-12), None)

    @cached_property
    def correlation(self) -> Correlation:
        """Of the logs."""
        return correlate(*self.arrays)


def with_recruits(table: Table, series: Series) -> list[Pair]:
    """Each index with recruitment. A pair that can have no correlation is refused."""
    for one in (series.recruits, *series.indices):
        if one.logged and (np.abs(one.values) > _LARGEST_LOG).any():
            raise InputError(
                f"{one.name} passes {_LARGEST_LOG:.0f}, so it cannot hold natural logs. Drop "
                f"--logged {one.name}, or rescale the column if it is not an abundance."
            )
    pairs = [Pair(index, series.recruits, series.year_classes) for index in series.indices]
    for pair in pairs:
        _require_sound(table.name, pair, alone=len(pairs) == 1)
    idle = np.zeros(len(table), bool)
    idle[series.rows] = ~np.any([pair.used for pair in pairs], axis=0)
    table.leave_out(idle, "no recruits, or no index, above zero")
    return pairs


def _require_sound(file: str, pair: Pair, alone: bool) -> None:
    others = "" if alone else ", or name the indices to use with --index"
    if pair.n < LEAST_PAIRS:
        raise InputError(
            f"In {file}, {pair.earlier.name} and {pair.later.name} have "
            f"{counted(pair.n, 'pair')} of values once zeros and gaps are left out, and a "
            f"correlation needs at least {LEAST_PAIRS}. Add year classes{others}."
        )
    if (flat := pair.constant) is not None:
        raise InputError(
            f"In {file}, {flat.name} is constant over the {pair.n} year classes that can be used, "
            f"so it has no correlation with anything. Check the column"
            f"{others if flat is pair.earlier else ''}."
        )
