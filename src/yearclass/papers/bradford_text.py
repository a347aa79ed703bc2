"""The figures that Bradford's abstract, results and discussion quote from his models."""

from collections.abc import Callable, Iterator

import numpy as np
import pandas as pd

from yearclass.papers import bradford_model as his
from yearclass.papers.bradford_model import EARLY, LATE, POINTS, TRIALS, YEARS, cycle, r2_error
from yearclass.papers.comparison import RESTATED, ROUNDING, Item, change, claim, independent
from yearclass.recruitment import published, sampling

_EGGS, _FEEDING, _YOUNG, _METAMORPHS = POINTS
_UNLINKED, _LINKED = ["DI", "DD"], ["DI-COV", "DD-COV"]
_MEAN_R2_OF_EGGS = 0.05


def of_cases(cases: pd.DataFrame) -> list[Item]:
    """What he says of the sixteen cases of his Figures 2-4."""
    true, median, surveyed = (
        cases.pivot(index=["version", "species"], columns="predictor", values=name)
        for name in ("r2", "median_sample_r2", "r2_survey_cv_50")
    )

    def figure(text: str, printed: float, of: Callable[[pd.DataFrame], float], count: int) -> Item:
        """``count`` is the number of R^2 values that are averaged, or 0 if cases are counted."""
        ours = float(of(true))
        tolerance = ROUNDING + r2_error(ours) / count**0.5 if count else 0
        doubt = (
            f"Not explained. Medians of 10-year series would give {of(median):.2g}, but they would "
            f"also put the mean R^2 of eggs at {median[_EGGS].mean():.2f}, and his is "
            f"{_MEAN_R2_OF_EGGS}."
        )
        nearer = abs(of(median) - printed) < abs(ours - printed)
        return independent(text, printed, ours, tolerance, doubt if nearer else "")

    best = true.max()
    earliest, mortality = best[[_EGGS, _FEEDING]].max(), best[[EARLY, LATE]].max()
    least = true[_METAMORPHS].drop(index="herring", level="species").min()
    return [
        figure("Least R^2 of young larvae", 0.10, lambda r2: r2[_YOUNG].min(), 1),
        independent(
            "Greatest R^2 of young larvae",
            his.GREATEST_R2,
            best[_YOUNG],
            ROUNDING + r2_error(best[_YOUNG]),
            "Ours is linked plaice with density dependence, which his rounded inputs put at the "
            f"limit of feasibility. The next is {true[_YOUNG].nlargest(2).min():.2f}.",
        ),
        figure("Mean R^2 of eggs", _MEAN_R2_OF_EGGS, lambda r2: r2[_EGGS].mean(), 16),
        figure("Mean R^2 of first-feeding larvae", 0.20, lambda r2: r2[_FEEDING].mean(), 16),
        claim("Eggs and first-feeding larvae never pass 0.5", earliest <= 0.5, earliest),
        figure("Cases where young larvae pass 0.5", 4, lambda r2: (r2[_YOUNG] > 0.5).sum(), 0),
        claim("Young larvae never pass 0.8", best[_YOUNG] <= 0.8, best[_YOUNG]),
        claim("Metamorphs pass 0.5 in all but herring", least > 0.5, least),
        figure("Cases where metamorphs pass 0.8", 8, lambda r2: (r2[_METAMORPHS] > 0.8).sum(), 0),
        figure(f"Mean R^2 of {EARLY}, unlinked", 0.12, lambda r2: r2[EARLY][_UNLINKED].mean(), 8),
        figure(
            f"Greatest R^2 of {EARLY}, unlinked", 0.18, lambda r2: r2[EARLY][_UNLINKED].max(), 1
        ),
        claim("Early-larval mortality never passes 0.5", best[EARLY] <= 0.5, best[EARLY]),
        figure(f"Cases where {LATE} passes 0.5", 10, lambda r2: (r2[LATE] > 0.5).sum(), 0),
        claim("Larval mortality never passes 0.8", mortality <= 0.8, mortality),
        *_changes(true[list(POINTS)], surveyed[list(POINTS)]),
    ]


def _changes(true: pd.DataFrame, surveyed: pd.DataFrame) -> list[Item]:
    """What links, density dependence and survey error do to the R^2 of the abundances."""
    gain = true.loc[_LINKED] - true.loc[_UNLINKED].to_numpy()
    lowered = np.mean(true.loc[["DD", "DD-COV"]].to_numpy() < true.loc[["DI", "DI-COV"]].to_numpy())
    loss = (true - surveyed).to_numpy().mean()
    later_loss = (true - surveyed)[[_YOUNG, _METAMORPHS]].to_numpy()
    tolerance = _tolerance_of_change(0.5)  # He does not say which cases gave these.
    return [
        change(
            "Least that links add to R^2",
            0.01,
            gain.min().min(),
            tolerance,
            "Links lower the R^2 of eggs, which are not linked, by making recruitment more "
            f"variable. Among later stages the least is {gain.min().drop(_EGGS).min():.3f}.",
        ),
        change("Most that links add to R^2", 0.25, gain.max().max(), tolerance),
        claim("Density dependence lowers over half of the R^2 values", lowered > 0.5, lowered),
        claim(
            "A survey CV of 50% lowers R^2 by 0.10-0.15, on average",
            0.10 <= loss <= 0.15,
            loss,
            "He quotes unpublished runs. The earliest stages have less than that to lose; young "
            f"larvae and metamorphs lose {later_loss.min():.2f} to {later_loss.max():.2f}.",
        ),
    ]


