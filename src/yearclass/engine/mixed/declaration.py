"""Declares a model entry by entry. ``terms`` has the usual pieces ready made.

Every entry of T, Q and H is a sum of terms ``weight x product of parameters``, so the engine can
differentiate any model. The parameters of a term are named after its positions:
``shock(i, i, "variance", "phi", "phi", weight=-1)`` adds -variance phi^2. A number may stand for
a name. Positions and weights are arrays or scalars, and broadcast.
"""

import math
from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike
from scipy.linalg import qr

from yearclass.engine.mixed.model import Entries, Model, Parameter

Factor = str | float
_ALIASED = 1e-9


class Declaration:
    """A model for observations made in whole ``year``s, in any order, with ``fixed`` columns.

    The state starts ``before`` years ahead of the first observation, which lets it fill with the
    cohorts then alive, and runs on for ``after`` years past the last, for forecasts.
    """

    def __init__(
        self, year: np.ndarray, fixed: np.ndarray, *, before: int = 0, after: int = 0
    ) -> None:
        self.year = np.asarray(year).astype(np.int64)
        self.rows = np.arange(self.year.size)
        self.size = 0
        """The number of states so far."""
        self._fixed = np.asarray(fixed, float)
        self._span = int(self.year.min()) - before, int(self.year.max()) + after
        self._parameters: dict[str, Parameter] = {}
        self._inverses: dict[str, str] = {}
        self._products: dict[tuple[str, ...], int] = {(): 0}
        self._priors: list[tuple[Mapping[str, float], float, float]] = []
        self._entries: dict[str, list[tuple[np.ndarray, ...]]] = {
            matrix: [] for matrix in ("transition", "shock", "first", "noise", "loading")
        }

    def parameter(
        self, name: str, start: float, low: float, high: float, *, logged: bool = False
    ) -> str:
        """Add a parameter, and return its name."""
        if name in self._parameters:
            raise ValueError(f"The parameter {name!r} is declared twice.")
        self._parameters[name] = Parameter(name, start, low, high, logged)
        return name

    def variance(self, name: str, start: float, *, low: float = 0.0) -> str:
        """A variance, which may come out as exactly ``low``. Start it at about the right size."""
        return self.parameter(name, start, low, math.inf)

    def correlation(
        self, name: str, start: float = 0.3, *, low: float = 0.0, high: float = 0.95
    ) -> str:
        """An autocorrelation."""
        return self.parameter(name, start, low, high)

    def inverse(self, name: str) -> str:
        """The factor 1 / parameter, for a logged parameter."""
        self._inverses[f"1 / {name}"] = name
        return f"1 / {name}"

    def prior(self, weights: Mapping[str, float], mean: float, sd: float) -> None:
        """A normal prior on a weighted sum of parameters, or of their logs if they are logged."""
        self._priors.append((weights, mean, sd))

    def states(self, count: int) -> np.ndarray:
        """The positions of ``count`` new states."""
        self.size += count
        return np.arange(self.size - count, self.size)

    def carry(self, to: ArrayLike, source: ArrayLike, *by: Factor, weight: ArrayLike = 1.0) -> None:
        """Add to T: next year's state ``to`` takes this much of this year's ``source``."""
        self._add("transition", to, source, by, weight)

    def shock(self, i: ArrayLike, j: ArrayLike, *by: Factor, weight: ArrayLike = 1.0) -> None:
        """Add to Q, the covariance of each year's shocks. Give both (i, j) and (j, i)."""
        self._add("shock", i, j, by, weight)

    def first(self, i: ArrayLike, j: ArrayLike, *by: Factor, weight: ArrayLike = 1.0) -> None:
        """Add to the covariance of the first year's state. Give both (i, j) and (j, i)."""
        self._add("first", i, j, by, weight)

    def noise(self, i: ArrayLike, j: ArrayLike, *by: Factor, weight: ArrayLike = 1.0) -> None:
        """Add to H, the covariance of observations of one year. Give both (i, j) and (j, i)."""
        if np.any(self.year[np.asarray(i)] != self.year[np.asarray(j)]):
            raise ValueError("Noise can be shared only within a year. Use a state.")
        self._add("noise", i, j, by, weight)

    def load(self, rows: ArrayLike, states: ArrayLike, weight: ArrayLike = 1.0) -> None:
        """Add to Z: these observations see these states."""
        self._add("loading", rows, states, (), weight)

    def _add(
        self, matrix: str, i: ArrayLike, j: ArrayLike, by: tuple[Factor, ...], weight: ArrayLike
    ) -> None:
        names = tuple(sorted(factor for factor in by if isinstance(factor, str)))
        constant = math.prod(factor for factor in by if not isinstance(factor, str))
        product = self._products.setdefault(names, len(self._products))
        parts = np.empty((4, *np.broadcast(i, j, weight).shape))
        parts[0], parts[1], parts[2], parts[3] = i, j, np.multiply(weight, constant), product
        self._entries[matrix].append(tuple(parts.reshape(4, -1)))

    def _gathered(self, matrix: str, shape: tuple[int, int]) -> Entries:
        pieces = self._entries[matrix] or [(np.empty(0),) * 4]
        row, column, weight, product = (np.concatenate(part) for part in zip(*pieces, strict=True))
        return Entries(shape, row.astype(int), column.astype(int), weight, product.astype(int))

    def build(self) -> Model:
        """The model, ready for any number of fits."""
        order = np.argsort(self.year, kind="stable")
        unsorted = np.argsort(order)
        edges = np.searchsorted(self.year[order], np.arange(self._span[0], self._span[1] + 2))
        count, square = order.size, (self.size, self.size)
        given = self._gathered("noise", (count, count))
        # H is kept as a row for each observation, with its year's block moved to the left.
        noise = Entries(
            (count, int(np.diff(edges).max())),
            unsorted[given.row],
            unsorted[given.column] - edges[self.year[given.column] - self._span[0]],
            given.weight,
            given.product,
        )
        place = {name: i for i, name in enumerate(self._parameters)}
        powers = np.zeros((len(self._products), len(place)), int)
        for names, product in self._products.items():
            for name in names:
                power = -1 if name in self._inverses else 1
                powers[product, place[self._inverses.get(name, name)]] += power
        prior_weights = np.zeros((len(self._priors), len(place)))
        for row, (weights, _, sd) in enumerate(self._priors):
            for name, weight in weights.items():
                prior_weights[row, place[name]] = weight / sd
        basis, to_coefficients, log_volume = _orthonormal(self._fixed[order])
        return Model(
            parameters=tuple(self._parameters.values()),
            powers=powers,
            transition=self._gathered("transition", square),
            shock=self._gathered("shock", square),
            first=self._gathered("first", square),
            noise=noise,
            loading=self._gathered("loading", (count, self.size)).matrix(np.ones(1))[order],
            basis=basis,
            to_coefficients=to_coefficients,
            log_volume=log_volume,
            prior_weights=prior_weights,
            prior_means=np.array([mean / sd for _, mean, sd in self._priors]),
            order=order,
            edges=edges,
            first_year=self._span[0],
        )


def _orthonormal(fixed: np.ndarray) -> tuple[np.ndarray, np.ndarray, float]:
    """A basis of the columns, the map back to them, and ln |X' X|. An aliased column gets zero."""
    lengths = np.linalg.norm(fixed, axis=0)
    lengths[lengths == 0] = 1
    basis, triangle, pivots = qr(fixed / lengths, mode="economic", pivoting=True)
    rank = int(np.sum(np.abs(np.diag(triangle)) > _ALIASED))
    triangle = triangle[:rank, :rank] * lengths[pivots[:rank]]
    to_coefficients = np.zeros((fixed.shape[1], rank))
    to_coefficients[pivots[:rank]] = np.linalg.inv(triangle)
    log_volume = 2 * float(np.log(np.abs(np.diag(triangle))).sum())
    return np.ascontiguousarray(basis[:, :rank]), to_coefficients, log_volume
