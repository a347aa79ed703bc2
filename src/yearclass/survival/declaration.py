"""``survival``, and the options that describe its data."""

from dataclasses import replace
from importlib import import_module

from yearclass import limits
from yearclass.declare import common, kinds
from yearclass.declare.model import SURVIVAL, Analysis, Option

_SURVEYS = "The surveys"
_AGE = kinds.real(0, limits.AGE_SPAN, strict=True)
_DAY = replace(
    kinds.TEXT,
    check=kinds.readable_by(
        lambda _, day: import_module("yearclass.stock.timing").hatching_day(day)
    ),
)
_GROUPS = replace(
    kinds.PAIRS,
    check=kinds.readable_by(lambda _, group: import_module(f"{__package__}.groups").parse(group)),
)

OF_THE_DATA = (
    Option("survey", kinds.TEXTS, "Use only this survey or fleet.", "NAME"),
    Option("ages", kinds.AGES, "The age groups to use.", "0-4"),
    Option(
        "group",
        _GROUPS,
        "A group of cohorts to compare, as in high=1983,1989-1992. For several groupings, put the "
        "grouping and a colon before the name.",
        "NAME=YEARS",
    ),
    Option("from_age", _AGE, "Survival runs from here; the youngest age by default.", "AGE"),
    Option(
        "to_age",
        _AGE,
        "Survival runs to here; by default 3 years on (the mortality curve: age 3).",
        "AGE",
    ),
    Option(
        "timing", kinds.real(0, 1), "The fraction of a year to add to ages.", "F", group=_SURVEYS
    ),
    Option("hatch", _DAY, "The day of hatching, to get ages from dates.", "MM-DD", group=_SURVEYS),
    Option(
        "same_catchability",
        kinds.SWITCH,
        "All surveys measure on one scale.",
        default=False,
        group=_SURVEYS,
    ),
    Option(
        "unweighted",
        kinds.SWITCH,
        "Ignore any quality, cv, se or variance column.",
        default=False,
        group=_SURVEYS,
    ),
    Option("abundance", kinds.TEXT, "The column of abundance.", "COL", group=common.READING),
    *common.OF_READING,
)

ANALYSIS = Analysis(
    command="survival",
    function="fit_survival",
    package=__package__,
    topic=SURVIVAL,
    question="Does juvenile survival differ between year classes?",
    argument=Option(
        "data",
        kinds.FILE,
        "Abundance by cohort or year and age, or a tuning file.",
        "FILE",
        required=True,
    ),
    options=(
        *OF_THE_DATA,
        Option(
            "first_surveys",
            kinds.whole(1, 100),
            "Predict each cohort from this many of its first surveys.",
            "N",
            default=2,
            group=_SURVEYS,
        ),
        common.AS_PUBLISHED,
        common.resamples(999),
        *common.OF_RUNNING,
        *common.OF_OUTPUT,
    ),
)
