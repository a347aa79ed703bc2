"""Shelton, Fahrig & Millar's six designs, on simulated stand-ins for their covariates."""

from dataclasses import dataclass, replace

import numpy as np

from yearclass.engine.runner import Batch
from yearclass.growth.noise import Noise
from yearclass.growth.power.scenario import Driver, Scenario
from yearclass.growth.power.trial import residuals
from yearclass.stock.effects import parse_all

_STANDARD_CVS, _ACCURATE_CVS = (0.3, 0.4, 0.3), (0.2, 0.2, 0.2)

# Each design: years, fish a cell, the CVs of cod, capelin and temperature, added error in cm.
DESIGNS = {
    "standard": (12, 60, _STANDARD_CVS, 2.2),
    "accurate": (12, 60, _ACCURATE_CVS, 2.2),
    "accurate, intense": (12, 300, _ACCURATE_CVS, 2.2),
    "long": (28, 60, _STANDARD_CVS, 2.2),
    "long, accurate, intense": (28, 300, _ACCURATE_CVS, 2.2),
    "no added error": (12, 60, _STANDARD_CVS, 0.0),
}


def scenario(design: str) -> Scenario:
    """One of their designs, with their parameters and our stand-in covariates."""
    years, aged, (cod_cv, capelin_cv, temperature_cv), added = DESIGNS[design]
    drivers = [
        Driver("cod", 1, 0.3, floor=0.2, cv=cod_cv),
        Driver("capelin", 25, 15, floor=0.5, cv=capelin_cv),
        Driver("temperature", 0, 0.35, cv=temperature_cv),
    ]
    return Scenario(
        linf=102.939,
        a=0.896,
        k=0.115,
        youngest=1,
        first_age=3,
        aged=np.full((years, 12), float(aged)),
        counted=True,
        noise=Noise(fish=0.1, cell=added),
        drivers=drivers,
        correlation=np.eye(3),
        effects=parse_all(["temperature", "capelin/cod"]),
        coefficients=np.array([0.476, 0.002]),
        as_published=True,
    )


@dataclass(frozen=True)
class Run:
    """The residual with capelin/cod in the model, and the share that it explains."""

    scenario: Scenario
    random_capelin: bool

    def __call__(self, batch: Batch) -> np.ndarray:
        sample = self.scenario.simulate(batch.rng, batch.size)
        if self.random_capelin:  # Another data set's capelin is an independent draw.
            other = np.roll(sample.columns["capelin"], 1, axis=0)
            sample = replace(sample, columns=sample.columns | {"capelin": other})
        temperature, food = range(len(self.scenario.effects))
        full = residuals(self.scenario, sample, [temperature, food])
        without = residuals(self.scenario, sample, [temperature])
        return np.column_stack([full, 1 - full / without])
