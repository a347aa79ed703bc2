"""Ticks that have room for their numbers, and one style of number along an axis."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from matplotlib import ticker
from matplotlib.axis import Axis

from yearclass.report.lettering import width

SIZE = 8.5
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_TIMES, _MINUS = "\N{MULTIPLICATION SIGN}", "\N{MINUS SIGN}"


def restyle(axis: Axis) -> None:
    """Take over the ticks and numbers of an axis, unless its author has chosen them."""
    scale, locator = axis.get_scale(), axis.get_major_locator()
    if scale not in ("linear", "log"):
        return
    formatter = axis.get_major_formatter()
    if isinstance(formatter, ticker.ScalarFormatter | ticker.LogFormatter):
        axis.set_major_formatter(_Numbers(scale == "log"))
    if scale == "log":
        axis.set_minor_locator(ticker.NullLocator())
    if isinstance(locator, ticker.MaxNLocator | ticker.LogLocator):
        axis.set_major_locator(_Spaced(locator))


def numbers(values: Sequence[float], logged: bool = False) -> list[str]:
    """Tick labels: all plain, or all in powers of ten if plain ones would be too long."""
    largest = max(map(abs, values), default=0.0)
    values = [value if logged or abs(value) > 1e-10 * largest else 0.0 for value in values]
    smallest = min((abs(value) for value in values if value), default=1.0)
    if largest > 5e6 or smallest < 0.99e-4:
        texts = _powers(values, logged, largest)
    else:
        places = [_decimals(value) for value in values]
        places = places if logged else [max(places, default=0)] * len(places)
        comma = "," if largest >= 1e4 else ""  # Years have none.
        texts = [f"{value:{comma}.{n}f}" for value, n in zip(values, places, strict=True)]
    return [text.replace("-", _MINUS) for text in texts]


def _decimals(value: float) -> int:
    return len(f"{value:.9f}".rstrip("0").partition(".")[2])


def _powers(values: Sequence[float], logged: bool, largest: float) -> list[str]:
    exponents = [math.floor(math.log10(v if logged else largest) + 1e-9) for v in values]
    leads = [value / 10.0**exponent for value, exponent in zip(values, exponents, strict=True)]
    powers = [f"10{str(exponent).translate(_RAISED)}" for exponent in exponents]
    if logged and np.allclose(leads, 1):
        return powers
    places = max(map(_decimals, leads))
    return [
        f"{lead:.{places}f}{_TIMES}{power}" if lead else "0"
        for lead, power in zip(leads, powers, strict=True)
    ]


class _Numbers(ticker.Formatter):
    def __init__(self, logged: bool) -> None:
        self.logged = logged

    def __call__(self, x: float, pos: int | None = None) -> str:
        return f"{x:.6g}"

    def format_ticks(self, values: Any) -> list[str]:
        return numbers([float(value) for value in values], self.logged)


class _Spaced(ticker.Locator):
    """The closest round ticks whose numbers stand clear of each other."""

    def __init__(self, original: ticker.Locator) -> None:
        self.original = original
        self.logged = isinstance(original, ticker.LogLocator)
        self.linear = original if isinstance(original, ticker.MaxNLocator) else ticker.MaxNLocator()
        self.found: dict[tuple[float, float, int], np.ndarray] = {}

    def nonsingular(self, v0: float, v1: float) -> tuple[float, float]:
        return self.original.nonsingular(v0, v1)

    def __call__(self) -> Any:
        axis: Any = self.axis
        low, high = sorted(axis.get_view_interval())
        box, level = axis.axes.bbox, axis.axis_name == "x"
        length = round((box.width if level else box.height) * 72 / axis.axes.figure.dpi)
        if (low, high, length) not in self.found:  # Matplotlib asks many times for one drawing.
            self.found[low, high, length] = self._choose(low, high, length, level)
        return self.found[low, high, length]

    def _choose(self, low: float, high: float, length: int, level: bool) -> np.ndarray:
        scale = np.log if self.logged else np.asarray
        chosen, slack = np.array([]), 1e-9 * (scale(high) - scale(low))
        for ticks in self._candidates(low, high):
            ticks = ticks[ticks > 0] if self.logged else ticks
            places = scale(ticks)
            ticks = ticks[(places >= scale(low) - slack) & (places <= scale(high) + slack)]
            if len(ticks) < 2:
                chosen = chosen if len(chosen) else ticks
                continue
            if len(ticks) > 9:
                continue
            chosen = ticks
            gap = length * np.diff(scale(ticks)).min() / (scale(high) - scale(low))
            texts = numbers(ticks.tolist(), self.logged)
            if gap >= (max(width(text, SIZE) for text in texts) + 8 if level else 1.9 * SIZE):
                return ticks
        return chosen[[0, -1]] if len(chosen) > 2 else chosen

    def _candidates(self, low: float, high: float) -> Iterator[np.ndarray]:
        """Sets of round values, from close together to far apart."""
        if self.logged and high > 5 * low:
            first, last = math.floor(math.log10(low)), min(math.ceil(math.log10(high)), 307)
            exponents = np.arange(first, last + 1)
            for leads in ([1, 2, 5], [1, 3]):
                yield np.outer(10.0**exponents, leads).ravel()
            for stride in (1, 2, 3, 5, 10, 20, 50, 100, 200):
                yield 10.0 ** exponents[exponents % stride == 0]
            return
        for bins in (9, 6, 4, 3, 2):
            self.linear.set_params(nbins=bins, steps=[1, 2, 5, 10])
            yield np.asarray(self.linear.tick_values(low, high))
