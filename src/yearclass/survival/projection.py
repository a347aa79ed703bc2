"""A model made linear about a fit: its rank, leverages and residuals, at a cost linear in rows."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

_ALIASED = 1e-12


@dataclass(frozen=True)
class Projection:
    """An orthonormal basis, in the scale of observations times the root of their weights.

    ``blocks`` hold columns that belong to one cohort or one level. Those of a kind do not overlap,
    so they are stored as one vector, beside the owner of each of its entries.
    """

    blocks: Sequence[tuple[np.ndarray, np.ndarray]]
    shared: np.ndarray
    rank: int

    @classmethod
    def empty(cls, n: int) -> Projection:
        """The basis of no columns."""
        return cls((), np.empty((0, n)), 0)

    def with_block(self, column: np.ndarray, owner: np.ndarray) -> Projection:
        """Add a column for each owner. Blocks come before shared columns, the finest first."""
        left = self.residual(column)
        squares = np.bincount(owner, left**2)
        adds = squares > _ALIASED * np.bincount(owner, column**2)
        unit = left * (adds / np.sqrt(np.where(adds, squares, 1)))[owner]
        return Projection((*self.blocks, (unit, owner)), self.shared, self.rank + int(adds.sum()))

    def with_shared(self, columns: np.ndarray) -> Projection:
        """Add columns, given as rows, that all cohorts share."""
        grown = self
        for column in columns:
            left = grown.residual(column)
            if left @ left > _ALIASED * (column @ column):
                shared = np.vstack([grown.shared, left / np.sqrt(left @ left)])
                grown = Projection(self.blocks, shared, grown.rank + 1)
        return grown

    def residual(self, values: np.ndarray) -> np.ndarray:
        """What the columns leave of ``values``."""
        for unit, owner in self.blocks:
            values = values - unit * np.bincount(owner, unit * values)[owner]
        return values - (self.shared @ values) @ self.shared

    @property
    def leverage(self) -> np.ndarray:
        """How far each observation decides its own fitted value, from 0 to 1."""
        return sum(unit**2 for unit, _ in self.blocks) + (self.shared**2).sum(axis=0)
