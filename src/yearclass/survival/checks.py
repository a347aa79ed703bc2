"""Whether the data can support the mortality curve, and for which ages and cohorts."""

from __future__ import annotations

import numpy as np
import pandas as pd

from yearclass.result import CAUTION, NOTE, SERIOUS, Check
from yearclass.survival import diagnostics, relations
from yearclass.survival.investigation import Investigation
from yearclass.survival.model import AGE_DEPENDENT, CONSTANT, LEAST_DF, richest_form
from yearclass.survival.rise import Rise
from yearclass.words import counted, listing, number, spans


def checks(found: Investigation, rise: Rise, scores: pd.DataFrame) -> list[Check]:
    """The checks on the fit. Those on the table come with the observations."""
    made = [
        _rising(rise),
        _late(found),
        _extrapolated(found),
        _identified(found),
        _enough(found),
        *diagnostics.checks(found, scores),
    ]
    return [*made, _published()] if found.published else made


def _rising(rise: Rise) -> Check:
    if not rise.seen:
        return Check("rising_cohorts", True, f"{rise.description}.")
    return Check(
        "rising_cohorts",
        False,
        f"{rise.description}. Catchability probably rises with age, so the curve gives only "
        "apparent mortality. Use --ages to start where the fish are fully caught.",
        SERIOUS,
    )


def _late(found: Investigation) -> Check:
    years, start = found.design.years, number(found.ages[0])
    if not found.late.any():
        return Check("late_cohorts", True, f"Every cohort was first seen near age {start}.")
    late, apart = years[found.late], found.core.years.size < years.size
    role = (
        "The deciding tests leave them out, but the tables of models and of single cohorts come "
        "from fits to all."
        if apart
        else "Too few others remain to test alone, so the tests compare later mortality too."
    )
    return Check(
        "late_cohorts",
        False,
        f"{counted(late.size, 'cohort')} ({listing(late, most=20)}) had no survey until age "
        f"{number(found.design.first_age[found.late].min())} or later, so their survival from age "
        f"{start} is withheld. {role} For survival from a later age, use --from-age.",
        NOTE if apart else CAUTION,
    )


def _extrapolated(found: Investigation) -> Check:
    end, oldest = number(found.ages[1]), found.core.age.max()
    if found.one.short[0]:
        return Check(
            "extrapolation",
            False,
            f"No cohort is followed from the start past age {number(oldest)}, so survival to age "
            f"{end} is an extrapolation, and its limits assume the curve. Lower --to-age.",
            SERIOUS,
        )
    if (short := found.design.years[found.each.short & ~found.late]).size:
        return Check(
            "extrapolation",
            False,
            f"{counted(short.size, 'cohort')} ({spans(short)}) had no survey near age {end}. "
            "Survival to that age assumes the later mortality of the others, and is marked as "
            "extrapolated. Lower --to-age to avoid that.",
            NOTE,
        )
    return Check("extrapolation", True, f"Every cohort was followed to about age {end}.")


def _identified(found: Investigation) -> Check:
    reasons = []
    untestable = found.design.years.size > 1 and found.each.fit.model.df < LEAST_DF
    if untestable:
        reasons.append(
            "Each cohort has too few surveys to tell its own survival from survey error."
        )
    if richest_form(found.core) == CONSTANT:
        reasons.append("With so few ages, the age-dependent model is reduced to the constant one.")
    elif not found.one.fit.model.has_shape:
        reasons.append(
            "There are too few distinct ages to estimate the shape of the curve. It is fixed at "
            "1, which matters only for ages between the surveys."
        )
    tested = [row.outcome.ratio.full.form for row in found.tests if row.question == "age"]
    if tested == [AGE_DEPENDENT] and found.choice.levels.kind != "one":
        reasons.append(
            "Separate curves (Model 5) have too many parameters for these data, so constant "
            "mortality is tested against Model 6."
        )
    if not reasons:
        return Check("identifiability", True, "The data can identify every model that is reported.")
    message = " ".join([*reasons, "Surveys at more ages would settle this."])
    return Check("identifiability", False, message, SERIOUS if untestable else CAUTION)


def _enough(found: Investigation) -> Check:
    count, reasons = int(np.sum(~found.late)), []
    if count < relations.LEAST_COHORTS and not found.published:
        reasons.append(
            f"Only {counted(count, 'cohort')} can be followed from the start, and it takes "
            f"{relations.LEAST_COHORTS} to find groups, relate survival to abundance or predict."
        )
    tested = [row for row in found.tests if row.question == "groups"]
    unreplicated = not found.published and any(row.outcome.ratio.each is None for row in tested)
    if unreplicated:
        reasons.insert(
            0,
            "No group has two cohorts, so the groups are judged against survey error alone, and "
            "the result speaks of these cohorts only.",
        )
    if not reasons:
        return Check("few_cohorts", True, f"{counted(count, 'cohort')} can be compared.")
    message = " ".join([*reasons, "Add cohorts if you can."])
    return Check("few_cohorts", False, message, SERIOUS if unreplicated else CAUTION)


def _published() -> Check:
    return Check(
        "as_published",
        False,
        "Results as published depend on the unit of abundance, and show false differences too "
        "often. Use them to compare with the paper, and leave out --as-published for advice.",
        SERIOUS,
    )
