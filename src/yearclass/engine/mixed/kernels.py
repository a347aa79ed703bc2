"""The Kalman filter and smoother, in the notation of Durbin & Koopman (2012, chapters 4 and 7).

Rows are in order of year, and those of year t run from ``edges[t]`` to ``edges[t + 1]``. A matrix
that is block-diagonal by year is stored with a row for each observation, its block at the left.
"""

import math

import numpy as np

from yearclass.engine.compiled import kernel, summing_kernel


@kernel
def _add(out: np.ndarray, a: np.ndarray, b: np.ndarray, sign: float) -> None:
    """out += sign a b. The zeros of ``a`` cost nothing, and it may have columns to spare."""
    for i in range(min(out.shape[0], a.shape[0])):
        for k in range(b.shape[0]):
            factor = sign * a[i, k]
            if factor != 0.0:
                for j in range(b.shape[1]):
                    out[i, j] += factor * b[k, j]


@summing_kernel
def _add_outer(out: np.ndarray, a: np.ndarray, b: np.ndarray, sign: float) -> None:
    """out += sign a b', where that product is known to be symmetric."""
    for i in range(a.shape[0]):
        for j in range(i + 1):
            total = 0.0
            for k in range(a.shape[1]):
                total += a[i, k] * b[j, k]
            out[i, j] += sign * total
            if j < i:
                out[j, i] += sign * total


@kernel
def _copy(out: np.ndarray, source: np.ndarray) -> None:
    for i in range(source.shape[0]):
        for j in range(source.shape[1]):
            out[i, j] = source[i, j]


@summing_kernel
def _invert_root(f: np.ndarray, out: np.ndarray) -> float:
    """Write the inverse of f's Cholesky factor, spoiling f. Returns ln |f|, or NaN if singular."""
    log_determinant = 0.0
    for i in range(f.shape[0]):
        for j in range(i + 1):
            entry = f[i, j]
            for k in range(j):
                entry -= f[i, k] * f[j, k]
            if j < i:
                f[i, j] = entry * out[j, j]
                for k in range(j + 1):
                    out[i, k] -= f[i, j] * out[j, k]
            elif entry > 1e-13 * f[i, i]:
                log_determinant += math.log(entry)
                out[i, i] = 1.0
                scale = 1 / math.sqrt(entry)
                for k in range(i + 1):
                    out[i, k] *= scale
            else:
                return np.nan
    return log_determinant


