"""Surveys by year and age, and the recruitment beside them, aligned by cohort."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from yearclass.errors import InputError
from yearclass.io.names import matching
from yearclass.io.table import Table
from yearclass.recruitment.columns import ERROR_KINDS, Column, read_column
from yearclass.recruitment.forecast.data import Dated, Inputs, pick
from yearclass.words import listing, number


@dataclass(frozen=True)
class _Index:
    """One survey at one age."""

    survey: str
    age: int
    exact_age: float
    rows: np.ndarray
    dated: Dated


def is_surveys(table: Table, recruits: str | None) -> bool:
    """Whether a file holds surveys by age, of which ``recruits`` names one."""
    if table.kind == "tuning":
        return True
    named = re.search(r" age \d+$", recruits or "") and not matching(recruits or "", table.columns)
    return bool(named and table.long().find("age"))


def aligned(
    surveys: Table,
    table: Table | None,
    recruits: str | None,
    index: Sequence[str],
    logged: Sequence[str],
    ages: tuple[float, float] | None,
    recruit_age: int | None,
) -> Inputs:
    """Each survey and age as an index, for the recruitment in ``table`` or else for one of them."""
    found, doubts = _indices(surveys)
    own = np.zeros(len(surveys), bool)
    if table is None:
        if logged or recruit_age is not None:
            raise InputError(
                "--logged and --recruit-age describe a file of recruitment, and none was given. "
                "Drop them, or give that file with --tuning beside it."
            )
        chosen = _own_target(surveys, found, recruits)
        target, own = chosen.dated, chosen.rows
        found = {name: one for name, one in found.items() if one.exact_age < chosen.exact_age}
        if not found:
            raise InputError(
                f"No survey sees a year class before {target.column.name} does. Name an older "
                "age with --recruits."
            )
        oldest: int | None = chosen.age
    else:
        target, oldest = _recruitment(table, recruits, logged, recruit_age), recruit_age
    kept = _chosen(found, index, ages or (None if oldest is None else (0, oldest)))
    used = np.any([own, *(one.rows for one in kept)], axis=0)
    surveys.leave_out(~used, "not among the surveys and ages used")
    surveys.note("Each survey and age is one index, and its year class is the year less the age.")
    order = sorted(range(len(kept)), key=lambda j: kept[j].exact_age)
    if table is not None:
        doubts += _recruitment_doubts(table, target.column, recruit_age, kept)
    return Inputs(target, [one.dated for one in kept], order, doubts)


def _recruitment_doubts(
    table: Table, recruits: Column, age: int | None, kept: Sequence[_Index]
) -> list[str]:
    doubts, read = list(recruits.doubts), table.reading().columns
    unused = [name for name in table.numeric_columns() if name not in read]
    if unused and table.kind != "matrix":
        table.note(f"Not used, since the surveys are those of --tuning: {listing(unused)}.")
    named = re.search(r"age[\W_]*(\d+)", recruits.name, re.IGNORECASE)
    if named and age is not None and int(named[1]) != age:
        doubts.append(
            f"--recruit-age is {age}, but the column is named {recruits.name}. If the age is "
            "wrong, the surveys are matched with the wrong year classes."
        )
    if late := [one.dated.column.name for one in kept if age is not None and one.age > age]:
        doubts.append(
            f"Seen only after recruitment at age {age}: {listing(late, most=6)}. Hindcasts that "
            "use such an index flatter a forecast made before it. Narrow --ages."
        )
    return doubts


def _chosen(
    found: dict[str, _Index], index: Sequence[str], ages: tuple[float, float] | None
) -> list[_Index]:
    """An index named with its age is used whatever ``ages`` are. A survey's name keeps to them."""
    names = list(dict.fromkeys([*found, *(one.survey for one in found.values())]))
    named = {pick("--index", name, names) for name in index}
    if ages is None:
        if named and named <= set(found):
            return [one for name, one in found.items() if name in named]
        raise InputError(
            "It is not clear at which ages the surveys see a year class before it recruits. Give "
            "the age at recruitment with --recruit-age, or the ages to use, as in --ages 0-2."
        )
    kept = [
        one
        for name, one in found.items()
        if name in named or (ages[0] <= one.age <= ages[1] and (not named or one.survey in named))
    ]
    if not kept:
        raise InputError(
            f"No survey has an index at ages {number(ages[0])}-{number(ages[1])}. Choose others "
            f"with --ages, to take in some of {listing(found)}."
        )
    return kept


