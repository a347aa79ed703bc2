"""The default procedure and the published one, behind the same three verbs: fit, test, draw."""

from __future__ import annotations

import math
from dataclasses import dataclass, field

import numpy as np

from yearclass.engine.inference import resampled_p
from yearclass.engine.runner import MOST_FAILED, Runner, Task
from yearclass.errors import AnalysisError
from yearclass.findings import ALPHA
from yearclass.survival import published
from yearclass.survival.bootstrap import Ratio, Refits, Test
from yearclass.survival.model import Fit, Model
from yearclass.survival.mortality import Curves

MOST_FOR_BANDS = 9_999
"""Every refit behind a band is kept, so their number is capped to bound the memory."""

_COLLAPSE = (
    "The published objective falls to zero with the expected abundance, and has no other minimum "
    "near the lognormal fit when abundances are small or errors large. Give abundance in a smaller "
    "unit, so that the numbers are well above 1, or leave out --as-published."
)


@dataclass(frozen=True, eq=False)
class Outcome:
    """One finished test."""

    ratio: Ratio
    extra: float
    f: float
    p: float
    p_error: float
    draws: np.ndarray

    @property
    def rejects(self) -> bool:
        """Whether the reduced model fits worse than chance allows."""
        return self.p <= ALPHA


@dataclass(frozen=True, eq=False)
class Procedure:
    """Lognormal errors, and the bootstrap of pooled residuals."""

    runner: Runner
    resamples: int
    runs: list[tuple[int, int]] = field(default_factory=list)
    """The replicates that failed and that were tried, in each run so far."""

    reason = "The model could not be fitted to them. Check the data for extreme values."

    def fit(self, model: Model, y: np.ndarray) -> Fit:
        """The fit to log abundances."""
        return model.fit(y)

    def test(self, ratio: Ratio, y: np.ndarray) -> Outcome:
        """The bootstrap test of an F ratio."""
        test = Test.of(ratio, y)
        draws = self._null(test)
        extra = ratio.reduced.fit(y).rss - ratio.full.fit(y).rss
        return Outcome(ratio, extra, test.f, *resampled_p(test.f, draws), draws)

    def draw(self, fit: Fit, y: np.ndarray) -> Curves | None:
        """Bootstrap refits, whose quantiles are confidence limits; None if too many failed.

        One ill-fitting model then loses its limits, and the others keep theirs.
        """
        count = min(self.resamples, MOST_FOR_BANDS)
        (refits,) = self.runner.run_each("bands", [self._refits(fit, y, count)], count)
        self.runs.append((refits.failed, count))
        if refits.failed > MOST_FAILED * count:
            return None
        return Curves.from_side_by_side(fit.model, refits.values)

    def _refits(self, fit: Fit, y: np.ndarray, count: int) -> Task:
        return Refits.of(fit, y)

    def _null(self, task: Task) -> np.ndarray:
        ratios = self.runner.run("testing models", task, self.resamples, reason=self.reason)
        self.runs.append((ratios.failed, self.resamples))
        return ratios.values


class Published(Procedure):
    """The paper's weights, and its Appendices A and B."""

    reason = _COLLAPSE

    def fit(self, model: Model, y: np.ndarray) -> Fit:
        fit = published.fit(model, y)
        if math.isnan(fit.rss):
            raise AnalysisError(f"Model {model.form} could not be fitted as published. {_COLLAPSE}")
        return fit

    def test(self, ratio: Ratio, y: np.ndarray) -> Outcome:
        ratio = Ratio(ratio.reduced, ratio.full)
        reduced, full = self.fit(ratio.reduced, y), self.fit(ratio.full, y)
        f = float(ratio.of_sums(reduced.rss, full.rss))
        draws = self._null(published.AppendixA(reduced, full, self._picks(full, self.resamples)))
        p = np.sum(draws > f) / (draws.size + 1)
        return Outcome(ratio, reduced.rss - full.rss, f, p, resampled_p(f, draws)[1], draws)

    def _refits(self, fit: Fit, y: np.ndarray, count: int) -> Task:
        return published.AppendixB(fit, self._picks(fit, count))

    def _picks(self, fit: Fit, count: int) -> np.ndarray:
        return published.balanced_picks(fit.model.design, self.runner.rng("balance"), count)
