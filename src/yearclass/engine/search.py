"""The profile search: scan one parameter over a grid, then refine every dip by Brent's method.

A NaN or infinite value marks a point where the model cannot be fitted; if all are, the lowest value
is infinite. A minimum on a bound is that bound exactly.
"""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

_GOLDEN = (3 - math.sqrt(5)) / 2


def minimum(
    function: Callable[[float], float], grid: np.ndarray, tolerance: float
) -> tuple[float, float]:
    """The lowest point of a Python function within an ascending grid, and its value."""
    refine, points = refiner(lambda _, x: float(function(x))), grid.tolist()
    return refine(None, points, [float(function(x)) for x in points], tolerance)


def refiner(objective: Callable[[Any, float], float]) -> Callable[..., tuple[float, float]]:
    """The search for ``objective(work, x)``. If that is a kernel, this can be compiled too."""

    def refine(work: Any, grid: Any, values: Any, tolerance: float) -> tuple[float, float]:
        """The lowest point and its value, given the ``values`` on an ascending ``grid``."""
        best, lowest, last = math.nan, math.inf, len(grid) - 1
        for i in range(last + 1):
            if not math.isfinite(values[i]):
                values[i] = math.inf
        for i in range(last + 1):
            left, right = i - 1 if i > 0 else i, i + 1 if i < last else i
            fx, before, after = values[i], values[left], values[right]
            if not (fx < math.inf and (i == 0 or fx < before) and fx <= after):
                continue
            # The minimum lies between a and b. The lowest point so far is x, then w, then v.
            a, x, b = grid[left], grid[i], grid[right]
            w, fw, v, fv = (b, after, a, before) if after < before else (a, before, b, after)
            step = earlier_step = b - a
            while x - a > 2 * tolerance or b - x > 2 * tolerance:
                far = b - x if b - x > x - a else a - x
                # The way from x to the bottom of the parabola through x, w and v.
                r, q = (x - w) * (fx - fv), (x - v) * (fx - fw)
                way = ((x - w) * r - (x - v) * q) / (2 * (q - r)) if q != r else math.nan
                shrinking = abs(way) < 0.5 * abs(earlier_step) and abs(earlier_step) > tolerance
                if shrinking and a < x + way < b:
                    earlier_step, step = step, way
                    if x + way - a < 2 * tolerance or b - x - way < 2 * tolerance:
                        step = math.copysign(tolerance, far)
                else:
                    earlier_step, step = far, _GOLDEN * far
                u = x + (step if abs(step) >= tolerance else math.copysign(tolerance, step))
                fu = objective(work, u)
                if not math.isfinite(fu):
                    fu = math.inf
                if fu < fx:
                    a, b = (x, b) if u > x else (a, x)
                    v, fv, w, fw, x, fx = w, fw, x, fx, u, fu
                    continue
                a, b = (a, u) if u > x else (u, b)
                if fu <= fw or w == x:
                    v, fv, w, fw = w, fw, u, fu
                elif fu <= fv or v == x or v == w:  # noqa: SIM109 (a tuple compiles slowly)
                    v, fv = u, fu
            if fx < lowest:
                best, lowest = x, fx
        return best, lowest

    return refine
