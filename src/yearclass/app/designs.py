"""The designs of the explorer: their sliders, and the curve that the power functions give."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import TYPE_CHECKING, Any

from yearclass.declare.catalogue import analyses
from yearclass.words import percent

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure

ROUGH, BETTER, REFINED = 40, 200, 1000
"""Simulated data sets for each point of a curve, at each drawing."""
_ROUGH_RESAMPLES = 39
EFFECT = "effect_size"


@dataclass(frozen=True)
class Slider:
    """One argument of a power function, or with ``key`` one of its named values."""

    argument: str
    label: str
    low: float
    high: float
    step: float
    start: float
    key: str = ""

    @property
    def name(self) -> str:
        return "_".join(filter(None, [self.argument, self.key]))


@dataclass(frozen=True)
class Design:
    """A power analysis of a stock that is stated, and not read from a file."""

    title: str
    sliders: Sequence[Slider]
    sizes: Sequence[float]
    """The effect sizes at which its curve is drawn."""
    stock: str
    stated: Mapping[str, Any] = field(default_factory=dict)


DESIGNS = {
    "power survival": Design(
        "A difference in juvenile survival",
        (
            Slider("cohorts", "Years: year classes followed", 6, 50, 1, 20),
            Slider("surveys", "Effort: surveys of each year class", 3, 8, 1, 4),
            Slider("survey_cv", "Survey error (CV)", 0.05, 1, 0.05, 0.3),
            Slider(EFFECT, "Effect: log of the ratio of survival", 0, 2, 0.1, 0.7),
            Slider("noise", "Natural variation: SD of log survival", 0, 1, 0.05, 0.4, "cohort"),
        ),
        (0, 0.3, 0.6, 0.9, 1.2, 1.6, 2),
        "A simulated stock like de Barros & Toresen's herring, in two equal groups of year "
        "classes. An effect of 0.7 means that one group survives twice as well.",
    ),
    "power growth": Design(
        "An effect of prey on growth",
        (
            Slider("years", "Years of data", 10, 50, 1, 25),
            Slider("aged", "Effort: fish aged at each age in a year", 5, 200, 5, 50),
            Slider("covariate_cv", "Survey error of the prey (CV)", 0, 0.45, 0.05, 0.2),
            Slider(EFFECT, "Effect: % of asymptotic length per SD of prey", 0, 10, 0.5, 4),
            Slider("noise", "Natural variation: SD between years (cm)", 0, 3, 0.25, 1, "year"),
        ),
        (0, 1, 2, 3, 4, 6, 8, 10),
        "A simulated stock of ages 1 to 8 that grows towards 100 cm, with k = 0.15. Its prey has "
        "a CV of 0.5, and an autocorrelation of 0.5.",
        {
            "effect": "prey",
            "ages": "1-8",
            "parameter": ["linf=100", "k=0.15"],
            "covariate": "prey=1,0.5,0.5",
            "noise": ["cell=1"],
        },
    ),
    "power stages": Design(
        "A survey that predicts recruitment",
        (
            Slider("years", "Years of data", 6, 60, 1, 20),
            Slider("survey_cv", "Survey error (CV)", 0, 1.5, 0.05, 0.3),
            Slider(EFFECT, "Effect: true correlation with recruitment", 0, 0.95, 0.05, 0.6),
            Slider("autocorrelation", "Runs of good years: autocorrelation", 0, 0.8, 0.05, 0.4),
        ),
        (0, 0.2, 0.4, 0.5, 0.6, 0.7, 0.8, 0.95),
        "A simulated stock whose log abundance has an SD of 1. Sampling effort acts through the "
        "survey's error: four times the hauls roughly halves its CV.",
    ),
}


@dataclass(frozen=True)
class Curve:
    """What the page shows of one design."""

    answer: str
    headline: str
    warnings: Sequence[str]
    picture: bytes
    caption: str
    command: str
    points: Sequence[tuple[float, float]]
    """Each effect size, with its power."""


def warm() -> None:
    """Load the power functions and their kernels, by drawing each design once."""
    for command, design in DESIGNS.items():
        curve(command, {slider.name: slider.start for slider in design.sliders}, ROUGH)


def curve(
    command: str,
    values: Mapping[str, float],
    replicates: int,
    before: Sequence[tuple[float, float]] = (),
) -> Curve:
    """Power against effect size at the sliders' ``values``, over the curve that came ``before``."""
    from yearclass.report import figures
    from yearclass.report.layout import Chart
    from yearclass.result import SERIOUS

    design, analysis, size = DESIGNS[command], analyses()[command], values[EFFECT]
    arguments = dict(design.stated, replicates=replicates)
    for slider in design.sliders:
        value: Any = values[slider.name]
        if slider.key:
            value = [*design.stated.get(slider.argument, []), f"{slider.key}={value:g}"]
        arguments[slider.argument] = value
    arguments[EFFECT] = ",".join(f"{one:g}" for one in sorted({*design.sizes, size}))
    if replicates == ROUGH and "resamples" in analysis.all_options:
        arguments["resamples"] = _ROUGH_RESAMPLES
    result = analysis.load()(**arguments)
    table, settings = result.tables["power"], result.settings
    here = table[table[EFFECT] == size].iloc[0]
    subject = f"An effect of {size:g} is detected" if size else "With no effect, one is claimed"
    caption = (
        f"The share of {replicates:,} simulated data sets in which the test finds the effect, at "
        f"a level of {settings['alpha'][0]:g}. The band is the error of simulation alone."
    )
    label = next(slider.label for slider in design.sliders if slider.argument == EFFECT)
    draw = partial(_draw, table, size, before, settings["target"], label)
    return Curve(
        f"{subject} {percent(here.power)} of the time "
        f"({percent(here.low)} to {percent(here.high)}).",
        result.headline if replicates == REFINED else "",
        [check.message for check in result._failed(SERIOUS)],
        figures.svg(Chart("power", caption, draw, (5.5, 2.9))),
        caption,
        result.command,
        list(zip(table[EFFECT].tolist(), table.power.tolist(), strict=True)),
    )


def _draw(
    table: pd.DataFrame,
    size: float,
    before: Sequence[tuple[float, float]],
    target: float,
    label: str,
    figure: Figure,
) -> None:
    from yearclass.report.layout import BLUE, GREY, RED

    axes, sizes = figure.add_subplot(), table[EFFECT]
    axes.fill_between(sizes, 100 * table.low, 100 * table.high, color=BLUE, alpha=0.15, linewidth=0)
    axes.plot(sizes, 100 * table.power, color=BLUE, label="This design")
    if before:
        earlier = [x for x, _ in before], [100 * power for _, power in before]
        axes.plot(*earlier, color=GREY, linewidth=0.9, linestyle="--", label="The one before")
    axes.axhline(100 * target, color=GREY, linewidth=0.7, linestyle=":", label=percent(target))
    power = 100 * table.power[sizes == size]
    axes.plot([size], power, "o", color=RED, markersize=7, clip_on=False, label="Your effect")
    axes.set(xlabel=label, ylabel="Power (%)", ylim=(0, 102), xlim=(0, sizes.max()))
    figure.legend()
