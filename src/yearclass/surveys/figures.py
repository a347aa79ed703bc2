"""The presentation of ``surveys``: its figures, and the place and caption of each table."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from yearclass.report import references
from yearclass.report.layout import DATA, DIAGNOSTICS, Chart, Layout
from yearclass.result import Record
from yearclass.surveys import fleet_figures, model_figures


def charts(record: Record) -> Iterator[Chart]:
    """The figures of a result."""
    if len(record.tables["errors"]):
        yield from model_figures.charts(record.tables, record.settings["recruit_age"])
    yield from fleet_figures.charts(record.tables)


def places(record: Record) -> Mapping[str, str]:
    """Where each table stands in the report."""
    return {
        "consistency": DIAGNOSTICS,
        "agreement": DIAGNOSTICS,
        "catch_curves": DATA,
        "ratios": DATA,
        "indices": DATA,
    }


LAYOUT = Layout(
    title="How good are my surveys, and how strong is each year class?",
    captions={
        "errors": "The error of each survey at each age, as the SD of its log index, with 95% "
        "limits. It combines the age's own error with that which a whole cruise shares. Slow "
        "changes in catchability come on top of it.",
        "year_classes": "Each year class's strength as a multiple of the average, with 95% limits.",
        "determination": "The share of the variance in true log strength that is already set at "
        "each younger age, with 95% limits.",
        "worth": "The standard error of the log strength of the newest year classes: as it is, "
        "without one survey, and with that survey's error halved.",
        "cruises": "How high each cruise read across its ages, as a multiple of the survey's level "
        "in the years around it, with 95% limits.",
        "drift": "The factor by which one survey gains on another each decade, with 95% limits.",
        "ratios": "The ratio of two surveys at the ages that they share, against its mean.",
        "consistency": "The correlation of a year class's log index at one age with that at the "
        "next, and the line through them.",
        "agreement": "The correlation of two surveys' log indices of one age.",
        "catch_curves": "The mean fall in a year class's log index from one age to the next, with "
        "95% limits. It is total mortality only if both ages are caught equally well.",
        "indices": "Each index, and what the cohort model makes of it.",
    },
    key_tables=("errors", "determination", "worth"),
    charts=charts,
    places=places,
    references=(references.MYERS_CADIGAN, references.BRADFORD),
    headings={
        "errors.sd": "Error (log SD)",
        "own": "Own part",
        "errors.cruise": "Cruise's part",
        "slow": "Slow change",
        "year_classes.estimate": "Strength",
        "se": "SE of the log",
        "above_average": "Chance above average",
        "last_age": "Last seen at age",
        "r2": "R²",
        "se_without": "Without the survey",
        "se_halved": "With its error halved",
        "drift.estimate": "Factor a decade",
        "p_all": "p, allowing for all pairs",
        "anomaly": "Log less its mean",
        "residual": "Standardised residual",
    },
)
