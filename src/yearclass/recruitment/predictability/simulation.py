"""Bradford's Monte Carlo, and draws of the variance-mean line."""

from dataclasses import dataclass

import numpy as np
from scipy.special import bdtr

from yearclass.engine.runner import Batch, Runner
from yearclass.recruitment.correlation import pearson
from yearclass.recruitment.predictability.model import Model
from yearclass.recruitment.predictability.variances import LifeCycle
from yearclass.recruitment.variability.model import Line

_NUMBERS_IN_A_BATCH = 1_000_000


def simulate(
    model: Model, rng: np.random.Generator, shape: tuple[int, ...]
) -> tuple[np.ndarray, np.ndarray]:
    """True log abundances and total mortalities, about their means, a stage to each first index.

    This steps through the life cycle as Bradford did. It makes no use of the covariance matrix,
    so that each can check the other.
    """
    sds = np.append(np.sqrt(model.variances[:-1]), model.independent_sd)
    abundance = [np.sqrt(model.egg_variance) * rng.standard_normal(shape)]
    mortality, deviate = [], np.zeros(shape)
    for stage, rho in enumerate([0.0, *model.links]):
        deviate = rho * deviate + np.sqrt(1 - rho**2) * rng.standard_normal(shape)
        deaths = sds[stage] * deviate
        if stage == sds.size - 1:
            deaths = deaths + model.density_dependence * abundance[-1]
        mortality.append(deaths)
        abundance.append(abundance[-1] - deaths)
    return np.array(abundance), np.array(mortality)


@dataclass(frozen=True)
class _Trials:
    model: Model
    years: int

    def __call__(self, batch: Batch) -> np.ndarray:
        abundance, mortality = simulate(self.model, batch.rng, (batch.size, self.years))
        error = batch.rng.normal(0, np.sqrt(self.model.survey_variance), abundance.shape)
        predictors = np.concatenate([abundance + error, mortality])
        # What does not vary is taken at its limit: a predictor unrelated to recruitment.
        fixed = np.ptp(predictors, axis=(1, 2)) == 0
        predictors[fixed] = batch.rng.standard_normal(predictors[fixed].shape)
        return pearson(predictors, abundance[-1]).T


def sample_correlations(model: Model, years: int, trials: int, runner: Runner) -> np.ndarray:
    """A row for each simulated series: r with recruitment of each index, then of each mortality."""
    batch = _batch(years * model.variances.size)
    reason = "Look for an extreme mortality in the life table."
    return runner.run("trials", _Trials(model, years), trials, reason=reason, batch=batch).values


@dataclass(frozen=True)
class _LineDraws:
    cycle: LifeCycle
    line: Line
    scatter: bool

    def __call__(self, batch: Batch) -> np.ndarray:
        # Normal draws over the root of a scaled chi-squared are draws of a multivariate t.
        rng, x, freedom = batch.rng, self.cycle.log_mortality, self.line.n - 2
        intercept, slope = self.line.root @ rng.standard_normal((2, batch.size))
        shift = intercept[:, None] + slope[:, None] * x
        scale = np.sqrt(freedom / rng.chisquare(freedom, (batch.size, 1)))
        if self.scatter:
            shift += rng.normal(0, self.line.residual_sd, shift.shape)
        return self.cycle.model(scale * shift).r_abundance ** 2


def uncertain_r2(cycle: LifeCycle, line: Line, count: int, runner: Runner) -> list[np.ndarray]:
    """Draws of each true R^2: from the line's uncertainty, then with each stage's scatter too.

    A draw that makes the model infeasible is left out, so an array may have under ``count`` rows.
    """
    tasks = [_LineDraws(cycle, line, scatter) for scatter in (False, True)]
    batch = _batch(cycle.days.size**2)
    return [drawn.values for drawn in runner.run_each("line draws", tasks, count, batch=batch)]


def quantile(draws: np.ndarray, share: float) -> tuple[np.ndarray, np.ndarray]:
    """A quantile of each column, and its Monte Carlo standard error."""
    step = np.sqrt(share * (1 - share) / len(draws))
    low, middle, high = np.quantile(draws, np.clip([share - step, share, share + step], 0, 1), 0)
    return middle, (high - low) / 2


def chance_of_count(hits: np.ndarray, trials: int, share: np.ndarray) -> np.ndarray:
    """The two-sided binomial p-value of ``hits`` where ``share`` of the trials were expected."""
    tails = bdtr(hits, trials, share), bdtr(trials - hits, trials, 1 - share)
    return np.minimum(2 * np.minimum(*tails), 1)


def _batch(numbers_each: int) -> int:
    return int(np.clip(_NUMBERS_IN_A_BATCH // numbers_each, 1, 250))
