"""``run``."""

from dataclasses import replace

from yearclass.declare import common, kinds
from yearclass.declare.model import START, Analysis, Option

OF_A_RUN = (
    replace(common.SEED, default=None, help="A seed in place of the study's."),
    common.WORKERS,
    common.SCHEDULER,
    *common.OF_OUTPUT,
)

ANALYSIS = Analysis(
    command="run",
    function="run_study",
    package=__package__,
    topic=START,
    question="Run a study file: any set of analyses for one stock, in one report.",
    argument=Option(
        "study", kinds.FILE, "`yearclass demo` writes one to copy.", "STUDY.toml", required=True
    ),
    options=OF_A_RUN,
)
