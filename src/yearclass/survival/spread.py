"""How much survival varies between cohorts, by the mortality curve. Arrays only."""

import numpy as np

from yearclass.survival.model import Fit
from yearclass.survival.mortality import early_loss
from yearclass.survival.noise import CohortSpread
from yearclass.survival.procedure import Outcome


def spread(one: Fit, each: Fit, test: Outcome, ages: tuple[float, float]) -> np.ndarray:
    """The SD of log survival among cohorts, beyond survey error, and its 95% limits.

    A variance v of early mortality multiplies the F ratio of ``test``, one level against a
    level for each cohort, by 1 + v gain / (df error). Solved for v at the median and the
    outer quantiles of the resampled ratios, that gives limits which agree with the test.
    """
    between = CohortSpread.of(one, each)
    null = np.quantile(test.draws, [0.5, 0.975, 0.025])
    if between.gain <= 0 or null.min() <= 0 or each.model.form != one.model.form:
        return np.full(3, np.nan)
    error = null[0] * each.rss / each.model.df  # Less any misfit that all cohorts share.
    variance = np.maximum(test.f / null - 1, 0) * between.df * error / between.gain
    start, end = (early_loss(age, each.model.design.youngest, each.shape) for age in ages)
    return np.sqrt(variance) * (end - start)
