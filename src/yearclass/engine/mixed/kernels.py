"""The Kalman filter and smoother, in the notation of Durbin & Koopman (2012, chapters 4 and 7).

Rows are in order of year, and those of year t run from ``edges[t]`` to ``edges[t + 1]``. A matrix
that is block-diagonal by year is stored with a row for each observation, its block at the left.
Each function makes the arrays, and the kernel below it runs through the years.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy import ndarray as Array

from yearclass.engine.compiled import kernel, summing_kernel


class Smoothed(NamedTuple):
    """u for each observation, and r for each year's shock."""

    u: Array
    r: Array


class Precisions(NamedTuple):
    """D for each year's observations, and N for its shock."""

    d: Array
    n: Array


@kernel
def _add(out: Array, a: Array, b: Array, sign: float) -> None:
    """out += sign a b. The zeros of ``a`` cost nothing, and it may have columns to spare."""
    for i in range(out.shape[0]):
        for k in range(b.shape[0]):
            factor = sign * a[i, k]
            if factor != 0.0:
                for j in range(b.shape[1]):
                    out[i, j] += factor * b[k, j]


@kernel
def _add_turned(out: Array, a: Array, b: Array, sign: float) -> None:
    """out += sign a' b. Passing ``a.T`` to ``_add`` would take much longer to compile."""
    for i in range(out.shape[0]):
        for k in range(b.shape[0]):
            factor = sign * a[k, i]
            if factor != 0.0:
                for j in range(b.shape[1]):
                    out[i, j] += factor * b[k, j]


@summing_kernel
def _add_outer(out: Array, a: Array, b: Array, sign: float) -> None:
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
def _clear(out: Array) -> None:
    for i in range(out.shape[0]):
        for j in range(out.shape[1]):
            out[i, j] = 0.0


@summing_kernel
def _invert_root(f: Array, out: Array) -> float:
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


def factor(
    edges: Array, z: Array, h: Array, t: Array, q: Array, first: Array
) -> tuple[float, Array, Array, Array, Array]:
    """ln |V|, W, B, and each year's state variance before and after its observations.

    F = Z P Z' + H      W' W = F^-1      B = W Z P      next P = T (P - B' B) T' + Q
    """
    w, b, zp, moved = np.zeros(h.shape), np.zeros(z.shape), np.zeros(z.shape), np.empty(t.shape)
    before, after = np.empty((2, edges.size - 1, *t.shape))
    before[0], before[1:] = first, q
    return _factor(edges, z, h.copy(), t, w, b, zp, before, after, moved), w, b, before, after


@kernel
def _factor(
    edges: Array, zs: Array, fs: Array, t: Array, ws: Array, bs: Array, zps: Array,
    before: Array, after: Array, moved: Array,
) -> float:  # fmt: skip
    log_determinant = 0.0
    for year in range(len(before)):
        rows, p, updated = slice(edges[year], edges[year + 1]), before[year], after[year]
        z, f, w, b, zp = zs[rows], fs[rows], ws[rows], bs[rows], zps[rows]
        _add(zp, z, p, 1.0)
        _add_outer(f, zp, z, 1.0)
        log_determinant += _invert_root(f, w)
        _add(b, w, zp, 1.0)
        for i in range(len(t)):
            for j in range(len(t)):
                updated[i, j] = p[i, j]
        _add_turned(updated, b, b, -1.0)
        if year + 1 < len(before):
            _clear(moved)
            _add(moved, t, updated, 1.0)
            _add_outer(before[year + 1], moved, t, 1.0)
    return log_determinant


def whiten(edges: Array, z: Array, t: Array, w: Array, b: Array, y: Array) -> Array:
    """L^-1 y for every column, where L L' = V.

    e = W (y - Z a)      next a = T (a + B' e)
    """
    e, state = np.zeros(y.shape), np.zeros((len(t), y.shape[1]))
    _whiten(edges, z, t, w, b, y.copy(), e, state, np.empty_like(state))
    return e


@kernel
def _whiten(
    edges: Array, z: Array, t: Array, w: Array, b: Array, ys: Array, es: Array,
    state: Array, moved: Array,
) -> None:  # fmt: skip
    for year in range(edges.size - 1):
        rows = slice(edges[year], edges[year + 1])
        y, e = ys[rows], es[rows]
        _add(y, z[rows], state, -1.0)
        _add(e, w[rows], y, 1.0)
        _add_turned(state, b[rows], e, 1.0)
        _clear(moved)
        _add(moved, t, state, 1.0)
        state, moved = moved, state


def smooth(edges: Array, z: Array, t: Array, w: Array, b: Array, e: Array) -> Smoothed:
    """u = L'^-1 e for every column, and the pull r of the data on each year's shock.

    u = W' (e - B T' next r)      r = T' next r + Z' u
    """
    u, r = np.zeros(e.shape), np.zeros((edges.size - 1, len(t), e.shape[1]))
    _smooth(edges, z, t, w, b, e.copy(), u, r)
    return Smoothed(u, r)


