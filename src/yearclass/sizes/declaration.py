"""``sizes``."""

from dataclasses import replace

from yearclass.declare import common, kinds
from yearclass.declare.model import GROWTH, Analysis, Option

_OF_COVARIATES = (common.COVARIATES, common.EFFECT, common.SIZE_LAG, common.MONTHS)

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
        common.SIZE_AGES,
        common.SIZE,
        *(replace(option, group="Covariates") for option in _OF_COVARIATES),
        *common.OF_READING,
        common.COVARIATES_SHEET,
        *common.OF_OUTPUT,
    ),
)
