"""From the user's files and options to the problem that is fitted."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from yearclass import limits, options
from yearclass.errors import InputError
from yearclass.growth.model import Frame, Problem, standardise
from yearclass.growth.randomization import Null, null_for
from yearclass.io.choices import ReadOptions
from yearclass.io.read import Source, read_tables
from yearclass.io.table import Table
from yearclass.result import Check, Reading
from yearclass.stock import months
from yearclass.stock.covariates import Covariates
from yearclass.stock.doubts import Doubt, reading_check
from yearclass.stock.effect_columns import (
    EffectColumns,
    effect_values,
    is_year,
    read_covariates,
    sizes_and_covariates,
)
from yearclass.stock.effects import Effect, parse_all
from yearclass.stock.sizes import Sizes, read_sizes
from yearclass.words import counted, listing, shell_word, spans

SPARE_YEARS = 4


@dataclass(frozen=True)
class Request:
    """The options that say which data to fit, and how. ``growth`` and ``power growth`` share it."""

    covariates: Source | None = None
    effect: str | Sequence[str] | None = None
    months: str | None = None
    size: str | None = None
    cube_root: bool = False
    ages: str | Sequence[float] | None = None
    lag: int = 0
    first_age: int = 3
    fill: str | None = None
    as_published: bool = False
    covariates_sheet: str | None = None
    reading: ReadOptions = field(default_factory=ReadOptions)

    def settings(self) -> dict[str, Any]:
        return {
            "effect": options.several(self.effect),
            "size": self.size,
            "cube_root": self.cube_root,
            "ages": self.ages,
            "lag": self.lag,
            "first_age": self.first_age,
            "fill": self.fill,
            "as_published": self.as_published,
            "where": self.reading.where,
        }


@dataclass(frozen=True)
class GrowthData:
    """A problem with its labels. Its series are in standard deviations; ``scale`` holds those."""

    problem: Problem
    sizes: Sizes
    first_year: int
    effects: list[Effect]
    covariates: EffectColumns | None
    used: np.ndarray
    values: np.ndarray
    scale: np.ndarray
    dropped: int
    gaps: str
    inputs: list[Reading]
    errors: np.ndarray
    """The stated standard error of each of ``values``; 0 where none is stated."""
    doubts: Sequence[Doubt]

    @property
    def checks(self) -> list[Check]:
        """On how the files were read, if there is any doubt of it."""
        return [reading_check(self.doubts)] if self.doubts else []

    def null(self, j: int, as_published: bool = False) -> Null:
        """How the series of effect ``j`` is replaced to test it."""
        assert self.covariates is not None
        columns = {name: values[None] for name, values in self.covariates.columns.items()}
        series = self.problem.series[None]
        return null_for(self.effects, j, columns, series, self.used, as_published)


def load(data: Source, request: Request) -> GrowthData:
    """Read, align and check the sizes and the covariates."""
    files = sizes_and_covariates(
        data, request.size, request.covariates, request.effect, request.covariates_sheet
    )
    return from_tables(read_tables(files, request.reading), request)


def from_tables(tables: Sequence[Table], request: Request) -> GrowthData:
    """From the table of sizes, and then that of covariates if there is one."""
    season, (table, *others) = months.season(request.months), tables
    other = Covariates(others[0]) if others else None
    effects = _effects(request, other)
    sizes = read_sizes(
        table, request.size, request.cube_root, options.age_range("--ages", request.ages)
    )
    table = sizes.table
    first_year, youngest = int(sizes.year.min()), int(sizes.age.min())
    row, place = sizes.year - first_year, sizes.age - youngest
    frame = Frame(int(row.max()) + 1, int(place.max()) + 1, youngest, request.first_age)
    if frame.years * frame.ages > limits.GROWTH_CELLS:
        raise InputError(
            f"{frame.years} years by {frame.ages} ages is over the limit of "
            f"{limits.GROWTH_CELLS:,} cells. Choose fewer ages with --ages."
        )
    grid, weights = np.zeros((2, frame.years, frame.ages))
    grid[row, place], weights[row, place] = sizes.size, sizes.aged

    covariates, gaps = None, ""
    if effects:
        years = first_year - frame.lead - request.lag + np.arange(frame.span)
        covariates = read_covariates(other, effects, years, season, request.fill is not None)
        missing = {name: np.isnan(values) for name, values in covariates.columns.items()}
        gaps = _describe_gaps(missing, years, frame.needed(weights > 0), request.fill is not None)
        lacking = np.any(list(missing.values()), axis=0)
        weights[frame.accumulate(lacking, q=1.0) > 0] = 0  # The cohorts that grew in those years.
    dropped = weights[row, place] == 0
    table.leave_out((sizes.cell >= 0) & dropped[sizes.cell], "the cohort needs a missing covariate")
    used = frame.needed(weights > 0)
    _check_enough(weights > 0, used, len(effects), request.first_age, gaps)

    values = series = errors = np.zeros((0, frame.span))
    scale = np.zeros(0)
    if covariates is not None:
        values = np.array([effect_values(effect, covariates, used) for effect in effects])
        series, scale = standardise(values, used, centre=not request.as_published)
        _check_distinct(effects, standardise(values, used, centre=True)[0])
        errors = np.array([e.product.errors(covariates.columns, covariates.se) for e in effects])
    if other is not None and covariates is not None:
        needed = covariates.years[used]
        if season and season.first > season.last:
            needed = np.union1d(needed, needed - 1)
        other.table.leave_out(~np.isin(other.row_years, needed), "a year that no cell needs")
    return GrowthData(
        Problem(frame, grid, weights, series),
        sizes,
        first_year,
        effects,
        covariates,
        used,
        values,
        scale,
        int(dropped.sum()),
        gaps,
        [each.reading() for each in (table, *others)],
        np.where(used, errors, 0),
        [*sizes.doubts, *(other.doubts if other else ())],
    )


def _effects(request: Request, other: Covariates | None) -> list[Effect]:
    effects = parse_all(request.effect, [*other.table.columns, *other.names] if other else ())
    if other and not effects:
        example = shell_word(other.names[0]) if other.names else "COLUMN"
        raise InputError(
            f"--covariates and --effect go together. Name what to test, as in --effect {example}."
        )
    if not other and not all(is_year(name) for effect in effects for name in effect.columns):
        raise InputError(
            "--effect and --covariates go together: a file with a row for each year, and the "
            "columns of it to test. Only --effect year needs no such file."
        )
    if request.months is not None and not other:
        raise InputError(
            "--months averages a season of --covariates, and none were given. Drop it."
        )
    return effects


def _describe_gaps(
    missing: Mapping[str, np.ndarray], years: np.ndarray, needed: np.ndarray, filled: bool
) -> str:
    """Which years each column lacks, and the remedy."""
    by_years: dict[str, list[str]] = {}
    fillable = False
    for name, absent in missing.items():
        if (absent & needed).any():
            by_years.setdefault(spans(years[absent & needed]), []).append(name)
            known = np.flatnonzero(~absent)
            fillable |= known.size > 0 and (absent & needed)[known[0] : known[-1]].any()
    if not by_years:
        return ""
    lacks = [f"of {listing(names, 'or')} for {when}" for when, names in by_years.items()]
    remedy = ", or pass --fill linear for gaps inside a series" if fillable and not filled else ""
    return f"There is no value {', nor '.join(lacks)}. Add those years{remedy}."


def _check_enough(
    present: np.ndarray, used: np.ndarray, effects: int, first_age: int, gaps: str
) -> None:
    ages, cells = int(present.any(axis=0).sum()), int(present.sum())
    if ages < 3 or cells <= 3 + effects:
        raise InputError(
            f"Only {counted(cells, 'mean')} at {counted(ages, 'age')} can be used, but the model "
            f"needs at least 3 ages and {4 + effects} means. {gaps or 'Widen --ages, or add data.'}"
        )
    if effects and not used.any():
        raise InputError(
            f"No usable fish are aged {first_age} or more, where the environment starts to act. "
            f"{gaps or 'Lower --first-age, or widen --ages.'}"
        )
    years = int(present.any(axis=1).sum())
    if effects and min(years, used.sum()) < effects + SPARE_YEARS:
        raise InputError(
            f"Only {counted(min(years, int(used.sum())), 'year')} can be used, but testing "
            f"{counted(effects, 'effect')} needs at least {effects + SPARE_YEARS}. "
            f"{gaps or 'Add years, or use fewer effects.'}"
        )


def _check_distinct(effects: Sequence[Effect], series: np.ndarray) -> None:
    for count in range(2, len(effects) + 1):
        singular = np.linalg.svd(series[:count], compute_uv=False)
        if singular[-1] < 1e-5 * singular[0]:
            earlier = listing(repr(effect.text) for effect in effects[: count - 1])
            raise InputError(
                f"--effect {effects[count - 1].text!r} is fixed by {earlier} in the years used, "
                "so their parts cannot be told apart. Leave one out."
            )
