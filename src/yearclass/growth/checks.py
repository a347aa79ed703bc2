"""The checks on a growth fit."""

import math
import re

import numpy as np

from yearclass.growth.covariates import is_line
from yearclass.growth.data import GrowthData
from yearclass.growth.inference import Inference
from yearclass.growth.model import K_BOUNDS, Fit
from yearclass.result import Check
from yearclass.words import counted, listing, number, percent, spans

_LEAST_REACHED = 0.6
_MOST_INFLATION = 5.0
_MOST_SHARED = 0.3
_MOST_TREND = 0.6
_FEWEST_YEARS = 12


def data_checks(data: GrowthData, fit: Fit) -> list[Check]:
    """The checks that need no test, which ``power growth`` makes too."""
    checks = [_cells_dropped(data), _scale(data), _k_on_bound(fit), _outlying_cells(data, fit)]
    if data.covariates is not None:
        checks += [_filled(data), _outlying_covariates(data), _collinear(data)]
    return checks


def checks(data: GrowthData, found: Inference, as_published: bool) -> list[Check]:
    """Every check on a fit and its tests."""
    made = [*data_checks(data, found.full), _asymptote(found)]
    made.append(_residual_trend(found.full))
    made += [_shared(found.full, by, as_published) for by in ("year", "cohort")]
    if data.effects:
        made += [_years(data), _trend(data), _failed(found)]
    if as_published:
        message = (
            "The published test shuffles years, which makes p-values too small when a covariate "
            "is autocorrelated, and its uncentred fit depends on each covariate's origin. Leave "
            "out --as-published for a result to act on."
        )
        made.append(Check("as_published", False, message))
    return made


def _cells_dropped(data: GrowthData) -> Check:
    total = len(data.sizes.size)
    if not data.dropped:
        return Check("cells_dropped", True, f"All {total:,} year-age cells were used.")
    return Check(
        "cells_dropped",
        False,
        f"{data.dropped} of {total} year-age cells were left out, because their cohorts grew in "
        f"years without a covariate. {data.gaps}",
    )


def _filled(data: GrowthData) -> Check:
    assert data.covariates is not None
    filled = [
        f"{name} in {spans(data.covariates.years[mask & data.used])}"
        for name, mask in data.covariates.filled.items()
        if (mask & data.used).any()
    ]
    if not filled:
        return Check("covariates_filled", True, "No covariate value was interpolated.")
    return Check(
        "covariates_filled",
        False,
        f"Interpolated and then treated as measured: {'; '.join(filled)}. Check that the answer "
        "holds without --fill.",
    )


def _scale(data: GrowthData) -> Check:
    sizes = data.sizes
    is_weight = sizes.unit in ("g", "kg") or re.search("weight|mass", sizes.column, re.IGNORECASE)
    is_length = sizes.unit in ("cm", "mm") or "length" in sizes.column.casefold()
    if is_weight and not sizes.cube_root:
        message = f"{sizes.column} looks like a weight, which this curve fits badly. Pass"
    elif is_length and sizes.cube_root:
        message = f"{sizes.column} looks like a length, but its cube root was fitted. Leave out"
    else:
        fitted = f"The cube root of {sizes.column}" if sizes.cube_root else sizes.column
        return Check("size_scale", True, f"{fitted} was fitted as a length.")
    return Check("size_scale", False, f"{message} --cube-root.")


def _asymptote(found: Inference) -> Check:
    fit = found.full
    largest = fit.fitted[fit.problem.present].max()
    bounded = math.isfinite(found.curve["linf"][1])
    if bounded and largest >= _LEAST_REACHED * fit.linf > 0:
        reached = percent(largest / fit.linf)
        return Check("asymptote", True, f"The oldest fish reach {reached} of Linf.")
    return Check(
        "asymptote",
        False,
        f"The data show no clear asymptote: the largest fitted size is {number(largest)}, against "
        f"an Linf of {number(fit.linf)}. Linf and k are extrapolations, so do not quote them "
        "alone. Fitted sizes, tests and effects in natural units still hold.",
    )


def _k_on_bound(fit: Fit) -> Check:
    if fit.k not in K_BOUNDS:
        within = f"{K_BOUNDS[0]:g} to {K_BOUNDS[1]:g}"
        return Check("k_on_bound", True, f"k = {number(fit.k)} lies inside its range of {within}.")
    cause = (
        "growth is straight or speeds up with age, so Linf means nothing. Weights need "
        "--cube-root; otherwise add older ages"
        if fit.k == K_BOUNDS[0]
        else "growth stops right after the youngest age. Add younger ages, or check the sizes"
    )
    return Check("k_on_bound", False, f"k is on its bound of {fit.k:g}: {cause}.")


def _outlying_cells(data: GrowthData, fit: Fit) -> Check:
    problem = fit.problem
    squares = problem.weights[problem.present] * fit.residuals**2
    worst = int(squares.argmax())
    share = squares[worst] / max(fit.rss, 1e-18 * np.sum(problem.weights * problem.sizes**2))
    if share < max(0.25, 15 / squares.size):
        return Check("outlying_cell", True, "No single cell dominates the residual.")
    row, place = np.argwhere(problem.present)[worst]
    return Check(
        "outlying_cell",
        False,
        f"Age {problem.frame.youngest + place} in {data.first_year + row} is "
        f"{number(problem.sizes[row, place])} where {number(fit.fitted[row, place])} is expected, "
        f"and makes {percent(share)} of the residual by itself. Check it for a mistake.",
    )


