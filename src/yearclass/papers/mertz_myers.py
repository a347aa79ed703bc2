"""Mertz & Myers (1995): every table and quoted figure, computed afresh."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from yearclass.engine.runner import Runner
from yearclass.papers import mertz_myers_tables
from yearclass.papers.comparison import (
    IDENTITY,
    INDEPENDENT,
    LOOSE,
    RESTATED,
    ROUNDING,
    Item,
    Reproduction,
    claim,
    independent,
)
from yearclass.papers.mertz_myers_tables import COD_DENSITY_DEPENDENCE, model_of
from yearclass.recruitment import published
from yearclass.recruitment.predictability import tables
from yearclass.recruitment.predictability.figures import draw_scales
from yearclass.recruitment.predictability.model import Model, raw_both, raw_recruitment
from yearclass.recruitment.predictability.variances import Rule, error_variance
from yearclass.recruitment.published import MORTALITY_CV
from yearclass.report.layout import Chart
from yearclass.result import Record

CAPTIONS = {
    "mertz_myers_cod": "Cod with density dependence of 0.5, as in Mertz & Myers' Table 2. 95% of "
    "sample R² from 10 years would lie from r2_low to r2_high.",
    "mertz_myers_cod_raw_scale": "The same correlations with recruitment itself, as in their "
    "Table 3.",
}

_LOG_MT = 0.776
"""The intercept of their Figure 1, ln M against ln T, whose slope is -1."""

# The measurement error, the mortality, and the share of its variance that they give as true. Any
# correction that is large enough gives a share of 0, and "about one-half" is said of a whole range
# of mortalities, 0.01 to 0.1, whose middle we take.
_TRUE_SHARES = (
    (0.3, 1e-4, 0.0, LOOSE),
    (0.3, 0.4, 0.7, INDEPENDENT),
    (0.3, 10**-1.5, 0.5, LOOSE),
    (0.5, 1e-4, 0.0, LOOSE),
    (0.5, 0.4, 0.2, INDEPENDENT),
    (0.5, 0.1, 0.0, LOOSE),
)


def reproduction(runner: Runner) -> Reproduction:
    """Their three tables and quoted figures, beside ours. Nothing here is simulated."""
    cod = model_of("cod", density_dependence=COD_DENSITY_DEPENDENCE)
    tabled = list(mertz_myers_tables.items())
    days = np.array(published.SPECIES["cod"].days)
    return Reproduction(
        items=[*tabled, *_measurement_error(), *_quoted(cod), *_statements(cod)],
        finding=(
            "The largest difference in their Tables 1-3 is "
            f"{max(abs(item.computed - item.published) for item in tabled):.3f}. The data of their "
            "three figures were not printed, so those cannot be redrawn."
        ),
        methods=(
            f"{published.MERTZ_MYERS}: their model was solved exactly from Bradford's Table 1, "
            "with a CV of 0.2 for mortality and no variance in egg production. Their eq. 8 was "
            "summed to stage i, and their eq. 12 read as r = -sd(C) / sd(ln R). Tolerances are "
            "half of the last digit or fraction given. Their tables appear to be worked from "
            "standard deviations rounded to two decimals, so those cells are also allowed what "
            "that rounding can do, up to 0.015 in all."
        ),
        tables={
            "mertz_myers_cod": tables.stages(published.STAGES, days, cod, 10),
            "mertz_myers_cod_raw_scale": tables.raw_scale(published.STAGES, cod),
        },
    )


def charts(record: Record) -> list[Chart]:
    """Their Table 3 as a figure."""
    stages, raw = (record.tables[f"mertz_myers_cod{end}"][1:] for end in ("", "_raw_scale"))
    caption = (
        "After Mertz & Myers' Table 3. R² for cod with density dependence of 0.5, on the log scale "
        "and for numbers of recruits."
    )
    return [Chart("mertz_myers_table_3", caption, partial(draw_scales, stages, raw), (7.0, 3.4))]


def _measurement_error() -> Iterator[Item]:
    factor, period = np.exp(published.INTERCEPT), np.exp(_LOG_MT)
    halved = float(error_variance(1, 1, 10) / error_variance(1, 1, 2))
    larger = [
        model_of(name, Rule.corrected(0)).sd_abundance[-1] / model_of(name).sd_abundance[-1]
        for name in published.SPECIES
    ]
    shares = [
        (f"Eq. 25: true share of variance, error {error}, M {m:.2g}", share, ours, 0.05, kind)
        for error, m, share, kind in _TRUE_SHARES
        for ours in [_true_share(error, m)]
    ]
    for text, printed, ours, tolerance, kind in (
        ("Eq. 1: factor", 0.15, factor, ROUNDING, RESTATED),
        ("Eq. 1: exponent", 2.2, published.SLOPE, 0.05, RESTATED),
        ("CV of abundance for an error of 0.3", 0.3, np.sqrt(np.expm1(0.3**2)), 0.05, RESTATED),
        ("Eq. 4: error variance of 10 samples over that of 2", 0.5, halved, 0.05, INDEPENDENT),
        ("Eq. 24: M times T", 2.17, period, ROUNDING, RESTATED),
        ("Eq. 25: factor of the error variance", 0.42, 2 / period**2, ROUNDING, RESTATED),
        *shares,
        ("Eq. 26: CV if a quarter of the variance is true", 0.2, factor**0.5 / 2, 0.05, RESTATED),
        ("Eq. 27: its CV over Bradford's", 0.5, MORTALITY_CV / factor**0.5, 0.05, RESTATED),
        ("sd of log recruitment by eq. 1 over that by eq. 27", 1.5, np.mean(larger), 0.25, LOOSE),
    ):
        yield Item(text, printed, float(ours), tolerance, kind=kind)


def _true_share(error: float, mortality: float) -> float:
    """The share of the estimated variance of mortality that is not measurement error."""
    rule, rate = Rule.corrected(error), np.array(mortality)
    return max(float(1 - rule.error(rate) / rule.observed(rate)), 0.0)


def _quoted(cod: Model) -> Iterator[Item]:
    ratio = float(raw_recruitment(1, 1))
    # Juvenile mortality is A ln N + J, and J is independent of N, the late larvae.
    by_density = 1 - cod.independent_sd**2 / cod.variances[-1]
    for text, printed, ours in (
        ("Cod with density dependence: sd of log recruitment", 0.58, cod.sd_abundance[-1]),
        ("Cod: share of juvenile mortality's variance set by density", 0.36, by_density),
        ("Eq. 21: r'/r at an sd of 0.5", 0.94, raw_recruitment(1, 0.5)),
        ("Eq. 21: r'/r at an sd of 1", 0.76, ratio),
        ("Eq. 22: r' for r 0.5, recruitment sd 1", 0.38, raw_recruitment(0.5, 1)),
        ("Eq. 23: r'' for r 0.5, recruitment sd 1, abundance sd 2", 0.18, raw_both(0.5, 1, 2)),
        ("Eq. 22: r' for r 0.5, recruitment sd 2", 0.14, raw_recruitment(0.5, 2)),
    ):
        yield independent(text, printed, float(ours), ROUNDING)
    # Eq. 23 is symmetric in the two sds, so this repeats their other example.
    text = "Eq. 23: r'' for r 0.5, recruitment sd 2, abundance sd 1"
    yield Item(text, 0.18, float(raw_both(0.5, 2, 1)), ROUNDING, kind=RESTATED)
    text = "Raw R^2 for a log R^2 of 0.8, sd"
    yield independent(f"{text} 1.5", 0.21, 0.8 * float(raw_recruitment(1, 1.5)) ** 2, ROUNDING)
    rounded = f"Squaring their rounded ratio of 0.76 gives {0.8 * round(ratio, 2) ** 2:.3f}."
    yield independent(f"{text} 1", 0.46, 0.8 * ratio**2, ROUNDING, rounded)
    text = "Cod: r of juvenile mortality with late-larval abundance"
    yield Item(text, 0.6, float(np.sqrt(by_density)), 0.05, kind=RESTATED)


def _statements(cod: Model) -> list[Item]:
    doubled = model_of("cod", Rule.mertz_myers(2 * MORTALITY_CV), COD_DENSITY_DEPENDENCE)
    shift = round(float(np.abs(doubled.r_abundance - cod.r_abundance).max()), 12)
    models = [model_of(name) for name in published.SPECIES]
    best = max(model.r_abundance[:-1].max() ** 2 for model in models)
    strong = np.mean([np.abs(model.r_mortality) > 0.7 for model in models])
    limit = replace(cod, density_dependence=cod.largest_density_dependence * (1 - 1e-9))
    rising, slight = limit.r_mortality[-1], float(raw_recruitment(1, 0.4))
    return [
        claim(
            "Juvenile mortality set by density alone rises with recruitment",
            rising > 0,
            rising,
            kind=IDENTITY,
        ),
        claim("At an sd of 0.4, r' is nearly (over 95% of) r", slight > 0.95, slight),
        claim("Mortality's |r| seldom (under a quarter) passes 0.7", strong < 0.25, strong),
        claim(
            "The CV of mortality changes no correlation on the log scale",
            shift == 0,
            shift,
            kind=IDENTITY,
        ),
        claim(
            "No stage before the juveniles reaches R^2 of 0.8",
            best < published.USEFUL,
            best,
            "It is for plaice at the end of the late larval stage, where their own Table 1 has "
            "r = 0.92: the text overlooks it.",
        ),
    ]