def of_life_tables() -> list[Item]:
    """What he says of his Tables 1 and 2."""
    dead, over_mean, over_late = [], [], []
    for species, table in published.SPECIES.items():
        egg, early, late, _ = table.mortality
        egg_days, early_days, late_days, _ = table.days
        dead.append(1 - np.exp(-egg * egg_days - early * early_days))
        if species != "anchovy":  # Its two larval rates were measured, and not split by his rule.
            over_mean.append(early / np.average([early, late], weights=[early_days, late_days]))
            over_late.append(early / late)
    variances = his.table_2()
    excess = variances.di.mean() / variances.observed.mean()
    return [
        *(
            Item(f"Table 1: {text}", printed, float(np.mean(ours)), tolerance, kind=RESTATED)
            for text, printed, ours, tolerance in (
                ("share dead by the 10-day larval stage", 0.93, dead, ROUNDING),
                ("early over mean larval mortality", 2, over_mean, 0.05),
                # "About 2.5 times" is read as rounded to the nearest half.
                ("early over late larval mortality", 2.5, over_late, 0.25),
            )
        ),
        claim("Table 2: model over observed recruitment variance exceeds 1", excess > 1, excess),
    ]


def of_short_series() -> Iterator[Item]:
    """What he says of the sample R^2 of 10 years."""
    r, later = cycle("cod", "DI-COV").model().r_abundance[[his.YOUNG_LARVAE, his.METAMORPHS]]
    for end, share, printed in (("lower", 0.025, 0.07), ("upper", 0.975, 0.86)):
        step = _error_of_share(share)
        low, ours, high = sampling.r2_quantile([share - step, share, share + step], r, YEARS)
        text = f"Figure 5: {end} 95% limit of sample R^2, young larvae"
        yield independent(text, printed, ours, ROUNDING + (high - low) / 2)
    least = float(sampling.critical_r(YEARS) ** 2)
    yield independent("Figure 5: least significant R^2", 0.40, least, ROUNDING)
    missed = float(1 - sampling.chance_significant(r, YEARS))
    yield claim(
        "Figure 5: young larvae are not significant in over 30% of series",
        missed > 0.3,
        missed,
        f"His 1,000 trials put an error of {_error_of_share(missed):.3f} on this share (two "
        "standard errors), which covers the difference.",
    )
    passed = float(1 - sampling.r2_cdf(published.SET, later, YEARS))
    yield claim("Figure 5: metamorphs nearly always (over 90%) pass 0.5", passed > 0.9, passed)
    plaice = [cycle("plaice", version).model().r_abundance for version in ("DI", "DI-COV", "DD")]
    spawned, hatched, *_ = sampling.r2_quantile(0.975, np.max(plaice, axis=0), YEARS)
    yield claim(
        "An R^2 of 0.7 for plaice eggs lies within the 95% range",
        spawned >= 0.7,
        spawned,
        "That is the upper limit for eggs spawned. He may have meant the end of the egg stage, "
        f"where it is {hatched:.2f}.",
    )


def of_sensitivity(line: pd.DataFrame, lengths: pd.DataFrame) -> Iterator[Item]:
    """His two sensitivity analyses, against the tables that ``predictability`` makes of them."""
    for row in (his.YOUNG_LARVAE, his.METAMORPHS):
        r2 = line.r2[row]
        for end, printed, moved in (
            ("upper", 0.05, line.slope_high),
            ("lower", -0.05, line.slope_low),
        ):
            text = f"Slope at its {end} limit: change in R^2, {POINTS[row]}"
            yield change(text, printed, moved[row] - r2, _tolerance_of_change(r2))
    for end, sign, moved in (("lower", 1, line.intercept_low), ("upper", -1, line.intercept_high)):
        changes = (moved - line.r2)[: len(POINTS)]
        for size, printed, row in (
            ("least", 0.01, changes.abs().idxmin()),
            ("greatest", 0.04, changes.abs().idxmax()),
        ):
            text = f"Intercept at its {end} limit: {size} change in R^2"
            yield change(text, sign * printed, changes[row], _tolerance_of_change(line.r2[row]))
    before, after = np.interp([10, 15], lengths.days, lengths.r2)
    tolerance = ROUNDING + np.hypot(r2_error(before), r2_error(after))
    yield change("Figure 6: gain in R^2 from 5 more days", 0.21, after - before, tolerance)


def _tolerance_of_change(r2: float) -> float:
    """For the difference between two of his R^2 that both lie near ``r2``."""
    return ROUNDING + 2**0.5 * r2_error(r2)


def _error_of_share(share: float) -> float:
    """Two standard errors of a share of his trials."""
    return float(2 * np.sqrt(share * (1 - share) / TRIALS))
