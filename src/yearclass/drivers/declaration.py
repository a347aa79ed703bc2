"""``drivers recruitment``, ``drivers survival`` and ``drivers growth``."""

import re
from dataclasses import replace
from importlib import import_module
from typing import Any

from yearclass import limits, options
from yearclass.declare import common, kinds
from yearclass.declare.model import DRIVERS, Analysis, Option
from yearclass.errors import InputError
from yearclass.growth import declaration as growth
from yearclass.recruitment.options import OF_THE_SERIES
from yearclass.survival import declaration as survival

CURVES = RICKER, BEVERTON_HOLT, NO_CURVE = "ricker", "beverton-holt", "none"
WINDOWS = (1, 3, 6, 12)
_LONGEST_LAG = 20
_SEARCH = "The search"


def _lags(flag: str, value: Any) -> list[int]:
    """Whole numbers, singly, with commas, or as a run such as ``0-2`` or ``-1-1``."""
    lags: set[int] = set()
    for item in options.several(value):
        for part in item.split(",") if isinstance(item, str) else [item]:
            ends = [part]
            if isinstance(part, str):
                if not (run := re.fullmatch(r"(-?\d{1,9})(?:[-:](-?\d{1,9}))?", part.strip())):
                    raise InputError(f"{flag} is {item!r}. Give whole years, as in 1 or 0-2.")
                ends = [int(end) for end in run.groups() if end]
            years = [options.whole(flag, end, -_LONGEST_LAG, _LONGEST_LAG) for end in ends]
            lags.update(range(min(years), max(years) + 1))
    return sorted(lags)


def _seasons(flag: str, value: Any) -> list[str]:
    """Each season as it is typed. Numbers, as in ``(6, 8)``, are the months of one season."""
    given, season = options.several(value), import_module("yearclass.stock.months").season
    if given and not any(isinstance(item, str) for item in given):
        return [season(given).text]
    return list(dict.fromkeys(season(part).text for item in given for part in str(item).split(",")))


def _taken(declared: tuple[Option, ...], *names: str) -> list[Option]:
    return [option for option in declared if option.name in names]


def _analysis(of: str, question: str, data: str, own: list[Option]) -> Analysis:
    return Analysis(
        command=f"drivers {of}",
        function=f"{of}_drivers",
        package=__package__,
        topic=DRIVERS,
        question=question,
        argument=Option("data", kinds.FILE, data, "FILE", required=True),
        options=(
            Option(
                "covariates",
                kinds.FILES,
                "One or more files of covariates, by year or month.",
                "FILE...",
                required=True,
            ),
            Option(
                "effect",
                kinds.TEXTS,
                "A column, ratio (capelin/cod), product or log; every column by default.",
                "EXPR",
            ),
            Option(
                "lag",
                replace(kinds.VALUES, check=_lags),
                "Years by which a covariate comes first, as in 1 or 0-2; negative if later.",
                "0-2",
            ),
            Option(
                "months",
                replace(kinds.VALUES, check=_seasons),
                "Try only this season of monthly covariates, as in 6-8 or 12-3.",
                "6-8",
            ),
            Option(
                "since",
                kinds.whole(0, 9999),
                "Use only this year and later ones, to retest a published relation.",
                "YEAR",
            ),
            Option(
                "window",
                kinds.wholes(1, 12),
                "Try every season of this many months; 1, 3, 6 and 12 by default.",
                "N",
                group=_SEARCH,
            ),
            Option(
                "hindcast",
                kinds.SWITCH,
                "Repeat the search in past years, and score its forecasts.",
                default=True,
                group=_SEARCH,
            ),
            *own,
            *common.OF_READING,
            *_taken(growth.OF_THE_DATA, "covariates_sheet"),
            replace(
                common.resamples(1999, "Null series, on each of which the search is repeated."),
                kind=kinds.whole(19, limits.NULL_SERIES),
            ),
            common.SEED,
            common.WORKERS,
            *common.OF_OUTPUT,
        ),
    )


OF_RECRUITMENT = _analysis(
    "recruitment",
    "Does anything in the environment drive recruitment?",
    "Recruits by year or year class, with spawners if known.",
    [
        *_taken(OF_THE_SERIES, "recruits", "recruit_age"),
        Option("spawners", kinds.TEXT, "The column of spawners, if it is not called ssb.", "COL"),
        Option(
            "curve", kinds.choice(*CURVES), "The stock-recruit curve; the better fit by default."
        ),
    ],
)
OF_SURVIVAL = _analysis(
    "survival",
    "Does anything in the environment drive juvenile survival?",
    "Survey indices by year and age, or a tuning file.",
    [
        *_taken(survival.OF_THE_DATA, "survey", "ages", "from_age"),
        *(
            replace(option, help="Survival runs to here; three years on by default.")
            for option in _taken(survival.OF_THE_DATA, "to_age")
        ),
        Option(
            "by_year_class",
            kinds.SWITCH,
            "A covariate acts on a year class throughout, and not on all ages in a year.",
            default=False,
            group=_SEARCH,
        ),
        *_taken(survival.OF_THE_DATA, "timing", "hatch", "unweighted", "abundance"),
    ],
)
OF_GROWTH = _analysis(
    "growth",
    "Does anything in the environment drive growth?",
    "Mean size by year and age, or a row a fish.",
    _taken(growth.OF_THE_DATA, "ages", "size", "cube_root", "first_age"),
)
