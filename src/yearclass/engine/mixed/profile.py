"""Tests and limits for one parameter, from the likelihood with all the others refitted."""

import math
from typing import NamedTuple

from yearclass.engine.mixed.fitting import Fit, fit

_MOST_TRIALS = 20
_CLOSE = 0.02
"""A limit is found when its root is this near the one wanted."""


class _Point(NamedTuple):
    """A distance from the estimate, on the scale of the search, and the size of the root there."""

    distance: float
    root: float


class Profile:
    """The signed root of the likelihood ratio, which is about standard normal at the true value.

        z(x) = sign(estimate - x) sqrt(2 (highest objective - objective with the parameter at x))

    It starts from the fit with the parameter at ``null``, so that the test and the limits agree.
    """

    def __init__(self, best: Fit, name: str, null: float, tolerance: float = 1e-3) -> None:
        self.best, self.name, self._tolerance = best, name, tolerance
        self._model, self._y = best.solution.model, best.solution.y
        self._place = self._model.names.index(name)
        self.null = best if best.values[name] == null else self._held(null, best)
        if self.z**2 > 2:
            # A likelihood with two peaks could make a finding, so try the null from afresh.
            self.null = max(self.null, self._held(null, None), key=lambda each: each.objective)
        if self.null.objective > best.objective + tolerance:
            self.best = fit(self._model, self._y, start=self.null.values, tolerance=tolerance)

    @property
    def estimate(self) -> float:
        """The parameter's best value."""
        return self.best.values[self.name]

    @property
    def z(self) -> float:
        """The signed root at the null value."""
        return self._root(self.null)

    def limit(self, z: float) -> float:
        """The value whose signed root is ``z``, or the parameter's bound if there is none.

        A positive ``z`` gives a lower limit.
        """
        side, centre = -math.copysign(1, z), self._position(self.best)
        low, high = self._model.bounds
        room = abs((high if side > 0 else low)[self._place] - centre)
        # The limit lies between these two points.
        inside, beyond, nearest = _Point(0.0, 0.0), _Point(math.inf, math.inf), self.best
        if (to_null := side * (self._position(self.null) - centre)) > 0:
            if abs(self.z) < abs(z):
                inside, nearest = _Point(to_null, abs(self.z)), self.null
            else:
                beyond = _Point(to_null, abs(self.z))
        distance = abs(z) * math.sqrt(self.best.covariance[self._place, self._place]) or 1.0
        if not inside.distance < distance < beyond.distance:
            distance = _next_distance(inside, beyond, abs(z))
        for _ in range(_MOST_TRIALS):
            if inside.distance >= room:
                break
            distance = min(distance, room)
            nearest = self._held(self._natural(centre + side * distance), nearest)
            root = abs(self._root(nearest))
            if abs(root - abs(z)) < _CLOSE:
                break
            if root < abs(z):
                inside = _Point(distance, root)
            else:
                beyond = _Point(distance, root)
            distance = _next_distance(inside, beyond, abs(z))
        return self._natural(centre + side * min(distance, room))

    def _held(self, value: float, near: Fit | None) -> Fit:
        start, held = near.values if near else None, {self.name: value}
        return fit(self._model, self._y, start=start, held=held, tolerance=self._tolerance)

    def _root(self, other: Fit) -> float:
        size = math.sqrt(2 * max(self.best.objective - other.objective, 0))
        return math.copysign(size, self.estimate - other.values[self.name])

    def _position(self, fitted: Fit) -> float:
        return float(fitted.solution.position[self._place])

    def _natural(self, position: float) -> float:
        return math.exp(position) if self._model.logged[self._place] else float(position)


def _next_distance(inside: _Point, beyond: _Point, z: float) -> float:
    """Interpolate between two distances, or reach further out if none is yet beyond the limit."""
    if math.isinf(beyond.distance):
        return inside.distance * min((z / max(inside.root, 1e-9)) ** 1.3, 4.0)
    share = (z - inside.root) / (beyond.root - inside.root)
    return inside.distance + min(max(share, 0.05), 0.95) * (beyond.distance - inside.distance)
