"""De Barros & Toresen's Models 4, 5 and 6, and their fit to log abundance. Arrays only.

    ln N(t) = ln N0 - late (t - t0) - early h(t)

``late`` is their M_R and ``early`` their M_0 - M_R. At shape 0, h(t) = t - t0, so Model 4 is the
curve with that shape and no ``late``.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from scipy.special import fdtrc

from yearclass.survival import kernels
from yearclass.survival.design import Design
from yearclass.survival.mortality import Curves, early_loss
from yearclass.survival.projection import Projection

CONSTANT, SEPARATE, AGE_DEPENDENT = 4, 5, 6
SHAPES = np.geomspace(0.1, 10, 12)
FALLBACK_SHAPE = 1.0
"""The shape where the ages are too few to estimate one: mortality in inverse proportion to age."""

LEAST_DF = 3
"""A model that leaves fewer degrees of freedom than this says too little about survey error."""
EXACT = 1e-10
"""A residual mean square below this, at unit weight, is rounding: the model fits exactly."""


@dataclass(frozen=True, eq=False)
class Model:
    """A form of mortality, and the level of each cohort, numbered from 0 without gaps."""

    design: Design
    form: int
    level: np.ndarray

    @classmethod
    def one(cls, design: Design, form: int) -> Model:
        """All cohorts alike."""
        return cls(design, form, np.zeros(design.years.size, int))

    @classmethod
    def each(cls, design: Design, form: int) -> Model:
        """A level for each cohort."""
        return cls(design, form, np.arange(design.years.size))

    @cached_property
    def count(self) -> int:
        """The number of levels."""
        return int(self.level.max()) + 1

    @property
    def parameters(self) -> int:
        """The number of parameters that the design can identify."""
        return self._ranks[1]

    @property
    def nominal_parameters(self) -> int:
        """The number of parameters as the model is written."""
        mortality = {CONSTANT: 0, AGE_DEPENDENT: 2, SEPARATE: self.count + 1}[self.form]
        return self.level.size + len(self.design.surveys) + self.count + mortality

    @property
    def df(self) -> int:
        """The residual degrees of freedom."""
        return self.design.n - self.parameters

    @property
    def has_shape(self) -> bool:
        """Whether the shape can be estimated."""
        return self._ranks[1] > self._ranks[0]

    def rss(self, ys: np.ndarray, levels: np.ndarray | None = None) -> np.ndarray:
        """The residual sum of squares of each row of ``ys``, with its own ``levels`` if given."""
        return self._refit(ys, None, levels, in_full=False).rss

    def fit(self, y: np.ndarray) -> Fit:
        """The fit to log abundances."""
        return self.fit_each(y[None]).row(0)

    def fit_each(self, ys: np.ndarray, weights: np.ndarray | None = None) -> Fit:
        """The fit to each row of ``ys``, with its own ``weights`` if given."""
        fits = self._refit(ys, weights, None, in_full=True)
        late, shared = fits.late, fits.coefficients
        if self.form == AGE_DEPENDENT:
            late, shared = late - shared[:, -1:], shared[:, :-1]
        weights = np.broadcast_to(self.design.weight if weights is None else weights, ys.shape)
        return Fit(
            self, fits.shape, fits.rss, fits.early, late, fits.information, shared, fits.fitted,
            ys - fits.fitted, weights,
        )  # fmt: skip

    def linearised(self, shape: float, early: np.ndarray | None, weights: np.ndarray) -> Projection:
        """The model's columns at ``shape``, with the shape's own if ``early`` is given."""
        design, root = self.design, np.sqrt(weights)
        ages, logs, at = design.distinct
        column, owner = np.empty(ages.size), self.level[design.cohort]
        kernels.early_column(ages, logs, shape, column)
        basis = Projection.empty(design.n).with_block(root, design.cohort)
        if self.form == SEPARATE:
            basis = basis.with_block(root * design.age, owner)
        basis = basis.with_block(root * column[at], owner).with_shared(root * self._shared)
        if early is None:
            return basis
        change = logs * (logs if abs(1 - shape) < 1e-3 else np.exp((1 - shape) * logs))
        return basis.with_shared((root * early[owner] * change[at])[None])

    @cached_property
    def _shared(self) -> np.ndarray:
        surveys = self.design.surveys
        return np.vstack([surveys, self.design.age]) if self.form == AGE_DEPENDENT else surveys

    @cached_property
    def _ranks(self) -> tuple[int, int]:
        """Without and with the shape, at parameters that have no special relation."""
        weights = np.ones(self.design.n)
        if self.form == CONSTANT:
            return (self.linearised(0.0, None, weights).rank,) * 2
        early = 2 + np.sin(np.arange(self.count))
        return self.linearised(1.7, None, weights).rank, self.linearised(1.7, early, weights).rank

    def _refit(
        self, ys: np.ndarray, weights: np.ndarray | None, levels: np.ndarray | None, in_full: bool
    ) -> kernels.Fits:
        design, fixed = self.design, 0.0 if self.form == CONSTANT else FALLBACK_SHAPE
        return kernels.refit(
            kernels.Layout(design.starts, *design.distinct, separate=self.form == SEPARATE),
            np.array(self._shared, order="C"),
            SHAPES if self.has_shape else np.array([fixed]),
            np.array(ys, float, order="C"),
            np.array(design.weight if weights is None else weights, float, order="C", ndmin=2),
            np.array(self.level if levels is None else levels, np.int64, order="C", ndmin=2),
            self.count,
            in_full,
        )


def richest_form(design: Design) -> int:
    """Model 6, or Model 4 where the ages are too few to show a change in mortality."""
    curved, straight = Model.one(design, AGE_DEPENDENT), Model.one(design, CONSTANT)
    return AGE_DEPENDENT if curved.parameters > straight.parameters else CONSTANT


@dataclass(frozen=True, eq=False)
class Fit:
    """One fit, or many along a first axis. ``early``, ``late`` and ``information`` go by level."""

    model: Model
    shape: Any
    rss: Any
    early: np.ndarray
    late: np.ndarray
    information: np.ndarray
    """The precision of ``early``, per unit of error variance, were the shared parameters known."""
    catchability: np.ndarray
    """The log catchability of each survey after the first, relative to the first."""
    fitted: np.ndarray
    residuals: np.ndarray
    weights: np.ndarray

    def row(self, index: Any) -> Fit:
        """One fit, or some, out of many."""
        return replace(self, **{k: v[index] for k, v in vars(self).items() if k != "model"})

    @property
    def on_bound(self) -> bool:
        """Whether the shape was estimated, and lies at an end of its range."""
        return self.model.has_shape and not SHAPES[0] * 1.001 < self.shape < SHAPES[-1] / 1.001

    @cached_property
    def projection(self) -> Projection:
        """The model made linear about this fit."""
        early = self.early if self.model.has_shape else None
        return self.model.linearised(self.shape, early, self.weights)

    @cached_property
    def projection_by_age(self) -> Projection:
        """The same, with a free term for each age."""
        return self.projection.with_shared(np.sqrt(self.weights) * self.model.design.age_classes)

    @cached_property
    def misfit_p(self) -> float:
        """The F test of residuals that share a sign by age; NaN where there can be none."""
        plain, free = self.projection, self.projection_by_age
        extra, df = free.rank - plain.rank, self.model.design.n - free.rank
        if extra < 1 or df < LEAST_DF:
            return np.nan
        scaled = np.sqrt(self.weights) * self.residuals
        before, after = (np.sum(basis.residual(scaled) ** 2) for basis in (plain, free))
        error = max(after / df, EXACT * self.weights.mean())
        return float(fdtrc(extra, df, max(before - after, 0) / extra / error))

    @property
    def curves(self) -> Curves:
        """The fitted curves, always with a first axis.

        A cohort's initial abundance is its first fitted value, with the mortality before it added.
        """
        design = self.model.design
        shape, first = np.reshape(self.shape, (-1, 1)), design.starts[:-1]
        early, late = np.atleast_2d(self.early), np.atleast_2d(self.late)
        catchability = np.atleast_2d(self.catchability)
        initial = np.atleast_2d(self.fitted)[:, first] - catchability @ design.surveys[:, first]
        initial += late[:, self.model.level] * (design.first_age - design.youngest)
        initial += early[:, self.model.level] * early_loss(design.first_age, design.youngest, shape)
        return Curves(self.model, shape, early, late, initial, catchability)
