"""A stored table as people read it: headings in words, and only the digits that mean something."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from yearclass.report import text
from yearclass.words import between, number, p_value, relabel, rounded

MOST_ROWS = 300
LONGEST_WORD = 20  # A longer one may be broken.
# The widths, in ems, below which a table may be told to stack each row's cells.
STACKING_WIDTHS = (20, 26, 32, 40, 48, 56, 66, 78, 92)

_HEADINGS = {
    "df1": "Numerator df",
    "df2": "Denominator df",
    "extra_ss": "Extra sum of squares",
    "f": "F",
    "mc_error": "Monte Carlo error",
    "n_effective": "Effective n",
    "p_adjusted": "Adjusted p",
    "p_se": "Monte Carlo error of p",
    "rss": "Residual sum of squares",
}
_SYMBOLS = {"r2": "R²"} | {word: word.upper() for word in ("cv", "gls", "rct3", "rmse", "sd", "se")}
_LOWER_CASE = {"df", "n", "p", "r"}
_P_VALUE = re.compile(r"p|p_(?!se$).+|.+_p")
_ROUGH = re.compile(r"(.+_)?(r|r2|se|sd|cv)(_.+)?")  # Never known to more than two figures.


@dataclass(frozen=True)
class Column:
    """``kind`` is ``number``, ``interval`` or ``words``."""

    heading: str
    kind: str
    cells: Sequence[str]


def columns(
    name: str,
    table: pd.DataFrame,
    headings: Mapping[str, str],
    labels: Mapping[str, str] | None,
    as_read: bool = False,
) -> list[Column]:
    """The columns that hold anything, with each pair of limits as one beside its estimate.

    Large computed numbers keep three figures, but those ``as_read`` keep their whole part.
    """
    table = table.head(MOST_ROWS)
    limits = _limits(table)
    paired = {column for pair in limits.values() for column in pair}
    found = []
    for key in table:
        if key in paired:
            continue
        heading = headings.get(f"{name}.{key}") or headings.get(key) or _HEADINGS.get(key)
        heading = relabel(heading, labels) if heading else (labels or {}).get(key, in_words(key))
        if key in limits:
            estimates, intervals = _with_intervals(table[[key, *limits[key]]].to_numpy(float))
            found += [
                Column(heading, "number", estimates),
                Column("Interval" if any(estimates) else heading, "interval", intervals),
            ]
        elif text.is_numeric(table[key]):
            cells = _numbers(key, table[key].to_numpy(float), as_read)
            found.append(Column(heading, "number", cells))
        else:
            cells = [relabel(text.cell(value), labels) for value in table[key].tolist()]
            found.append(Column(heading, "words", cells))
    return [column for column in found if any(column.cells)]


def in_words(name: str) -> str:
    """``sd_log_abundance`` as ``SD log abundance``."""
    first, *rest = (_SYMBOLS.get(word, word) for word in name.split("_"))
    return " ".join([first if first in _LOWER_CASE else first[:1].upper() + first[1:], *rest])


def stacking_width(shown: Sequence[Column]) -> int:
    """The least of ``STACKING_WIDTHS`` in which the columns can stand side by side."""
    letters = 0.0
    for column in shown:
        longest = max(map(len, " ".join([column.heading, *column.cells]).split(" ")))
        widest = max(map(len, column.cells))
        # Words may take three lines or more, but a number stays on one.
        wrapped = min(widest / 3, LONGEST_WORD) if column.kind == "words" else widest
        letters += max(min(longest, LONGEST_WORD), wrapped)
    needed = 0.6 * letters + 1.0 * len(shown)
    return next((width for width in STACKING_WIDTHS if width >= needed), STACKING_WIDTHS[-1])


def _limits(table: pd.DataFrame) -> dict[str, tuple[str, str]]:
    """The columns of limits, by that of their estimate."""
    numeric = [key for key in table if text.is_numeric(table[key])]
    found = {}
    for place, low in enumerate(numeric):
        stem = low.removesuffix("low")
        if not (low == "low" or low.endswith("_low")) or (high := f"{stem}high") not in numeric:
            continue
        named = stem[:-1] or "estimate"
        if named in numeric:
            found[named] = low, high
        elif not stem and place and numeric[place - 1] not in found:
            # Bare limits follow their estimate, but a column that lies outside them is not that.
            value, below, above = table[[numeric[place - 1], low, high]].to_numpy(float).T
            if np.mean((value < below) | (value > above)) < 0.5:
                found[numeric[place - 1]] = low, high
    return found


def _with_intervals(rows: np.ndarray) -> tuple[list[str], list[str]]:
    texts = [rounded(*row) for row in rows.tolist()]
    return [estimate for estimate, _, _ in texts], [between(low, high) for _, low, high in texts]


def _numbers(key: str, values: np.ndarray, as_read: bool) -> list[str]:
    known = values[np.isfinite(values)]
    if _P_VALUE.fullmatch(key) and ((known >= 0) & (known <= 1)).all():
        return ["" if math.isnan(p) else p_value(p)[2:].removeprefix("= ") for p in values]
    figures = 2 if _ROUGH.fullmatch(key) else 3
    places = _common_places(known, figures)
    comma = "," if (np.abs(known) >= 1e4).any() else ""

    def written(value: float) -> str:
        if abs(value) >= 1e4 and value % 1 and not as_read:
            value = float(f"{value:.3g}")
        if places is None:
            return number(value, figures)
        return f"{round(value, places) + 0.0:{comma}.{places}f}"

    return ["" if math.isnan(value) else written(value) for value in values.tolist()]


def _common_places(known: np.ndarray, figures: int) -> int | None:
    """The decimals that suit a whole column, or None if its sizes are too unlike."""
    sizes = np.abs(known[known != 0])
    if not len(sizes):
        return 0
    if sizes.max() >= 1e12:
        return None
    for places in (0, 1, 2):  # Counts, and values that were typed, stay as they are.
        if np.allclose(sizes, sizes.round(places), rtol=1e-13, atol=0) and (
            places == 0 or sizes.max() < 1e4
        ):
            return places
    # Many values about zero, such as residuals, may be as small as they like.
    least = np.median(sizes) if len(sizes) > 12 and known.min() < 0 < known.max() else sizes.min()
    places = max(figures - 1 - math.floor(math.log10(0.999 * sizes.max())), 0)
    places = max(places, 1 - math.floor(math.log10(least)) if figures == 3 else 0)
    alike = least >= 10.0**-places and (places == 0 or sizes.max() < 100 * least)
    return places if alike and places <= 5 else None
