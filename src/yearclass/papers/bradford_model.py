"""Bradford's sixteen models, and his Table 3 of their variances."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from yearclass.papers.comparison import RESTATED, ROUNDING, Item, independent
from yearclass.recruitment import published, sampling
from yearclass.recruitment.predictability.model import Model
from yearclass.recruitment.predictability.variances import LifeCycle, Rule

YEARS, TRIALS, DENSITY_DEPENDENCE = 10, 1000, 0.3
RATE_ROUNDING = 0.0005
"""Half of the last digit of the daily mortalities in his Table 1."""
GREATEST_R2 = 0.57
"""Of young larvae, in any of the sixteen cases."""

VERSIONS = {
    "DI": (False, 0.0),
    "DI-COV": (True, 0.0),
    "DD": (False, DENSITY_DEPENDENCE),
    "DD-COV": (True, DENSITY_DEPENDENCE),
}
"""Whether the stages are linked, and the density dependence."""
POINTS = ("eggs", "first-feeding larvae", "young larvae", "metamorphs")
"""When abundance is sampled before recruitment, in the order of a model's abundances."""
YOUNG_LARVAE, METAMORPHS = POINTS.index("young larvae"), POINTS.index("metamorphs")
EARLY, LATE = "early-larval mortality", "late-larval mortality"


class Variances(NamedTuple):
    """Of the juvenile mortality that density does not set, and of log recruitment."""

    juvenile: float
    recruits: float


VARIANCES = {"juvenile": "V(Mj)", "recruits": "V(Nr)"}
"""His names for those two."""
TABLE_3 = {
    species: {version: Variances(*pair) for version, pair in zip(VERSIONS, row, strict=True)}
    for species, row in {
        "cod": ((0.45, 1.49), (0.45, 2.04), (0.35, 0.87), (0.34, 1.15)),
        "herring": ((0.91, 1.49), (0.91, 2.08), (0.85, 1.14), (0.92, 1.59)),
        "anchovy": ((0.58, 2.54), (0.58, 3.91), (0.40, 1.36), (0.45, 2.16)),
        "plaice": ((0.22, 1.64), (0.22, 2.46), (0.09, 0.79), (0.09, 1.04)),
    }.items()
}

# His Monte Carlo error is taken as that of a median of his trials, which is above that of a mean.
# This is the standard error of a median of TRIALS normal values, in their standard deviations.
_MEDIAN_ERROR = float(np.sqrt(np.pi / 2 / TRIALS))
# Two standard errors of a variance, as a share of it. One trial's has an sd of sqrt(2 / (n - 1)).
_VARIANCE_ERROR = 2 * _MEDIAN_ERROR * float(np.sqrt(2 / (YEARS - 1)))


def r2_error(r2: float) -> float:
    """Two standard errors of one of his R^2.

    That of one trial has an sd of 2 r (1 - r^2) / sqrt(n - 3), for n years.
    """
    one_trial = 2 * np.sqrt(r2) * (1 - r2) / np.sqrt(YEARS - 3)
    return float(2 * _MEDIAN_ERROR * one_trial)


def cycle(species: str, version: str) -> LifeCycle:
    """One of his sixteen cases."""
    linked, strength = VERSIONS[version]
    return LifeCycle.of(species, Rule.bradford(), linked=linked, density_dependence=strength)


def feasible(model: Model) -> Model:
    """The model, with its density dependence cut to the strongest that can exist."""
    most = model.largest_density_dependence * (1 - 1e-9)
    return replace(model, density_dependence=min(model.density_dependence, most))


def variances(model: Model) -> Variances:
    """What his Table 3 gives of a model."""
    return Variances(float(model.independent_sd**2), float(model.sd_abundance[-1] ** 2))


def table_2() -> pd.DataFrame:
    """The variances of log recruitment that he compiled, beside those of each model."""
    rows = []
    for species, one in published.SPECIES.items():
        row = {"species": species, "egg_variance": one.egg_variance}
        row["observed"] = one.recruitment_variance
        for version in VERSIONS:
            column = version.lower().replace("-", "_")
            row[column] = variances(cycle(species, version).model()).recruits
        rows.append(row)
    return pd.DataFrame(rows)


