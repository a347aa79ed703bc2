"""Numbers that stand for missing, known by their form and their distance from the data.

A code has a form that a measurement seldom takes: all nines (99, -9.9, 999.99, -9.99e33), one of
the small negatives that assessments use, or a computer's fill value. Form alone proves nothing,
since a cod can be 99 cm long. Such a number is a code if it also lies far outside the rest of its
column, a value if it lies among them, and doubted in between.

validation/codes.py measures how often the distances used here take a true value, or miss a code.
"""

import math
import re
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from enum import Enum

import numpy as np

from yearclass.io import names

SMALL = (-1.0, -9.0, -11.0)
_FEW = 10
"""Fewer other values than this say little about how far a true one can lie from them."""
_FILLS = (-32768.0, -32767.0, 32767.0, 65535.0)
_NUMBER = r"(?<![\w.])[-+]?\d+(?:\.\d+)?(?:e[-+]?\d+)?(?!\w)"
_ABSENT = r"(?:missing|fill.?value|no.?data|undef|not available)"
_STATEMENT = re.compile(
    rf"{_ABSENT}[a-z_ ]{{0,40}}[ =:,(\[\"']*({_NUMBER})|({_NUMBER})[a-z =:\"']{{1,24}}{_ABSENT}"
)


class Verdict(Enum):
    """What a number in the form of a code is taken for."""

    VALUE = "value"
    DOUBTED = "doubted"
    CODE = "code"


@dataclass(frozen=True)
class Column:
    """What is known of a column besides its numbers."""

    name: str
    signed: bool = False
    """Whether a measurement in it can be negative."""
    role: str = ""
    declared: Collection[float] = ()
    """The codes that the file's own text gives."""


def _nines(value: float) -> int:
    """How many digits a number of 9 or more has, if all are nines."""
    size = abs(value)
    if size % 1 > 0 or size > 1e15:
        size = float(f"{size:.6e}")  # Single precision turns -99.9 into -99.9000015.
    mantissa, _, exponent = f"{size:.14e}".partition("e")
    digits = mantissa.replace(".", "").rstrip("0")
    filled = int(exponent) < len(digits) or size > 1e8  # 99.9 and 9.99e33, but not 9900.
    return len(digits) if size >= 9 and filled and set(digits) == {"9"} else 0


def _is_fill(value: float) -> bool:
    return value in _FILLS or abs(value) >= 1e19 or (value <= -1e9 and math.log10(-value) % 1 == 0)


def has_form(value: float) -> bool:
    """Whether a number is made like a code for missing."""
    repeated = bool(re.fullmatch(r"-([5-8])\1\1+|-9{2,}8", f"{value:g}"))  # -888 and -9998
    return value in SMALL or _nines(value) > 1 or _is_fill(value) or repeated


def declared_in(lines: Iterable[str]) -> list[float]:
    """The codes that titles and comments give, as in "Missing value: -99.99"."""
    found = (match for line in lines for match in _STATEMENT.finditer(line[:500].casefold()))
    return [code for match in found if has_form(code := float(match[1] or match[2]))]


def _formed(distinct: np.ndarray) -> np.ndarray:
    """As ``has_form``, after a sieve that spares most of a million numbers the closer look."""
    size = np.abs(distinct)
    leading = size / 10 ** np.floor(np.log10(np.maximum(size, 1)))
    near = (leading > 9.8999) & (leading < 9.9001) | (leading > 9.9899) | (size >= 1e9)
    near |= np.isin(distinct, _FILLS) | ((distinct < 0) & (distinct % 1 == 0))
    near[near] = [has_form(value) for value in distinct[near].tolist()]
    if (huge := size >= 1e19).sum() > 2:  # A fill value is one number, not a range of them.
        near &= ~huge
    return near


