"""De Barros & Toresen: the arithmetic of their tables, and their results on simulated data."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from yearclass.engine.runner import Batch, Runner
from yearclass.papers import de_barros_toresen_stand_in as stand_in
from yearclass.papers.comparison import INDEPENDENT, RESTATED, STAND_IN, Item, Reproduction
from yearclass.report.layout import Chart
from yearclass.result import Record
from yearclass.survival import published
from yearclass.survival.analysis import fit_survival
from yearclass.survival.bootstrap import Ratio
from yearclass.survival.figures import LAYOUT, charts_of
from yearclass.survival.model import AGE_DEPENDENT, CONSTANT, SEPARATE, Model
from yearclass.survival.tables import share_of_deaths
from yearclass.words import number, percent

_PREFIX = "de_barros_toresen_simulated_"
_SERIES = 1000
_SHOWN = ("tests", "survival", "cohorts", "curves", "fitted")
_FIGURES = (
    "observations", "fits", "cohort_curves", "bands", "deaths", "initial_abundance", "over_time"
)  # fmt: skip
CAPTIONS = {
    _PREFIX + name: f"A simulated stand-in, analysed as published. {LAYOUT.captions[name]}"
    for name in _SHOWN
}


class _Full(NamedTuple):
    """The last row of one of their tables."""

    parameters: int
    df: int
    rss: float
    mean_square: float


class _Reduced(NamedTuple):
    """A simpler model. Its degrees of freedom and sum of squares are extra to the full model's."""

    parameters: int
    df: int
    extra: float
    mean_square: float
    f: float


_FULL = {"Table 1": _Full(20, 30, 830.50, 27.68), "Table 2": _Full(14, 36, 911.68, 25.32)}
_REDUCED = {
    "Table 1": {
        "single survival level": _Reduced(12, 8, 1539.06, 192.38, 6.949),
        "two survival levels": _Reduced(13, 7, 81.37, 11.63, 0.420),
        "three survival levels": _Reduced(14, 6, 67.87, 11.31, 0.409),
    },
    "Table 2": {
        "age-independent": _Reduced(11, 3, 543.56, 181.19, 7.155),
        "age-dependent": _Reduced(13, 1, 0.19, 0.19, 0.008),
    },
}

# What the paper reports from its two-level model, in percent, and how near a stand-in should come:
# a tenth of the value for survival, or its printed precision if that is coarser.
_RESULTS = {
    "Table 3, survival to age 3, high level (%)": (15.8, 1.58),
    "Table 3, survival to age 3, low level (%)": (0.3, 0.1),
    "Deaths in the first three months, high level (%)": (55, 5),
    "Deaths in the first year of life, high level (%)": (75, 5),
    "Deaths in the first three months, low level (%)": (96, 2),
    "Deaths in the first year of life, low level (%)": (99, 2),
}


def reproduction(runner: Runner) -> Reproduction:
    """Parameter counts and F ratios, then the published procedure run on stand-ins."""
    fits = runner.run("stand-ins", _fit_stand_ins, _SERIES, reason="Please report this.")
    medians = np.median(fits.values, axis=0)
    high, low, *_ = medians
    errors = np.sqrt(np.pi / 2 / len(fits.values)) * fits.values.std(axis=0)  # Of a median.
    high_error, low_error, *share_errors = errors
    recovered = [
        Item(f"{name}, simulated stand-in", value, median, tolerance, kind=STAND_IN)
        for (name, (value, tolerance)), median in zip(_RESULTS.items(), medians, strict=True)
    ]
    example = fit_survival(
        stand_in.table(runner.rng("stand-in")),
        group=stand_in.GROUPS,
        as_published=True,
        seed=runner.seed,
        workers=1,
        executor=runner.executor,
    )
    return Reproduction(
        items=[*_arithmetic(), *recovered],
        finding="Their 50 surveys exist only as a figure, so none of their results can be checked. "
        "The independent checks show only that our models have as many parameters as theirs. The F "
        "ratios are arithmetic on their printed sums of squares. On simulated stand-ins built with "
        f"their two survival levels, their procedure returns {number(high)}% and "
        f"{number(low, 2)}%: that checks our fitting, and is no evidence about the herring.",
        methods="De Barros & Toresen: parameters were counted as the rank of each model on a "
        "simulated stand-in for their surveys (nine cohorts, 50 estimates, 16 at half weight). The "
        f"stand-in has survival of {percent(stand_in.SURVIVAL['high'])} and "
        f"{percent(stand_in.SURVIVAL['low'])} from age 0.4 to 3, shape 3, late mortality 0.4 and "
        "their error model. Its figures are medians of the published fit over "
        f"{len(fits.values):,} stand-ins ({fits.failed} failed), with Monte Carlo errors of "
        f"{number(high_error, 1)} and {number(low_error, 1)} points for the two survivals and "
        f"at most {number(max(share_errors), 1)} for the shares of deaths. The tables and figures "
        "marked simulated are one stand-in, analysed as published. Their p-values, limits and "
        "survival by cohort need the real surveys, and are not compared.",
        tables={_PREFIX + name: example.tables[name] for name in _SHOWN},
    )


