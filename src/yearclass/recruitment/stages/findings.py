"""What the tables show, for the summary and the checks to share."""

import numpy as np
import pandas as pd

from yearclass.words import listing

ALPHA = 0.05


def best(correlations: pd.DataFrame) -> pd.Series:
    """The strongest index, from among the significant ones if there are any."""
    significant = correlations[correlations.p_adjusted < ALPHA]
    among = significant if len(significant) else correlations
    return among.loc[among.r2.idxmax()]


def carried(influence: pd.DataFrame) -> pd.DataFrame:
    """For each index whose correlation a few year classes carry, the plainest such set."""
    return influence[influence.carries].drop_duplicates("index")


def rests_on(rows: pd.DataFrame) -> str:
    """A sentence for each row of ``carried``."""
    sentences = []
    for _, row in rows.iterrows():
        which, them = f"just {row['count']} year classes", "them"
        if row["count"] == 1:
            which, them = f"{'the last' if row.omitted == 'last' else 'one'} year class", "it"
        elif row.omitted == "last":
            which = "the last few year classes"
        sentences.append(
            f"The {row['index']} result rests on {which} ({row.year_classes}): without {them}, r "
            f"goes from {row.r:.2f} to {row.r_without:.2f}."
        )
    return " ".join(sentences)


def shared_trends(trends: pd.DataFrame) -> pd.DataFrame:
    """The indices that trend over years in which recruitment does too, to some effect on r."""
    matters = (trends.r - trends.r_detrended).abs() > 0.02
    return trends[(trends.index_p < ALPHA) & (trends.recruits_p < ALPHA) & matters]


def out_of_order(correlations: pd.DataFrame) -> np.ndarray:
    """The positions of each earlier and later index of which the later predicts clearly worse."""
    r, low, high = (correlations[name].to_numpy() for name in ("r", "low", "high"))
    return np.argwhere(np.triu((high < r[:, None]) & (r < low[:, None]), 1))


def steps(density: pd.DataFrame) -> str:
    """``larvae to age0 and age0 to recruits``."""
    return listing(f"{row.earlier} to {row.later}" for row in density.itertuples())
