"""The kinds of value that an option can take: each one's type and its check."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from math import inf
from pathlib import Path
from typing import Any

from yearclass import options

Checker = Callable[[str, Any], Any]
"""Takes the flag and a value. Returns the value for the analysis, or raises ``InputError``."""


def _as_given(flag: str, value: Any) -> Any:
    return value


@dataclass(frozen=True)
class Kind:
    """One kind of value."""

    name: str
    in_shell: Any
    """The type of one occurrence of the flag."""
    in_study: Any
    """The types that a study file may give."""
    check: Checker = _as_given
    repeatable: bool = False
    choices: Sequence[str] = ()
    bounds: tuple[float, float] = (-inf, inf)


def readable_by(parse: Checker) -> Checker:
    """A check that ``parse`` accepts a value, which the analysis then gets in its given form."""

    def check(flag: str, value: Any) -> Any:
        parse(flag, value)
        return value

    return check


FILE = Kind("file", Path, str)
FILES = Kind("file", Path, str | Sequence[str], repeatable=True)
SWITCH = Kind("switch", bool, bool, lambda flag, value: bool(value))
TEXT = Kind("text", str, str)
TEXTS = Kind("texts", str, str | Sequence[str], repeatable=True)
VALUES = Kind("texts", str, str | float | Sequence[str | float], repeatable=True)
PAIRS = Kind(
    "pairs", str, Mapping[str, Any] | Sequence[str] | str, readable_by(options.named_values), True
)
AGES = Kind("ages", str, str | Sequence[float], readable_by(options.age_range))


def whole(low: int, high: int) -> Kind:
    """A whole number from ``low`` to ``high``."""
    return Kind("whole", int, int, partial(options.whole, low=low, high=high), bounds=(low, high))


def wholes(low: int, high: int) -> Kind:
    """One whole number or several."""

    def check(flag: str, value: Any) -> list[int]:
        return [options.whole(flag, item, low, high) for item in options.several(value)]

    return Kind("numbers", int, int | Sequence[int], check, repeatable=True, bounds=(low, high))


def real(low: float, high: float, *, strict: bool = False) -> Kind:
    """A number from ``low`` to ``high``; ``strict`` excludes both ends."""
    check = partial(options.real, low=low, high=high, strict=strict)
    return Kind("real", float, float, check, bounds=(low, high))


def numbers(low: float, high: float) -> Kind:
    """One number, a list, or text with commas."""

    def parse(flag: str, value: Any) -> list[float]:
        return [options.real(flag, item, low, high) for item in options.number_list(flag, value)]

    in_study = float | str | Sequence[float | str]
    return Kind("numbers", str, in_study, readable_by(parse), repeatable=True, bounds=(low, high))


def choice(*known: str) -> Kind:
    """One of a few words."""
    return Kind("choice", str, str, partial(options.choice, known=known), choices=known)
