"""Bradford's variance-mean regression, from the rows of his appendix."""

import math
from collections.abc import Mapping

import numpy as np
import pandas as pd
from scipy.special import fdtrc

from yearclass.papers.comparison import NO_DATA, RESTATED, ROUNDING, Item, claim, independent
from yearclass.recruitment import published
from yearclass.recruitment.variability import tables

_ROWS = (
    "The appendix, as scanned, does not give his fit exactly: some rows may differ from those "
    "that he analysed."
)
_MEANS = (
    "The appendix's names give 55 species-stage means, and he does not say which he merged or how "
    "he averaged and weighted them."
)


def items(found: Mapping[str, pd.DataFrame]) -> list[Item]:
    """What he reports of the regression, against the tables of ``fit_variability``."""
    fits = found["fits"][found["fits"].stage == "all"].set_index("data")
    rows, means = fits.loc[tables.ROWS], fits.loc[tables.MEANS]
    p = found["tests"].set_index(["data", "comparison", "term"]).p.to_dict()
    change = max(abs(means[term] / rows[term] - 1) for term in ("intercept", "slope"))
    others = min(p[tables.ROWS, tables.OTHER_STAGES, term] for term in ("slope", "line"))
    # The F test of a line: F = (n - 2) R^2 / (1 - R^2), on 1 and n - 2 degrees of freedom.
    overall, of_means = (fdtrc(1, f.n - 2, (f.n - 2) * f.r2 / (1 - f.r2)) for f in (rows, means))
    years = p[tables.ROWS, tables.YEARS, "slope"]
    made = [
        # The scan has 98 rows, and we dropped the one that repeats another.
        Item("Figure 1: points", 97, rows.n, 0, kind=RESTATED),
        independent("Figure 1: intercept", published.INTERCEPT, rows.intercept, 0.0005, _ROWS),
        independent("Figure 1: slope", published.SLOPE, rows.slope, 0.0005, _ROWS),
        independent("Figure 1: R^2", 0.90, rows.r2, ROUNDING, _ROWS),
        claim("Figure 1: P < 0.0001", overall < 0.0001, overall),
        independent("Number of years: P", 0.81, years, ROUNDING, _ROWS),
        Item(
            "Freshwater, marine and anadromous alike: P > 0.20 (1 if true)",
            1,
            math.nan,
            0,
            "Cannot be computed: the appendix does not give each row's life history.",
            kind=NO_DATA,
        ),
        claim("Eggs, juveniles and adults alike: P > 0.5", others > 0.5, others, _ROWS),
        independent("Species-stage means: points", 53, means.n, 0, _MEANS),
        independent("Species-stage means: R^2", 0.92, means.r2, ROUNDING, _MEANS),
        claim("Species-stage means: P < 0.0001", of_means < 0.0001, of_means),
        claim("Species-stage means: parameters differ by under 2%", change < 0.02, change, _MEANS),
        _larval_line(found["fits"]),
    ]
    for data, label, term, printed, rounding in (
        (tables.ROWS, "Larvae", "intercept", 0.10, ROUNDING),
        (tables.ROWS, "Larvae", "slope", 0.010, 0.0005),
        (tables.MEANS, "Species-stage means, larvae", "intercept", 0.28, ROUNDING),
        (tables.MEANS, "Species-stage means, larvae", "slope", 0.11, ROUNDING),
    ):
        reason = (
            "Ours sets larvae against the rest, as his text reads. He may have compared all four "
            f"stages at once, which comes nearer, at {p[data, tables.ALL_STAGES, term]:.2g}."
        )
        ours = p[data, tables.LARVAE, term]
        text = f"{label} against other stages, {term}: P"
        made.append(independent(text, printed, ours, rounding, reason))
    return made


def _larval_line(fits: pd.DataFrame) -> Item:
    lines = fits[fits.data == tables.ROWS].set_index("stage")[["intercept", "slope"]]
    intercept, slope = lines.loc["all"] - lines.loc["larva"]
    stage = published.STAGES.index("early larvae")
    early = np.array([one.mortality[stage] for one in published.SPECIES.values()])
    above = int(np.sum(intercept + slope * np.log(early) > 0))
    return independent(
        "Species whose early larvae vary more by one line than by the larval",
        4,
        above,
        0,
        f"He did not print his larval line. Ours crosses the overall line at a mortality of "
        f"{np.exp(-intercept / slope):.2f} a day, and his claim holds only above that.",
    )
