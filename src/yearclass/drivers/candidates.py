"""The candidates: each covariate or effect, in each season and at each lag."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from yearclass import limits
from yearclass.errors import InputError
from yearclass.io import names
from yearclass.stock.covariate import Covariate
from yearclass.stock.covariates import Covariates
from yearclass.stock.effects import Effect, Product, parse_all
from yearclass.stock.months import NAMES, WHOLE_YEAR, Season
from yearclass.words import listing, spans, suggestion


@dataclass(frozen=True)
class Candidate:
    """``lag`` counts years back from the response's. A yearly covariate has no ``season``."""

    covariate: str
    season: Season | None
    lag: int

    @property
    def months(self) -> str:
        return self.season.text if self.season else ""

    def __str__(self) -> str:
        ends = dict.fromkeys([self.season.first, self.season.last] if self.season else [])
        season = "-".join(NAMES[month - 1][:3] for month in ends)
        return ", ".join(filter(None, [self.covariate, season, f"lag {self.lag}"]))


@dataclass(frozen=True, eq=False)
class Candidates:
    """A row of ``series`` for each covariate and season, from ``first_year``, at all ``lags``."""

    each: Sequence[Candidate]
    first_year: int
    series: np.ndarray
    lags: Sequence[int]

    def over(self, years: np.ndarray) -> np.ndarray:
        """Each candidate's value (a row) for these years of the response; NaN if it has none."""
        place = years - np.array(self.lags)[:, None] - self.first_year
        inside = (place >= 0) & (place < self.series.shape[1])
        values = np.where(inside, self.series[:, np.where(inside, place, 0)], np.nan)
        return values.reshape(len(self.each), years.size)


def windows(lengths: Sequence[int]) -> list[Season]:
    """Every run of months of these lengths. Of twelve months, only the calendar year."""
    runs = [
        Season((last - length) % 12 + 1, last)
        for length in sorted(set(lengths) - {12})
        for last in range(1, 13)
    ]
    return [*runs, WHOLE_YEAR] if 12 in lengths else runs


def gather(
    sources: Sequence[Covariates],
    effect: str | Sequence[str] | None,
    seasons: Sequence[Season],
    lags: Sequence[int],
    own: Sequence[str] = (),
) -> Candidates:
    """The ``effect``s, or else every series but the response's ``own``, in order of name."""
    offered = _offered(sources)
    effects = parse_all(effect, list(offered)) or [
        Effect(name, Product((name,))) for name, (_, column) in offered.items() if column not in own
    ]
    for source, column in offered.values():
        if column in own and not effect:
            source.table.note(
                f"{column} is named like the stock's own data, and so is no candidate."
            )
    if not effects:
        raise InputError(
            f"There is no covariate in {listing(s.table.name for s in sources)}. Give a file with "
            "a column of years and a column of numbers for each covariate."
        )
    _within_limit(len(effects) * len(lags), "at least ")
    logged = {name for one in effects for name in one.product.in_logs}
    used = dict.fromkeys(name for one in effects for name in one.columns)
    columns = {name: _find(name, offered, sources, name not in logged) for name in used}
    rows: list[tuple[Effect, Season | None]] = []
    for one in sorted(effects, key=lambda one: one.text):
        monthly = any(columns[name].monthly for name in one.columns)
        rows += [(one, season) for season in seasons] if monthly else [(one, None)]
    _within_limit(len(rows) * len(lags))
    first = min(int(column.years[0]) for column in columns.values())
    years = np.arange(first, max(int(column.years[-1]) for column in columns.values()) + 1)
    return Candidates(
        [Candidate(one.text, season, lag) for one, season in rows for lag in lags],
        first,
        np.array([_values(one, season, columns, years) for one, season in rows]),
        lags,
    )


def _within_limit(count: int, bound: str = "") -> None:
    if count > limits.CANDIDATES:
        raise InputError(
            f"The search would have {bound}{count:,} candidates, past the limit of "
            f"{limits.CANDIDATES:,}. Choose covariates with --effect, or narrow --lag, --months or "
            "--window."
        )


def _offered(sources: Sequence[Covariates]) -> dict[str, tuple[Covariates, str]]:
    """Each series' file and name there. A name that two files share gets its file's before it."""
    count = Counter(name for source in sources for name in source.names)
    offered: dict[str, tuple[Covariates, str]] = {}
    for source in sources:
        for name in source.names:
            called = f"{source.table.stem}.{name}".lstrip(".") if count[name] > 1 else name
            if called in offered:
                raise InputError(
                    f"Two of the --covariates have a series called {name!r}, and their files' "
                    "names do not tell them apart. Give each file once, or rename one series."
                )
            offered[called] = source, name
    return offered


def _find(
    given: str,
    offered: Mapping[str, tuple[Covariates, str]],
    sources: Sequence[Covariates],
    signed: bool,
) -> Covariate:
    meant = [given] if given in offered else names.matching(given, list(offered))
    meant = meant or [called for called, (_, name) in offered.items() if name == given]
    if len(meant) > 1:
        raise InputError(
            f"--effect {given!r} could mean {listing(map(repr, meant), 'or')}. Give one in full."
        )
    if meant:
        source, name = offered[meant[0]]
        return source.get(name, signed)
    found = []
    for source in sources:  # A file's only series also goes by a word of the file's name.
        with suppress(InputError):
            found.append(source.get(given, signed))
    if len(found) != 1:
        raise InputError(
            f"--effect {given!r} is not one of the covariates. {suggestion(given, offered)}"
        )
    return found[0]


def _values(
    effect: Effect, season: Season | None, columns: Mapping[str, Covariate], years: np.ndarray
) -> np.ndarray:
    """An effect of the season's means. A yearly column stands as it is in every season."""
    means = {}
    for name in effect.columns:
        column = columns[name]
        means[name] = (column.season(season) if season and column.monthly else column).over(years)
    values = effect.product.values({name: mean.values for name, mean in means.items()})
    present = ~np.any([np.isnan(mean.values) for mean in means.values()], axis=0)
    if (undefined := present & ~np.isfinite(values)).any():
        raise InputError(
            f"--effect {effect.text!r} divides by zero, or takes the log of a number that is not "
            f"positive, in {spans(years[undefined])}. Correct those values, leave them empty, or "
            "use the column by itself."
        )
    largest = np.abs(values[present]).max(initial=0)
    if largest and not 1e-100 < largest < 1e100:
        raise InputError(f"{effect.text!r} is too large or small to fit. Change its unit.")
    return values
