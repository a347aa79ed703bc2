"""The cohort model fitted to a request, and its estimates as tables."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from yearclass.cohort import Indices, SurvivalFit
from yearclass.cohort.contrasts import Contrast
from yearclass.cohort.named import Named
from yearclass.errors import InputError
from yearclass.result import Check
from yearclass.stock.surveyed import Surveyed
from yearclass.survival import groups
from yearclass.survival.request import Request
from yearclass.survival.selection import Levels
from yearclass.survival.weights import quality_column
from yearclass.words import number


@dataclass(frozen=True, eq=False)
class Comparison:
    """The year classes' survival between two whole ages, and that of the user's groups."""

    named: Named
    fit: SurvivalFit
    asked: tuple[int | None, int | None]
    """The whole ages of --from-age and --to-age."""
    groupings: Sequence[Levels]
    """Of the year classes of ``fit``."""
    grouped: Check

    @classmethod
    def of(cls, surveyed: Surveyed, request: Request) -> Comparison:
        """The rows must suit the cohort model."""
        rows = surveyed.rows
        if not request.unweighted and (column := quality_column(rows.table)):
            weightless = rows.table.numbers(column)[rows.rows] == 0
            rows = rows.without(weightless, "a quality weight of zero")
        named = Named.of(rows)
        asked = _whole_ages(request, named.indices.age)
        fit = SurvivalFit(named.indices, *asked)
        named.record_left_out()
        parsed = groups.parse(request.group)
        return cls(
            named, fit, asked, *groups.groupings(parsed, fit.year_classes, surveyed.year_classes)
        )

    @property
    def ages(self) -> tuple[int, int]:
        """The ages that survival runs between."""
        return self.fit.from_age, self.fit.to_age

    def contrast(self, levels: Levels) -> Contrast | None:
        """The comparison of one grouping's groups, unless the surveys cannot make it."""
        pairs = zip(self.fit.year_classes.tolist(), levels.level.tolist(), strict=True)
        return self.fit.groups(dict(pairs))

    def by_year_class(self) -> pd.DataFrame:
        """Each year class's survival as a multiple of the typical one's."""
        years, seen = self.fit.year_classes, self.named.indices.take(self.fit.rows)
        group = np.full(years.size, "", object)
        if self.groupings:
            group = np.array(self.groupings[0].names, object)[self.groupings[0].level]
        unadjusted = _plain_ratios(seen, *self.ages).reindex(years).to_numpy()
        limits = np.full((3, years.size), np.nan)
        note = np.full(years.size, "withheld: cannot be told from survey error")
        if self.fit.estimable:
            relative = self.fit.relative
            limits = np.exp([relative.estimate, relative.low, relative.high])
            note = np.where(np.isnan(unadjusted), "not seen at both ages", "")
        estimates = dict(zip(("estimate", "low", "high"), limits, strict=True))
        return pd.DataFrame(
            {
                "year_class": years,
                "group": group,
                **estimates,
                "unadjusted": unadjusted,
                "note": note,
            }
        )


def _plain_ratios(seen: Indices, start: int, end: int) -> pd.Series:
    """Each year class's index at ``end`` over that at ``start``, against the typical ratio."""
    logs = pd.Series(seen.log_index)
    anomaly = logs - logs.groupby(seen.series.of_row).transform("mean")
    by_age = anomaly.groupby([seen.year_class, seen.age]).mean().unstack()
    change = by_age[end] - by_age[start]
    return np.exp(change - change.mean())


def by_group(contrasts: Sequence[tuple[Levels, Contrast | None]]) -> pd.DataFrame:
    """Each group's survival as a multiple of that of its grouping's worst."""
    rows = []
    for levels, contrast in contrasts:
        if contrast is None:
            continue
        worst = int(contrast.estimate.argmin())
        for place in np.argsort(-contrast.estimate).tolist():
            apart = contrast.difference(place, worst)
            limits = (math.nan, math.nan) if place == worst else (apart.low, apart.high)
            name, count = levels.names[contrast.group[place]], contrast.year_classes[place]
            rows.append((levels.grouping, name, count, *np.exp([apart.estimate, *limits])))
    return pd.DataFrame(
        rows, columns=["grouping", "group", "year_classes", "estimate", "low", "high"]
    )


def _whole_ages(request: Request, ages: np.ndarray) -> tuple[int | None, int | None]:
    start, end = (None if age is None else int(age) for age in (request.from_age, request.to_age))
    youngest, oldest = int(ages.min()), int(ages.max())
    if request.from_age is not None and not youngest <= request.from_age < oldest + 1:
        raise InputError(
            f"--from-age is {number(request.from_age)}, but the surveys run from age {youngest} to "
            f"{oldest}, and say nothing of mortality outside that. Give an age within it."
        )
    first = youngest if request.from_age is None else request.from_age
    if request.to_age is not None and request.to_age <= first:
        raise InputError(
            f"--to-age is {number(request.to_age)}, but survival runs from age {number(first)}. "
            "Give an older age."
        )
    return start, end
