"""The checks on the data and on the curve. ``effect_checks`` has those on the effects."""

import math
import re

import numpy as np

from yearclass.growth.answer import levels_off
from yearclass.growth.data import GrowthData
from yearclass.growth.inference import Inference
from yearclass.growth.model import K_BOUNDS, Fit
from yearclass.result import CAUTION, NOTE, SERIOUS, Check, Severity
from yearclass.words import listing, number, percent, spans

_MOST_INFLATION = 5.0
_MOST_SHARED = 0.3
_MOST_TREND = 0.6
_FEW, _MANY = 0.1, 0.5
"""Shares of the cells left out that are worth a caution, and a warning."""
_MOST_FILLED = 0.25


def data_checks(data: GrowthData, fit: Fit, stands_without_outlier: bool = False) -> list[Check]:
    """The checks that need no test, which ``power growth`` makes too."""
    checks = [_cells_dropped(data), _scale(data, fit), _k_on_bound(data, fit)]
    checks.append(_outlying_cell(data, fit, stands_without_outlier))
    if data.covariates is not None:
        checks += [_filled(data), _outlying_covariates(data), _collinear(data)]
    return checks


def curve_checks(data: GrowthData, found: Inference, allows_for_trend: bool) -> list[Check]:
    """The checks on the least-squares fit and its residuals."""
    shared = [_shared(found.full, by) for by in ("year", "cohort")]
    trend = _residual_trend(found.full, data.sizes.cube_root, allows_for_trend)
    return [_asymptote(data, found), trend, *shared]


def _cells_dropped(data: GrowthData) -> Check:
    total = len(data.sizes.size)
    if not data.dropped:
        return Check("cells_dropped", True, f"All {total:,} means were used.")
    share = data.dropped / total
    return Check(
        "cells_dropped",
        False,
        f"{data.dropped} of {total} means were left out, because those fish grew in years without "
        f"a covariate. {data.gaps}",
        SERIOUS if share > _MANY else CAUTION if share > _FEW else NOTE,
    )


def _filled(data: GrowthData) -> Check:
    assert data.covariates is not None
    masks = {name: mask & data.used for name, mask in data.covariates.filled.items()}
    filled = [
        f"{name} in {spans(data.covariates.years[m])}" for name, m in masks.items() if m.any()
    ]
    if not filled:
        return Check("covariates_filled", True, "No covariate value was interpolated.")
    share = np.any(list(masks.values()), axis=0).sum() / data.used.sum()
    return Check(
        "covariates_filled",
        False,
        f"Interpolated values stand in for measurements in {percent(share)} of the years. They "
        f"are {'; '.join(filled)}. Check that the answer holds without --fill.",
        SERIOUS if share > _MOST_FILLED else CAUTION,
    )


def _scale(data: GrowthData, fit: Fit) -> Check:
    sizes = data.sizes
    if not fit.grows:
        message = f"{sizes.column} does not rise with age. Check it, or name the sizes with --size."
        return Check("size_scale", False, message, SERIOUS)
    is_weight = sizes.unit in ("g", "kg") or re.search("weight|mass", sizes.column, re.IGNORECASE)
    is_length = sizes.unit in ("cm", "mm") or "length" in sizes.column.casefold()
    if is_weight and not sizes.cube_root:
        message = f"{sizes.column} looks like a weight, which this curve fits badly. Pass"
    elif is_length and sizes.cube_root:
        message = f"{sizes.column} looks like a length, but its cube root was fitted. Leave out"
    else:
        fitted = f"The cube root of {sizes.column}" if sizes.cube_root else sizes.column
        return Check("size_scale", True, f"{fitted} was fitted as a length.")
    return Check("size_scale", False, f"{message} --cube-root.", SERIOUS)


def _asymptote(data: GrowthData, found: Inference) -> Check:
    fit = found.full
    if levels_off(found):
        reached = percent(fit.fitted[fit.problem.present].max() / fit.linf)
        return Check("asymptote", True, f"The oldest fish reach {reached} of Linf.")
    holds = " The effects do not depend on them." if data.effects else ""
    return Check(
        "asymptote",
        False,
        "The sizes do not level off with age, so Linf and k are extrapolations and "
        f"should not be quoted.{holds}",
        NOTE if data.effects else CAUTION,
    )


def _k_on_bound(data: GrowthData, fit: Fit) -> Check:
    if fit.k not in K_BOUNDS:
        within = f"{K_BOUNDS[0]:g} to {K_BOUNDS[1]:g}"
        return Check("k_on_bound", True, f"k = {number(fit.k)} lies inside its range of {within}.")
    severity: Severity = NOTE if data.effects else CAUTION
    if fit.k == K_BOUNDS[0]:
        finding = "Growth does not slow with age"
        remedy = "Add older ages if you have them"
    else:
        finding, severity = "Growth stops right after the youngest age", SERIOUS
        remedy = "Add younger ages, or check the sizes"
    message = f"{finding}, so k is on its bound of {fit.k:g}. {remedy}."
    return Check("k_on_bound", False, message, severity)


