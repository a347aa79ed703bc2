"""``growth``, and the options that describe its data."""

from yearclass.declare import common, kinds
from yearclass.declare.model import GROWTH, Analysis, Option

_MODEL = "The model"

OF_THE_DATA = (
    Option("covariates", kinds.FILE, "Prey, density or temperature, by year or month.", "FILE"),
    Option("effect", kinds.TEXTS, "A column, ratio (capelin/cod), product or log.", "EXPR"),
    common.MONTHS,
    Option("ages", kinds.AGES, "The youngest and oldest age to use.", "1-8"),
    Option(
        "lag",
        kinds.whole(0, 20),
        "Years from covariate to size: 0 for an autumn survey, 1 for a winter one.",
        "N",
        default=0,
    ),
    Option("size", kinds.TEXT, "The column of sizes.", "COL", group=common.READING),
    Option(
        "cube_root",
        kinds.SWITCH,
        "Sizes are weights: fit their cube root.",
        default=False,
        group=_MODEL,
    ),
    Option(
        "first_age",
        kinds.whole(1, 50),
        "The first age that the environment affects.",
        "AGE",
        default=3,
        group=_MODEL,
    ),
    Option("fill", kinds.choice("linear"), "Interpolate gaps in the covariates.", group=_MODEL),
    Option(
        "method",
        kinds.choice("gls", "least-squares"),
        "What answers: gls (the default) weighs the noise that years and cohorts share.",
        group=_MODEL,
    ),
    common.AS_PUBLISHED,
    *common.OF_READING,
    Option("covariates_sheet", kinds.TEXT, "The covariates' sheet.", "NAME", group=common.READING),
)

ANALYSIS = Analysis(
    command="growth",
    function="fit_growth",
    package=__package__,
    topic=GROWTH,
    question="Do prey, density or temperature drive growth?",
    argument=Option(
        "data", kinds.FILE, "Mean size by year and age, or a row a fish.", "FILE", required=True
    ),
    options=(*OF_THE_DATA, common.resamples(1999), *common.OF_RUNNING, *common.OF_OUTPUT),
)
