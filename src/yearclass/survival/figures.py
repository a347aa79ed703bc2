"""The presentation of ``survival``: its figures, and the place and caption of each table."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

import pandas as pd

from yearclass.report import references
from yearclass.report.layout import ANSWER, DATA, DIAGNOSTICS, Chart, Layout
from yearclass.result import Record
from yearclass.survival import headline
from yearclass.survival.drawings import Drawings, main_curves
from yearclass.survival.relative import figures as relative

_CURVE = "Mortality curve (de Barros & Toresen)"
_OF_THE_ANSWER = ("findings", "relative_survival", "group_survival")
_PLACES = {"models": DIAGNOSTICS, "prediction_scores": DIAGNOSTICS, "fitted": DATA, "cohorts": DATA}


def charts(record: Record) -> list[Chart]:
    """The figures of a result."""
    made = _curve_charts(record) if "curves" in record.tables else []
    if "relative_survival" in record.tables:
        older = (
            replace(chart, place=_CURVE, caption=f"For comparison only. {chart.caption}")
            for chart in made
        )
        return [relative.chart(record), *older]
    comparable = (record.tables["curves"].levels == "each").any() and len(
        record.tables["cohorts"]
    ) > 1
    shown = "over_time" if comparable else "bands"
    return [replace(chart, place=ANSWER) if chart.name == shown else chart for chart in made]


def places(record: Record) -> Mapping[str, str]:
    """Where each table stands in the report."""
    if "relative_survival" not in record.tables:
        return _PLACES
    return {name: _CURVE for name in record.tables if name not in _OF_THE_ANSWER}


def _curve_charts(record: Record) -> list[Chart]:
    column, survival = record.settings["abundance"], record.tables["survival"]
    unit = "survey units" if column.casefold() == "abundance" else column
    failed = {check.name for check in record.checks if not check.ok}
    apparent = failed & {"rising_cohorts", "residuals_by_age"} or any(survival.estimate > 1)
    return charts_of(record.tables, unit, bool(apparent))


def charts_of(tables: Mapping[str, pd.DataFrame], unit: str, apparent: bool = False) -> list[Chart]:
    """The figures of the mortality curve, with abundance in ``unit``."""
    curves, draw = tables["curves"], Drawings(tables, unit, apparent)
    span = f"from {headline.span((curves.age.min(), curves.age.max()))}"
    path = "change in the index" if apparent else "survival"
    made = [
        Chart(
            "observations",
            "Abundance at age, with a line for each cohort.",
            draw.observations,
            place=DATA,
        ),
        Chart(
            "fits",
            "Each cohort's surveys (symbols) and its own curve (line), through time.",
            draw.fits,
            place=DIAGNOSTICS,
        ),
        Chart("bands", f"The fitted {path} {span}, with 95% bands.", draw.bands),
        Chart(
            "residuals",
            "Residuals of the selected curve. A pattern by age points to changing catchability, "
            "and one by time to error that a whole cruise shares.",
            draw.residuals,
            place=DIAGNOSTICS,
        ),
    ]
    if (curves.levels == "each").any():
        survival = f"Each cohort's survival {span} by its own curve"
        made += [
            Chart("cohort_curves", f"The fitted {path} of each cohort {span}.", draw.cohort_curves),
            Chart("over_time", f"{survival}, with 95% limits.", draw.over_time),
            Chart(
                "initial_abundance",
                f"{survival} against its initial abundance, with 95% limits. Survey error alone "
                "tilts this cloud downward.",
                draw.initial_abundance,
            ),
        ]
    if main_curves(curves).deaths.notna().any():
        caption = f"The share of all deaths {span} that have occurred by each age, with 95% bands."
        made.append(Chart("deaths", caption, draw.deaths))
    if "predictions" in tables and tables["predictions"].observed.notna().any():
        caption = (
            "Abundance near recruitment against its prediction from the cohort's first surveys, "
            "by a fit that left the cohort out."
        )
        made.append(Chart("predictions", caption, draw.predictions, place=DIAGNOSTICS))
    return made


LAYOUT = Layout(
    title="Does juvenile survival differ between year classes?",
    captions={
        "relative_survival": "Each year class's survival as a multiple of the typical one's, with "
        "95% limits, and the same from its indices alone, with no allowance for survey error.",
        "group_survival": "Each group's survival as a multiple of that of the group that survived "
        "worst, with 95% limits.",
        "models": "Each model's weighted residual sum of squares. A small misfit p marks a pattern "
        "in the residuals by age.",
        "tests": "Extra-sum-of-squares tests, with bootstrap p-values and their Monte Carlo error. "
        "A small p rejects the reduced model. Where a test appears twice, the row with fewer "
        "cohorts leaves out those first seen too old, and decides the answer. The question "
        "'noisy start' asks whether cohorts would still differ if their first surveys had twice "
        "the error.",
        "survival": "The fitted abundance at the last age as a share of that at the first, with "
        "95% limits. It is survival only if the survey catches all those ages equally well. Levels "
        "such as 'found high' are groups of cohorts that a search picked out by their survival.",
        "parameters": "Mortality a year at the first age (m0) and in the limit (mr), the shape, "
        "and relative catchabilities, with 95% limits.",
        "relations": "The slope of log survival on log initial abundance and on year class, and "
        "its correlation with that of the cohort before.",
        "cohorts": "Each cohort's surveys, and its fitted initial abundance with 95% limits.",
        "predictions": "Abundance at recruitment from each cohort's first surveys, with 95% "
        "limits; then the survey nearest that age beside its own prediction.",
        "chances": "The chance of each group, from each cohort's first surveys.",
        "prediction_scores": "How the predictions did on cohorts left out of the fit.",
        "curves": "Survival, and the share of deaths so far, at each age, with 95% limits.",
        "fitted": "Each survey, its cohort's own fit, and the residual of the selected model.",
    },
    key_tables=("group_survival", "relative_survival", "tests", "survival"),
    charts=charts,
    places=places,
    references=(
        references.BATES_WATTS,
        references.DE_BARROS_TORESEN,
        references.HALL_WILSON,
        references.MYERS_CADIGAN,
    ),
    headings={
        "rss": "Residual sum of squares",
        "misfit_p": "Misfit p",
        "extra_ss": "Extra sum of squares",
        "f": "F",
        "p_se": "Monte Carlo error of p",
    },
)
