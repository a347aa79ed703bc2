"""Mertz & Myers (1995): every table and quoted figure, computed afresh."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from yearclass.engine.runner import Runner
from yearclass.papers.claims import claim, explained
from yearclass.papers.comparison import Item, Reproduction
from yearclass.recruitment import published
from yearclass.recruitment.predictability import tables
from yearclass.recruitment.predictability.figures import draw_scales
from yearclass.recruitment.predictability.model import Model, raw_both, raw_recruitment
from yearclass.recruitment.predictability.variances import LifeCycle, Rule, error_variance
from yearclass.report.layout import Chart
from yearclass.result import Record

CAPTIONS = {
    "mertz_myers_cod": "Cod with density dependence of 0.5, as in Mertz & Myers' Table 2. 95% of "
    "sample R² from 10 years would lie from r2_low to r2_high.",
    "mertz_myers_cod_raw_scale": "The same correlations with recruitment itself, as in their "
    "Table 3.",
}

TABLE_TOLERANCE = 0.015
_COD_DENSITY_DEPENDENCE = 0.5
_LOG_MT = 0.776
"""The intercept of their Figure 1, ln M against ln T, whose slope is -1."""

# For each species: sd of mortality, sd of log abundance, |r| of mortality, r of abundance.
TABLE_1 = {
    "cod": (
        (0.22, 0.32, 0.58, 0.58), (0.22, 0.39, 0.70, 0.91),
        (0.24, 0.35, 0.64, 0.64), (0.24, 0.43, 0.77, 1.0),
    ),
    "herring": (
        (0.21, 0.16, 0.48, 0.79), (0.21, 0.26, 0.55, 0.96),
        (0.22, 0.17, 0.49, 0.82), (0.22, 0.28, 0.57, 1.0),
    ),
    "anchovy": (
        (0.35, 0.32, 0.79, 0.65), (0.35, 0.47, 0.92, 1.13),
        (0.31, 0.28, 0.70, 0.57), (0.31, 0.42, 0.82, 1.0),
    ),
    "plaice": (
        (0.52, 0.21, 0.70, 0.39), (0.52, 0.56, 0.90, 0.97),
        (0.53, 0.22, 0.72, 0.40), (0.53, 0.57, 0.92, 1.0),
    ),
}  # fmt: skip
# Cod with density dependence. The rows that repeat an earlier table are given once.
TABLE_2 = ((0.19, 0.28, 0.50, 0.28), (0.19, 0.33, 0.60, 1.0))
TABLE_3 = ((0.17, 0.26, 0.46, 0.26), (0.17, 0.30, 0.55, 0.92), (0.17, 0.30, 0.55, 1.0))


def reproduction(runner: Runner) -> Reproduction:
    """Their three tables and quoted figures, beside ours. Nothing here is simulated."""
    cod = _model("cod", density_dependence=_COD_DENSITY_DEPENDENCE)
    tabled = _tables(cod)
    days = np.array(published.SPECIES["cod"].days)
    return Reproduction(
        items=[*tabled, *_measurement_error(), *_quoted(cod)],
        finding=(
            "The largest difference in their Tables 1-3 is "
            f"{max(abs(item.computed - item.published) for item in tabled):.3f}. The data of their "
            "three figures were not printed, so those cannot be redrawn."
        ),
        methods=(
            f"{published.MERTZ_MYERS}: their model was solved exactly from Bradford's Table 1, "
            "with a CV of 0.2 for mortality and no variance in egg production. Their eq. 8 was "
            "summed to stage i, and their eq. 12 read as r = -sd(C) / sd(ln R). The tolerance is "
            f"{TABLE_TOLERANCE} for their tables, and half of the last digit or fraction given for "
            "figures in their text."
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


def _model(species: str, rule: Rule | None = None, density_dependence: float = 0.0) -> Model:
    life = LifeCycle.of(species, rule or Rule.mertz_myers(), density_dependence=density_dependence)
    return replace(life, egg_variance=0.0).model()


def _tables(cod: Model) -> list[Item]:
    made = []
    for species, printed in TABLE_1.items():
        model = _model(species)
        sds = {
            "sd of mortality": model.variances**0.5,
            "sd of log abundance": model.sd_abundance[1:],
        }
        made += _rows(f"Table 1, {species}", printed, (sds | _correlations(model)).items())
    sd = cod.sd_abundance[-1]
    raw = {
        "|r'| of mortality": np.abs(raw_recruitment(cod.r_mortality, sd)),
        "r' of log abundance": raw_recruitment(cod.r_abundance, sd)[1:],
        "r'' of abundance": raw_both(cod.r_abundance, sd, cod.sd_index)[1:],
    }
    made += _rows("Table 2, cod with density dependence", TABLE_2, _correlations(cod).items())
    return made + _rows("Table 3, cod on the raw scale", TABLE_3, raw.items())


def _correlations(model: Model) -> dict[str, np.ndarray]:
    return {"|r| of mortality": np.abs(model.r_mortality), "r of abundance": model.r_abundance[1:]}


def _rows(
    title: str, printed: Sequence[Sequence[float]], ours: Iterable[tuple[str, np.ndarray]]
) -> list[Item]:
    return [
        Item(f"{title}: {name}, {stage}", value, float(computed), TABLE_TOLERANCE)
        for row, (name, values) in zip(printed, ours, strict=True)
        for stage, value, computed in zip(published.STAGES, row, values, strict=True)
    ]


def _measurement_error() -> list[Item]:
    def true_share(error: float, mortality: float) -> float:
        rule, rate = Rule.corrected(error), np.array(mortality)
        return max(float(1 - rule.error(rate) / rule.observed(rate)), 0.0)

    factor, period = np.exp(published.INTERCEPT), np.exp(_LOG_MT)
    halved = float(error_variance(1, 1, 10) / error_variance(1, 1, 2))
    larger = [
        _model(name, Rule.corrected(0)).sd_abundance[-1] / _model(name).sd_abundance[-1]
        for name in published.SPECIES
    ]
    return [
        Item("Eq. 1: factor", 0.15, factor, 0.005),
        Item("Eq. 1: exponent", 2.2, published.SLOPE, 0.05),
        Item("CV of abundance for an error of 0.3", 0.3, np.sqrt(np.expm1(0.3**2)), 0.05),
        Item("Eq. 4: error variance of 10 samples over that of 2", 0.5, halved, 0.05),
        Item("Eq. 24: M times T", 2.17, period, 0.005),
        Item("Eq. 25: factor of the error variance", 0.42, float(error_variance(1, period)), 0.005),
        *(
            Item(f"Eq. 25: true share of variance, error {error}, M {m:.2g}", share, ours, 0.05)
            for error, m, share in (
                (0.3, 1e-4, 0.0),
                (0.3, 0.4, 0.7),
                (0.3, 10**-1.5, 0.5),  # The middle of their range of 0.01 to 0.1.
                (0.5, 1e-4, 0.0),
                (0.5, 0.4, 0.2),
                (0.5, 0.1, 0.0),
            )
            for ours in [true_share(error, m)]
        ),
        Item("Eq. 26: CV if a quarter of the variance is true", 0.2, np.sqrt(factor / 4), 0.05),
        Item("Eq. 27: its CV over Bradford's", 0.5, published.MORTALITY_CV / factor**0.5, 0.05),
        Item("sd of log recruitment by eq. 1 over that by eq. 27", 1.5, np.mean(larger), 0.25),
    ]


def _quoted(cod: Model) -> list[Item]:
    covariance = cod.covariance[np.ix_([3, -1], [3, -1])]  # Late larvae, and juvenile mortality.
    linked = covariance[0, 1] / np.sqrt(covariance[0, 0] * covariance[1, 1])
    doubled = _model("cod", Rule.mertz_myers(0.4), _COD_DENSITY_DEPENDENCE)
    shift = float(np.abs(doubled.r_abundance - cod.r_abundance).max())
    best = max(_model(name).r_abundance[-2] ** 2 for name in published.SPECIES)
    strong = np.mean([np.abs(_model(name).r_mortality) > 0.7 for name in published.SPECIES])
    limit = replace(cod, density_dependence=cod.largest_density_dependence * (1 - 1e-9))
    ratio, slight = (float(raw_recruitment(1, sd)) for sd in (1, 0.4))
    figures = [
        ("Cod with density dependence: sd of log recruitment", 0.58, cod.sd_abundance[-1]),
        ("Cod: share of juvenile mortality's variance set by density", 0.36, linked**2),
        ("Eq. 21: r'/r at an sd of 0.5", 0.94, raw_recruitment(1, 0.5)),
        ("Eq. 21: r'/r at an sd of 1", 0.76, ratio),
        ("Eq. 22: r' for r 0.5, recruitment sd 1", 0.38, raw_recruitment(0.5, 1)),
        ("Eq. 23: r'' for r 0.5, recruitment sd 1, abundance sd 2", 0.18, raw_both(0.5, 1, 2)),
        ("Eq. 22: r' for r 0.5, recruitment sd 2", 0.14, raw_recruitment(0.5, 2)),
        ("Eq. 23: r'' for r 0.5, recruitment sd 2, abundance sd 1", 0.18, raw_both(0.5, 2, 1)),
        ("Raw R^2 for a log R^2 of 0.8, sd 1.5", 0.21, 0.8 * raw_recruitment(1, 1.5) ** 2),
    ]
    items = [Item(text, printed, float(ours), 0.005) for text, printed, ours in figures]
    return [
        *items,
        explained(
            Item("Raw R^2 for a log R^2 of 0.8, sd 1", 0.46, 0.8 * ratio**2, 0.005),
            f"Squaring their rounded ratio of 0.76 gives {0.8 * round(ratio, 2) ** 2:.3f}.",
        ),
        Item("Cod: r of juvenile mortality with late-larval abundance", 0.6, linked, 0.05),
        claim(
            "Juvenile mortality set by density alone rises with recruitment",
            limit.r_mortality[-1] > 0,
            limit.r_mortality[-1],
        ),
        claim("At an sd of 0.4, r' is nearly (over 95% of) r", slight > 0.95, slight),
        claim("Mortality's |r| seldom (under a quarter) passes 0.7", strong < 0.25, strong),
        claim(
            "The CV of mortality changes no correlation on the log scale",
            shift < 1e-12,
            round(shift, 12),
        ),
        claim(
            "No stage before the juveniles reaches R^2 of 0.8",
            best < published.USEFUL,
            best,
            "It is for plaice at the end of the late larval stage, where their own Table 1 has "
            "r = 0.92: the text overlooks it.",
        ),
    ]
