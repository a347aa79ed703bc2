"""The indices that go with a series of recruitment, each placed on its year classes."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from yearclass.errors import InputError
from yearclass.io import names
from yearclass.io.selection import argument
from yearclass.io.table import Table
from yearclass.result import CAUTION, SERIOUS
from yearclass.stock import cohorts
from yearclass.stock.choice import Choice
from yearclass.stock.column import Dated, pick
from yearclass.stock.doubts import Doubt
from yearclass.stock.indices import age_in, is_spawners
from yearclass.stock.recruits import Recruits, is_by_age, without_trailing_zeros
from yearclass.stock.summaries import Summary
from yearclass.words import listing

_BY_AGE = "Each survey and age is one index, and its year class is the year less the age."


@dataclass(frozen=True)
class Predictors:
    """The indices, and a sentence or two on how their year classes were found."""

    indices: Sequence[Dated]
    doubts: Sequence[Doubt]
    alignment: str


def predictors(recruits: Recruits, tuning: Table | None, choice: Choice) -> Predictors:
    """The indices of ``tuning``, or else those in the recruitment's own file."""
    own = recruits.summary
    if tuning is None:
        if own is not None:
            return _by_column(own, recruits, choice)
        earlier = cohorts.before(recruits.by_age, recruits.dated, choice.index)
        return _by_age(earlier, choice, recruits.age)
    if own is not None and not recruits.aligned:
        raise InputError(
            f"{own.table.name} gives recruitment by {own.key}, so its year class depends on the "
            "age at recruitment. Give that with --recruit-age (0 if these are year classes)."
        )
    beside, rest = _beside(recruits, tuning, choice)
    in_logs = any(names.matching(name, tuning.columns) for name in choice.logged)
    if is_by_age(tuning) and not in_logs and not _is_biomass(tuning):
        found = _by_age(cohorts.by_survey_and_age(tuning), rest, recruits.age)
    else:
        found = _by_column(Summary(tuning), recruits, rest)
    if own and (unused := [n for n in own.numeric if n not in own.table.reading().columns]):
        own.table.note(f"Not used, since the surveys are those of --tuning: {listing(unused)}.")
    return Predictors(
        [*beside.indices, *found.indices],
        [*beside.doubts, *found.doubts],
        f"{beside.alignment} {found.alignment}",
    )


def _beside(recruits: Recruits, tuning: Table, choice: Choice) -> tuple[Predictors, Choice]:
    """The columns beside the recruitment that are named as indices, and the rest of the choice."""
    own = recruits.summary
    named = [
        name
        for name in choice.index
        if own and names.matching(name, own.numeric) and not names.matching(name, tuning.columns)
    ]
    if own is None or not named:
        return Predictors([], [], _of_recruits(recruits)), choice
    if not (rest := [name for name in choice.index if name not in named]):
        raise InputError(
            f"--index names nothing in {tuning.name}. Name a survey, or drop --tuning."
        )
    beside = _by_column(own, recruits, replace(choice, index=named, ages=None))
    return beside, replace(choice, index=rest)


def _is_biomass(table: Table) -> bool:
    """Whether a tuning file has no ages at all, as one of egg or larval surveys may not."""
    return table.kind == "tuning" and bool(np.isnan(table.ages("age")[0]).all())


def _of_recruits(recruits: Recruits) -> str:
    summary, name = recruits.summary, recruits.dated.name
    if summary and summary.by_year_class:
        return f"{name} is given by year class."
    return f"The year class of {name} is the year less {recruits.age}, its age."


def _by_age(found: Sequence[Dated], choice: Choice, age: int | None) -> Predictors:
    kept, doubts = cohorts.chosen(found, choice.index, choice.ages, age)
    kept[0].table.note(_BY_AGE)
    return Predictors(kept, doubts, _BY_AGE)


