"""A scenario from the user's data, and the options that change its noise."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from scipy.optimize import brentq
from scipy.special import ndtri

from yearclass import options
from yearclass.engine import surrogates
from yearclass.engine.runner import Runner
from yearclass.errors import AnalysisError, InputError
from yearclass.growth import checks, least_squares_noise, model, noise
from yearclass.growth.comparison import GLS
from yearclass.growth.covariates import is_amount, is_line
from yearclass.growth.data import Request, load
from yearclass.growth.estimate import Estimate
from yearclass.growth.gls.effect import Tested
from yearclass.growth.gls.sources import Cells
from yearclass.growth.power.scenario import Driver, Scenario
from yearclass.growth.power.trial import simulated_residuals
from yearclass.io.read import Source
from yearclass.power.question import named_numbers
from yearclass.result import Check, Reading
from yearclass.words import number

_SOURCES = ("fish", "cell", *noise.SHARED, "drift")
_RESAMPLES = 499
FLOOR = 0.02
"""The least that a normal draw of an amount can be, as a share of its mean."""


@dataclass(frozen=True)
class Setup:
    """A scenario, each effect's standard deviation, and where they came from."""

    scenario: Scenario
    scale: np.ndarray
    method: str
    unit: str = ""
    cube_root: bool = False
    checks: Sequence[Check] = field(default_factory=list)
    inputs: Sequence[Reading] = field(default_factory=list)
    rss: float | None = None
    """Of the fit to the data."""
    estimates: Sequence[Estimate] = ()
    """What generalised least squares finds in the data, with no correction for covariate error."""


def from_data(source: Source, request: Request, method: str, runner: Runner) -> Setup:
    """The fitted curve and effects, with the covariates, numbers aged and noise of the data."""
    data = load(source, request)
    assert data.covariates is not None
    fit, times = model.fit(data.problem), np.flatnonzero(data.used)
    if fit.pace <= 0:
        raise AnalysisError("Size does not rise with age here, so there is no growth to simulate.")
    drivers, normal = [], []
    for name, column in data.covariates.columns.items():
        values = column[data.used]
        amount = is_amount(name, values, data.effects)
        drivers.append(_observed_driver(name, values, times, amount, request.as_published))
        normal.append(np.log(values) if drivers[-1].logged else values)
    with np.errstate(invalid="ignore", divide="ignore"):
        correlation = np.nan_to_num(np.atleast_2d(np.corrcoef(normal)))
    np.fill_diagonal(correlation, 1)
    if method == GLS:
        tested = [Tested(data, j, runner, _RESAMPLES) for j in range(len(data.effects))]
        estimates = [one.answer(corrected=False) for one in tested]
        gains = np.nan_to_num([one.gain for one in estimates])
        left = Cells(data.problem, fit.k, trend=True).noise(data.sizes.counted)
    else:
        estimates, gains = [], fit.gains
        left = least_squares_noise.estimate(fit, data.sizes.counted)
    scenario = Scenario(
        linf=fit.linf,
        a=fit.a,
        k=fit.k,
        youngest=data.problem.frame.youngest,
        first_age=request.first_age,
        aged=data.problem.weights,
        counted=data.sizes.counted,
        noise=left,
        drivers=drivers,
        correlation=correlation,
        effects=data.effects,
        coefficients=gains / fit.pace / data.scale,
        as_published=request.as_published,
    )
    made = [*data.checks, *checks.data_checks(data, fit)]
    unit, cube_root = data.sizes.unit, data.sizes.cube_root
    return Setup(
        scenario, data.scale, method, unit, cube_root, made, data.inputs, fit.rss, estimates
    )


def _observed_driver(
    name: str, values: np.ndarray, times: np.ndarray, amount: bool, as_published: bool
) -> Driver:
    if is_line(values, times):
        slope, start = np.polyfit(times, values, 1)
        return Driver(name, start, 0.0, slope=slope)
    logged, count = amount and not as_published, len(times)
    normal = np.log(values) if logged else values
    phi = surrogates.persistence(normal, times) if np.ptp(values) and not as_published else 0.0
    # A short, persistent series shows less than its full spread:
    # expected variance about its mean = full variance x (1 - mean correlation of all pairs).
    widening = math.sqrt(count / (count - np.sum(phi ** abs(times - times[:, None])) / count))
    scores = ndtri((np.arange(count) + 0.5) / count) / widening
    return Driver(
        name,
        normal.mean(),
        widening * normal.std(),
        phi,
        logged,
        FLOOR * values.mean() if amount else None,
        observed=(scores, np.sort(values)) if logged else None,
    )


def with_noise(scenario: Scenario, given: Any) -> Scenario:
    """The scenario with each source named in ``--noise`` replaced."""
    stated: dict[str, Any] = named_numbers("--noise", given, [*_SOURCES, "autocorrelation"], 0)
    if "autocorrelation" in stated:
        phi = options.real("--noise autocorrelation", stated.pop("autocorrelation"), 0, 0.99)
        stated["persistence"] = (phi, phi, phi)
    return replace(scenario, noise=replace(scenario.noise, **stated))


def matching(scenario: Scenario, rss: float, runner: Runner) -> Scenario:
    """The scenario with the added error that makes the mean residual sum of squares ``rss``."""

    def at(cell: float) -> Scenario:
        return replace(scenario, noise=replace(scenario.noise, cell=cell))

    def excess(cell: float) -> float:
        return float(np.nanmean(simulated_residuals(at(cell), runner.rng("matching"), 1000))) - rss

    if (least := excess(0.0)) > 0:
        raise InputError(
            f"--match-rss {number(rss)} cannot be reached: the other errors already give a mean "
            f"residual of {number(rss + least)}. Lower them with --noise, or raise it."
        )
    most = math.sqrt(rss / scenario.aged.sum())
    while excess(most) < 0:
        most *= 2
    return at(brentq(excess, 0, most, rtol=1e-4))
