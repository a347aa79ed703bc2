"""Numbers and lists as they read in a sentence."""

import difflib
import math
import re
from collections.abc import Iterable

# Control characters other than the line feed, and the marks that reverse text.
_CONTROLS = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ufffe\uffff]")


def number(value: float, digits: int = 3) -> str:
    """``value`` to ``digits`` significant figures, never rounded within its whole part."""
    if not math.isfinite(value):
        return "n/a"
    size = abs(value)
    if 1e4 <= size < 1e12:
        return f"{value:,.0f}"
    if 10**digits - 0.5 <= size < 1e4:
        return f"{value:.0f}"
    return f"{value + 0.0:.{digits}g}"


def percent(share: float) -> str:
    """0.158 as ``16%`` and 0.003 as ``0.3%``."""
    return f"{number(100 * share, 2)}%" if math.isfinite(share) else "n/a"


def p_value(p: float) -> str:
    """``p = 0.03`` or ``p < 0.001``, with a third figure where two would read as 0.05."""
    if p < 0.001:
        return "p < 0.001"
    return f"p = {number(p, 3 if abs(p - 0.05) < 0.001 else 2)}"


def counted(count: int, noun: str, plural: str | None = None) -> str:
    """``1 cohort``, ``3 cohorts``."""
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def listing(items: Iterable[object], last: str = "and", most: int = 12) -> str:
    """``a, b and c``, cut short after ``most`` items."""
    texts = [str(item) for item in items]
    if len(texts) > most:
        texts = [*texts[:most], f"{len(texts) - most:,} more"]
    if len(texts) < 2:
        return "".join(texts)
    return f"{', '.join(texts[:-1])} {last} {texts[-1]}"


def spans(years: Iterable[int]) -> str:
    """``1999-2003 and 2020``."""
    runs: list[list[int]] = []
    for year in sorted({int(year) for year in years}):
        if runs and year == runs[-1][1] + 1:
            runs[-1][1] = year
        else:
            runs.append([year, year])
    return listing(str(a) if a == b else f"{a}-{b}" for a, b in runs)


def suggestion(given: str, known: Iterable[str]) -> str:
    """A sentence that offers the nearest known names, or all of them if none is near."""
    names = {name.casefold(): name for name in known}
    near = difflib.get_close_matches(given.casefold()[:200], names, n=3, cutoff=0.6)
    if near:
        return f"Did you mean {listing((repr(names[name]) for name in near), 'or')}?"
    return f"Choose from {listing(map(repr, names.values()), 'or', most=20)}."


def printable(text: str) -> str:
    """``text`` with control characters spelled out, so that it cannot steer a terminal."""
    return _CONTROLS.sub(lambda match: match[0].encode("unicode_escape").decode(), text)
