"""A scenario from stated parameters, before there are data."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from yearclass import limits, options
from yearclass.engine.runner import Runner
from yearclass.errors import InputError
from yearclass.growth import model
from yearclass.growth.covariates import is_amount
from yearclass.growth.data import Request
from yearclass.growth.noise import Noise
from yearclass.growth.power.scenario import Driver, Scenario
from yearclass.growth.power.setup import FLOOR, Setup
from yearclass.power.question import Named, Numbers, named_numbers
from yearclass.stock.effects import Effect, parse_all
from yearclass.words import listing, suggestion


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
    for name in stated:
        if name not in names:
            raise InputError(f"--covariate {name!r} is in no --effect. {suggestion(name, names)}")
    youngest, oldest = (
        options.whole("--ages", age, 0, limits.AGE_SPAN)
        for age in options.age_range("--ages", request.ages)
    )
    if oldest < max(youngest + 2, request.first_age):
        raise InputError("--ages must hold at least 3 ages, and reach --first-age. Widen it.")
    scenario = Scenario(
        linf=options.real("--parameter linf", parameters["linf"], 0, 1e9, strict=True),
        a=options.real("--parameter a", parameters.get("a", 1.0), 0, 100, strict=True),
        k=options.real("--parameter k", parameters["k"], *model.K_BOUNDS),
        youngest=youngest,
        first_age=request.first_age,
        aged=np.ones((1, oldest - youngest + 1)),
        counted=True,
        noise=Noise(fish=0.1),
        drivers=[_stated_driver(n, stated[n], effects, request.as_published) for n in names],
        correlation=np.eye(len(names)),
        effects=effects,
        coefficients=np.array([parameters.get(effect.text, 0.0) for effect in effects]),
        as_published=request.as_published,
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
    mean, sd, phi = numbers if len(numbers) == 3 else [*numbers, 0]
    sd = options.real(f"The SD of {flag}", sd, 0, 1e50, strict=True)
    phi = options.real(f"The autocorrelation of {flag}", phi, -1, 1, strict=True)
    if not is_amount(name, np.array([mean]), effects):
        return Driver(name, mean, sd, phi)
    if as_published:
        return Driver(name, mean, sd, phi, floor=FLOOR * mean)
    variance = math.log1p(min(sd / mean, 1e6) ** 2)
    log_mean = math.log(mean) - variance / 2
    return Driver(name, log_mean, math.sqrt(variance), phi, logged=True, floor=0.0)
