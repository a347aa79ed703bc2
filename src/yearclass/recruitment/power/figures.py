"""The presentation of power for stages."""

from yearclass.power.figures import CAPTIONS, PowerCharts
from yearclass.recruitment.power.trial import MOST_EXACT_YEARS
from yearclass.report import references
from yearclass.report.layout import DATA, Layout
from yearclass.result import Record


def _places(record: Record) -> dict[str, str]:
    return {"stages": DATA}


LAYOUT = Layout(
    title="How many years does it take to know what a survey predicts?",
    captions=CAPTIONS
    | {
        "power": f"{CAPTIONS['power']} The exact power is for years known to be independent.",
        "years_needed": "The years needed to tell the index's R², as surveyed, from 0 (to detect "
        "a correlation), 0.5 or 0.8, with their Monte Carlo range; empty where out of reach. The "
        f"exact figure, up to {MOST_EXACT_YEARS:,}, is for years known to be independent.",
        "stages": "The series simulated, before survey error.",
    },
    key_tables=("answers", "years_needed"),
    places=_places,
    references=(references.BRADFORD, references.MERTZ_MYERS, references.PYPER_PETERMAN),
    headings={"r2": "R²", "tell_from": "To tell R² from", "effect": "Index"},
    charts=PowerCharts(
        levers={
            "effect_size": "Correlation of true log abundance with log recruitment",
            "years": "Years",
            "survey_cv": "Survey CV",
        },
        statistic="Sample correlation",
        histograms="The correlation of simulated surveys with the actual recruitment, at the "
        "effect size in the answers, and with a random series. The overlap is what hides it.",
    ),
)
