"""``surveys``."""

from yearclass import limits
from yearclass.declare import common, kinds
from yearclass.declare.model import SURVIVAL, Analysis, Option

ANALYSIS = Analysis(
    command="surveys",
    function="fit_surveys",
    package=__package__,
    topic=SURVIVAL,
    question="How good are my surveys, and how strong is each year class?",
    argument=Option(
        "data",
        kinds.FILE,
        "Survey indices by year and age, or a tuning file.",
        "FILE",
        required=True,
    ),
    options=(
        Option("survey", kinds.TEXTS, "Use only this survey or fleet.", "NAME"),
        Option("ages", kinds.AGES, "The age groups to use.", "0-4"),
        Option(
            "recruit_age",
            kinds.whole(1, limits.AGE_SPAN),
            "The age at which a year class's strength is judged; the youngest plus 3 by default.",
            "AGE",
        ),
        Option(
            "unweighted",
            kinds.SWITCH,
            "Ignore any cv, se or variance column.",
            default=False,
            group=common.READING,
        ),
        Option("abundance", kinds.TEXT, "The column of abundance.", "COL", group=common.READING),
        *common.OF_READING,
        *common.OF_OUTPUT,
    ),
)
