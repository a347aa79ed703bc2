"""Text to numbers: decimal marks and thousands separators."""

import re
from collections.abc import Callable, Iterable
from contextlib import suppress

import numpy as np

from yearclass.io.cells import GAPS, NUMBER, Cells

_EXPONENT = r"(?:[eEdD][-+\u2212]?[0-9]+)?"
_GROUPED_POINT = re.compile(r"[-+]?[1-9][0-9]{0,2}\.[0-9]{3}")
_MARK_NAMES = {".": "point", ",": "comma"}


class BadCell(Exception):
    """A cell that cannot be read, by its position in the column. The table says where that is."""

    def __init__(self, position: int, problem: str) -> None:
        super().__init__(problem)
        self.position = position


def first(mask: np.ndarray) -> int:
    """The position of the first true value."""
    return int(np.argmax(mask))


def _reader(mark: str, separator: str) -> Callable[[str], float]:
    whole = rf"[0-9]+|[1-9][0-9]{{0,2}}([{separator}{GAPS}])[0-9]{{3}}(?:\1[0-9]{{3}})*"
    pattern = re.compile(
        rf"[-+\u2212]?(?:(?:{whole})(?:[{mark}][0-9]*)?|[{mark}][0-9]+){_EXPONENT}"
    )
    plain = str.maketrans(f"{mark}\u2212dD", ".-ee", separator + GAPS)
    return lambda text: float(text.translate(plain)) if pattern.fullmatch(text) else np.nan


READERS = {".": _reader(".", ","), ",": _reader(",", ".")}


def marks_shown(texts: Iterable[object]) -> set[str]:
    """The decimal marks that some of these cells can only be read with."""
    shown: set[str] = set()
    for text in texts:
        if isinstance(text, str) and ("." in text or "," in text):
            fits = [mark for mark, read in READERS.items() if not np.isnan(read(text))]
            shown.update(fits if len(fits) == 1 else ())
    return shown


def parse(
    column: Cells, elsewhere: Callable[[], set[str]], delimiter: str | None
) -> tuple[np.ndarray, str | None]:
    """The numbers of a compact column, NaN where there is none, and how its marks were read.

    ``elsewhere`` gives the decimal marks that the rest of the file shows.
    """
    numeric = column.value_kinds == NUMBER
    cells = column.values[numeric].tolist()
    texts = [cell for cell in cells if isinstance(cell, str)]
    values = np.full(len(numeric), np.nan)
    if not _points_may_group(texts):
        with suppress(ValueError):  # Raised at the first comma or other mark.
            values[numeric] = list(map(float, cells))
            return values[column.codes], None
    readings = {}
    for mark, read in READERS.items():
        values[numeric] = [read(cell) if isinstance(cell, str) else cell for cell in cells]
        readings[mark] = values[column.codes]
    mark, reason = _decimal_mark(column, readings, elsewhere, delimiter)
    if not any("," in text or (mark == "," and "." in text) for text in texts):
        return readings[mark], None
    meaning = "a decimal comma" if mark == "," else "commas between thousands"
    return readings[mark], f"{meaning}, as {reason}"


def _points_may_group(texts: list[str]) -> bool:
    return any("." in text for text in texts) and all(
        _GROUPED_POINT.fullmatch(text) for text in texts if "." in text
    )


def _decimal_mark(
    column: Cells,
    readings: dict[str, np.ndarray],
    elsewhere: Callable[[], set[str]],
    delimiter: str | None,
) -> tuple[str, str]:
    point, comma = (~np.isnan(readings[mark]) for mark in ".,")
    only = {".": point & ~comma, ",": comma & ~point}
    if only["."].any() and only[","].any():
        rare, usual = sorted(only, key=lambda mark: only[mark].sum())
        raise BadCell(
            first(only[rare]),
            f"has a decimal {_MARK_NAMES[rare]}, but {column.at(first(only[usual]))!r} in the same "
            f"column has a decimal {_MARK_NAMES[usual]}. Use one decimal mark throughout.",
        )
    for mark, mask in only.items():
        if mask.any():
            return mark, "its own values show"
    differs = point & (readings["."] != readings[","])
    if not differs.any():
        return ".", "its own values show"
    position = first(differs)
    text, shown = str(column.at(position)), elsewhere()
    if any("," in str(cell) for cell in column.values):
        # Points elsewhere prove little, since codes such as 4.1 have them in any country.
        if shown == {","} or (shown == {"."} and delimiter == ","):
            return next(iter(shown)), "the other columns show"
    elif "," not in shown:
        hundreds = (point & ~differs & (np.abs(readings["."]) >= 100)).any()  # 987 beside 1.234
        if shown or not (hundreds or delimiter == ";"):
            return ".", "is usual"
    small, large = sorted((readings[mark][position] for mark in ".,"), key=abs)
    raise BadCell(
        position,
        f"could be {small:g} or {large:.0f}, and nothing else in the column says which. Remove "
        f"the thousands separators, or if this is a decimal, write it as {text}0.",
    )
