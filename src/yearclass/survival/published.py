"""De Barros & Toresen's own objective, test and intervals (Appendices A and B). Arrays only.

Here ``y`` is still log abundance, and minus infinity for a zero. The design's weights are the
paper's external weights.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from yearclass.engine.runner import Batch
from yearclass.survival.bootstrap import Ratio
from yearclass.survival.design import Design
from yearclass.survival.model import Fit, Model

_MOST_STEPS = 200
_SETTLED = 1e-9
_CREEPING = 1e-5  # Where one old survey loses all its weight, the sum only nears its limit.
_COLLAPSED = 0.05


def fit_each(model: Model, ys: np.ndarray) -> Fit:
    """Minimise the sum of quality x ln^2(E + 1) x (ln(N + 1) - ln(E + 1))^2 for each row.

    That sum falls to zero as E does, so the minimum sought is the local one, reached by damped
    Gauss-Newton steps from the lognormal fit. ``rss`` is NaN where a cohort slid towards E = 0.
    """
    design, seen = model.design, np.logaddexp(0, ys)
    now = model.fit_each(np.where(np.isneginf(ys), np.log(0.5), ys))
    now = replace(now, rss=_objective(design, seen, now.fitted))
    damping, moving = np.ones(len(ys)), np.flatnonzero(np.isfinite(now.rss))
    for count in range(_MOST_STEPS):
        if not moving.size:
            break
        at, target = now.fitted[moving], seen[moving]
        expected = np.logaddexp(0, at)
        slope = np.exp(at - expected) * (target - 2 * expected)
        curvature = np.maximum(slope**2, 1e-4 * (slope**2).max(axis=1, keepdims=True) + 1e-200)
        step = -expected * (target - expected) * slope / curvature
        trial = model.fit_each(at + damping[moving, None] * step, design.weight * curvature)
        trial = replace(trial, rss=_objective(design, target, trial.fitted))
        gain = now.rss[moving] - trial.rss
        better = gain > 0
        for name in ("shape", "rss", "early", "late", "information", "catchability", "fitted"):
            getattr(now, name)[moving[better]] = getattr(trial, name)[better]
        damping[moving] = np.where(better, np.minimum(2 * damping[moving], 1), damping[moving] / 4)
        tolerance = _SETTLED if count < _MOST_STEPS / 5 else _CREEPING
        settled = (np.abs(gain) <= tolerance * now.rss[moving]) | (damping[moving] < 1e-4)
        moving = moving[~settled]
    expected = np.logaddexp(0, now.fitted)
    failed = (design.totals(expected) < _COLLAPSED * design.totals(seen)).any(axis=1)
    failed[moving] = True
    weights = design.weight * np.maximum(expected, 1e-6) ** 2
    rss = np.where(failed, np.nan, now.rss)
    return replace(now, rss=rss, residuals=seen - expected, weights=weights)


def fit(model: Model, y: np.ndarray) -> Fit:
    """The published fit to one data set."""
    return fit_each(model, y[None]).row(0)


def _objective(design: Design, seen: np.ndarray, fitted: np.ndarray) -> np.ndarray:
    with np.errstate(invalid="ignore", over="ignore"):
        expected = np.logaddexp(0, fitted)
        return np.sum(design.weight * (expected * (seen - expected)) ** 2, axis=1)


def balanced_picks(design: Design, rng: np.random.Generator, resamples: int) -> np.ndarray:
    """Which residual each resample puts at each observation.

    Picks stay within a cohort, and every residual is used ``resamples`` times in all.
    """
    picks = np.empty((resamples, design.n), np.int32)
    for first, last in zip(design.starts[:-1], design.starts[1:], strict=True):
        copies = np.tile(np.arange(first, last), resamples)
        picks[:, first:last] = rng.permutation(copies).reshape(resamples, -1)
    return picks


def resampled(source: Fit, about: Fit, picks: np.ndarray) -> np.ndarray:
    """Log abundances: the residuals of ``source`` added to the expectations of ``about``."""
    design = source.model.design
    means = design.totals(source.residuals) / np.diff(design.starts)
    residuals = (source.residuals - means[design.cohort]) * np.sqrt(design.n / source.model.df)
    # The appendices' footnote has the external weight itself here, and not its root.
    scale = design.weight * np.maximum(np.logaddexp(0, source.fitted), 1e-6)
    return about.fitted + (residuals * scale)[picks] / scale


@dataclass(frozen=True, eq=False)
class AppendixA:
    """Draws F ratios with the reduced model true."""

    reduced: Fit
    full: Fit
    picks: np.ndarray

    def __call__(self, batch: Batch) -> np.ndarray:
        ys = resampled(self.full, self.reduced, self.picks[batch.start :][: batch.size])
        models = self.reduced.model, self.full.model
        return Ratio(*models).of_sums(*(fit_each(model, ys).rss for model in models))


@dataclass(frozen=True, eq=False)
class AppendixB:
    """Draws ``Curves``, with their parameters side by side."""

    fit: Fit
    picks: np.ndarray

    def __call__(self, batch: Batch) -> np.ndarray:
        ys = resampled(self.fit, self.fit, self.picks[batch.start :][: batch.size])
        refits = fit_each(self.fit.model, ys)
        return np.where(np.isnan(refits.rss)[:, None], np.nan, refits.curves.side_by_side())
