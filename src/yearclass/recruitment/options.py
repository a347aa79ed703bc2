"""The options that the recruitment analyses share."""

from yearclass import limits
from yearclass.declare import common, kinds
from yearclass.declare.model import Option
from yearclass.recruitment.published import SPECIES

LEAST_PAIRS = 4
"""The fewest year classes that give a correlation an interval."""
RULES = ("mertz-myers", "bradford", "fitted")

OF_THE_SERIES = (
    Option("recruits", kinds.TEXT, "The column of recruits, or a survey and age.", "NAME"),
    Option("index", kinds.TEXTS, "An index, youngest stage first; all by default.", "NAME"),
    Option("tuning", kinds.FILE, "Surveys in a file of their own, such as a tuning file.", "FILE"),
    Option(
        "recruit_age",
        kinds.whole(0, limits.AGE_SPAN),
        "The age at recruitment, if the file does not state it.",
        "AGE",
    ),
    Option("ages", kinds.AGES, "The survey ages to use; by default up to recruitment.", "0-2"),
    Option("logged", kinds.TEXTS, "A column that holds logs.", "COL", group=common.READING),
)

SPECIES_NAME = Option("species", kinds.choice(*SPECIES), "One of Bradford's life tables.")
VARIANCE = Option(
    "variance",
    kinds.choice(*RULES),
    "The rule for the variance of mortality; mertz-myers, unless the table has its own.",
)
LINKED = Option("linked", kinds.SWITCH, "Correlate neighbouring stages' mortality.", default=False)
DENSITY_DEPENDENCE = Option(
    "density_dependence",
    kinds.real(0, 1),
    "The strength of density dependence in the last stage, from 0 to 1.",
    "A",
    default=0.0,
)
