"""Mertz & Myers' Tables 1-3."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import product

import numpy as np

from yearclass.papers.comparison import IDENTITY, INDEPENDENT, RESTATED, ROUNDING, Item
from yearclass.recruitment import published
from yearclass.recruitment.predictability.model import Model, raw_both, raw_recruitment
from yearclass.recruitment.predictability.variances import LifeCycle, Rule

COD_DENSITY_DEPENDENCE = 0.5
_MOST_TOLERANCE = 3 * ROUNDING
"""No cell is allowed more than three roundings: its own, and those of two sds in a ratio."""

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

# The cells that are no independent check, by row and stage. The sd of mortality is only
# 0.2 x M x days. With egg production fixed, abundance after the egg stage is that stage's mortality
# over again. The juveniles' abundance is recruitment itself.
_KINDS = {
    **{("sd of mortality", stage): RESTATED for stage in published.STAGES},
    ("sd of log abundance", "egg"): RESTATED,
    ("r of abundance", "egg"): RESTATED,
    ("r' of log abundance", "egg"): RESTATED,
    ("r of abundance", "juveniles"): IDENTITY,
    ("r'' of abundance", "juveniles"): IDENTITY,
}

Rows = Mapping[str, np.ndarray]
"""The rows of a table by name, each with a value for the end of every stage."""


def model_of(species: str, rule: Rule | None = None, density_dependence: float = 0.0) -> Model:
    """Their model of one of Bradford's species, in which egg production does not vary."""
    life = LifeCycle.of(species, rule or Rule.mertz_myers(), density_dependence=density_dependence)
    return replace(life, egg_variance=0.0).model()


def items() -> Iterator[Item]:
    """Every cell."""
    for species, printed in TABLE_1.items():
        yield from _cells(f"Table 1, {species}", printed, model_of(species), _table_1)
    cod = model_of("cod", density_dependence=COD_DENSITY_DEPENDENCE)
    yield from _cells("Table 2, cod with density dependence", TABLE_2, cod, _correlations)
    yield from _cells("Table 3, cod on the raw scale", TABLE_3, cod, _raw_scale)


def _table_1(model: Model) -> Rows:
    return {
        "sd of mortality": model.variances**0.5,
        "sd of log abundance": model.sd_abundance[1:],
        **_correlations(model),
    }


def _correlations(model: Model) -> Rows:
    return {"|r| of mortality": np.abs(model.r_mortality), "r of abundance": model.r_abundance[1:]}


def _raw_scale(model: Model) -> Rows:
    sd = model.sd_abundance[-1]
    return {
        "|r'| of mortality": np.abs(raw_recruitment(model.r_mortality, sd)),
        "r' of log abundance": raw_recruitment(model.r_abundance, sd)[1:],
        "r'' of abundance": raw_both(model.r_abundance, sd, model.sd_index)[1:],
    }


def _cells(
    title: str, printed: Sequence[Sequence[float]], model: Model, rows_of: Callable[[Model], Rows]
) -> Iterator[Item]:
    """A cell may be off by its own rounding, and by what rounding the sds of mortality can do."""
    sds = np.sqrt(model.variances)
    rounded = [
        rows_of(replace(model, variances=(sds + steps) ** 2))
        for steps in product((-ROUNDING, ROUNDING), repeat=sds.size)
    ]
    for row, (name, ours) in zip(printed, rows_of(model).items(), strict=True):
        carried = np.max([np.abs(rows[name] - ours) for rows in rounded], axis=0)
        tolerances = np.minimum(ROUNDING + carried, _MOST_TOLERANCE)
        for stage, *values in zip(published.STAGES, row, ours, tolerances, strict=True):
            value, computed, tolerance = map(float, values)
            kind = _KINDS.get((name, stage), INDEPENDENT)
            yield Item(f"{title}: {name}, {stage}", value, computed, tolerance, kind=kind)
