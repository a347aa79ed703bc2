"""Checks on option values, shared by the functions, the command line and the study file."""

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from numbers import Integral, Real
from typing import Any

from yearclass.errors import InputError
from yearclass.words import number, suggestion


def whole(flag: str, value: object, low: int, high: int) -> int:
    """``value`` as an integer from ``low`` to ``high``."""
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    if isinstance(value, bool) or not isinstance(value, Integral) or not low <= int(value) <= high:
        raise InputError(
            f"{flag} is {value!r}. Give a whole number from {low:,} up to the limit of {high:,}."
        )
    return int(value)


def real(
    flag: str,
    value: object,
    low: float = -math.inf,
    high: float = math.inf,
    *,
    strict: bool = False,
) -> float:
    """``value`` as a finite number from ``low`` to ``high``; ``strict`` excludes both ends."""
    if isinstance(value, Real) and not isinstance(value, bool):
        x = float(value)
        if math.isfinite(x) and (low < x < high if strict else low <= x <= high):
            return x
    words = ("above", "below") if strict else ("of at least", "at most")
    ends = [f" {w} {number(b)}" for w, b in zip(words, (low, high), strict=True) if abs(b) < 1e300]
    raise InputError(f"{flag} is {value!r}. Give a finite number{' and'.join(ends)}.")


def choice(flag: str, value: object, known: Sequence[str]) -> str:
    """``value`` as one of ``known``, whatever its case."""
    text = str(value).strip().casefold()
    if text not in known:
        raise InputError(f"{flag} cannot be {value!r}. {suggestion(text, known)}")
    return text


def several(value: Any) -> list[Any]:
    """Nothing, one value or many, as a list."""
    if value is None:
        return []
    return list(value) if isinstance(value, Iterable) and not isinstance(value, str) else [value]


def number_list(flag: str, value: Any) -> list[float]:
    """Numbers given singly, as a list or as text with commas, in order and without repeats."""
    parts = [p for v in several(value) for p in (v.split(",") if isinstance(v, str) else [v])]
    try:
        parts = [float(part) if isinstance(part, str) else part for part in parts]
    except ValueError:
        raise InputError(f"{flag} is {value!r}. Give numbers with commas between them.") from None
    return list(dict.fromkeys(real(flag, part) for part in parts))


def named_values(flag: str, value: Mapping[str, Any] | Sequence[str] | None) -> dict[str, Any]:
    """A mapping, or texts of the form ``NAME=VALUE``, as a dictionary."""
    if isinstance(value, Mapping):
        return {str(name): item for name, item in value.items()}
    pairs: dict[str, Any] = {}
    for text in several(value):
        name, equals, item = (part.strip() for part in str(text).partition("="))
        if not (name and equals and item):
            raise InputError(f"{flag} is {text!r}. Write it as NAME=VALUE.")
        if name in pairs:
            raise InputError(f"{flag} names {name!r} twice. Give each name once.")
        pairs[name] = item
    return pairs


def age_range(flag: str, value: str | Sequence[float] | None) -> tuple[float, float]:
    """``"1-8"``, ``(1, 8)`` or ``range(1, 9)`` as the youngest and oldest age, if there are any."""
    if value is None:
        return 0.0, math.inf
    ends = several(value)
    if isinstance(value, str):
        match = re.fullmatch(r"\s*(\d+(?:\.\d+)?)\s*(?:[-:\u2013]\s*(\d+(?:\.\d+)?)\s*)?", value)
        ends = [float(end) for end in match.groups(match[1])] if match else []
    elif ends and all(real(flag, age, 0) == ends[0] + i for i, age in enumerate(ends)):
        ends = [ends[0], ends[-1]]
    if len(ends) != 2 or real(flag, ends[0], 0) > real(flag, ends[1], 0):
        raise InputError(f"{flag} is {value!r}. Give the youngest and the oldest age, as in 1-8.")
    return float(ends[0]), float(ends[1])
