"""Bradford's variance-mean regression, from the rows of his appendix."""

import math
from collections.abc import Mapping

import pandas as pd
from scipy.special import fdtrc

from yearclass.papers.claims import claim, explained
from yearclass.papers.comparison import Item
from yearclass.recruitment import published
from yearclass.recruitment.variability import tables

_ROWS = (
    "The appendix, as scanned, does not give his fit exactly, so some of its rows must differ "
    "from those that he analysed."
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
    slope = found["parameters"].set_index("term").loc["slope"]
    overall = fdtrc(1, rows.n - 2, (slope.estimate / slope.se) ** 2)
    made = [
        Item("Figure 1: points", 97, rows.n, 0),
        explained(Item("Figure 1: intercept", published.INTERCEPT, rows.intercept, 0.0005), _ROWS),
        explained(Item("Figure 1: slope", published.SLOPE, rows.slope, 0.0005), _ROWS),
        explained(Item("Figure 1: R^2", 0.90, rows.r2, 0.005), _ROWS),
        claim("Figure 1: P < 0.0001", overall < 0.0001, overall),
        _p("Number of years", 0.81, p[tables.ROWS, tables.YEARS, "slope"], 0.005, _ROWS),
        Item(
            "Freshwater, marine and anadromous alike: P > 0.20 (1 if true)",
            1,
            math.nan,
            0,
            "Cannot be computed: the appendix does not give each row's life history.",
        ),
        claim("Eggs, juveniles and adults alike: P > 0.5", others > 0.5, others, _ROWS),
        explained(Item("Species-stage means: points", 53, means.n, 0), _MEANS),
        explained(Item("Species-stage means: R^2", 0.92, means.r2, 0.005), _MEANS),
        claim("Species-stage means: parameters differ by under 2%", change < 0.02, change, _MEANS),
    ]
    for data, label, term, printed, rounding, reason in (
        (tables.ROWS, "Larvae", "intercept", 0.10, 0.005, _ROWS),
        (tables.ROWS, "Larvae", "slope", 0.010, 0.0005, _ROWS),
        (tables.MEANS, "Species-stage means, larvae", "intercept", 0.28, 0.005, _MEANS),
        (tables.MEANS, "Species-stage means, larvae", "slope", 0.11, 0.005, _MEANS),
    ):
        if term == "intercept":
            level = p[data, tables.LARVAE, "level"]
            reason += f" If he tested adjusted means instead, ours is {level:.2f}."
        ours = p[data, tables.LARVAE, term]
        made.append(_p(f"{label} against other stages, {term}", printed, ours, rounding, reason))
    return made


def _p(what: str, printed: float, ours: float, rounding: float, reason: str) -> Item:
    verdict = "is the same" if (printed < 0.05) == (ours < 0.05) else "differs"
    return explained(
        Item(f"{what}: P", printed, ours, rounding), f"{reason} The verdict at 5% {verdict}."
    )
