"""Pairs of log series, over the year classes that both have."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from yearclass.errors import InputError
from yearclass.recruitment.correlation import Correlation, correlate
from yearclass.recruitment.options import LEAST_PAIRS
from yearclass.result import NOTE
from yearclass.stock.column import Column
from yearclass.stock.doubts import Doubt, noted
from yearclass.stock.series import Series
from yearclass.words import counted, listing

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


def with_recruits(series: Series) -> tuple[Series, list[Pair]]:
    """Each index with recruitment, youngest first, and the series of just those indices.

    An index that can have no correlation is refused if it was asked for, and else left out.
    """
    for one in (series.recruits, *series.indices):
        if one.logged and (np.abs(one.values) > _LARGEST_LOG).any():
            raise InputError(
                f"{one.name} passes {_LARGEST_LOG:.0f}, so it cannot hold natural logs. Drop "
                f"--logged {one.name}, or rescale the column if it is not an abundance."
            )
    order = series.arrival or range(len(series.indices))
    pairs = {j: Pair(series.indices[j], series.recruits, series.year_classes) for j in order}
    faults = {j: fault for j, pair in pairs.items() if (fault := _fault(pair))}
    asked = [j for j in faults if pairs[j].earlier.name in series.named]
    if asked or len(faults) == len(pairs):
        finding, remedy = faults[(asked or list(faults))[0]]
        others = ", or name other indices with --index" if len(faults) < len(pairs) else ""
        files = listing(table.name for table in series.tables)
        raise InputError(f"In {files}, {finding}. {remedy}{others}.")
    kept = [j for j in pairs if j not in faults]
    notes = [
        Doubt(f"{pairs[j].earlier.name} was left out: {finding}.", NOTE)
        for j, (finding, _) in faults.items()
    ]
    series = replace(series.only(kept), doubts=(*series.doubts, *noted(series.tables[-1], notes)))
    idle = ~np.any([pairs[j].used for j in kept], axis=0)
    series.leave_out(idle, "no recruits, or no index, above zero")
    return series, [pairs[j] for j in kept]


def _fault(pair: Pair) -> tuple[str, str] | None:
    """Why a pair can have no correlation, and the remedy."""
    if pair.n < LEAST_PAIRS:
        return (
            f"{pair.earlier.name} and {pair.later.name} have {counted(pair.n, 'pair')} of values "
            f"once zeros and gaps are left out, and a correlation needs at least {LEAST_PAIRS}"
        ), "Add year classes"
    if (flat := pair.constant) is not None:
        return (
            f"{flat.name} is constant over the {pair.n} year classes that can be used, so it has "
            "no correlation with anything"
        ), "Check the column"
    return None
