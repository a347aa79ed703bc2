"""``forecast``."""

from yearclass import limits
from yearclass.declare import common, kinds
from yearclass.declare.model import RECRUITMENT, Analysis, Option
from yearclass.recruitment.options import OF_THE_SERIES

METHODS = ("default", "rct3")
_RCT3 = "RCT3"
_YEARS = kinds.whole(3, limits.YEAR_SPAN)

ANALYSIS = Analysis(
    command="forecast",
    function="forecast",
    package=__package__,
    topic=RECRUITMENT,
    question="How large is the coming year class?",
    argument=Option("data", kinds.FILE, "Recruits and indices, or an RCT3 or tuning file.", "FILE"),
    needs_one_of=("data", "tuning"),
    options=(
        *OF_THE_SERIES,
        Option(
            "year_class",
            kinds.wholes(0, 9999),
            "What to forecast; by default all that have yet to recruit.",
            "YEAR",
        ),
        Option("method", kinds.choice(*METHODS), "How to forecast.", default="default"),
        Option("hindcast", kinds.SWITCH, "Score both methods on past year classes.", default=False),
        Option(
            "regression",
            kinds.choice("calibration", "predictive"),
            "Which way each survey is regressed.",
            default="calibration",
            group=_RCT3,
        ),
        Option("taper_power", kinds.real(0, 100), "Power of the time taper.", "P", 3.0, _RCT3),
        Option("taper_years", _YEARS, "Range of the time taper.", "N", 20, _RCT3),
        Option("shrink", kinds.SWITCH, "Shrink towards the mean.", default=True, group=_RCT3),
        Option("min_se", kinds.real(0, 100), "Least standard error of a survey.", "S", 0.2, _RCT3),
        Option("min_points", _YEARS, "Fewest pairs for a regression.", "N", 3, _RCT3),
        Option("survey_weight", kinds.PAIRS, "Multiply a survey's weight.", "COL=W", group=_RCT3),
        *common.OF_READING,
        *common.OF_OUTPUT,
    ),
)