def _outlying_covariates(data: GrowthData) -> Check:
    assert data.covariates is not None
    years, found = data.covariates.years[data.used], []
    for effect, values in zip(data.effects, data.values[:, data.used], strict=True):
        squares = (values - values.mean()) ** 2
        worst = int(squares.argmax())
        if (share := squares[worst] / squares.sum()) > max(0.5, 8 / squares.size):
            found.append(
                f"{effect.text} is {number(values[worst])} in {years[worst]}, which makes "
                f"{percent(share)} of its variance."
            )
    if not found:
        return Check("outlying_covariate", True, "No single year dominates an effect.")
    advice = (
        "The estimate and interval then rest on that one year. Check it for a mistake, or use the "
        "log of a skewed amount."
    )
    return Check("outlying_covariate", False, " ".join([*found, advice]))


def _collinear(data: GrowthData) -> Check:
    correlation = np.atleast_2d(np.corrcoef(data.problem.series[:, data.used]))
    inflation = np.diag(np.linalg.inv(correlation))
    names = [e.text for e, v in zip(data.effects, inflation, strict=True) if v > _MOST_INFLATION]
    if not names:
        return Check("collinear_effects", True, "No effect is close to a mixture of the others.")
    return Check(
        "collinear_effects",
        False,
        f"{listing(names)} largely follow the other effects (variance inflation up to "
        f"{number(inflation.max())}). Each is tested given the rest, so none may show though "
        "together they matter. Try them one at a time.",
    )


def _shared(fit: Fit, by: str, as_published: bool) -> Check:
    present = fit.problem.present
    residuals = np.where(present, fit.problem.sizes - fit.fitted, 0) * np.sqrt(fit.problem.weights)
    before = np.s_[:, :-1] if by == "year" else np.s_[:-1, :-1]
    after = np.s_[:, 1:] if by == "year" else np.s_[1:, 1:]
    both = present[before] & present[after]
    x, y = residuals[before][both], residuals[after][both]
    name, size = f"residuals_by_{by}", math.sqrt((x @ x) * (y @ y))
    if both.sum() < 10 or size <= 1e-15 * fit.problem.sizes.max() ** 2:
        return Check(name, True, f"There is too little residual to be shared by {by}.")
    pairs = "neighbouring ages in a year" if by == "year" else "a cohort in successive years"
    finding = f"Residuals of {pairs} correlate at {(x @ y) / size:.2f}"
    if (x @ y) / size < max(_MOST_SHARED, 2 / math.sqrt(both.sum())):
        return Check(name, True, f"{finding}.")
    allowing = "The intervals allow" if as_published else "The tests and intervals here allow"
    return Check(
        name,
        False,
        f"{finding}, so something unmeasured acts by {by}. {allowing} for that; a textbook F test "
        "or standard error on these data would claim far too much.",
    )


def _residual_trend(fit: Fit) -> Check:
    problem = fit.problem
    rows = np.flatnonzero(problem.present.any(axis=1))
    by_year = np.average((problem.sizes - fit.fitted)[rows], 1, problem.weights[rows])
    varies = len(rows) >= 8 and np.ptp(by_year) > 1e-8 * problem.sizes.max()
    if not varies or np.corrcoef(rows, by_year)[0, 1] ** 2 < _MOST_TREND:
        return Check("residual_trend", True, "The residuals are not mostly a trend over time.")
    change = np.polyfit(rows, by_year, 1)[0] * np.ptp(rows)
    share = abs(change) / np.average(problem.sizes, weights=problem.weights)
    return Check(
        "residual_trend",
        False,
        f"Beyond what the model explains, sizes {'rise' if change > 0 else 'fall'} by about "
        f"{percent(share)} of the mean over the series. Such a drift hides real effects. Look for "
        "a change in gear or age reading, or allow for it with --effect year if you have not.",
    )


def _years(data: GrowthData) -> Check:
    years = int(data.problem.present.any(axis=1).sum())
    if years >= _FEWEST_YEARS:
        return Check("series_length", True, f"The tests rest on {years} years.")
    return Check(
        "series_length",
        False,
        f"The tests rest on {years} years, and their error rates were measured only from "
        f"{_FEWEST_YEARS} up. Treat the p-values as rough, and see `yearclass power growth`.",
    )


def _trend(data: GrowthData) -> Check:
    times = np.flatnonzero(data.used)
    if any(is_line(series[times], times) for series in data.problem.series):
        return Check("covariate_trend", True, "The model allows for a straight trend over time.")
    trending = [
        effect.text
        for effect, series in zip(data.effects, data.problem.series, strict=True)
        if np.corrcoef(times, series[times])[0, 1] ** 2 > _MOST_TREND
    ]
    if not trending:
        return Check("covariate_trend", True, "No effect is mostly a trend over time.")
    return Check(
        "covariate_trend",
        False,
        f"A straight trend makes up over {percent(_MOST_TREND)} of {listing(trending)}. Anything "
        "else that drifted, such as gear or age reading, would look like an effect. Add "
        "--effect year to test against the trend.",
    )


def _failed(found: Inference) -> Check:
    failed = sum(test.failed for test in found.effects)
    if not failed:
        return Check("failed_replicates", True, "Every refit succeeded.")
    return Check(
        "failed_replicates",
        False,
        f"{counted(failed, 'refit')} failed and were left out, which may shift the p-values. "
        "Look for extreme covariate values.",
    )
