"""The questions that ``survival`` answers by either method, and the sentence that sums them up."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from yearclass.findings import CANNOT_TELL, FACTOR, NOT_SHOWN, YES, Answer, Finding
from yearclass.words import number

DIFFERS, DENSITY, GROUPS = "survival differs", "density dependence", "groups differ"
_YEARS_FOR_DECADES = 12


def span(ages: tuple[float, float]) -> str:
    """``age 1 to 3``."""
    return f"age {number(ages[0])} to {number(ages[1])}"


def trend(
    answer: Answer, slope: Sequence[float], p: float, years: np.ndarray, ages: tuple[float, float]
) -> Finding:
    """From the yearly slope of log survival and its limits, among the year classes ``years``.

    Its question names the ages that the whole answer speaks of.
    """
    period, length = ("decade", 10) if np.ptp(years) >= _YEARS_FOR_DECADES else ("year", 1)
    estimate, low, high = np.exp(np.minimum(length * np.array(slope), 700))
    return Finding(f"trend per {period}, {span(ages)}", answer, estimate, low, high, FACTOR, p)


def over_time(slope: float) -> str:
    """The sentence for a trend that was shown."""
    return f"Survival has {'risen' if slope > 0 else 'fallen'} over time."


def typical_question(ages: tuple[float, float]) -> str:
    """The question of what share of a typical year class survives."""
    return f"typical survival, {span(ages)}"


def groups_question(grouping: str) -> str:
    """The question of whether the groups of one grouping differ."""
    return f"{GROUPS} ({grouping})" if grouping else GROUPS


def rests_on_errors(finding: Finding) -> bool:
    """Whether a question's answer needs the surveys' error at each age to be known."""
    return finding.question in (DIFFERS, DENSITY) or finding.question.startswith("trend per")


def headline(found: Sequence[Finding], ages: tuple[float, float], cohorts: int) -> str:
    """Whether year classes differ and by how much; then the user's groups, or else density."""
    by_question = {finding.question: finding for finding in found}
    differs, density = by_question[DIFFERS], by_question[DENSITY]
    survival = f"survival from {span(ages)}"
    typical = by_question.get(typical_question(ages))
    if cohorts == 1 and typical is not None:
        return f"For the one cohort, {survival} is {typical.value}%."
    if differs.answer == YES:
        opening = f"{survival.capitalize()} differs between year classes"
        if differs.value:
            opening += f", typically by a factor of {differs.value}"
    elif differs.answer == NOT_SHOWN:
        opening = f"{survival.capitalize()} shows no clear difference between year classes"
    else:
        opening = f"These surveys cannot tell whether {survival} differs between year classes"
    joint = ", and" if differs.answer == YES else ", but"
    groups = {finding.answer for finding in found if finding.question.startswith(GROUPS)}
    if YES in groups and differs.answer != YES:
        opening = opening.replace("between year", "between single year")
    if groups == {YES}:
        return f"{opening}{joint} it differs between your groups."
    if YES in groups:
        return f"{opening}{joint} it differs between the groups of some of your groupings."
    if groups - {CANNOT_TELL}:
        joint = "but" if differs.answer == YES else "and"
        return f"{opening}, {joint} your groups do not clearly differ."
    if density.answer == YES:
        return f"{opening}{joint} it is lower in large year classes."
    if typical is not None and differs.answer != YES:
        return f"{opening}; it is typically {typical.value}%."
    return f"{opening}."
