"""A header in two tiers, as ICES advice has: a quantity above, and its limits below."""

import re
from collections.abc import Sequence

from yearclass.io import names
from yearclass.io.cells import NUMBER, kind_of
from yearclass.io.columns import QUALIFIER

_ESTIMATE = re.compile(r"value|estimate|mean|median|mid(point)?|r|f|ssb|", re.I)


def are_tiers(upper: Sequence[str], lower: Sequence[str]) -> bool:
    """Whether a row that starts with the year stands over one that names confidence limits."""
    return (
        len(lower) > 2
        and bool(names.playing("year", upper[:1]))
        and lower[0] in ("", upper[0])
        and any(map(QUALIFIER.fullmatch, lower))
        and NUMBER not in map(kind_of, lower)
    )


def joined(upper: Sequence[str], lower: Sequence[str]) -> list[str]:
    """One name for each column. A merged cell has its text in its first column only."""
    header, quantity = [], ""
    for i, below in enumerate(lower):
        above = upper[i] if i < len(upper) else ""
        quantity = above or (quantity if below else "")
        repeats = below == quantity or _ESTIMATE.fullmatch(below)
        header.append(quantity if repeats else f"{quantity} {below}".strip())
    return [*header, *upper[len(lower) :]]
