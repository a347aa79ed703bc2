"""The options that say which data to use, which ``fit_survival`` and ``survival_power`` share."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from yearclass import limits, options
from yearclass.errors import InputError
from yearclass.io.read import Source, read_table
from yearclass.result import Check, Reading
from yearclass.survival import groups
from yearclass.survival.ages import hatching_day, read_ages
from yearclass.survival.data import Observations, observations
from yearclass.survival.design import Design
from yearclass.survival.findings import _deciding
from yearclass.survival.selection import Levels
from yearclass.words import number

_RECRUITMENT_AGE = 3.0


@dataclass(frozen=True, eq=False)
class Loaded:
    """The observations, the user's groups, and the ages that survival runs between."""

    seen: Observations
    groupings: Sequence[Levels]
    grouped: Check
    span: tuple[float, float]
    reading: Reading

    def deciding(self) -> tuple[Design, np.ndarray, list[Levels]]:
        """The design, log abundances and groups of the cohorts that decide the answer."""
        design = self.seen.design
        kept = _deciding(design, design.first_age > self.span[0] + design.near)
        rows = kept[design.cohort]
        return design.take(rows), self.seen.y[rows], [g.take(kept) for g in self.groupings]


@dataclass(frozen=True)
class Request:
    given: Mapping[str, Any]

    @classmethod
    def among(cls, given: Mapping[str, Any]) -> Request:
        return cls(given)

    def load(self, data: Source) -> Loaded:
        g = self.given
        table = read_table(
            data, g["sheet"], g["where"], g["column"], needs=("age", g["abundance"] or "abundance")
        ).long()
        timing = None if g["timing"] is None else options.real("--timing", g["timing"], 0, 1)
        seen = observations(
            table,
            read_ages(table, timing, hatching_day(g["hatch"])),
            abundance=g["abundance"],
            surveys=options.several(g["survey"]),
            age_range=options.age_range("--ages", g["ages"]),
            same_catchability=g["same_catchability"],
            unweighted=g["unweighted"],
            keep_zeros=g.get("as_published", False),
        )
        parsed = groups.parse(g["group"])
        groupings, grouped = groups.groupings(parsed, seen.design.years, seen.year_classes)
        return Loaded(seen, groupings, grouped, self.span(seen.design), table.reading())

    def span(self, design: Design) -> tuple[float, float]:
        from yearclass.survival.analysis import _span

        return _span(design, self.given["from_age"], self.given["to_age"])
