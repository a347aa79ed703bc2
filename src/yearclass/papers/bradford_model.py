"""Bradford's sixteen models: his Table 3, and the figures that his text quotes from them."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from yearclass.papers.claims import claim, explained
from yearclass.papers.comparison import Item
from yearclass.recruitment import published, sampling
from yearclass.recruitment.predictability.model import Model
from yearclass.recruitment.predictability.variances import LifeCycle, Rule

YEARS, TRIALS, ROUNDING = 10, 1000, 0.005

VERSIONS = {"DI": (False, 0.0), "DI-COV": (True, 0.0), "DD": (False, 0.3), "DD-COV": (True, 0.3)}
POINTS = ("eggs", "first-feeding larvae", "young larvae", "metamorphs")
EARLY, LATE = "early-larval mortality", "late-larval mortality"

# Var(M_j) and Var(N_r) for each of VERSIONS.
TABLE_3 = {
    "cod": ((0.45, 1.49), (0.45, 2.04), (0.35, 0.87), (0.34, 1.15)),
    "herring": ((0.91, 1.49), (0.91, 2.08), (0.85, 1.14), (0.92, 1.59)),
    "anchovy": ((0.58, 2.54), (0.58, 3.91), (0.40, 1.36), (0.45, 2.16)),
    "plaice": ((0.22, 1.64), (0.22, 2.46), (0.09, 0.79), (0.09, 1.04)),
}

# The standard error of a median of TRIALS normal values, in their standard deviations.
_MEDIAN_ERROR = float(np.sqrt(np.pi / 2 / TRIALS))


def cycle(species: str, version: str) -> LifeCycle:
    """One of his sixteen cases."""
    linked, strength = VERSIONS[version]
    return LifeCycle.of(species, Rule.bradford(), linked=linked, density_dependence=strength)


def table_2() -> pd.DataFrame:
    """The variances of log recruitment that he compiled, beside those of each model."""
    return pd.DataFrame(
        {
            "species": species,
            "egg_variance": one.egg_variance,
            "observed": one.recruitment_variance,
            **{
                version.lower().replace("-", "_"): _variances(cycle(species, version).model())[1]
                for version in VERSIONS
            },
        }
        for species, one in published.SPECIES.items()
    )


def r2_error(r2: float) -> float:
    """Two standard errors of an R^2 that is the median of his trials."""
    return float(2 * 2 * np.sqrt(r2) * (1 - r2) * _MEDIAN_ERROR / np.sqrt(YEARS - 3))


def cases() -> pd.DataFrame:
    """Each predictor's R^2 in each case, with density dependence cut to what is feasible."""
    blocks = []
    for species in published.SPECIES:
        for version in VERSIONS:
            life = cycle(species, version)
            model = _feasible(life.model())
            r = np.append(model.r_abundance[:4], model.r_mortality[1:3])
            block = {
                "species": species,
                "version": version,
                "density_dependence": model.density_dependence,
                "predictor": [*POINTS, EARLY, LATE],
                "day": [0, *life.days.cumsum()[:3], np.nan, np.nan],
                "r2": r**2,
                "r2_survey_cv_50": [
                    *replace(model, survey_cv=0.5).r_abundance[:4] ** 2,
                    *[np.nan] * 2,
                ],
            }
            blocks.append(pd.DataFrame(block))
    table = pd.concat(blocks, ignore_index=True)
    return table.assign(median_sample_r2=sampling.r2_quantile(0.5, table.r2**0.5, YEARS))


def _feasible(model: Model) -> Model:
    most = model.largest_density_dependence * (1 - 1e-9)
    return replace(model, density_dependence=min(model.density_dependence, most))


def table_3() -> list[Item]:
    """The variances of juvenile mortality and of log recruitment."""
    made = []
    for species, row in TABLE_3.items():
        for version, printed in zip(VERSIONS, row, strict=True):
            life = cycle(species, version)
            # A sample variance of YEARS values has a relative sd of sqrt(2 / (YEARS - 1)).
            error = 2 * _MEDIAN_ERROR * np.sqrt(2 / (YEARS - 1))
            errors = (error * (life.density_dependence > 0), error)
            for i, name in enumerate(("V(Mj)", "V(Nr)")):
                ours, tolerance = _variances(life.model())[i], ROUNDING + errors[i] * printed[i]
                item = Item(f"Table 3, {species} {version}: {name}", printed[i], ours, tolerance)
                made.append(explained(item, _table_3_reason(life, i, item, row)))
    return made


def _variances(model: Model) -> tuple[float, float]:
    return float(model.independent_sd**2), float(model.sd_abundance[-1] ** 2)


