"""From the user's files and options to a table of years by ages, and the covariates beside it."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from yearclass import limits, options
from yearclass.errors import InputError
from yearclass.io import names
from yearclass.io.choices import ReadOptions
from yearclass.io.read import Source, read_tables
from yearclass.io.table import Table
from yearclass.result import Reading
from yearclass.sizes.effects import effect_series, named_effects
from yearclass.sizes.history import History
from yearclass.sizes.model import WINDOW
from yearclass.sizes.rolling import FEWEST_YEARS, LONGEST_GAP
from yearclass.stock import kinds, months
from yearclass.stock.covariates import Covariates
from yearclass.stock.doubts import Doubt
from yearclass.stock.effect_columns import sizes_and_covariates
from yearclass.stock.sizes import Sizes, read_sizes
from yearclass.words import counted, shell_word


@dataclass(frozen=True)
class Request:
    """The options that say what to forecast, and from what."""

    steps: int = LONGEST_GAP
    size: str | None = None
    ages: str | Sequence[float] | None = None
    covariates: Source | None = None
    effect: str | Sequence[str] | None = None
    lag: int = 0
    months: str | None = None
    covariates_sheet: str | None = None
    reading: ReadOptions = field(default_factory=ReadOptions)


@dataclass(frozen=True, eq=False)
class SizeData:
    """A ``history`` with its labels."""

    sizes: Sizes
    quantity: str
    """``weight`` or ``length``, or ``size`` where the file does not say."""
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

    def age_name(self, age: int) -> str:
        """``8``, or ``8+`` for the plus group."""
        return f"{age}+" if age == self.sizes.plus_group else str(age)


def load(data: Source, request: Request) -> SizeData:
    """Read and check the sizes and any covariates."""
    files = sizes_and_covariates(
        data, request.size, request.covariates, request.effect, request.covariates_sheet
    )
    return from_tables(read_tables(files, request.reading), request)


def from_tables(tables: Sequence[Table], request: Request) -> SizeData:
    """The same from tables already read: the sizes, and then any covariates."""
    table, *others = tables
    source = Covariates(others[0]) if others else None
    effects = named_effects(request.effect, source)
    if not source and (request.lag or request.months is not None):
        flag = "--lag" if request.lag else "--months"
        raise InputError(f"{flag} applies to --covariates, and none were given. Leave it out.")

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
        series = effect_series(source, effects, series_years, fitted, months.season(request.months))
    named = [role for role in ("weight", "length") if role in names.roles_of(sizes.column)]
    return SizeData(
        sizes,
        named[0] if named else "weight" if kinds.holds_weights(table) else "size",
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
    usual = [np.median(v[~np.isnan(v)]) for v in history.size.T if not np.isnan(v).all()]
    if np.median(usual[len(usual) // 2 :]) < 0.5 * usual[0]:
        raise InputError(
            f"The values of {name} fall by over half with age, so they look like numbers of fish. "
            "Give mean weights or lengths, or name their column with --size."
        )
    if history.years.size < FEWEST_YEARS:
        rest = " The rest repeat other years or ages." if history.years.size < rows.size else ""
        raise InputError(
            f"{name} has measured sizes in {counted(history.years.size, 'year')}, but a forecast "
            f"needs at least {FEWEST_YEARS}.{rest} Add years, or use their mean."
        )
