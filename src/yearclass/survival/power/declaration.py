"""``power survival``."""

from yearclass.declare import common, kinds
from yearclass.declare.model import PLANNING, Analysis, Option
from yearclass.power import options as power
from yearclass.survival.declaration import OF_THE_DATA

ANALYSIS = Analysis(
    command="power survival",
    function="survival_power",
    package=__package__,
    topic=PLANNING,
    question="How large a difference in survival could I detect?",
    argument=Option("data", kinds.FILE, "Abundance, as for survival.", "FILE"),
    follows="survival",
    options=(
        power.effect_size("Difference in total mortality: ln of the survival ratio."),
        Option("cohorts", power.GRID, "Cohorts. The first is the design as it stands.", "X,Y"),
        Option("surveys", power.GRID, "Surveys of each cohort.", "X,Y"),
        Option("survey_cv", power.GRID, "The CV of one abundance estimate.", "X,Y"),
        *power.OF_THE_GOAL,
        power.cost("cohort, survey"),
        Option(
            "noise",
            kinds.PAIRS,
            "cohort: SD of total mortality in a group. cruise: the shared part of the error.",
            "NAME=X",
            group=power.ASSUMPTIONS,
        ),
        Option("parameter", kinds.PAIRS, "m0, mr or shape.", "NAME=X", group=power.WITHOUT_DATA),
        *OF_THE_DATA,
        power.REPLICATES,
        common.resamples(199),
        *common.OF_RUNNING,
        *common.OF_OUTPUT,
    ),
)