@kernel
def _smooth(
    edges: Array, z: Array, t: Array, w: Array, b: Array, es: Array, us: Array, rs: Array
) -> None:
    for year in range(len(rs) - 1, -1, -1):
        rows = slice(edges[year], edges[year + 1])
        e, u, r = es[rows], us[rows], rs[year]
        if year + 1 < len(rs):
            _add_turned(r, t, rs[year + 1], 1.0)
        _add(e, b[rows], r, -1.0)
        _add_turned(u, w[rows], e, 1.0)
        _add_turned(r, z[rows], u, 1.0)


def precisions(edges: Array, z: Array, t: Array, w: Array, b: Array, x: Array) -> Precisions:
    """Each year's block of V^-1 - x x', and the variance N of each year's r.

    S = T' next N T      K = W' B      D = W' W + K S K'      N = S + Z' D Z - Z' K S - S K' Z
    """
    d, n = np.zeros(w.shape), np.zeros((edges.size - 1, *t.shape))
    k, ks, dz = np.zeros((3, *z.shape))
    _precisions(edges, z, t.T.copy(), w, b, x, d, n, k, ks, dz, np.empty(t.shape))
    return Precisions(d, n)


@kernel
def _precisions(
    edges: Array, zs: Array, turned: Array, ws: Array, b: Array, xs: Array, ds: Array, ns: Array,
    ks: Array, kss: Array, dzs: Array, moved: Array,
) -> None:  # fmt: skip
    for year in range(len(ns) - 1, -1, -1):
        rows, n = slice(edges[year], edges[year + 1]), ns[year]
        z, w, x, d = zs[rows], ws[rows], xs[rows], ds[rows]
        k, k_s, d_z = ks[rows], kss[rows], dzs[rows]
        if year + 1 < len(ns):
            _clear(moved)
            _add(moved, turned, ns[year + 1], 1.0)
            _add_outer(n, moved, turned, 1.0)
        _add_turned(k, w, b[rows], 1.0)
        _add(k_s, k, n, 1.0)
        _add_turned(d, w, w, 1.0)
        _add_outer(d, k_s, k, 1.0)
        _add(d_z, d, z, 1.0)
        _add_turned(n, z, d_z, 1.0)
        _add_turned(n, z, k_s, -1.0)
        _add_turned(n, k_s, z, -1.0)
        _add_outer(d, x, x, -1.0)


def carry(t: Array, shocks: Array) -> Array:
    """state[year] = T state[year - 1] + shocks[year], for arrays of (years, states, columns)."""
    states = shocks.copy()
    _carry(t, states)
    return states


@kernel
def _carry(t: Array, states: Array) -> None:
    for year in range(1, len(states)):
        _add(states[year], t, states[year - 1], 1.0)


def observe(edges: Array, z: Array, states: Array) -> Array:
    """Z state, for every column."""
    out = np.zeros((len(z), states.shape[2]))
    _observe(edges, z, states, out)
    return out


@kernel
def _observe(edges: Array, z: Array, states: Array, out: Array) -> None:
    for year in range(len(states)):
        rows = slice(edges[year], edges[year + 1])
        _add(out[rows], z[rows], states[year], 1.0)


def colour(edges: Array, z: Array, t: Array, w: Array, b: Array, e: Array) -> Array:
    """L e for every column, which undoes ``whiten``.

    y = W^-1 e + Z a      next a = T (a + B' e)
    """
    y, state = e.copy(), np.zeros((len(t), e.shape[1]))
    _colour(edges, z, t, w, b, e, y, state, np.empty_like(state))
    return y


@kernel
def _colour(
    edges: Array, z: Array, t: Array, ws: Array, b: Array, e: Array, ys: Array,
    state: Array, moved: Array,
) -> None:  # fmt: skip
    for year in range(edges.size - 1):
        rows = slice(edges[year], edges[year + 1])
        w, y = ws[rows], ys[rows]
        for i in range(len(y)):
            _add(y[i : i + 1], w[i : i + 1], y[:i], -1.0)
            for j in range(y.shape[1]):
                y[i, j] /= w[i, i]
        _add(y, z[rows], state, 1.0)
        _add_turned(state, b[rows], e[rows], 1.0)
        _clear(moved)
        _add(moved, t, state, 1.0)
        state, moved = moved, state


def rehearse() -> None:
    """Compile the kernels of a fit, on one observation of one state."""
    edges, one = np.array([0, 1]), np.ones((1, 1))
    _, w, b, _, _ = factor(edges, one, one, one, one, one)
    smooth(edges, one, one, w, b, whiten(edges, one, one, w, b, one))
    precisions(edges, one, one, w, b, one)
    observe(edges, one, carry(one, one[None].copy()))