def judge(values: np.ndarray, column: Column) -> dict[float, Verdict]:
    """A verdict on each number that has the form of a code, or that the file declares as one."""
    distinct, counts = np.unique(values[np.isfinite(values)], return_counts=True)
    formed = _formed(distinct) | np.isin(distinct, list(column.declared))
    rest = np.repeat(distinct[~formed], counts[~formed])
    commonest = counts[~formed & (distinct > 0)].max(initial=1)
    verdicts = {}
    # The nearest first, so that a true 99 counts among the data by which a 999 is judged.
    for i in sorted(np.flatnonzero(formed), key=lambda i: abs(distinct[i])):
        value, count = float(distinct[i]), int(counts[i])
        among = len(rest) > 0 and rest.min() <= value <= rest.max()
        if value in column.declared and not (among and abs(value) < 99.5):
            verdict = Verdict.CODE
        elif value < 0:
            verdict = _negative(value, count, rest, column)
        else:
            verdict = _positive(value, count, rest, column)
            heaped = len(rest) >= _FEW and value > 99.5 and count >= 4 * commonest
            if verdict is Verdict.VALUE and heaped and _nines(value):
                verdict = Verdict.DOUBTED
        verdicts[value] = verdict
        if verdict is Verdict.VALUE and value not in SMALL:
            rest = np.append(rest, np.full(count, value))
    return verdicts


def _verdict(*, code: object = False, doubted: object = False) -> Verdict:
    return Verdict.CODE if code else Verdict.DOUBTED if doubted else Verdict.VALUE


def _outside(value: float, count: int, gap: float, width: float, size: int) -> Verdict:
    """The verdict on a number that lies ``gap`` beyond ``size`` others, which span ``width``.

    A true extreme is seldom all nines, and hardly ever twice, so then less distance will do.
    """
    nines = _nines(value)
    if size < _FEW:
        return _verdict(code=nines > 2 and gap > 20 * width, doubted=gap > width / 2)
    if nines > 2 and count > 1:
        return _verdict(code=gap > width / 2, doubted=gap > 0)
    rare = nines > 2 or (nines > 1 and count > 1)
    return _verdict(
        code=nines > 2 and abs(value) > 99 and gap > 3 * width,
        doubted=gap > width / (5 if rare else 2),
    )


def _negative(value: float, count: int, rest: np.ndarray, column: Column) -> Verdict:
    """The verdict on a negative number that occurs ``count`` times beside the ``rest``."""
    low, high = (rest.min(), rest.max()) if len(rest) else (0.0, 0.0)
    if not column.signed or (value <= -99 and value < 3 * min(low, 0)):
        return Verdict.CODE
    if not len(rest):
        return Verdict.VALUE
    outside = _outside(value, count, low - value, high - low, len(rest))
    if low < 0:
        return outside if value < -1 else Verdict.VALUE
    # No measurement with decimals falls below zero only to land on exactly -1, time and again.
    again = count > 1 and (rest % 1).any() and not names.is_temperature(column.name)
    return _verdict(
        code=outside is Verdict.CODE or names.never_negative(column.name),
        doubted=value < -1 or again or np.quantile(rest, 0.5, method="lower") > 50,
    )


@np.errstate(over="ignore")
def _positive(value: float, count: int, rest: np.ndarray, column: Column) -> Verdict:
    """The verdict on a positive number that occurs ``count`` times beside the ``rest``."""
    sizes = np.abs(rest[rest != 0])
    if not len(sizes):
        return _verdict(doubted=value > 99.5 and column.signed)
    ratio = value / sizes.max()
    if not _nines(value):
        return _verdict(code=ratio > 1000)
    if column.role == "age":
        return _verdict(code=value >= 99 and ratio > 2, doubted=value >= 99 and ratio > 1.5)
    if column.role in names.YEARS:
        return _verdict(code=value > 3000)
    if rest.min() < 0:
        return _outside(value, count, value - rest.max(), np.ptp(rest), len(rest))
    # Amounts are skewed, so distance is a ratio, set against the length of their own upper tail.
    tail = sizes.max() / np.median(sizes)
    many_nines = _nines(value) > 2 and value > 99
    if len(sizes) < _FEW:
        return _verdict(code=many_nines and ratio > 100, doubted=ratio > 10)
    if many_nines and count > 1:
        return _verdict(code=ratio > max(2.5, tail), doubted=ratio > 1.2)
    return _verdict(
        code=many_nines and ratio > max(2.5, tail**2), doubted=ratio > max(2, np.sqrt(tail))
    )


def doubt(remedy: str) -> str:
    """What to say after a doubted number."""
    return (
        "stands apart from the other values, and could be a code for missing. Pass "
        f"{remedy} if it is one, or pass --missing none if it was measured."
    )
