"""The options that say which data to use, which ``fit_survival`` and ``survival_power`` share."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from yearclass import options
from yearclass.errors import InputError
from yearclass.io.choices import ReadOptions
from yearclass.io.read import Source, read_table
from yearclass.result import Check, Reading
from yearclass.stock.abundance import Abundance, read_abundance
from yearclass.stock.surveyed import Surveyed, surveyed
from yearclass.stock.timing import hatching_day
from yearclass.survival import groups
from yearclass.survival.data import ABOUT, Observations, observations
from yearclass.survival.design import Design
from yearclass.survival.investigation import deciding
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
        kept = deciding(design, self.span[0])
        rows = kept[design.cohort]
        return design.take(rows), self.seen.y[rows], [g.take(kept) for g in self.groupings]


@dataclass(frozen=True)
class Request:
    """The options that say which rows to use, and how they are aged, weighted and grouped."""

    abundance: str | None = None
    survey: Sequence[str] = ()
    ages: str | Sequence[float] | None = None
    timing: float | None = None
    hatch: str | None = None
    same_catchability: bool = False
    unweighted: bool = False
    group: groups.Groups | None = None
    from_age: float | None = None
    to_age: float | None = None
    as_published: bool = False
    reading: ReadOptions = field(default_factory=ReadOptions)

    @property
    def age_range(self) -> tuple[float, float]:
        return options.age_range("--ages", self.ages)

    def surveyed(self, data: Source) -> Surveyed:
        """The rows of the chosen surveys and ages, before any model's own needs are met."""
        table = read_table(data, self.reading, needs=("age", self.abundance or "abundance"))
        every = read_abundance(table, self.abundance, errors=not self.unweighted)
        found = surveyed(every, self.survey, self.age_range, self.timing, hatching_day(self.hatch))
        if not self.same_catchability:
            return found
        return replace(found, rows=replace(found.rows, survey=np.full(len(found.rows), "", object)))

    def load(self, data: Source) -> Loaded:
        """Read the table, and keep the rows that can be fitted."""
        return self.observe(self.surveyed(data))

    def observe(self, found: Surveyed) -> Loaded:
        """Keep the rows that can be fitted."""
        seen = observations(
            found,
            from_age=self.from_age,
            unweighted=self.unweighted,
            keep_zeros=self.as_published,
        )
        groupings, grouped = groups.groupings(
            groups.parse(self.group), seen.design.years, seen.year_classes
        )
        return Loaded(seen, groupings, grouped, self.span(seen.design), found.rows.table.reading())

    def from_a_survey(self, rows: Abundance) -> Request:
        """With a ``from_age`` that names the youngest age group moved to its first survey."""
        if self.from_age is None:
            return self
        return replace(self, from_age=max(self.from_age, float(rows.exact_age.min())))

    def span(self, design: Design) -> tuple[float, float]:
        """The ages that survival runs between."""
        start, end = self.from_age, self.to_age
        youngest, oldest = design.youngest, float(design.age.max())
        if start is not None and not min(youngest - 0.01, youngest / ABOUT) <= start < oldest:
            raise InputError(
                f"--from-age is {number(start)}, but the surveys run from age {number(youngest)} "
                f"to {number(oldest)}, and say nothing of mortality outside that. Give an age "
                "within it."
            )
        start = youngest if start is None else start
        if end is None:
            spanned = start + design.near <= _RECRUITMENT_AGE <= oldest + design.near
            end = _RECRUITMENT_AGE if spanned else oldest
        if end <= start:
            raise InputError(
                f"--to-age is {number(end)}, but survival runs from age {number(start)}. Give "
                "an older age."
            )
        return start, end
