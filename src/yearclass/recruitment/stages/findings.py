"""What the tables show, for the answer, the summary and the checks to share."""

import math
from collections.abc import Iterable, Sequence

import numpy as np
import pandas as pd

from yearclass.findings import ALPHA
from yearclass.words import listing

MOST_NAMED = 4
_LEAST_CHANGE = 0.02
"""A trend that moves r by less than this is not worth a word."""


def significant(correlations: pd.DataFrame) -> pd.Series:
    """Which indices are shown to predict, once the number tried is allowed for."""
    return correlations.p_adjusted < ALPHA


def ranked(correlations: pd.DataFrame) -> pd.DataFrame:
    """The significant indices and then the rest, each from the strongest down."""
    return correlations.iloc[np.lexsort((-correlations.r2, ~significant(correlations)))]


def best(correlations: pd.DataFrame) -> pd.Series:
    """The index that the headline names."""
    return ranked(correlations).iloc[0]


def shown(correlations: pd.DataFrame, rows: int) -> pd.DataFrame:
    """The indices that the findings list. If some must be left out, a row is kept to say so."""
    return ranked(correlations).head(rows if len(correlations) <= rows else rows - 1)


def carried(influence: pd.DataFrame) -> pd.DataFrame:
    """For each index whose correlation a few year classes carry, the plainest such set."""
    return influence[influence.carries].drop_duplicates("index")


def rests_on(index: str, row: pd.Series) -> str:
    """The year classes that carry an index's correlation, in words, from its ``carried`` row."""
    one = row["count"] == 1
    if row.omitted == "last":
        which = "the last year class" if one else "the last few year classes"
    else:
        which = "one year class" if one else f"{row['count']} year classes"
    return (
        f"The {index} result rests on {which} ({row.year_classes}): without "
        f"{'it' if one else 'them'}, r goes from {row.r:.2f} to {row.r_without:.2f}."
    )


def shared_trends(trends: pd.DataFrame) -> pd.DataFrame:
    """The indices that trend over years in which recruitment does too, to some effect on r."""
    matters = (trends.r - trends.r_detrended).abs() > _LEAST_CHANGE
    return trends[(trends.index_p < ALPHA) & (trends.recruits_p < ALPHA) & matters]


def out_of_order(correlations: pd.DataFrame) -> np.ndarray:
    """The positions of each earlier and later index of which the later predicts clearly worse.

    Clearly worse means that each one's correlation lies outside the other's interval.
    """
    r, low, high = (correlations[name].to_numpy() for name in ("r", "low", "high"))
    return np.argwhere(np.triu((high < r[:, None]) & (r < low[:, None]), 1))


def same_age(ages: Sequence[float]) -> bool:
    """Whether two indices are known to see the fish at one whole age, and so are no two stages."""
    whole = [math.floor(age) for age in ages if not math.isnan(age)]
    return len(set(whole)) < len(whole)


def named(items: Iterable[object]) -> str:
    """A list short enough for a sentence, however many indices a tuning file gives."""
    return listing(items, most=MOST_NAMED)


def steps(density: pd.DataFrame) -> str:
    """``larvae to age0 and age0 to recruits``."""
    return named(f"{row.earlier} to {row.later}" for row in density.itertuples())
