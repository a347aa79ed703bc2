"""The mortality curve's answer to each question, as rows of the ``findings`` table."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from yearclass.findings import ALPHA, CANNOT_TELL, FACTOR, NOT_SHOWN, SLOPE, YES, Answer, Finding
from yearclass.survival import headline
from yearclass.survival.estimate import Estimate, exp
from yearclass.survival.investigation import Investigation
from yearclass.survival.model import CONSTANT, richest_form
from yearclass.survival.procedure import Outcome
from yearclass.survival.rise import Rise
from yearclass.survival.selection import MISFIT_BELOW, find
from yearclass.survival.spread import spread

_MOST_GROUPS_SHOWN = 3


def curve_findings(found: Investigation, rise: Rise) -> list[Finding]:
    """The findings, where the mortality curve gives the answer."""
    return [
        _differs(found),
        *group_tests(found),
        *absolute_survival(found, rise, by_group=True),
        _density(found),
        _trend(found),
        _by_age(found, rise),
    ]


def holds_absolutely(found: Investigation, rise: Rise) -> bool:
    """Whether cohorts decline and the curve fits, so that its survival is a share of fish."""
    return not rise.seen and not found.chosen.misfit_p < MISFIT_BELOW


def shares(estimate: Estimate) -> np.ndarray:
    """The levels whose survival may be quoted: it is known, and never above the whole."""
    return ~estimate.late & ~np.any(estimate.survival > 1, axis=1)


def absolute_survival(found: Investigation, rise: Rise, by_group: bool = False) -> list[Finding]:
    """The share that survives, of a typical cohort or of each group. Empty where it is unsound."""
    if not holds_absolutely(found, rise):
        return []
    estimate, questions = found.one, [headline.typical_question(found.ages)]
    if by_group and (groups := listed_groups(found)):
        estimate, questions = groups, [f"survival of {name}" for name in groups.levels.names]
    rows = zip(questions, 100 * estimate.survival, shares(estimate), strict=True)
    return [
        Finding(question, "", share, low, high, "%")
        for question, (share, low, high), sound in rows
        if sound
    ]


def apparent_survival(found: Investigation, rise: Rise) -> list[Finding]:
    """What the curve may add to the cohort model's answer, if it has passed a test of its fit."""
    if found.one.short[0] or math.isnan(found.chosen.misfit_p):
        return []
    question = f"apparent survival, {headline.span(found.ages)}"
    return [replace(share, question=question) for share in absolute_survival(found, rise)]


def listed_groups(found: Investigation) -> Estimate | None:
    """The user's groups, if they are few enough for each to have a finding."""
    given = [estimate for estimate in found.groups if estimate.levels.kind == "groups"]
    few = len(given) == 1 and len(given[0].levels.names) <= _MOST_GROUPS_SHOWN
    return given[0] if few else None


def group_tests(found: Investigation) -> Iterator[Finding]:
    """Whether the groups of each of the user's groupings differ."""
    for levels in found.groupings:
        test = find(found.tests, "groups", full=levels.key)
        yield Finding(headline.groups_question(levels.grouping), _verdict(test), p=_p(test))


def _verdict(test: Outcome | None) -> Answer:
    if test is None:
        return CANNOT_TELL
    return YES if test.rejects else NOT_SHOWN


def _p(test: Outcome | None) -> float:
    """The paper's p-value is zero when no resample reaches the observed ratio."""
    return math.nan if test is None else test.p or 1 / (test.draws.size + 1)


def _differs(found: Investigation) -> Finding:
    test = found.difference_test
    if test is None:
        return Finding(headline.DIFFERS, CANNOT_TELL)
    if found.published:
        return Finding(headline.DIFFERS, _verdict(test), p=_p(test))
    estimate, low, high = exp(spread(found.one.fit, found.core_each.fit, test, found.ages))
    return Finding(headline.DIFFERS, _verdict(test), estimate, low, high, FACTOR, _p(test))


def _density(found: Investigation) -> Finding:
    """The slope of later on initial log abundance, which is 1 more than that of log survival."""
    if found.relations is None or math.isnan(found.relations.initial.p):
        return Finding(headline.DENSITY, CANNOT_TELL)
    slope = found.relations.initial
    answer: Answer = YES if slope.p <= ALPHA and slope.estimate < 0 else NOT_SHOWN
    limits = 1 + slope.estimate, 1 + slope.low, 1 + slope.high
    return Finding(headline.DENSITY, answer, *limits, SLOPE, slope.p)


def _trend(found: Investigation) -> Finding:
    years = found.core.years
    if found.relations is None:
        return headline.trend(CANNOT_TELL, [math.nan] * 3, math.nan, years, found.ages)
    slope = found.relations.trend
    answer: Answer = YES if slope.p <= ALPHA else NOT_SHOWN
    limits = slope.estimate, slope.low, slope.high
    return headline.trend(answer, limits, slope.p, years, found.ages)


def _by_age(found: Investigation, rise: Rise) -> Finding:
    """Where cohorts rise, catchability changes with age, and would pass for mortality."""
    question, test = "mortality changes with age", find(found.tests, "age", form=CONSTANT)
    if rise.seen or richest_form(found.core) == CONSTANT:
        return Finding(question, CANNOT_TELL)
    return Finding(question, _verdict(test), p=_p(test))