def _arithmetic() -> Iterator[Item]:
    design, two = stand_in.design(), stand_in.levels("two")
    by_level = [np.zeros_like(two), two, stand_in.levels("three")]
    models = {
        "Table 1": (
            Model.each(design, AGE_DEPENDENT),
            [Model(design, AGE_DEPENDENT, level) for level in by_level],
        ),
        "Table 2": (
            Model(design, SEPARATE, two),
            [Model(design, form, two) for form in (CONSTANT, AGE_DEPENDENT)],
        ),
    }
    restated = partial(Item, kind=RESTATED)
    for table, (full, reduced) in models.items():
        printed, title = _FULL[table], f"{table}, full model"
        yield Item(f"{title}, parameters", printed.parameters, full.parameters, 0, kind=INDEPENDENT)
        yield restated(f"{title}, d.f.", printed.df, full.df, 0)
        yield restated(f"{title}, mean square", printed.mean_square, printed.rss / full.df, 0.01)
        for model, (name, row) in zip(reduced, _REDUCED[table].items(), strict=True):
            ratio, title = Ratio(model, full), f"{table}, {name}"
            f = float(ratio.of_sums(printed.rss + row.extra, printed.rss))
            # Table 2's age-dependent model is Table 1's two-level model again.
            kind = RESTATED if name == "age-dependent" else INDEPENDENT
            yield Item(f"{title}, parameters", row.parameters, model.parameters, 0, kind=kind)
            yield restated(f"{title}, d.f.", row.df, ratio.df, 0)
            mean_square = row.extra / ratio.df
            yield restated(f"{title}, mean extra square", row.mean_square, mean_square, 0.01)
            yield restated(f"{title}, F ratio", row.f, f, 0.001)
    first = _FULL["Table 1"].rss + _REDUCED["Table 1"]["two survival levels"].extra
    second = _FULL["Table 2"].rss + _REDUCED["Table 2"]["age-dependent"].extra
    yield restated("Two-level model, sum of squares: Table 2 against Table 1", second, first, 0.02)


def _fit_stand_ins(batch: Batch) -> np.ndarray:
    """The figures of ``_RESULTS`` for each of a batch of stand-ins."""
    model = Model(stand_in.design(), AGE_DEPENDENT, stand_in.levels("two"))
    fits = published.fit_each(model, stand_in.simulate(batch.rng, batch.size))
    ages = np.array([stand_in.FIRST_AGE, stand_in.FIRST_AGE + 0.25, 1.0, stand_in.LAST_AGE])
    survival = np.exp(fits.curves.log_survival([0, 1], ages[0], ages[-1]))
    deaths = [share_of_deaths(fits.curves, level, ages)[:, 1:3] for level in (0, 1)]
    return np.where(np.isnan(fits.rss)[:, None], np.nan, 100 * np.hstack([survival, *deaths]))


def charts(record: Record) -> list[Chart]:
    """Figures like their Figures 1-7, of the stand-in."""
    tables = {name: record.tables[_PREFIX + name] for name in _SHOWN}
    drawn = {chart.name: chart for chart in charts_of(tables, "millions, simulated")}
    return [
        replace(
            chart,
            name=_PREFIX + chart.name,
            caption=f"Simulated stand-in, after de Barros & Toresen's Figure {i}. {chart.caption}",
        )
        for i, name in enumerate(_FIGURES, 1)
        if (chart := drawn.get(name))
    ]
