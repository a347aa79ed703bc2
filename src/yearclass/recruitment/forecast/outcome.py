"""All that a forecast computed, and whether its surveys have been of use."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from yearclass.recruitment.forecast.hindcast import LEAST_SCORED, Hindcast, rms, share_removed
from yearclass.recruitment.forecast.stock import Forecast, Stock
from yearclass.words import listing

LABELS = {"default": "the default method", "rct3": "RCT3"}
USEFUL_GAIN = 0.25
"""Forecasts that remove less of a mean's squared error than this barely narrow its interval."""
_MOST_LISTED, _MOST_NAMED = 4, 3
_SURE = 0.8
"""The surveys beat a mean if this interval of their gain lies above 0: a one-sided test at 10%."""


@dataclass(frozen=True)
class Outcome:
    """For the answer, the checks and the summary to put into words."""

    stock: Stock
    method: str
    forecasts: Sequence[Forecast]
    hindcast: Hindcast
    shown: bool
    """Whether the hindcast was asked for. It is run for the checks in any case."""
    surveys: pd.DataFrame
    from_survey: bool
    """Whether what is forecast is itself a survey's index, and so is no assessment's estimate."""

    @property
    def listed(self) -> Sequence[Forecast]:
        """The forecasts that the findings give. Of many, they are the first two and the newest."""
        if len(self.forecasts) <= _MOST_LISTED:
            return self.forecasts
        return [*self.forecasts[:2], self.forecasts[-1]]

    @property
    def tried(self) -> int:
        """The hindcasts in which a survey took part."""
        return int(self.hindcast.run(self.method).informed.sum())

    @property
    def like_first(self) -> np.ndarray:
        """Which hindcasts could use the first forecast's surveys; all, if it has none."""
        used = self.forecasts[0].used
        run = self.hindcast.run(self.method, used)
        return run.informed if used.any() else ~np.isnan(run.errors)

    def errors_like_first(self, method: str) -> np.ndarray:
        """A method's errors in those hindcasts, without the surveys that the first forecast lacks.

        Surveys that come later are better, and would flatter a forecast that cannot wait for them.
        """
        return self.hindcast.run(method, self.forecasts[0].used).errors[self.like_first]

    def sources(self, forecast: Forecast) -> str:
        """What a forecast rests on, in a few words."""
        names = self.stock.names[forecast.used]
        if names.size > _MOST_NAMED:
            return f"{names.size} indices"
        return listing(names) or "past recruitment alone"

    def past_mean(self, forecast: Forecast) -> float:
        """The geometric mean of the recruitment before a forecast's year class."""
        return float(np.exp(self.stock.past_logs(self.stock.row(forecast.year_class)).mean()))

    def observed(self, forecast: Forecast) -> float:
        """The recruitment of a forecast's year class, which is known only in a trial."""
        return float(self.stock.observed[self.stock.row(forecast.year_class)])


@dataclass(frozen=True)
class Shortfall:
    """A mean that the surveys are not shown to beat, with both errors in logs."""

    baseline: str
    tried: int
    error: float
    baseline_error: float

    @property
    def gain(self) -> float:
        """The share of the mean's squared error that the surveys removed."""
        return 1 - (self.error / self.baseline_error) ** 2

    @property
    def grave(self) -> bool:
        """Whether the gain is slight as well as uncertain."""
        return self.gain < USEFUL_GAIN


def shortfall(
    hindcast: Hindcast, method: str, allowed: np.ndarray | None = None
) -> Shortfall | None:
    """How the surveys fail to beat a mean, in the hindcasts that used them; None if they beat it.

    Where recruitment drifts, a moving mean beats the historic one with no help from any survey.
    """
    run = hindcast.run(method, allowed)
    if (tried := int(run.informed.sum())) < LEAST_SCORED:
        return None
    errors = run.errors[run.informed]
    baselines = {
        "the historic mean": hindcast.mean_errors[run.informed],
        "a moving mean of past recruitment": hindcast.without_surveys(method).errors[run.informed],
    }
    gains = {name: share_removed(errors, theirs, _SURE) for name, theirs in baselines.items()}
    # A mean that did better is named before one that is merely not shown to do worse.
    failed = [name for name, gain in gains.items() if gain.estimate <= 0]
    failed += sorted((name for name in gains if gains[name].low <= 0), key=gains.__getitem__)
    return Shortfall(failed[0], tried, rms(errors), rms(baselines[failed[0]])) if failed else None
