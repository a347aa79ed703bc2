"""The levers of a growth survey, and a power question for each effect."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from yearclass import limits, options
from yearclass.errors import InputError
from yearclass.growth.comparison import GLS
from yearclass.growth.power.gls_trial import GlsTrial
from yearclass.growth.power.scenario import Scenario
from yearclass.growth.power.setup import Setup
from yearclass.growth.power.trial import Trial
from yearclass.growth.units import reference_age
from yearclass.power.question import (
    CV_RANGE,
    Design,
    Lever,
    Numbers,
    Question,
    bounded,
    counts,
    effect_sizes,
    named_numbers,
    survey_cost,
)
from yearclass.words import number, percent

_LARGEST_EFFECT, _MOST_YEARS = 50.0, 100


@dataclass(frozen=True)
class Survey:
    """The levers other than the effect's size.

    ``cvs`` gives each covariate's CV as a fixed part plus a multiple of the ``covariate_cv`` lever.
    """

    years: Lever
    others: Sequence[Lever]
    cvs: Mapping[str, tuple[float, float]]

    @classmethod
    def of(
        cls,
        scenario: Scenario,
        length: Numbers,
        fish: Numbers,
        covariate_cv: Numbers | Mapping[str, float],
    ) -> "Survey":
        """From the values of ``--years``, ``--aged`` and ``--covariate-cv``."""
        fewest = len(scenario.effects) + 5
        most = min(limits.GROWTH_YEARS, limits.GROWTH_CELLS // scenario.frame.ages)
        years = counts("--years", length, min(fewest, max(scenario.years, 5)), most)
        years = years or [scenario.years, min(2 * scenario.years, most)]
        bounds = min(fewest, *years), _MOST_YEARS
        others = []
        aged = bounded("--aged", fish, 1, 1e6)
        if scenario.counted:
            aged = aged or [scenario.mean_aged]
            others.append(Lever("aged", aged, "{} fish aged per age and year", 2, (5, 1000)))
        elif aged:
            raise InputError("--aged needs the numbers aged in the data. Add a column named n.")
        lever, cvs = _covariate_error(covariate_cv, [d.name for d in scenario.drivers])
        return cls(Lever("years", years, "{} years", 2, bounds, True), [*others, lever], cvs)

    @property
    def standing(self) -> Design:
        return {lever.name: lever.values[0] for lever in (self.years, *self.others)}

    @property
    def noisiest(self) -> Design:
        """The design as it stands, but with the most covariate error that was asked for."""
        return self.standing | {one.name: max(one.values) for one in self.others if one.shrinks}

    def apply(self, scenario: Scenario, design: Design) -> Scenario:
        """The scenario under one design."""
        more = design["aged"] / scenario.mean_aged if scenario.counted else 1.0
        cvs = {
            name: fixed + multiple * design["covariate_cv"]
            for name, (fixed, multiple) in self.cvs.items()
        }
        drivers = [replace(driver, cv=cvs[driver.name]) for driver in scenario.drivers]
        changed = replace(scenario, aged=more * scenario.aged, drivers=drivers)
        return changed.lasting(int(design["years"]))


def _covariate_error(given: Any, names: list[str]) -> tuple[Lever, dict[str, tuple[float, float]]]:
    """Plain numbers are a grid for every covariate that ``NAME=CV`` does not fix."""
    texts = [] if isinstance(given, Mapping) else options.several(given)
    named = given if isinstance(given, Mapping) else [cv for cv in texts if "=" in str(cv)]
    fixed = named_numbers("--covariate-cv", named, names, 0)
    shared = bounded("--covariate-cv", [cv for cv in texts if "=" not in str(cv)], 0, 10)
    largest = options.real("--covariate-cv", max(fixed.values(), default=0), 0, 10)
    if shared and len(fixed) == len(names):
        raise InputError("--covariate-cv names every covariate, so its grid has none to vary.")
    if largest and not shared:  # The lever is the largest named CV; the rest keep in proportion.
        lever = Lever(
            "covariate_cv", [largest], "covariate CVs up to {}", 0.5, CV_RANGE, shrinks=True
        )
        return lever, {name: (0.0, fixed.get(name, 0) / largest) for name in names}
    lever = Lever(
        "covariate_cv", shared or [0.0], "a covariate CV of {}", 0.5, CV_RANGE, shrinks=True
    )
    return lever, {name: (fixed[name], 0.0) if name in fixed else (0.0, 1.0) for name in names}


def question(setup: Setup, survey: Survey, tested: int, sizes: Any, resamples: int) -> Question:
    """The question for one effect, the others staying as fitted or stated."""
    scenario = setup.scenario
    name = scenario.effects[tested].text
    fitted = (
        100 * abs(scenario.coefficients[tested]) * setup.scale[tested] if setup.inputs else None
    )
    values = effect_sizes(sizes, fitted, _LARGEST_EFFECT)

    def task(design: Design, alphas: np.ndarray) -> Trial | GlsTrial:
        coefficients = scenario.coefficients.copy()
        size = design["effect_size"] / 100 / setup.scale[tested]
        coefficients[tested] = math.copysign(size, coefficients[tested])
        changed = survey.apply(replace(scenario, coefficients=coefficients), design)
        return (GlsTrial.of if setup.method == GLS else Trial)(changed, tested, resamples, alphas)

    def price(design: Design, costs: Mapping[str, float]) -> float:
        fish = design.get("aged", 0) * int(scenario.aged.any(axis=0).sum())
        measuring = survey_cost(costs.get("covariate", 0), design["covariate_cv"])
        return design["years"] * (costs.get("year", 0) + costs.get("fish", 0) * fish + measuring)

    phrase = "{}% of the asymptote per standard deviation"
    return Question(
        name=name,
        subject=f"an effect of {name}",
        effect=Lever("effect_size", values, phrase, bounds=(0.01, _LARGEST_EFFECT)),
        length=survey.years,
        others=survey.others,
        task=task,
        price=price,
        reason="A simulated effect was not defined, or too few fish or years were sampled. "
        "Raise --aged or --years, or lower the covariates' spread or error.",
        gloss=partial(_in_natural_units, setup, tested),
    )


def _in_natural_units(setup: Setup, tested: int, size: float) -> str:
    s = setup.scenario
    ages = s.youngest + np.arange(s.frame.ages)
    age = reference_age(ages[ages >= s.first_age])
    change, usual = size / 100 * s.pace, s.curve[age - s.youngest]
    if setup.cube_root:
        change, usual = 3 * usual**2 * change, usual**3
    amount = f"{number(change, 2)} {setup.unit}" if setup.unit else percent(change / usual)
    return (
        f"{amount} in {'weight' if setup.cube_root else 'size'} at age {age} after one year "
        f"with {s.effects[tested].text} higher by {number(setup.scale[tested], 2)}"
    )
