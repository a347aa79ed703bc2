"""``variability``."""

from yearclass.declare import common, kinds
from yearclass.declare.model import RECRUITMENT, Analysis, Option

ANALYSIS = Analysis(
    command="variability",
    function="fit_variability",
    package=__package__,
    topic=RECRUITMENT,
    question="How does the variance of mortality follow its mean?",
    argument=Option(
        "data",
        kinds.FILE,
        "Columns mortality (per day) and variance; also years, stage and species if known. "
        "Bradford's appendix by default.",
        "FILE",
    ),
    options=(*common.OF_READING, *common.OF_OUTPUT),
)
