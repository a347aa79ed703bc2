"""The tables of ``compare_stages``."""

from dataclasses import asdict
from itertools import pairwise

import numpy as np
import pandas as pd

from yearclass.findings import CANNOT_TELL
from yearclass.recruitment import published
from yearclass.recruitment.correlation import holm, pearson
from yearclass.recruitment.options import LEAST_PAIRS
from yearclass.recruitment.stages import influence, model
from yearclass.recruitment.stages.data import Pair
from yearclass.stock.column import Column
from yearclass.stock.series import Series
from yearclass.words import spans

ABOVE, BELOW, UNDECIDED = "above", "below", CANNOT_TELL
_OF_A_SLOPE = ("uncorrected", "reliability", "slope", "low", "high", "p")


def tables(series: Series, pairs: list[Pair], tried: int) -> dict[str, pd.DataFrame]:
    """Every table, by name."""
    return {
        "correlations": _correlations(pairs, tried),
        "thresholds": pd.DataFrame(row for pair in pairs for row in _thresholds(pair)),
        "influence": pd.DataFrame(row for pair in pairs for row in _influence(pair)),
        "trends": pd.DataFrame(map(_trends, pairs)),
        "key_factors": _key_factors(series),
        "density_dependence": _density_dependence(series),
        "series": pd.DataFrame(_counts(series, one) for one in (*series.indices, series.recruits)),
        "pairs": pd.concat(map(_pairs, pairs)),
    }


def key_stages(series: Series) -> tuple[list[Column], np.ndarray]:
    """The indices that share enough year classes for key factors, and those year classes.

    The shortest series are given up until enough remain.
    """
    kept, recruits = list(series.indices), series.recruits.logs
    while True:
        indices = np.array([one.logs for one in kept])
        complete = ~np.isnan(indices + recruits).any(axis=0)
        if len(kept) == 1 or (complete.sum() > LEAST_PAIRS and np.ptp(recruits[complete]) > 1e-12):
            return kept, complete
        unpaired = np.isnan(indices + recruits).sum(axis=1)
        del kept[int(unpaired.argmax())]


def _correlations(pairs: list[Pair], tried: int) -> pd.DataFrame:
    table = pd.DataFrame(map(_correlation, pairs))
    table.insert(table.columns.get_loc("p") + 1, "p_adjusted", holm(table.p, tried))
    return table


def _correlation(pair: Pair) -> dict[str, object]:
    found = pair.correlation
    low, high = found.interval()
    return {
        "index": pair.earlier.name,
        "n": pair.n,
        "r": float(found.r),
        "low": float(low),
        "high": float(high),
        "p": float(found.p()),
        "n_effective": float(found.size),
        "r2": float(found.r**2),
    }


def _thresholds(pair: Pair) -> list[dict[str, object]]:
    found = pair.correlation
    low, high = found.r2_interval()
    return [
        {
            "index": pair.earlier.name,
            "r2": float(found.r**2),
            "r2_low": float(low),
            "r2_high": float(high),
            "threshold": threshold,
            "verdict": {1: ABOVE, -1: BELOW, 0: UNDECIDED}[int(found.side(threshold))],
            "p": float(found.p(np.copysign(threshold**0.5, found.r))),
        }
        for threshold in published.THRESHOLDS
    ]


def _influence(pair: Pair) -> list[dict[str, object]]:
    x, y, years = pair.arrays
    return [
        {
            "index": pair.earlier.name,
            "omitted": omission.kind,
            "count": omission.positions.size,
            "year_classes": spans(years[omission.positions]),
            "r": float(pair.correlation.r),
            "r_without": omission.r,
            "carries": omission.carries,
        }
        for omission in influence.omissions(x, y)
    ]


def _trends(pair: Pair) -> dict[str, object]:
    x, y, years = pair.arrays
    about = model.detrended(x, y, years)
    index_trend, index_p = model.trend(x, years)
    recruits_trend, recruits_p = model.trend(y, years)
    low, high = about.interval()
    return {
        "index": pair.earlier.name,
        "index_trend": index_trend,
        "index_p": index_p,
        "recruits_trend": recruits_trend,
        "recruits_p": recruits_p,
        "r": float(pair.correlation.r),
        "r_detrended": float(about.r),
        "low": float(low),
        "high": float(high),
    }


def _key_factors(series: Series) -> pd.DataFrame:
    kept, complete = key_stages(series)
    names = [one.name for one in (*kept, series.recruits)]
    terms = [f"abundance at {names[0]}", *(f"survival from {a} to {b}" for a, b in pairwise(names))]
    shares = model.key_factors(
        np.array([one.logs[complete] for one in kept]),
        series.recruits.logs[complete],
        series.year_classes[complete],
    )
    rows = [
        (t, complete.sum(), s.estimate, s.low, s.high) for t, s in zip(terms, shares, strict=True)
    ]
    return pd.DataFrame(rows, columns=["term", "n", "share", "low", "high"])


def _density_dependence(series: Series) -> pd.DataFrame:
    steps = pairwise((*series.indices, series.recruits))
    table = pd.DataFrame(
        [_step(Pair(earlier, later, series.year_classes)) for earlier, later in steps],
        columns=["earlier", "later", "n", "n_se", *_OF_A_SLOPE],
    )
    tested = table.p.notna()
    table["p_adjusted"] = np.nan
    if tested.any():
        table.loc[tested, "p_adjusted"] = holm(table.p[tested])
    return table


def _step(pair: Pair) -> dict[str, object]:
    errors = pair.earlier.log_variances[pair.used]
    errors = errors[~np.isnan(errors)]
    row = {"earlier": pair.earlier.name, "later": pair.later.name, "n": pair.n, "n_se": errors.size}
    if pair.n < LEAST_PAIRS or pair.constant is not None:
        return row
    plain = model.slope(*pair.arrays)
    found = asdict(model.slope(*pair.arrays, errors) if errors.size else plain)
    found["slope"] = found.pop("estimate")
    if not errors.size:
        found["reliability"] = np.nan
    return row | found | {"uncorrected": plain.estimate}


def _counts(series: Series, one: Column) -> dict[str, object]:
    gaps = np.isnan(one.values)
    both = ~gaps & ~np.isnan(series.recruits.values)
    ranks = (pd.Series(c.values[both]).rank().to_numpy() for c in (one, series.recruits))
    return {
        "series": one.name,
        "first": series.year_classes[~gaps][0],
        "last": series.year_classes[~gaps][-1],
        "values": int((~gaps).sum()),
        "zeros": int((np.isnan(one.logs) & ~gaps).sum()),
        "gaps": int(gaps.sum()),
        "r_rank": np.nan if one is series.recruits else float(pearson(*ranks)),
    }


def _pairs(pair: Pair) -> pd.DataFrame:
    x, y, years = pair.arrays
    return pd.DataFrame(
        {
            "index": pair.earlier.name,
            "year_class": years,
            "log_index": x,
            "log_recruits": y,
            "r_without": influence.without_each(x, y),
        }
    )