@kernel
def factor(
    edges: np.ndarray, z: np.ndarray, h: np.ndarray, t: np.ndarray, q: np.ndarray, first: np.ndarray
) -> tuple[float, np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
    """ln |V|, W, B, and each year's state variance before and after its observations.

    F = Z P Z' + H      W' W = F^-1      B = W Z P      next P = T (P - B' B) T' + Q
    """
    years, states = edges.size - 1, t.shape[0]
    w, b, f, zp = np.zeros(h.shape), np.zeros(z.shape), h.copy(), np.zeros(z.shape)
    before, after = np.zeros((years, states, states)), np.zeros((years, states, states))
    moved = np.zeros((states, states))
    log_determinant = 0.0
    _copy(before[0], first)
    for year in range(years):
        rows = slice(edges[year], edges[year + 1])
        _add(zp[rows], z[rows], before[year], 1.0)
        _add_outer(f[rows], zp[rows], z[rows], 1.0)
        log_determinant += _invert_root(f[rows], w[rows])
        _add(b[rows], w[rows], zp[rows], 1.0)
        _copy(after[year], before[year])
        _add(after[year], b[rows].T, b[rows], -1.0)
        if year + 1 < years:
            moved.fill(0.0)
            _add(moved, t, after[year], 1.0)
            _copy(before[year + 1], q)
            _add_outer(before[year + 1], moved, t, 1.0)
    return log_determinant, w, b, before, after


@kernel
def whiten(
    edges: np.ndarray, z: np.ndarray, t: np.ndarray, w: np.ndarray, b: np.ndarray, y: np.ndarray
) -> np.ndarray:
    """L^-1 y for every column, where L L' = V.

    e = W (y - Z a)      next a = T (a + B' e)
    """
    out, left = np.zeros(y.shape), y.copy()
    state, moved = np.zeros((t.shape[0], y.shape[1])), np.zeros((t.shape[0], y.shape[1]))
    for year in range(edges.size - 1):
        rows = slice(edges[year], edges[year + 1])
        _add(left[rows], z[rows], state, -1.0)
        _add(out[rows], w[rows], left[rows], 1.0)
        _add(state, b[rows].T, out[rows], 1.0)
        moved.fill(0.0)
        _add(moved, t, state, 1.0)
        state, moved = moved, state
    return out


@kernel
def smooth(
    edges: np.ndarray, z: np.ndarray, t: np.ndarray, w: np.ndarray, b: np.ndarray, e: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """u = L'^-1 e for every column, and the pull r of the data on each year's shock.

    u = W' (e - B T' next r)      r = T' next r + Z' u
    """
    years = edges.size - 1
    u, left, r = np.zeros(e.shape), e.copy(), np.zeros((years, t.shape[0], e.shape[1]))
    for year in range(years - 1, -1, -1):
        rows = slice(edges[year], edges[year + 1])
        if year + 1 < years:
            _add(r[year], t.T, r[year + 1], 1.0)
        _add(left[rows], b[rows], r[year], -1.0)
        _add(u[rows], w[rows].T, left[rows], 1.0)
        _add(r[year], z[rows].T, u[rows], 1.0)
    return u, r


@kernel
def precisions(
    edges: np.ndarray, z: np.ndarray, t: np.ndarray, w: np.ndarray, b: np.ndarray, x: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Each year's block of V^-1 - x x', and the variance N of each year's r.

    S = T' next N T      K = W' B      D = W' W + K S K'      N = S + Z' D Z - Z' K S - S K' Z
    """
    years, states = edges.size - 1, t.shape[0]
    d, n = np.zeros(w.shape), np.zeros((years, states, states))
    k, ks, dz = np.zeros(z.shape), np.zeros(z.shape), np.zeros(z.shape)
    moved, turned = np.zeros((states, states)), t.T.copy()
    for year in range(years - 1, -1, -1):
        rows = slice(edges[year], edges[year + 1])
        if year + 1 < years:
            moved.fill(0.0)
            _add(moved, turned, n[year + 1], 1.0)
            _add_outer(n[year], moved, turned, 1.0)
        _add(k[rows], w[rows].T, b[rows], 1.0)
        _add(ks[rows], k[rows], n[year], 1.0)
        _add(d[rows], w[rows].T, w[rows], 1.0)
        _add_outer(d[rows], ks[rows], k[rows], 1.0)
        _add(dz[rows], d[rows], z[rows], 1.0)
        _add(n[year], z[rows].T, dz[rows], 1.0)
        _add(n[year], z[rows].T, ks[rows], -1.0)
        _add(n[year], ks[rows].T, z[rows], -1.0)
        _add_outer(d[rows], x[rows], x[rows], -1.0)
    return d, n


@kernel
def carry(t: np.ndarray, shocks: np.ndarray) -> np.ndarray:
    """state[year] = T state[year - 1] + shocks[year], for arrays of (years, states, columns)."""
    states = shocks.copy()
    for year in range(1, states.shape[0]):
        _add(states[year], t, states[year - 1], 1.0)
    return states


@kernel
def observe(edges: np.ndarray, z: np.ndarray, states: np.ndarray) -> np.ndarray:
    """Z state, for every column."""
    out = np.zeros((z.shape[0], states.shape[2]))
    for year in range(edges.size - 1):
        rows = slice(edges[year], edges[year + 1])
        _add(out[rows], z[rows], states[year], 1.0)
    return out


@kernel
def colour(
    edges: np.ndarray, z: np.ndarray, t: np.ndarray, w: np.ndarray, b: np.ndarray, e: np.ndarray
) -> np.ndarray:
    """L e for every column, which undoes ``whiten``."""
    out = e.copy()
    state, moved = np.zeros((t.shape[0], e.shape[1])), np.zeros((t.shape[0], e.shape[1]))
    for year in range(edges.size - 1):
        rows = slice(edges[year], edges[year + 1])
        for i in range(edges[year], edges[year + 1]):
            _add(out[i : i + 1], w[i : i + 1], out[edges[year] : i], -1.0)
            for j in range(e.shape[1]):
                out[i, j] /= w[i, i - edges[year]]
        _add(out[rows], z[rows], state, 1.0)
        _add(state, b[rows].T, e[rows], 1.0)
        moved.fill(0.0)
        _add(moved, t, state, 1.0)
        state, moved = moved, state
    return out
