"""``reproduce``."""

from yearclass.declare import common, kinds
from yearclass.declare.model import PLANNING, Analysis, Option

PAPERS = {
    "bradford": "Bradford (1992)",
    "mertz-myers": "Mertz & Myers (1995)",
    "de-barros-toresen": "de Barros & Toresen",
    "shelton": "Shelton, Fahrig & Millar",
}

ANALYSIS = Analysis(
    command="reproduce",
    function="reproduce",
    package=__package__,
    topic=PLANNING,
    question="Do we get the papers' numbers?",
    argument=Option(
        "paper", kinds.choice(*PAPERS), f"One of {', '.join(PAPERS)}; all by default.", "PAPER"
    ),
    options=(*common.OF_RUNNING, *common.OF_OUTPUT),
)
