"""Exact least squares from a small matrix of cross-products whose last column is the response.

The matrix is factored as L D L', with ones on the diagonal of L. The last entry of D is then the
residual sum of squares, and the last row of L gives the coefficients by back substitution.
"""

import numpy as np

from yearclass.engine.compiled import inlined, kernel

ALIASED = 1e-11
"""A column adds nothing if the earlier ones leave less than this share of its sum of squares."""


@kernel
def eliminate(gram: np.ndarray, size: int) -> float:
    """Factor the lower triangle of ``gram[:size, :size]`` in place; return the residual sum.

    A column that the earlier ones explain is passed over, and left with a zero on the diagonal.
    """
    for i in range(size):
        whole = left = gram[i, i]
        for j in range(i):
            # The upper triangle keeps each entry before its division by the pivot.
            entry = gram[i, j]
            for k in range(j):
                entry -= gram[k, i] * gram[j, k]
            gram[j, i] = entry
            gram[i, j] = entry / gram[j, j] if gram[j, j] > 0 else 0.0
            left -= entry * gram[i, j]
        gram[i, i] = 0.0 if i < size - 1 and left <= ALIASED * whole else left
    residual = gram[size - 1, size - 1]
    return 0.0 if residual < 0 else residual


@inlined
def eliminate_each(grams: np.ndarray, size: int) -> np.ndarray:
    """The residual sum of many problems, each a flattened matrix in a column of ``grams``.

    Entry (i, k) is in row i * size + k. For each pivot j:    (i, k) -= (i, j) (k, j) / (j, j)
    """
    count = grams.shape[1]
    for i in range(size):
        for g in range(count):  # The matrix's top row is free to keep the diagonal as it was.
            grams[i, g] = grams[i * size + i, g]
    for j in range(size - 1):
        pivot = j * size + j
        for g in range(count):
            grams[pivot, g] = (
                1 / grams[pivot, g] if grams[pivot, g] > ALIASED * grams[j, g] else 0.0
            )
        for i in range(j + 1, size):
            for k in range(j + 1, i + 1):
                to, left, right = (
                    np.uint64(i * size + k),
                    np.uint64(i * size + j),
                    np.uint64(k * size + j),
                )
                for g in range(count):
                    grams[to, g] -= grams[left, g] * grams[right, g] * grams[pivot, g]
    return grams[size * size - 1]


@inlined
def coefficients(gram: np.ndarray, size: int, out: np.ndarray) -> None:
    """The ``size - 1`` coefficients, after ``eliminate``. A column passed over gets zero."""
    for i in range(size - 2, -1, -1):
        out[i] = gram[size - 1, i]
        for j in range(i + 1, size - 1):
            out[i] -= gram[j, i] * out[j]
