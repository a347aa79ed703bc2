"""Surveys by year and age, as one series by year class for each survey and age."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from yearclass.errors import InputError
from yearclass.io import names
from yearclass.io.table import Table
from yearclass.result import CAUTION
from yearclass.stock.abundance import proportions_text, read_abundance
from yearclass.stock.column import Column, Dated, pick
from yearclass.stock.doubts import Doubt
from yearclass.words import listing, number

_OLDER_BY = 2
"""How much older than the youngest age surveyed the default target is."""
_RUNNING = 2
"""A survey that ended no more than this many years before the latest one still runs."""


def by_survey_and_age(table: Table, headers: Sequence[str] = ()) -> list[Dated]:
    """Every series, by survey and then by age.

    They are named as ``IBTS age 3``; or, if there is one survey, by the ``headers`` of their ages.
    """
    every = read_abundance(table).chosen()
    rows = every.usable()
    if not len(rows):
        raise InputError(f"{table.name} holds no abundance by age. Give a survey with ages.")
    surveys = np.where(rows.survey == "", "survey", rows.survey)
    headed = {names.age_heading(name): name for name in headers} if len(set(surveys)) == 1 else {}
    if len(set(surveys)) > 1 and np.isnan(rows.timing).any():
        rows.table.note("A survey with no timing was ordered as if made at the start of its year.")
    exact = np.where(np.isnan(rows.exact_age), rows.age, rows.exact_age)
    shares = Doubt(f"{proportions_text(rows)} Multiply them by each year's total.")
    found = []
    for survey, age in sorted(set(zip(surveys, rows.age.astype(int).tolist(), strict=True))):
        own = np.flatnonzero((surveys == survey) & (rows.age == age))
        own = own[np.argsort(rows.year_class[own], kind="stable")]
        name = headed.get(str(age), f"{survey} age {age}")
        years = rows.year_class[own].astype(int)
        if (twice := years[1:][np.diff(years) == 0]).size:
            raise InputError(
                f"{table.name} sees the {twice[0]} year class more than once at age {age}. Give "
                "each cruise of the year its own name in a column named survey."
            )
        errors = rows.cv[own] * rows.value[own] if rows.error else None
        doubts = [*rows.doubts, *([shares] if rows.survey[own[0]] in rows.proportions else [])]
        column = Column(name, rows.value[own], False, errors)
        at = round(float(exact[own].mean()), 9)
        found.append(Dated(years, column, rows.table, rows.rows[own], doubts, survey, age, at))
    return found


def named(flag: str, given: str, found: Sequence[Dated]) -> list[Dated]:
    """The series that a name means: one survey and age, an age's header, or a whole survey."""
    known = list(dict.fromkeys([*(one.name for one in found), *(one.survey for one in found)]))
    if not names.matching(given, known):
        heading = names.age_heading(given)
        if aged := [one for one in found if str(one.age) == heading]:
            return aged
        if spelt := [
            one for one in found if names.matching(given, [f"{one.survey} age {one.age}"])
        ]:
            return spelt
    name = pick(flag, given, known)
    return [one for one in found if one.name == name] or [o for o in found if o.survey == name]


def target(found: Sequence[Dated], recruits: str | None, age: int | None, alone: bool) -> Dated:
    """The series that stands for recruitment. ``alone``: the others are to predict it.

    What the user leaves open is settled by the surveys' ages and lengths, and never by how well
    they agree, which would flatter the result.
    """
    fitting = list(found) if recruits is None else named("--recruits", recruits, found)
    if age is not None and not (fitting := [one for one in fitting if one.age == age]):
        ages = sorted({one.age or 0 for one in found})
        raise InputError(
            f"{recruits or found[0].table.name} has no series of age {age}, plus groups aside. "
            f"Give a --recruit-age that fits it, among {listing(ages, 'or')}."
        )
    if len(fitting) == 1:
        return fitting[0]
    youngest = min(one.age or 0 for one in found)
    if alone:
        first = min(one.exact_age for one in found)
        fitting = [one for one in fitting if one.exact_age > first] or fitting
    latest = max(_last_year(one) for one in fitting)
    running = [one for one in fitting if _last_year(one) >= latest - _RUNNING]
    longest = max(_length(one) for one in running)
    wanted = youngest + _OLDER_BY if alone else youngest
    chosen = min(
        (one for one in running if 2 * _length(one) >= longest),
        key=lambda one: (abs((one.age or 0) - wanted), one.age, -_length(one), -one.exact_age),
    )
    if len({one.age for one in fitting}) == 1:
        why = "the longest running series of that age"
    else:
        why = "a long series at an early age" if alone else "the youngest age"
    message = f"{chosen.name} was taken as recruitment, being {why}. --recruits names another."
    return replace(chosen, doubts=[*chosen.doubts, Doubt(message, CAUTION)])


def _last_year(series: Dated) -> int:
    return int(series.year_classes[-1]) + (series.age or 0)


def _length(series: Dated) -> int:
    return int(np.sum(series.column.values > 0))


def before(found: Sequence[Dated], recruits: Dated, index: Sequence[str]) -> list[Dated]:
    """The series that see a year class before the one that stands for recruitment does."""
    earlier = [one for one in found if one.exact_age < recruits.exact_age]
    if not earlier:
        raise InputError(
            f"No survey sees a year class before {recruits.name} does. Name an older age with "
            "--recruits, or give a file of recruitment with the surveys as --tuning."
        )
    for name in index:
        if not any(one in earlier for one in named("--index", name, found)):
            raise InputError(
                f"--index {name!r} sees a year class no sooner than {recruits.name}, so it cannot "
                f"predict it. Choose from {listing((repr(one.name) for one in earlier), 'or')}."
            )
    return earlier


def chosen(
    found: Sequence[Dated], index: Sequence[str], ages: tuple[float, float] | None, age: int | None
) -> tuple[list[Dated], list[Doubt]]:
    """The indices for recruitment at ``age``: those up to it, or of the ``ages`` given.

    One that is named with its age is used whatever the ages are. A survey's name keeps to them.
    """
    surveys, single = set(), []
    for name in index:
        meant = named("--index", name, found)
        if len(meant) > 1 and names.matching(name, [meant[0].survey]):
            surveys.add(meant[0].survey)
        else:
            single += meant
    among = [one for one in found if not index or one.survey in surveys]
    if among and ages is None:
        if age is None:
            raise InputError(
                "It is not clear at which ages the surveys see a year class before it recruits. "
                "Give the age at recruitment with --recruit-age, or the ages to use, as in --ages "
                "0-2."
            )
        ages = (0, max(age, min(one.age or 0 for one in among)))
    low, high = ages or (0, 0)
    kept = [
        one for one in found if one in single or (one in among and low <= (one.age or 0) <= high)
    ]
    if not kept:
        raise InputError(
            f"No survey has an index at ages {number(low)}-{number(high)}. Choose others with "
            f"--ages, to take in some of {listing(one.name for one in found)}."
        )
    late = [one.name for one in kept if age is not None and (one.age or 0) > age]
    message = (
        f"Seen only after recruitment at age {age}: {listing(late, most=4)}. Such an index can "
        "confirm a year class, but not foretell it."
    )
    return kept, [Doubt(message)] if late else []
