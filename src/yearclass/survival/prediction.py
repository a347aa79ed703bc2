"""A cohort's survival group and recruitment from its first surveys alone. Arrays only.

Every cohort is predicted from a fit that leaves it out, with any search for groups made again.
So the same predictions serve as forecasts for young cohorts and as a score on the others.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq
from scipy.special import ndtr, softmax

from yearclass.engine.runner import Runner
from yearclass.survival import clusters
from yearclass.survival.bootstrap import Refits
from yearclass.survival.design import Design
from yearclass.survival.model import LEAST_DF, Model
from yearclass.survival.mortality import Curves, early_loss

MOST_FOLDS = 20
"""With more cohorts than this, several are left out together, which keeps the cost linear."""
LEAST_COHORTS = 5
DRAWS = 200


@dataclass(frozen=True)
class Prediction:
    """One cohort. Each triple is a median and its 95% limits, in logs."""

    cohort: int
    chances: np.ndarray
    """Of each level."""
    prior: np.ndarray
    recruits: np.ndarray
    scored: int | None
    """The observation nearest the age of recruitment, where there is one."""
    expected: np.ndarray
    """What that observation was predicted to be, survey error included."""
    baseline: float
    """The same from the first survey and the average survival."""


def predict(
    model: Model, y: np.ndarray, to_age: float, surveys: int, runner: Runner, *, searched: bool
) -> list[Prediction]:
    """Predictions from each cohort's first ``surveys`` observations, in order of cohort."""
    if model.level.size < LEAST_COHORTS:
        return []
    folds = np.arange(model.level.size) % MOST_FOLDS
    predictions = [
        prediction
        for fold in np.unique(folds)
        for prediction in _leaving_out(
            model, y, folds == fold, to_age, surveys, runner.rng("prediction", int(fold)), searched
        )
    ]
    return sorted(predictions, key=lambda prediction: prediction.cohort)


def _leaving_out(
    model: Model,
    y: np.ndarray,
    out: np.ndarray,
    to_age: float,
    surveys: int,
    rng: np.random.Generator,
    searched: bool,
) -> Iterator[Prediction]:
    design, rows = model.design, ~out[model.design.cohort]
    rest = design.take(rows)
    level = model.level[~out]
    if searched:
        level = clusters.split(Model.each(rest, model.form).fit(y[rows]), model.count)[0]
    present, level = np.unique(level, return_inverse=True)
    trained = Model(rest, model.form, level)
    if trained.df < LEAST_DF or len(rest.surveys) < len(design.surveys):
        return
    refits = Refits.of(trained.fit(y[rows]), y[rows])
    variances = refits.noise.variances(rng, DRAWS, doubt=True)
    curves = refits.draw(rng, variances)
    spread = refits.noise.cohorts.shape if refits.noise.cohorts else 1.0
    belief = _Belief(design, curves, variances, refits.noise.surveys.relative(design), spread)
    average = Model.one(rest, model.form).fit(y[rows]).curves
    for cohort in np.flatnonzero(out):
        own = np.arange(design.starts[cohort], design.starts[cohort + 1])
        early, later = own[:surveys], own[surveys:]
        if design.age[early[-1]] >= to_age:
            continue
        weights, recruits = belief.given(early, y[early], to_age, None)
        chances, prior = np.zeros((2, model.count))
        chances[present], prior[present] = weights.sum(axis=0), belief.prior
        distance = np.abs(design.age[later] - to_age)
        scored, expected, baseline = None, np.full(3, np.nan), np.nan
        if later.size and distance.min() <= design.near:
            scored = int(later[distance.argmin()])
            _, expected = belief.given(early, y[early], design.age[scored], scored)
            lost = average.log_survival(0, design.age[own[0]], design.age[scored])[0, 0]
            caught = average.catchability[0] @ design.surveys[:, [own[0], scored]]
            baseline = y[own[0]] + lost + caught[1] - caught[0]
        yield Prediction(int(cohort), chances, prior, recruits, scored, expected, baseline)


@dataclass(frozen=True, eq=False)
class _Belief:
    """What other cohorts say of a new one: a mixture over levels and over bootstrap refits.

    Within a level, the cohort's early mortality is normal about the level's, and nothing is
    assumed of its initial abundance.
    """

    design: Design
    curves: Curves
    variances: np.ndarray
    relative: np.ndarray
    spread_shape: float

    @property
    def prior(self) -> np.ndarray:
        members = np.bincount(self.curves.model.level) + 1
        return members / members.sum()

    def given(
        self, rows: np.ndarray, y: np.ndarray, age: float, observation: int | None
    ) -> tuple[np.ndarray, np.ndarray]:
        """The weight of each refit and level, and the quantiles of log abundance at ``age``.

        With r the cohort's residuals about its own mean, w their weights, h the centred early loss,
        v the variance of survey error and b that of early mortality between cohorts:

            evidence = sum(w h r) / v        information = sum(w h^2) / v
            doubt    = b / (1 + b information)

        The cohort's early mortality departs from the level's by a normal amount, whose effect on
        log abundance has the mean ``doubt evidence h`` and the variance ``doubt h^2``. ``misfit``
        is -2 log likelihood. With ``observation``, that survey's catchability and error are added.
        """
        design, curves, (error, between) = self.design, self.curves, self.variances[:, :, None]
        ages, youngest = np.append(design.age[rows], age), curves.model.design.youngest
        levels = range(curves.model.count)
        paths = np.stack([curves.log_survival(g, youngest, ages) for g in levels], axis=1)
        caught = curves.catchability @ design.surveys[:, rows]
        w = 1 / self.relative[rows]
        residuals = y - paths[..., :-1] - caught[:, None]
        loss = early_loss(ages, youngest, self.spread_shape)
        loss -= np.average(loss[:-1], weights=w)
        start = np.average(residuals, axis=-1, weights=w)
        residuals -= start[..., None]
        evidence, information = residuals @ (w * loss[:-1]) / error, w @ loss[:-1] ** 2 / error
        doubt = between / (1 + between * information)
        misfit = residuals**2 @ w / error - doubt * evidence**2
        misfit += np.log1p(between * information) + (rows.size - 1) * np.log(error)
        weights = softmax(np.log(self.prior) - misfit / 2)
        mean = paths[..., -1] + start + doubt * evidence * loss[-1]
        variance = error / w.sum() + doubt * loss[-1] ** 2
        if observation is not None:
            mean += (curves.catchability @ design.surveys[:, observation])[:, None]
            variance += error * self.relative[observation]
        return weights, _quantiles(weights, mean, np.sqrt(variance))


def _quantiles(weights: np.ndarray, mean: np.ndarray, sd: np.ndarray) -> np.ndarray:
    def excess(x: float, share: float) -> float:
        return float(np.vdot(weights, ndtr((x - mean) / sd))) - share

    ends = np.min(mean - 4 * sd), np.max(mean + 4 * sd)
    return np.array([brentq(excess, *ends, (share,), 1e-9) for share in (0.5, 0.025, 0.975)])
