"""How a growth result is laid out. A result of release 1 has only the least-squares tables."""

from functools import partial

from yearclass.growth import drawings
from yearclass.report import references
from yearclass.report.layout import ANSWER, DATA, DIAGNOSTICS, RESULTS, Chart, Layout
from yearclass.result import Record

_LEAST_SQUARES, _GLS = "Least squares", "Generalised least squares"


def _charts(record: Record) -> list[Chart]:
    effects, plotted = len(record.tables["tests"]), len(record.tables.get("yearly_growth", ()))
    charts = []
    if plotted:
        caption = (
            "Each year's growth against the covariate, with the estimated effect and its 95% "
            "interval. The points are what is left once the other effects and the noise are "
            "allowed for; larger ones count for more."
        )
        charts.append(Chart("effects", caption, partial(drawings.effects, record), place=ANSWER))
    charts += [
        Chart(
            "growth_curve",
            "Mean size against age in every year, with the least-squares curve.",
            partial(drawings.curve, record),
            place=RESULTS if plotted else ANSWER,
        ),
        Chart(
            "size_at_age",
            "Mean size at each age by year, with the least-squares fit. Numbers mark the ages.",
            partial(drawings.size_by_year, record),
            (5.5, 4.0),
            DATA,
        ),
        Chart(
            "residuals",
            "Observed size against the least-squares fit. A column of one colour is noise shared "
            "by a year, and a rising diagonal is noise shared by a cohort. Grey cells are empty.",
            partial(drawings.residuals, record),
            (5.5, 2.8),
            DIAGNOSTICS,
        ),
    ]
    if plotted:
        caption = (
            "Each effect by generalised least squares (GLS) and by least squares, with and without "
            "a trend over the years. Lines are 95% intervals."
        )
        charts.append(Chart("estimates", caption, partial(drawings.estimates, record)))
    if effects:
        covariates = "Each covariate in the years that the fit uses."
        null = (
            "How much each effect explains, against replacement series that have no effect. The "
            "p-value is the share of those that explain more."
        )
        charts += [
            Chart("covariates", covariates, partial(drawings.covariates, record), place=DATA),
            Chart("null_distributions", null, partial(drawings.nulls, record), place=DIAGNOSTICS),
        ]
    return charts


def _places(record: Record) -> dict[str, str]:
    places = {"cells": DATA, "covariates": DATA, "yearly_growth": DIAGNOSTICS}
    if record.settings.get("method") == "gls" and len(record.tables["tests"]):
        released = dict.fromkeys(
            ("parameters", "tests", "effects", "models", "noise"), _LEAST_SQUARES
        )
        return places | released | {"gls_noise": DIAGNOSTICS}
    return places | {"models": DIAGNOSTICS, "noise": DIAGNOSTICS, "gls_noise": _GLS}


NOISE_CAPTION = (
    "Unexplained variation, on the scale fitted: among fish (a CV), in single means, shared by a "
    "year, shared by a cohort, and in a year's growth."
)

LAYOUT = Layout(
    title="Do prey, density or temperature drive growth?",
    captions={
        "findings": "What the data say of each effect, or of the curve.",
        "estimates": "Each effect by both methods, with and without a trend over the years: the "
        "change in size at one age from its 10th to its 90th percentile, for one year and "
        "sustained, and the percent change of the asymptote per standard deviation.",
        "yearly_growth": "Each year's growth above the usual, as plotted against each effect.",
        "gls_noise": f"The noise that is left beside each effect. {NOISE_CAPTION} Drift is a "
        "year's step of a random walk. Values are for a typical age.",
        "parameters": "The least-squares curve and effects, with 95% intervals. An effect is the "
        "relative change of the asymptote for one unit of its covariate.",
        "tests": "Each effect given the others, with the Monte Carlo error of p, and its share of "
        "the plain curve's residual.",
        "effects": "The change in size at one age as an effect goes from its 10th to its 90th "
        "percentile, for one year and sustained; and the percent change of the asymptote per "
        "standard deviation. By least squares, with 95% intervals.",
        "models": "Weighted residual sums of squares, all on the same cells.",
        "noise": NOISE_CAPTION,
        "cells": "Observed and fitted size by year and age. Weights are given as cube roots.",
        "covariates": "Each effect in the years used.",
    },
    key_tables=("parameters",),
    charts=_charts,
    places=_places,
    references=(references.SHELTON, references.MILLAR_MYERS),
    headings={
        "one_year": "After one year",
        "sustained": "If sustained",
        "percent_per_sd": "% of asymptote per SD",
        "p_se": "Monte Carlo error of p",
        "estimates.trend": "Allows for a trend",
        "estimates.answer": "Is the answer",
        "rss": "Residual sum of squares",
        "cells.n": "Fish aged",
        "cells.plain": "Without effects",
    },
)
