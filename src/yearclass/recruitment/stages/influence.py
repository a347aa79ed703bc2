"""Which years carry a correlation."""

from dataclasses import dataclass

import numpy as np

from yearclass.findings import ALPHA
from yearclass.recruitment.correlation import Correlation, pearson
from yearclass.recruitment.options import LEAST_PAIRS
from yearclass.recruitment.published import SET, USEFUL
from yearclass.recruitment.sampling import fisher_z

FEW = 3

_ORDINARY_PULL = 3.0
"""The strongest few of many normal pairs each add about 2 / n to Fisher's z. This is above that."""


@dataclass(frozen=True)
class Omission:
    """The correlation without the pairs at ``positions``."""

    kind: str
    """``last`` for the latest pairs, ``strongest`` for those that do most for the correlation."""
    positions: np.ndarray
    r: float
    carries: bool


def without_each(x: np.ndarray, y: np.ndarray) -> np.ndarray:
    """The correlation without each pair in turn."""
    others = ~np.eye(x.size, dtype=bool)
    return pearson(*(np.broadcast_to(v, others.shape)[others].reshape(x.size, -1) for v in (x, y)))


def omissions(x: np.ndarray, y: np.ndarray) -> list[Omission]:
    """The correlation without the last few pairs, the strongest one, and the strongest few.

    Pairs carry a correlation that looks significant if R^2 falls by half without them, or from
    above 0.8 to below 0.5. Dropping the strongest few weakens any correlation, so they must also
    pull harder than normal pairs do, where for k of n pairs

        pull = (the fall in Fisher's z without them) (n - 3 - k) / k
    """
    n, r = x.size, pearson(x, y)
    few = max(min(FEW, n // 3, n - LEAST_PAIRS), 1)
    notable = Correlation(r, np.array(n)).p() < ALPHA
    kept, strongest = np.arange(n), []
    for _ in range(few):
        strongest.append(kept[np.argmin(np.sign(r) * without_each(x[kept], y[kept]))])
        kept = kept[kept != strongest[-1]]

    def omit(kind: str, positions: np.ndarray) -> Omission:
        left = pearson(np.delete(x, positions), np.delete(y, positions))
        r2 = max(left * np.sign(r), 0) ** 2
        falls = r2 <= r**2 / 2 or (r**2 > USEFUL and r2 < SET)
        if kind == "strongest" and positions.size > 1:
            pull = abs(fisher_z(r) - fisher_z(left)) * (n - 3 - positions.size) / positions.size
            falls = falls and pull > _ORDINARY_PULL
        return Omission(kind, positions, float(left), bool(notable and falls))

    sets = [omit("strongest", np.sort(strongest[:count])) for count in sorted({1, few})]
    return [omit("last", np.arange(n - few, n)), *sets]
