"""From the user's files and options to a table of years by ages, and the covariates beside it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from yearclass import limits, options
from yearclass.errors import InputError
from yearclass.io import names
from yearclass.io.choices import ReadOptions
from yearclass.io.read import File, Source, read_tables
from yearclass.result import Reading
from yearclass.sizes import covariates
from yearclass.sizes.history import History
from yearclass.sizes.model import WINDOW
from yearclass.sizes.rolling import FEWEST_YEARS
from yearclass.stock import months
from yearclass.stock.covariates import Covariates
from yearclass.stock.doubts import Doubt
from yearclass.stock.effect_columns import effect_values, is_year, read_covariates
from yearclass.stock.effects import Effect, parse_all
from yearclass.stock.sizes import Sizes, read_sizes
from yearclass.words import counted, listing, number, shell_word

_CHANGE_OF_UNIT = 5


@dataclass(frozen=True)
class Request:
    """The options that say what to forecast, and from what."""

    steps: int
    size: str | None
    ages: str | Sequence[float] | None
    covariates: Source | None
    effect: str | Sequence[str] | None
    lag: int
    months: str | None
    covariates_sheet: str | None
    reading: ReadOptions


@dataclass(frozen=True, eq=False)
class SizeData:
    """A ``history`` with its labels."""

    sizes: Sizes
    history: History
    years: np.ndarray
    ages: np.ndarray
    effects: list[str]
    series: np.ndarray | None
    """A row for each effect, as ``Forecaster`` takes it. NaN is missing."""
    series_years: np.ndarray
    """The year in which each of its values was measured."""
    inputs: list[Reading]
    doubts: list[Doubt]

    @property
    def quantity(self) -> str:
        """``weight`` or ``length``, or ``size`` where the file does not say."""
        roles = names.roles_of(self.sizes.column)
        return next((role for role in ("weight", "length") if role in roles), "size")

    def age_name(self, age: int) -> str:
        """``8``, or ``8+`` for the plus group."""
        return f"{age}+" if age == self.sizes.plus_group else str(age)


def load(data: Source, request: Request) -> SizeData:
    """Read and check the sizes and any covariates."""
    files = [File(data, ("year", "age", request.size or "length", "weight"))]
    if request.covariates is not None:
        words = re.findall(r"\w+", " ".join(map(str, options.several(request.effect))))
        files.append(File(request.covariates, ["year", *words], request.covariates_sheet))
    table, *others = read_tables(files, request.reading)
    source = Covariates(others[0]) if others else None
    effects = _effects(request, source)

    wanted = options.age_range("--ages", request.ages)
    sizes = read_sizes(table, request.size, ages=wanted, for_curve=False)
    weights = [c for c in names.playing("weight", sizes.table.columns) if c != sizes.column]
    if weights and request.size is None:
        flag = f"--size {shell_word(weights[0])}"
        sizes.table.note(f"The forecasts are of {sizes.column}. For weights, pass {flag}.")
    years, ages = (np.arange(each.min(), each.max() + 1) for each in (sizes.year, sizes.age))
    size, aged = np.full((2, years.size, ages.size), np.nan)
    cells = sizes.year - years[0], sizes.age - ages[0]
    size[cells], aged[cells] = sizes.mean, sizes.aged
    history = History(size, aged if sizes.counted else None)
    _check(history, years, table.name)
    for left_out, reason in (
        (history.filled, "filled in, and not measured"),
        (history.wild, "too far from the years about it to be believed"),
    ):
        sizes.table.leave_out((sizes.cell >= 0) & left_out[cells][sizes.cell], reason)

    series = None
    series_years = np.arange(years[0] - ages.size + 1, years[-1] + request.steps + 1) - request.lag
    if source:
        fitted = years[history.years[history.years > history.years[-1] - WINDOW]] - request.lag
        series = _series(source, effects, series_years, fitted, months.season(request.months))
    return SizeData(
        sizes,
        history,
        years,
        ages,
        [effect.text for effect in effects],
        series,
        series_years,
        [each.reading() for each in (sizes.table, *others)],
        [*sizes.doubts, *(source.doubts if source else ())],
    )


def _check(history: History, years: np.ndarray, name: str) -> None:
    if (ages := history.size.shape[1]) > limits.FORECAST_AGES:
        raise InputError(
            f"{name} spans {ages} ages, over the limit of {limits.FORECAST_AGES}. Choose fewer "
            "with --ages."
        )
    if not 1e-100 < np.nanmin(history.size) <= np.nanmax(history.size) < 1e100:
        raise InputError(f"{name} has a size too large or too small to be one. Correct it.")
    rows = np.flatnonzero(~np.isnan(history.size).all(axis=1))
    for before, after, changes in zip(
        rows, rows[1:], np.diff(np.log(history.size[rows]), axis=0), strict=False
    ):
        known = changes[~np.isnan(changes)]
        if known.size > 2 and (factor := np.exp(abs(np.median(known)))) > _CHANGE_OF_UNIT:
            raise InputError(
                f"In {name}, sizes change {number(factor, 2)}-fold from {years[before]} to "
                f"{years[after]}, as if the unit changed. Give every year in one unit."
            )
    if history.years.size < FEWEST_YEARS:
        rest = " The rest repeat other years or ages." if history.years.size < rows.size else ""
        raise InputError(
            f"{name} has measured sizes in {counted(history.years.size, 'year')}, but a forecast "
            f"needs at least {FEWEST_YEARS}.{rest} Add years, or use their mean."
        )


def _effects(request: Request, source: Covariates | None) -> list[Effect]:
    effects = parse_all(request.effect, [*source.table.columns, *source.names] if source else ())
    for effect in effects:
        if all(is_year(name, source) for name in effect.columns):
            raise InputError(
                f"--effect {effect.text!r} is a trend, and the forecast allows for drift already. "
                "Leave it out."
            )
    if bool(source) != bool(effects):
        example = shell_word(source.names[0]) if source and source.names else "COLUMN"
        raise InputError(
            "--covariates and --effect go together: a file with a row for each year, and what to "
            f"use of it, as in --effect {example}."
        )
    if not source and (request.lag or request.months is not None):
        flag = "--lag" if request.lag else "--months"
        raise InputError(f"{flag} applies to --covariates, and none were given. Leave it out.")
    return effects


def _series(
    source: Covariates,
    effects: Sequence[Effect],
    years: np.ndarray,
    fitted: np.ndarray,
    season: months.Season | None,
) -> np.ndarray:
    columns = read_covariates(source, effects, years, season, fill=False)
    rows, in_fit = [], np.isin(years, fitted)
    fewest = covariates.FEWEST_YEARS + 2 * (len(effects) - 1)
    for effect in effects:
        known = ~np.isnan(sum((columns.columns[name] for name in effect.columns), 0.0 * years))
        if (count := int(np.sum(known & in_fit))) < fewest:
            raise InputError(
                f"--effect {effect.text!r} has a value in {counted(count, 'year')} of those that "
                f"the sizes need ({fitted[0]}-{fitted[-1]}), but at least {fewest} are needed for "
                f"{counted(len(effects), 'effect')}. Add years, or leave it out."
            )
        effect_values(effect, columns, known & in_fit)
        rows.append(effect_values(effect, columns, known))
    series = np.array(rows)
    filled = np.array([covariates.completed(row)[0][in_fit] for row in series])
    if np.linalg.eigvalsh(np.atleast_2d(np.corrcoef(filled)))[0] < 1e-8:
        raise InputError(
            f"One of {listing(repr(effect.text) for effect in effects)} is fixed by the rest, so "
            "their parts cannot be told apart. Leave one out."
        )
    return series
