"""The cohort model's share of a result."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from yearclass.cohort import Reason, Verdict
from yearclass.cohort.answers import LIMITS_HOLD
from yearclass.findings import CANNOT_TELL, FACTOR, SLOPE, Finding
from yearclass.stock.surveyed import Surveyed
from yearclass.survival import headline
from yearclass.survival.groups import members
from yearclass.survival.method import Account
from yearclass.survival.relative import checks, summary
from yearclass.survival.relative.comparison import Comparison, by_group
from yearclass.survival.request import Request

_SLOPE_HOLDS = (*LIMITS_HOLD, Reason.SEEN_ONCE_AT_START, Reason.SMALL_CVS)


def account(surveyed: Surveyed, request: Request) -> Account:
    """Fit, test and describe."""
    compared = Comparison.of(surveyed, request)
    fit, ages = compared.fit, compared.ages
    contrasts = [(levels, compared.contrast(levels)) for levels in compared.groupings]
    tables = {"relative_survival": compared.by_year_class()}
    if contrasts:
        tables["group_survival"] = by_group(contrasts)
    groups = {
        headline.groups_question(levels.grouping): contrast.verdict if contrast else None
        for levels, contrast in contrasts
    }
    return Account(
        ages=ages,
        cohorts=fit.year_classes.size,
        findings=[
            _factor(_finding(headline.DIFFERS, fit.differs)),
            *(_factor(_finding(question, verdict)) for question, verdict in groups.items()),
            _density(fit.density_dependence),
            _trend(compared),
        ],
        summary=summary.account(compared, tables),
        methods=summary.methods(compared),
        tables=tables,
        checks=checks.checks(compared, surveyed, request, list(groups.values())),
        settings={
            "group": members(compared.groupings, fit.year_classes),
            "from_age": ages[0],
            "to_age": ages[1],
        },
    )


def _finding(
    question: str, verdict: Verdict | None, despite: tuple[Reason, ...] = LIMITS_HOLD
) -> Finding:
    """A question that cannot be settled keeps only the numbers that still mean what they say."""
    if verdict is None:
        return Finding(question, CANNOT_TELL)
    high = verdict.high if math.isfinite(verdict.high) else math.nan
    found = Finding(question, verdict.answer, verdict.estimate, verdict.low, high, p=verdict.p)
    if verdict.reason is None:
        return found
    if verdict.reason in despite:
        return replace(found, p=math.nan)
    return Finding(question, CANNOT_TELL)


def _density(verdict: Verdict) -> Finding:
    """A slope that cannot be settled is given by its limits alone, where the data set any."""
    found = replace(_finding(headline.DENSITY, verdict, _SLOPE_HOLDS), unit=SLOPE)
    if verdict.reason is None:
        return found
    return replace(found, estimate=math.nan, low=found.low or math.nan)


def _factor(logs: Finding) -> Finding:
    estimate, low, high = np.exp([logs.estimate, logs.low, logs.high])
    return replace(logs, estimate=estimate, low=low, high=high, unit=FACTOR)


def _trend(compared: Comparison) -> Finding:
    by_decade = _finding("", compared.fit.trend)
    yearly = [value / 10 for value in (by_decade.estimate, by_decade.low, by_decade.high)]
    years = compared.fit.year_classes
    return headline.trend(by_decade.answer, yearly, by_decade.p, years, compared.ages)