def _indices(table: Table) -> tuple[dict[str, _Index], list[str]]:
    year, age, fleet = table.require("year"), table.require("age"), table.find("survey")
    years, (ages, plus) = table.integers(year), table.ages(age)
    abundance = table.require("abundance")
    values = table.numbers(abundance)
    stated = {kind: name for kind in ERROR_KINDS if (name := table.find(kind))}
    whole = read_column(table, abundance, np.arange(len(table)), False, stated)
    timing = table.find("timing")
    exact = ages + (np.nan_to_num(table.numbers(timing)) if timing else 0)
    surveys = np.array(table.text(fleet) if fleet else ["survey"] * len(table), object)
    table.leave_out(np.isnan(years + ages), "no age or no year, as in a biomass index")
    table.leave_out(plus, "a plus group, which mixes year classes")
    table.leave_out(np.isnan(values), "no abundance")
    usable = ~np.isnan(years + ages + values) & ~plus
    table.require_unique([year, age, *filter(None, [fleet])], usable)
    found = {}
    for survey, at in dict.fromkeys(zip(surveys[usable], ages[usable], strict=True)):
        rows, name = usable & (surveys == survey) & (ages == at), f"{survey} age {number(at)}"
        errors = None if whole.errors is None else whole.errors[rows]
        dated = Dated(years[rows].astype(int) - int(at), Column(name, values[rows], False, errors))
        found[name] = _Index(survey, int(at), float(exact[rows].mean()), rows, dated)
    if not found:
        raise InputError(f"{table.name} holds no abundance by age. Give a survey with ages.")
    ordered = sorted(found.items(), key=lambda item: (item[1].survey, item[1].exact_age))
    return dict(ordered), list(whole.doubts)


def _own_target(surveys: Table, found: dict[str, _Index], recruits: str | None) -> _Index:
    if recruits is None:
        raise InputError(
            f"{surveys.name} holds surveys but no recruitment. Give a file of recruitment, with "
            f"--tuning {surveys.name}; or name the survey and age to forecast with --recruits, "
            f"one of {listing(map(repr, found), 'or')}."
        )
    return found[pick("--recruits", recruits, list(found))]


def _recruitment(
    table: Table, recruits: str | None, logged: Sequence[str], recruit_age: int | None
) -> Dated:
    by_year_class = table.find("year_class")
    key = by_year_class or table.find("year") or table.require("year_class")
    if not by_year_class and recruit_age is None:
        raise InputError(
            f"{table.name} gives recruitment by {key}, so its year class depends on the age at "
            "recruitment. Give that with --recruit-age (0 if these are year classes)."
        )
    years = table.integers(key)
    table.leave_out(np.isnan(years), "no year")
    rows = ~np.isnan(years)
    if table.kind == "matrix":
        recruits, at_age = recruits or "value", table.numbers("age") == recruit_age
        table.leave_out(~at_age, "not the age of recruitment")
        if not (rows := rows & at_age).any():
            raise InputError(f"{table.name} has no age {recruit_age}. Correct --recruit-age.")
    table.require_unique([key], rows)
    name = table.require("recruits", recruits, flag="--recruits")
    in_logs = bool([pick("--logged", given, [name]) for given in logged])
    column = read_column(table, name, rows, in_logs, {})
    if table.kind == "matrix":
        column = replace(column, name=f"numbers at age {recruit_age}")
    if by_year_class:
        return Dated(years[rows].astype(int), column)
    table.note(f"The year class is {key} less {recruit_age}, the age at recruitment.")
    return Dated(years[rows].astype(int) - (recruit_age or 0), column)
