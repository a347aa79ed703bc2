"""``predictability``."""

from dataclasses import replace

from yearclass import limits
from yearclass.declare import common, kinds
from yearclass.declare.model import RECRUITMENT, Analysis, Option
from yearclass.recruitment.options import (
    DENSITY_DEPENDENCE,
    LEAST_PAIRS,
    LINKED,
    SPECIES_NAME,
    VARIANCE,
)

_VARIANCE, _MORE = "Variance of mortality", "Further questions"

ANALYSIS = Analysis(
    command="predictability",
    function="predictability",
    package=__package__,
    topic=RECRUITMENT,
    question="How well could each stage predict recruitment?",
    argument=Option(
        "life_table", kinds.FILE, "A row for each stage: stage, mortality (per day), days.", "FILE"
    ),
    needs_one_of=("life_table", "species"),
    options=(
        SPECIES_NAME,
        LINKED,
        DENSITY_DEPENDENCE,
        Option("survey_cv", kinds.real(0, 10), "The CV of a survey's index.", "CV", default=0.0),
        Option(
            "years",
            kinds.whole(LEAST_PAIRS, limits.YEAR_SPAN),
            "Years of surveys.",
            "N",
            default=10,
        ),
        replace(VARIANCE, group=_VARIANCE),
        Option(
            "mortality_cv",
            kinds.real(0, 10, strict=True),
            "The CV of the mertz-myers rule; 0.2 by default.",
            "CV",
            group=_VARIANCE,
        ),
        Option(
            "measurement_error",
            kinds.real(0, 10),
            "Correct the variances for this SD of log abundance.",
            "SD",
            group=_VARIANCE,
        ),
        Option(
            "samples",
            kinds.whole(2, 10_000),
            "Abundances behind each mortality estimate; 2 by default.",
            "N",
            group=_VARIANCE,
        ),
        Option(
            "variability",
            kinds.FILE,
            "Fit the rule to this table of means and variances.",
            "FILE",
            group=_VARIANCE,
        ),
        Option(
            "egg_variance",
            kinds.real(0, 100),
            "Variance of log egg production.",
            "V",
            group=_VARIANCE,
        ),
        Option(
            "link",
            kinds.numbers(-1, 1),
            "The correlations between stages, as in 0.25,0.5,0; or one for all.",
            "R",
            group=_VARIANCE,
        ),
        Option(
            "proxy",
            kinds.PAIRS,
            "A proxy's correlation with a stage's mortality.",
            "STAGE=R",
            group=_MORE,
        ),
        Option(
            "early_stage", kinds.TEXT, "The stage whose length is varied.", "STAGE", group=_MORE
        ),
        *common.OF_READING,
        common.resamples(1000, "Simulated series."),
        *common.OF_RUNNING,
        *common.OF_OUTPUT,
    ),
)
