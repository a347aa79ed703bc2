"""The profile search: scan one parameter over a grid, then refine every dip by Brent's method.

The caller keeps the loop, so the engine never calls a model and each model's kernel can be cached::

    state = new_search(grid.size)
    x = begin(state, grid)
    while not math.isnan(x):
        x = advance(state, grid, residual_sum_of_squares(x), tolerance)
    x, lowest = best(state)

A caller with a faster way to scan uses ``begin_scanned``. A NaN or infinite value marks a point
where the model cannot be fitted; if all are, the lowest value is infinite.
"""

import math

import numpy as np

from yearclass.engine.compiled import kernel

# Slots of the state: the next grid point to scan; the next to consider as a dip; the point asked
# for; the best so far; and Brent's bracket, three lowest points and last two steps.
_SCAN, _DIP, _U, _BEST, _FBEST, _A, _B, _X, _W, _V, _FX, _FW, _FV, _D, _E, _VALUES = range(16)
_GOLDEN = (3 - math.sqrt(5)) / 2


@kernel
def new_search(points: int) -> np.ndarray:
    """Working space for searches over a grid of ``points``. It can be used again and again."""
    return np.empty(_VALUES + points)


@kernel
def begin(state: np.ndarray, grid: np.ndarray) -> float:
    """Start a search over an ascending grid, and return the first point to evaluate."""
    state[_SCAN], state[_DIP], state[_BEST], state[_FBEST] = 0, 0, np.nan, np.inf
    return grid[0]


@kernel
def begin_scanned(
    state: np.ndarray, grid: np.ndarray, values: np.ndarray, tolerance: float
) -> float:
    """Start from the values on the grid, and return the first point of the refinement."""
    begin(state, grid)
    for i in range(grid.size):
        state[_VALUES + i] = values[i] if math.isfinite(values[i]) else np.inf
    state[_SCAN] = grid.size
    return _next_point(state, grid, tolerance, False)


@kernel
def advance(state: np.ndarray, grid: np.ndarray, value: float, tolerance: float) -> float:
    """Take the value at the last point, and return the next point, or NaN when done."""
    if not math.isfinite(value):
        value = np.inf
    scanned = int(state[_SCAN])
    refining = scanned == grid.size
    if refining:
        _narrow(state, value)
    else:
        state[_VALUES + scanned] = value
        state[_SCAN] = scanned + 1
        if scanned + 1 < grid.size:
            return grid[scanned + 1]
    return _next_point(state, grid, tolerance, refining)


@kernel
def best(state: np.ndarray) -> tuple[float, float]:
    """The lowest point and its value. A minimum on a bound is that bound exactly."""
    return state[_BEST], state[_FBEST]


@kernel
def _next_point(s: np.ndarray, grid: np.ndarray, tolerance: float, refining: bool) -> float:
    last = grid.size - 1
    while True:
        if refining:
            if max(s[_X] - s[_A], s[_B] - s[_X]) > 2 * tolerance:
                return _step(s, tolerance)
            if s[_FX] < s[_FBEST]:
                s[_BEST], s[_FBEST] = s[_X], s[_FX]
        i = int(s[_DIP])
        if i > last:
            return np.nan
        s[_DIP] = i + 1
        left, right = max(i - 1, 0), min(i + 1, last)
        here, before, after = s[_VALUES + i], s[_VALUES + left], s[_VALUES + right]
        refining = here < np.inf and (i == 0 or here < before) and here <= after
        if refining:
            s[_A], s[_X], s[_B], s[_FX] = grid[left], grid[i], grid[right], here
            s[_W], s[_FW], s[_V], s[_FV] = grid[left], before, grid[right], after
            if after < before:
                s[_W], s[_FW], s[_V], s[_FV] = grid[right], after, grid[left], before
            s[_D] = s[_E] = s[_B] - s[_A]


@kernel
def _step(s: np.ndarray, tolerance: float) -> float:
    """A parabolic step where it can be trusted, and a golden-section step otherwise."""
    a, b, x = s[_A], s[_B], s[_X]
    far = b - x if b - x > x - a else a - x
    r = (x - s[_W]) * (s[_FX] - s[_FV])
    q = (x - s[_V]) * (s[_FX] - s[_FW])
    step = ((x - s[_W]) * r - (x - s[_V]) * q) / (2 * (q - r))
    if abs(step) < 0.5 * abs(s[_E]) and abs(s[_E]) > tolerance and a < x + step < b:
        s[_E] = s[_D]
        if min(x + step - a, b - x - step) < 2 * tolerance:
            step = math.copysign(tolerance, far)
    else:
        s[_E] = far
        step = _GOLDEN * far
    s[_D] = step
    s[_U] = x + (step if abs(step) >= tolerance else math.copysign(tolerance, step))
    return s[_U]


@kernel
def _narrow(s: np.ndarray, value: float) -> None:
    u = s[_U]
    if value < s[_FX]:
        s[_A if u > s[_X] else _B] = s[_X]
        s[_V], s[_FV], s[_W], s[_FW] = s[_W], s[_FW], s[_X], s[_FX]
        s[_X], s[_FX] = u, value
        return
    s[_B if u > s[_X] else _A] = u
    if value <= s[_FW] or s[_W] == s[_X]:
        s[_V], s[_FV], s[_W], s[_FW] = s[_W], s[_FW], u, value
    elif value <= s[_FV] or s[_V] == s[_X] or s[_V] == s[_W]:
        s[_V], s[_FV] = u, value
