"""``sizes``."""

from dataclasses import replace

from yearclass.declare import common, kinds
from yearclass.declare.model import GROWTH, Analysis, Option

_COVARIATES = "Covariates"

ANALYSIS = Analysis(
    command="sizes",
    function="forecast_sizes",
    package=__package__,
    topic=GROWTH,
    question="What will fish of each age weigh or measure in the next few years?",
    argument=Option(
        "data",
        kinds.FILE,
        "Mean weight or length by year and age, or a row a fish.",
        "FILE",
        required=True,
    ),
    options=(
        Option("ahead", kinds.whole(1, 10), "How many years to forecast.", "N", default=3),
        Option(
            "hindcast",
            kinds.SWITCH,
            "Show each forecast of a past year, beside the mean of the three years before.",
            default=False,
        ),
        Option("ages", kinds.AGES, "The youngest and oldest age to use.", "1-8"),
        Option("size", kinds.TEXT, "The column of sizes.", "COL"),
        Option(
            "covariates",
            kinds.FILE,
            "Prey, density or temperature, by year or month.",
            "FILE",
            group=_COVARIATES,
        ),
        Option(
            "effect",
            kinds.TEXTS,
            "A column, ratio (capelin/cod), product or log.",
            "EXPR",
            group=_COVARIATES,
        ),
        Option(
            "lag",
            kinds.whole(0, 20),
            "Years from covariate to size: 0 for an autumn survey, 1 for a winter one.",
            "N",
            default=0,
            group=_COVARIATES,
        ),
        replace(common.MONTHS, group=_COVARIATES),
        *common.OF_READING,
        Option(
            "covariates_sheet", kinds.TEXT, "The covariates' sheet.", "NAME", group=common.READING
        ),
        *common.OF_OUTPUT,
    ),
)