def cases() -> pd.DataFrame:
    """Each predictor's R^2 in each case, with density dependence cut to what is feasible."""
    blocks = []
    for species in published.SPECIES:
        for version in VERSIONS:
            life = cycle(species, version)
            model = feasible(life.model())
            _, early, late, _ = model.r_mortality
            surveyed = replace(model, survey_cv=0.5)
            block = {
                "species": species,
                "version": version,
                "density_dependence": model.density_dependence,
                "predictor": [*POINTS, EARLY, LATE],
                "day": [0, *life.days.cumsum()[:-1], np.nan, np.nan],
                "r2": np.square([*model.r_abundance[:-1], early, late]),
                "r2_survey_cv_50": np.square([*surveyed.r_abundance[:-1], np.nan, np.nan]),
            }
            blocks.append(pd.DataFrame(block))
    table = pd.concat(blocks, ignore_index=True)
    return table.assign(median_sample_r2=sampling.r2_quantile(0.5, table.r2**0.5, YEARS))


def table_3() -> Iterator[Item]:
    """The variances of juvenile mortality and of log recruitment."""
    for species in TABLE_3:
        for version in VERSIONS:
            juvenile = _cell(species, version, "juvenile")
            # Links alone leave V(Mj) as it is, so that column repeats the first.
            yield replace(juvenile, kind=RESTATED) if version == "DI-COV" else juvenile
            yield _cell(species, version, "recruits")


def _cell(species: str, version: str, which: str) -> Item:
    life = cycle(species, version)
    printed = getattr(TABLE_3[species][version], which)
    # Without density dependence, V(Mj) comes straight from his line.
    simulated = which == "recruits" or life.density_dependence > 0
    tolerance = ROUNDING + (_VARIANCE_ERROR * printed if simulated else 0)
    note = _inconsistency(species, life) or _rounding(life, which, printed, tolerance)
    if species == "plaice":
        note += " See the table bradford_plaice."
    return independent(
        f"Table 3, {species} {version}: {VARIANCES[which]}",
        printed,
        getattr(variances(life.model()), which),
        tolerance,
        note,
    )


def _inconsistency(species: str, life: LifeCycle) -> str:
    """Why a case with density dependence cannot match his, if that is so."""
    model, strength = life.model(), life.density_dependence
    if np.isnan(model.independent_sd):
        return (
            f"Infeasible: the printed inputs give a juvenile variance of "
            f"{model.variances[-1]:.2f}, too small for a density dependence of {strength}. The "
            f"limit is {model.largest_density_dependence:.4f}."
        )
    if strength and life.links.any() and not life.links[-1]:
        # His formula: V(Mj) = V(total) - A^2 V(Nm), where V(Nm) = V(Nr) - V(total) at A = 0.
        row = TABLE_3[species]
        total, recruits = row["DI-COV"]
        return (
            f"His V(Mj) of {row['DD-COV'].juvenile} is close to the {row['DD'].juvenile} of his "
            "unlinked model, but his own formula and DI-COV column give "
            f"{total - strength**2 * (recruits - total):.2f}."
        )
    return ""


def _rounding(life: LifeCycle, which: str, printed: float, tolerance: float) -> str:
    """What the rounding of the juveniles' rate could do. It alone has only one or two figures."""
    ends = []
    for step in (-RATE_ROUNDING, RATE_ROUNDING):
        moved = replace(life, mortality=np.append(life.mortality[:-1], life.mortality[-1] + step))
        ends.append(getattr(variances(feasible(moved.model())), which))
    covered = min(ends) - tolerance <= printed <= max(ends) + tolerance
    return (
        "His inputs are printed rounded: the last digit of the juvenile mortality alone could make "
        f"ours {min(ends):.2f} to {max(ends):.2f}, which "
        f"{'comes within' if covered else 'still lies outside'} the tolerance."
    )