def _table_3_reason(
    life: LifeCycle, which: int, item: Item, row: Sequence[tuple[float, float]]
) -> str:
    model, strength = life.model(), life.density_dependence
    if np.isnan(item.computed):
        return (
            f"Infeasible: the printed inputs give a juvenile variance of "
            f"{model.variances[-1]:.2f}, too small for a density dependence of {strength}. The "
            f"limit is {model.largest_density_dependence:.4f}."
        )
    if strength and life.links.any() and not life.links[-1]:
        _, (juvenile, recruits), (unlinked, _), (linked, _) = row
        return (
            f"His V(Mj) of {linked} is close to the {unlinked} of his unlinked model, but his own "
            f"formula and DI-COV column give {juvenile - strength**2 * (recruits - juvenile):.2f}."
        )
    # Only the juveniles' rate is printed to one or two figures.
    moved = (life.mortality + np.array([0, 0, 0, step]) for step in (-0.0005, 0.0005))
    ends = [_variances(_feasible(replace(life, mortality=m).model()))[which] for m in moved]
    text = (
        "His inputs are printed rounded: the last digit of the juvenile mortality alone moves "
        f"this from {min(ends):.2f} to {max(ends):.2f}."
    )
    if min(ends) - item.tolerance <= item.published <= max(ends) + item.tolerance:
        return text
    return (
        f"{text} The rest is unaccounted for, though he may have used medians of simulated 10-year "
        "variances, which run 7% below the true ones."
    )


def quoted(table: pd.DataFrame) -> list[Item]:
    """What his abstract, results and discussion say of the sixteen cases."""
    true, median, surveyed = (
        table.pivot(index=["version", "species"], columns="predictor", values=name)
        for name in ("r2", "median_sample_r2", "r2_survey_cv_50")
    )
    eggs, feeding, young, metamorphs = POINTS
    unlinked = ["DI", "DD"]

    def figure(text: str, printed: float, of: Callable[[pd.DataFrame], float], cases: int) -> Item:
        """``cases`` is the number of R^2 values that are averaged, or 0 for a count."""
        ours = float(of(true))
        item = Item(text, printed, ours, ROUNDING + r2_error(ours) / cases**0.5 if cases else 0)
        reason = (
            "Ours are true values, and his probably summarise simulated 10-year series. The median "
            f"sample R^2 gives {of(median):.2g}."
        )
        return explained(item, reason if abs(of(median) - printed) < abs(ours - printed) else "")

    best = true.max()
    earliest, mortality = best[[eggs, feeding]].max(), best[[EARLY, LATE]].max()
    least = true[metamorphs].drop(index="herring", level="species").min()
    return [
        figure("Least R^2 of young larvae", 0.10, lambda r2: r2[young].min(), 1),
        explained(
            figure("Greatest R^2 of young larvae", 0.57, lambda r2: r2[young].max(), 1),
            "Ours is linked plaice with density dependence, which his rounded inputs put at the "
            f"limit of feasibility. The next is {true[young].nlargest(2).iloc[1]:.2f}.",
        ),
        figure("Mean R^2 of eggs", 0.05, lambda r2: r2[eggs].mean(), 16),
        figure("Mean R^2 of first-feeding larvae", 0.20, lambda r2: r2[feeding].mean(), 16),
        claim("Eggs and first-feeding larvae never pass 0.5", earliest <= 0.5, earliest),
        figure("Cases where young larvae pass 0.5", 4, lambda r2: (r2[young] > 0.5).sum(), 0),
        claim("Young larvae never pass 0.8", best[young] <= 0.8, best[young]),
        claim("Metamorphs pass 0.5 in all but herring", least > 0.5, least),
        figure("Cases where metamorphs pass 0.8", 8, lambda r2: (r2[metamorphs] > 0.8).sum(), 0),
        figure(f"Mean R^2 of {EARLY}, unlinked", 0.12, lambda r2: r2[EARLY][unlinked].mean(), 8),
        figure(f"Greatest R^2 of {EARLY}, unlinked", 0.18, lambda r2: r2[EARLY][unlinked].max(), 1),
        claim("Early-larval mortality never passes 0.5", best[EARLY] <= 0.5, best[EARLY]),
        figure(f"Cases where {LATE} passes 0.5", 10, lambda r2: (r2[LATE] > 0.5).sum(), 0),
        claim("Larval mortality never passes 0.8", mortality <= 0.8, mortality),
        *_changes(true[list(POINTS)], surveyed[list(POINTS)]),
    ]


def _changes(true: pd.DataFrame, surveyed: pd.DataFrame) -> list[Item]:
    """What links, density dependence and survey error do to the R^2 of the abundances."""
    gain = true.loc[["DI-COV", "DD-COV"]].to_numpy() - true.loc[["DI", "DD"]].to_numpy()
    lowered = np.mean(true.loc[["DD", "DD-COV"]].to_numpy() < true.loc[["DI", "DI-COV"]].to_numpy())
    loss = (true - surveyed).to_numpy()
    tolerance = ROUNDING + np.sqrt(2) * r2_error(0.5)
    return [
        explained(
            Item("Least that links add to R^2", 0.01, gain.min(), tolerance),
            "Links lower the R^2 of eggs, which are not linked, by making recruitment more "
            f"variable. Among later stages the least is {gain[:, 1:].min():.3f}.",
        ),
        Item("Most that links add to R^2", 0.25, gain.max(), tolerance),
        claim("Density dependence lowers over half of the R^2 values", lowered > 0.5, lowered),
        claim(
            "A survey CV of 50% lowers R^2 by 0.10-0.15, on average",
            0.10 <= loss.mean() <= 0.15,
            loss.mean(),
            "He quotes unpublished runs. The earliest stages have less than that to lose; young "
            f"larvae and metamorphs lose {loss[:, 2:].min():.2f} to {loss[:, 2:].max():.2f}.",
        ),
    ]
