"""A scenario from the user's data, or from stated parameters."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from scipy.optimize import brentq
from scipy.special import ndtri

from yearclass import limits, options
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
from yearclass.growth.noise import Noise
from yearclass.growth.power.scenario import Driver, Scenario
from yearclass.growth.power.trial import simulated_residuals
from yearclass.io.read import Source
from yearclass.power.question import Named, Numbers, named_numbers
from yearclass.result import Check, Reading
from yearclass.stock.effects import Effect, parse_all
from yearclass.words import listing, number, suggestion

_SOURCES = ("fish", "cell", *noise.SHARED, "drift")
_RESAMPLES = 499
_FLOOR = 0.02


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
        fit.linf,
        fit.a,
        fit.k,
        data.problem.frame.youngest,
        request.first_age,
        data.problem.weights,
        data.sizes.counted,
        left,
        drivers,
        correlation,
        data.effects,
        gains / fit.pace / data.scale,
        request.as_published,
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
    # A short, persistent series shows less than its full spread.
    widening = math.sqrt(count / (count - np.sum(phi ** abs(times - times[:, None])) / count))
    scores = ndtri((np.arange(count) + 0.5) / count) / widening
    return Driver(
        name,
        normal.mean(),
        widening * normal.std(),
        phi,
        logged,
        _FLOOR * values.mean() if amount else None,
        observed=(scores, np.sort(values)) if logged else None,
    )


def from_statement(
    request: Request,
    parameter: Named,
    covariate: Mapping[str, Sequence[float]] | Sequence[str] | None,
    years: Numbers,
    aged: Numbers,
    method: str,
    runner: Runner,
) -> Setup:
    """A scenario from ``--parameter``, ``--covariate`` and ``--ages``, before there are data."""
    stated = options.named_values("--covariate", covariate)
    effects = parse_all(request.effect, list(stated))
    terms = ["linf", "a", "k", *(effect.text for effect in effects)]
    parameters = named_numbers("--parameter", parameter, terms)
    lacking = [f"--parameter {term}=..." for term in ("linf", "k") if term not in parameters]
    design = {"--ages": request.ages, "--years": years, "--aged": aged}
    lacking += [flag for flag, value in design.items() if value is None]
    names = dict.fromkeys(name for effect in effects for name in effect.columns)
    lacking += [f"--covariate {name}=MEAN,SD" for name in names if name not in stated]
    if lacking or request.covariates is not None:
        wanted = f"add {listing(lacking)}" if lacking else "leave out --covariates"
        raise InputError(f"Give a FILE of sizes, or describe the stock without one: {wanted}.")
    for name in stated.keys() - names.keys():
        raise InputError(f"--covariate {name!r} is in no --effect. {suggestion(name, names)}")
    youngest, oldest = (
        options.whole("--ages", age, 0, limits.AGE_SPAN)
        for age in options.age_range("--ages", request.ages)
    )
    if oldest < max(youngest + 2, request.first_age):
        raise InputError("--ages must hold at least 3 ages, and reach --first-age. Widen it.")
    scenario = Scenario(
        options.real("--parameter linf", parameters["linf"], 0, 1e9, strict=True),
        options.real("--parameter a", parameters.get("a", 1.0), 0, 100, strict=True),
        options.real("--parameter k", parameters["k"], *model.K_BOUNDS),
        youngest,
        request.first_age,
        np.ones((1, oldest - youngest + 1)),
        True,
        Noise(fish=0.1),
        [_stated_driver(name, stated[name], effects, request.as_published) for name in names],
        np.eye(len(names)),
        effects,
        np.array([parameters.get(effect.text, 0.0) for effect in effects]),
        request.as_published,
    )
    series = scenario.series(scenario.covariates(runner.rng("spread"), 200_000, 1))[..., 0]
    if not np.isfinite(series).all():
        raise InputError(
            "An effect takes the log of, or divides by, a covariate that is not positive. Give "
            "that --covariate a positive mean."
        )
    return Setup(scenario, series.std(axis=0), method)


def _stated_driver(name: str, value: Any, effects: Sequence[Effect], as_published: bool) -> Driver:
    flag = f"--covariate {name}"
    texts = value.split(",") if isinstance(value, str) else options.several(value)
    numbers = [x for text in texts for x in options.number_list(flag, text)]
    if len(numbers) not in (2, 3):
        raise InputError(f"{flag} is {value!r}. Give MEAN,SD or MEAN,SD,AUTOCORRELATION.")
    mean, sd = numbers[0], options.real(f"The SD of {flag}", numbers[1], 0, 1e50, strict=True)
    phi = options.real(f"The autocorrelation of {flag}", [*numbers, 0][2], -1, 1, strict=True)
    if not is_amount(name, np.array([mean]), effects):
        return Driver(name, mean, sd, phi)
    if as_published:
        return Driver(name, mean, sd, phi, floor=_FLOOR * mean)
    variance = math.log1p(min(sd / mean, 1e6) ** 2)
    return Driver(name, math.log(mean) - variance / 2, math.sqrt(variance), phi, True, 0.0)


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