def outlier(fit: Fit) -> tuple[int, int] | None:
    """The row and column of a cell that dominates the residual, if there is one."""
    problem = fit.problem
    squares = problem.weights[problem.present] * fit.residuals**2
    total = max(fit.rss, 1e-18 * np.sum(problem.weights * problem.sizes**2))
    # Normal noise seldom gives a square of 15 times the mean, which is nearly 4 SD.
    if squares.max() / total < max(0.25, 15 / squares.size):
        return None
    row, place = np.argwhere(problem.present)[squares.argmax()].tolist()
    return row, place


def _outlying_cell(data: GrowthData, fit: Fit, stands: bool) -> Check:
    if (cell := outlier(fit)) is None:
        return Check("outlying_cell", True, "No single mean dominates the residual.")
    (row, place), power = cell, 3 if data.sizes.cube_root else 1
    seen, expected = (number(sizes[cell] ** power) for sizes in (fit.problem.sizes, fit.fitted))
    outcome = "the answer stands without it" if stands else "the answer may rest on it"
    return Check(
        "outlying_cell",
        False,
        f"Age {fit.problem.frame.youngest + place} in {data.first_year + row} is {seen} where "
        f"about {expected} is expected, and {outcome}. Check it for a mistake.",
        CAUTION if stands else SERIOUS,
    )


def _outlying_covariates(data: GrowthData) -> Check:
    assert data.covariates is not None
    years, found = data.covariates.years[data.used], []
    for effect, values in zip(data.effects, data.values[:, data.used], strict=True):
        squares = (values - values.mean()) ** 2
        worst = int(squares.argmax())
        if squares[worst] / squares.sum() > max(0.5, 8 / squares.size):
            found.append(f"{effect.text} ({number(values[worst])} in {years[worst]})")
    if not found:
        return Check("outlying_covariate", True, "No single year dominates an effect.")
    return Check(
        "outlying_covariate",
        False,
        f"The answer rests on one extreme value of {listing(found, most=3)}. Check it for a "
        "mistake, or use the log of a skewed amount.",
        SERIOUS,
    )


def _collinear(data: GrowthData) -> Check:
    correlation = np.atleast_2d(np.corrcoef(data.problem.series[:, data.used]))
    inflation = np.diag(np.linalg.inv(correlation))
    names = [e.text for e, v in zip(data.effects, inflation, strict=True) if v > _MOST_INFLATION]
    if not names:
        return Check("collinear_effects", True, "No effect is close to a mixture of the others.")
    return Check(
        "collinear_effects",
        False,
        f"The other effects account for most of {listing(names, most=3)}, so a real effect may be "
        "hidden. Try them one at a time.",
        SERIOUS,
    )


def _shared(fit: Fit, by: str) -> Check:
    present = fit.problem.present
    residuals = np.where(present, fit.problem.sizes - fit.fitted, 0) * np.sqrt(fit.problem.weights)
    # Each cell is paired with the next age: in the same year, or a year later for a cohort.
    before = np.s_[:, :-1] if by == "year" else np.s_[:-1, :-1]
    after = np.s_[:, 1:] if by == "year" else np.s_[1:, 1:]
    both = present[before] & present[after]
    x, y = residuals[before][both], residuals[after][both]
    name, size = f"residuals_by_{by}", math.sqrt((x @ x) * (y @ y))
    if both.sum() < 10 or size <= 1e-15 * fit.problem.sizes.max() ** 2:
        return Check(name, True, f"There is too little residual to be shared by {by}.")
    correlation = (x @ y) / size
    if correlation < max(_MOST_SHARED, 2 / math.sqrt(both.sum())):
        return Check(name, True, f"Little of the residual is shared by {by} ({correlation:.2f}).")
    finding = (
        "Neighbouring ages tend to be large or small in the same year"
        if by == "year"
        else "A cohort that is large for its age tends to stay so"
    )
    message = f"{finding} (correlation {correlation:.2f}). The intervals allow for that."
    return Check(name, False, message, NOTE)


def _residual_trend(fit: Fit, cube_root: bool, allowed_for: bool) -> Check:
    problem = fit.problem
    rows = problem.rows
    by_year = np.average((problem.sizes - fit.fitted)[rows], 1, problem.weights[rows])
    varies = len(rows) >= 8 and np.ptp(by_year) > 1e-8 * problem.sizes.max()
    if not varies or np.corrcoef(rows, by_year)[0, 1] ** 2 < _MOST_TREND:
        return Check("residual_trend", True, "The residuals are not mostly a trend over time.")
    change = np.polyfit(rows, by_year, 1)[0] * np.ptp(rows)
    middle = np.average(problem.sizes, weights=problem.weights)
    share = abs(((middle + change / 2) / (middle - change / 2)) ** (3 if cube_root else 1) - 1)
    outcome = "The answer allows for that" if allowed_for else "The curve averages over that"
    return Check(
        "residual_trend",
        False,
        f"Fish have become {'larger' if change > 0 else 'smaller'} for their age, by about "
        f"{percent(share)} over the series. {outcome}; a change in gear or age reading could be "
        "the cause.",
        NOTE if allowed_for else CAUTION,
    )
