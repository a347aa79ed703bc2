"""A built model: its parameters, and its matrices as functions of them."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np


@dataclass(frozen=True)
class Parameter:
    """A name, a starting value and bounds. A ``logged`` one is sought on the log scale."""

    name: str
    start: float
    low: float
    high: float
    logged: bool = False


@dataclass(frozen=True, eq=False)
class Entries:
    """A sparse matrix. Each entry adds ``weight`` times one product of powers of parameters."""

    shape: tuple[int, int]
    row: np.ndarray
    column: np.ndarray
    weight: np.ndarray
    product: np.ndarray

    @cached_property
    def place(self) -> np.ndarray:
        """Each entry's position in the flattened matrix."""
        return self.row * self.shape[1] + self.column

    def matrix(self, products: np.ndarray) -> np.ndarray:
        """The dense matrix, given the value of every product."""
        values = self.weight * products[self.product]
        return _sums(self.place, values, self.shape[0] * self.shape[1]).reshape(self.shape)

    def chain(self, by_entry: np.ndarray, products: int) -> np.ndarray:
        """A gradient by each product, from the gradient by the dense matrix."""
        return _sums(self.product, self.weight * by_entry.ravel()[self.place], products)

    def times(self, operands: np.ndarray, products: int) -> np.ndarray:
        """The matrix's derivative by each product, times a vector given entry by entry."""
        places, size = self.row * products + self.product, self.shape[0] * products
        return _sums(places, self.weight * operands, size).reshape(self.shape[0], products)

    def derivatives(self, slopes: np.ndarray) -> np.ndarray:
        """The dense matrix's derivative by each parameter, as (rows, columns, parameters)."""
        count = len(slopes)
        size = self.shape[0] * self.shape[1] * count
        by_product = _sums(self.place * count + self.product, self.weight, size)
        return (by_product.reshape(-1, count) @ slopes).reshape(*self.shape, slopes.shape[1])


def _sums(places: np.ndarray, values: np.ndarray, size: int) -> np.ndarray:
    return np.bincount(places, values, size).astype(float, copy=False)


@dataclass(frozen=True, eq=False)
class Model:
    """Made by ``Declaration.build``. Its rows are sorted by year; ``order`` says from where."""

    parameters: tuple[Parameter, ...]
    powers: np.ndarray
    """The power of each parameter (columns) in each product (rows)."""
    transition: Entries
    shock: Entries
    first: Entries
    noise: Entries
    loading: np.ndarray
    basis: np.ndarray
    """Orthonormal columns that span the fixed effects."""
    to_coefficients: np.ndarray
    """Turns coefficients of ``basis`` into those of the declared columns."""
    log_volume: float
    """ln |X' X|, over the columns that are not aliased."""
    prior_weights: np.ndarray
    prior_means: np.ndarray
    """The penalty is half the sum of squares of ``prior_weights @ position - prior_means``."""
    order: np.ndarray
    edges: np.ndarray
    first_year: int

    @cached_property
    def names(self) -> tuple[str, ...]:
        """The parameters' names, in the order of every vector and matrix of them."""
        return tuple(parameter.name for parameter in self.parameters)

    @cached_property
    def logged(self) -> np.ndarray:
        """Which parameters are sought on the log scale."""
        return np.array([parameter.logged for parameter in self.parameters], bool)

    @cached_property
    def bounds(self) -> tuple[np.ndarray, np.ndarray]:
        """The lowest and highest position."""
        low = self.position({each.name: each.low for each in self.parameters})
        return low, self.position({each.name: each.high for each in self.parameters})

    @cached_property
    def unsorted(self) -> np.ndarray:
        """Puts sorted rows back in the declared order."""
        return np.argsort(self.order)

    @cached_property
    def block_start(self) -> np.ndarray:
        """For each sorted row, the first row of its year."""
        return np.repeat(self.edges[:-1], np.diff(self.edges))

    def position(self, values: Mapping[str, float]) -> np.ndarray:
        """Named values on the scale of the search. One that is not named takes its start."""
        natural = np.array([values.get(each.name, each.start) for each in self.parameters], float)
        with np.errstate(divide="ignore"):
            return np.log(natural, out=natural, where=self.logged)

    def natural(self, position: np.ndarray) -> np.ndarray:
        """A position, or rows of them, on the parameters' own scale."""
        return np.exp(position, out=position.copy(), where=self.logged)

    def values(self, position: np.ndarray) -> dict[str, float]:
        """The named values at a position."""
        return dict(zip(self.names, self.natural(position).tolist(), strict=True))

    @cached_property
    def _factors(self) -> tuple[np.ndarray, np.ndarray]:
        """The few parameters in each product, and their powers."""
        most = max(int(np.count_nonzero(self.powers, axis=1).max()), 1)
        which = np.argsort(self.powers == 0, axis=1, kind="stable")[:, :most]
        return which, np.take_along_axis(self.powers, which, axis=1)

    def products(self, position: np.ndarray) -> np.ndarray:
        """The value of every product."""
        which, power = self._factors
        return np.prod(self.natural(position)[which] ** power, axis=1)

    def slopes(self, position: np.ndarray) -> np.ndarray:
        """The derivative of every product (rows) by every element of the position (columns).

        For a factor x^n it is n x^(n - 1), or n x^n if x is logged, times the other factors.
        """
        which, power = self._factors
        natural = self.natural(position)[which]
        raised = natural**power
        own = power * np.where(self.logged[which], raised, natural ** np.maximum(power - 1, 0))
        others = np.where(np.eye(which.shape[1], dtype=bool), 1.0, raised[:, None, :]).prod(axis=2)
        slopes = np.zeros(self.powers.shape)
        slopes[np.arange(len(which))[:, None], which] = own * others
        return slopes