def _by_column(summary: Summary, recruits: Recruits, choice: Choice) -> Predictors:
    table, beside = summary.table, summary is recruits.summary
    if choice.ages is not None:
        raise InputError(
            f"--ages chooses among surveys by year and age, and {table.name} has a column for each "
            "index. Name those with --index, or give the surveys with --tuning."
        )
    if not beside and (stacked := _stacked(summary, choice)):
        return _described(summary, recruits, stacked, [])
    target = recruits.dated.name if beside else None
    if choice.index:
        columns = list(
            dict.fromkeys(table.require("index", n, flag="--index") for n in choice.index)
        )
        doubts = summary.misnamed(columns)
    else:
        columns, doubts = summary.default_indices(target, recruits.age)
    if clash := [name for name in columns if name in (summary.key, target)]:
        raise InputError(
            f"--index {clash[0]} is the column of {'recruits' if clash[0] == target else 'years'}. "
            "Name a survey's column instead."
        )
    in_logs = [name for given in choice.logged for name in names.matching(given, table.columns)]
    indices = []
    for name in columns:
        age = (age_in(name) or 0) if recruits.aligned else 0
        dated = summary.dated(table.require("index", name), name in in_logs, age)
        indices.append(
            without_trailing_zeros(dated)[0] if beside and recruits.zeros_are_gaps else dated
        )
    return _described(summary, recruits, indices, doubts)


def _stacked(summary: Summary, choice: Choice) -> list[Dated]:
    """The surveys of a long table without ages, if it is one."""
    table = summary.table
    if not (survey := table.find("survey")) or not (value := table.find("abundance")):
        return []
    surveys = np.array(table.text(survey), object)
    known = [name for name in dict.fromkeys(surveys) if name]
    if len(known) < 2 and table.kind != "tuning":
        return []
    found = []
    for name in [pick("--index", given, known) for given in choice.index] or known:
        logged = any(names.matching(given, [name]) for given in choice.logged)
        dated = summary.dated(value, logged, age_in(name) or 0, surveys == name)
        found.append(replace(dated, column=replace(dated.column, name=name)))
    return found


def _spawners_of_which_year(summary: Summary, indices: Sequence[Dated]) -> Iterator[Doubt]:
    """A row with both a year and a year class does not say to which its spawners belong."""
    table = summary.table
    years = [name for name in names.playing("year", summary.numeric) if name != summary.key]
    for name in filter(is_spawners, (one.name for one in indices) if years else ()):
        if np.any(np.abs(table.numbers(years[0]) - summary.years) > 0):
            yield Doubt(
                f"{name} was taken as the spawners of each row's {summary.key}. If it is that of "
                f"the row's {years[0]}, delete the column {summary.key} and pass --recruit-age."
            )


def _described(
    summary: Summary, recruits: Recruits, indices: list[Dated], doubts: list[Doubt]
) -> Predictors:
    key, beside = summary.key, summary is recruits.summary
    if summary.by_year_class:
        doubts = [*doubts, *_spawners_of_which_year(summary, indices)]
        return Predictors(indices, doubts, f"Each row of {summary.table.name} is one year class.")
    settle = f"--column {argument('year_class', key)}"
    if not recruits.aligned:
        message = (
            f"{key} was taken as the year class. If rows are calendar years, give the age at "
            f"recruitment with --recruit-age; if each row follows one year class, pass {settle}."
        )
        return Predictors(indices, [Doubt(message), *doubts], f"{key} was taken as the year class.")
    sentences = [_of_recruits(recruits)] if beside else []
    sentences += [
        f"The year class of {one.name} is the year less {age}."
        for one in indices
        if (age := age_in(one.name))
    ]
    if ageless := [one.name for one in indices if not age_in(one.name)]:
        sentences.append(f"For {listing(ageless)}, the year class is the year itself.")
    unknown = [n for n in ageless if age_in(n) is None and not is_spawners(n)]
    if unknown:
        message = (
            f"{listing(unknown, most=3)} was taken to see the year class spawned that year. If it "
            "counts older fish, put their age in its name, as in IBTS_age1."
        )
        doubts = [*doubts, Doubt(message, CAUTION if beside and not recruits.age else SERIOUS)]
    for sentence in sentences:
        summary.table.note(sentence)
    return Predictors(indices, doubts, " ".join(sentences))
