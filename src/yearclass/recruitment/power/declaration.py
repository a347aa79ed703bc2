"""``power stages``."""

from dataclasses import replace

from yearclass.declare import common, kinds
from yearclass.declare.model import PLANNING, Analysis, Option
from yearclass.power import options as power
from yearclass.recruitment import options as recruitment

_OF_A_LIFE_TABLE = (
    recruitment.SPECIES_NAME,
    Option("life_table", kinds.FILE, "A life table, as for predictability.", "FILE"),
    recruitment.VARIANCE,
    recruitment.LINKED,
    recruitment.DENSITY_DEPENDENCE,
    Option("sd", kinds.real(0.001, 100), "With no life table, the SD of log abundance.", "SD"),
)

ANALYSIS = Analysis(
    command="power stages",
    function="stages_power",
    package=__package__,
    topic=PLANNING,
    question="How many years would show what a survey predicts?",
    argument=Option("data", kinds.FILE, "Recruits and indices, as for stages.", "FILE"),
    follows="stages",
    options=(
        power.effect_size("Correlation of true log abundance with log recruitment."),
        power.YEARS,
        Option("survey_cv", power.GRID, "The CV of the index.", "X,Y"),
        *power.OF_THE_GOAL,
        power.cost("year, survey"),
        Option(
            "autocorrelation",
            kinds.real(0, 0.99),
            "The correlation of both series from one year to the next.",
            "R",
            group=power.ASSUMPTIONS,
        ),
        *recruitment.OF_THE_SERIES,
        *(replace(option, group=power.WITHOUT_DATA) for option in _OF_A_LIFE_TABLE),
        *common.OF_READING,
        power.REPLICATES,
        *common.OF_RUNNING,
        *common.OF_OUTPUT,
    ),
)
