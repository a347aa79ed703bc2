"""Numbers and lists as they read in a sentence."""

import difflib
import math
import re
from collections.abc import Iterable, Mapping

# Control characters other than the line feed, and the marks that reverse text.
_CONTROLS = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ufffe\uffff]")
_MONTH = re.compile(r"\b(Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)(?= has |, -?\d)")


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


def rounded(
    estimate: float, low: float, high: float, *, ratio: bool = False
) -> tuple[str, str, str]:
    """An estimate and its limits, to the digits that the limits support. NaN becomes empty text.

    The last digit is at most a sixth of the interval's width. Positive limits that are far apart,
    as those of a ratio or an abundance may be, each get two figures instead. No abundance
    is given fewer.
    """
    width = high - low
    if not 0 < width < math.inf:
        figures = 2 if ratio and estimate >= 2 else 3
        return _figures(estimate, figures), _figures(low, 3), _figures(high, 3)
    # A correlation or a share is not an abundance, however near to 0 its lower limit comes.
    far_apart = high > 3 * low if ratio or low >= 1 else high > max(10 * low, 3 * estimate)
    if low > 0 and far_apart:
        return _figures(estimate, 2), _figures(low, 2), _figures(high, 2)
    largest = max(abs(low), abs(high))
    decimals = -math.floor(math.log10(min(width / 6, (low if low > 10 else largest) / 10.001)))
    if largest > 1 and all(float(value).is_integer() for value in (estimate, low, high)):
        decimals = min(decimals, 0)  # Counts, such as of years, have no decimals.
    if ratio and width > 0.02:
        decimals = min(decimals, 2)  # No ratio of survey data is known to a tenth of a percent.
    # A limit must not be rounded onto no effect, which would blur the verdict.
    nothing = 1 if ratio else 0
    low_places, high_places = (
        next((d for d in range(decimals, decimals + 3) if round(end, d) != nothing), decimals)
        for end in (low, high)
    )
    return _places(estimate, decimals), _places(low, low_places), _places(high, high_places)


def between(low: str, high: str) -> str:
    """Rounded limits as ``1.3 to 1.9``, ``at least 1.3``, ``at most 1.9``, or nothing."""
    if low and high:
        return f"{low} to {high}"
    if low:
        return f"at least {low}"
    return f"at most {high}" if high else ""


def _figures(value: float, figures: int) -> str:
    """To significant figures, but a whole number below 10,000 in full, since it may be a count."""
    if not math.isfinite(value) or (value == int(value) and abs(value) < 1e4):
        return _places(value, 0)
    value = float(f"{value:.{figures}g}")
    return _places(value, figures - 1 - math.floor(math.log10(abs(value))))


def _places(value: float, decimals: int) -> str:
    if not math.isfinite(value):
        return ""
    value = round(value, decimals) + 0.0
    if decimals > 6 or abs(value) >= 1e12:
        return f"{value:.3g}"
    grouping = "," if abs(value) >= 1e4 else ""
    return f"{value:{grouping}.{max(decimals, 0)}f}"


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


def months_together(notes: Iterable[str]) -> list[str]:
    """The notes, with those that differ only in a month's name said once."""
    alike: dict[tuple[str, str], list[str]] = {}
    for note in dict.fromkeys(notes):
        before, month, after = (*_MONTH.split(note, maxsplit=1), "", "")[:3]
        alike.setdefault((before, after), []).append(month)
    return [
        f"{before}{months[0]}{after}"
        if len(months) == 1
        else f"{before}{'each' if before else 'Each'} of {listing(months)}{after}"
        for (before, after), months in alike.items()
    ]


def first_sentence(text: str) -> str:
    """``text`` up to the first full stop that a new sentence or line follows."""
    return re.split(r"(?<=[.?])\s+(?=[A-Z-])|\n", text.strip(), maxsplit=1)[0]


def relabel(text: str, labels: Mapping[str, str] | None) -> str:
    """``text`` with each whole name replaced by its label, except where a flag is given it."""
    if not labels:
        return text
    names = "|".join(map(re.escape, sorted(labels, key=len, reverse=True)))
    pattern = rf"""--[a-z-]+ (?:\w+=)?["']?(?:{names})|(?<![\w-])({names})(?!\w)"""
    return re.sub(pattern, lambda match: labels[match[1]] if match[1] else match[0], text)


def shell_word(text: str) -> str:
    """``text`` as one inert argument, in the quotation marks of Windows too where they will do."""
    if re.fullmatch(r"[\w=./:+-]+", text):
        return text
    if re.search(r'["$`!]|\\\\|\\$', text):
        return "'" + text.replace("'", "'\"'\"'") + "'"
    return f'"{text}"'


def printable(text: str) -> str:
    """``text`` with control characters spelled out, so that it cannot steer a terminal."""
    return _CONTROLS.sub(lambda match: match[0].encode("unicode_escape").decode(), text)
