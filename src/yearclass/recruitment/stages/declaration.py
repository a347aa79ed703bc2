"""``stages``."""

from yearclass.declare import common, kinds
from yearclass.declare.model import RECRUITMENT, Analysis, Option
from yearclass.recruitment.options import OF_THE_SERIES

MOST_TRIED = 1_000_000

ANALYSIS = Analysis(
    command="stages",
    function="compare_stages",
    package=__package__,
    topic=RECRUITMENT,
    question="How well do my surveys predict recruitment?",
    argument=Option(
        "data", kinds.FILE, "Recruits and indices, or surveys by age.", "FILE", required=True
    ),
    options=(
        *OF_THE_SERIES,
        Option(
            "tried",
            kinds.whole(1, MOST_TRIED),
            "How many indices you have tried in all, these included.",
            "N",
        ),
        *common.OF_READING,
        *common.OF_OUTPUT,
    ),
)
