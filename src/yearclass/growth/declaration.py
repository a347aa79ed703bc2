"""``growth``, and the options that describe its data."""

from dataclasses import replace

from yearclass.declare import common, kinds
from yearclass.declare.model import GROWTH, Analysis, Option

_MODEL = "The model"

OF_THE_DATA = (
    common.COVARIATES,
    common.EFFECT,
    common.MONTHS,
    common.SIZE_AGES,
    common.SIZE_LAG,
    replace(common.SIZE, group=common.READING),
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
    common.COVARIATES_SHEET,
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
