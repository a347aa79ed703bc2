"""How an analysis declares its presentation."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from yearclass.report.drawing import WIDTH
from yearclass.result import Record

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# Okabe and Ito's palette, which readers with colour blindness can tell apart.
BLUE, RED, GREEN, ORANGE, PINK, SKY, GREY = (
    "#0072B2", "#D55E00", "#009E73", "#E69F00", "#CC79A7", "#56B4E9", "#666666",
)  # fmt: skip
COLOURS = (BLUE, RED, GREEN, ORANGE, PINK, SKY, "#000000")
MARKERS = ("o", "s", "^", "D", "v", "P", "X")

# The places of a report. Any other name makes a section of its own, as for an older method.
ANSWER, RESULTS, DIAGNOSTICS, DATA = "Answer", "Results", "Diagnostics", "Data"


@dataclass(frozen=True)
class Chart:
    """One figure, not yet drawn. ``name`` becomes its file name."""

    name: str
    caption: str
    draw: Callable[[Figure], None]
    size: tuple[float, float] = (WIDTH, 3.3)
    """In inches. No figure is drawn wider than ``WIDTH``, and ``panels`` sets its own height."""
    place: str = RESULTS
    """One chart of each result belongs with the ``ANSWER``."""


def _all_with_the_results(record: Record) -> Mapping[str, str]:
    return {}


@dataclass(frozen=True)
class Layout:
    """The title, table captions and figures of one kind of analysis."""

    title: str
    captions: Mapping[str, str]
    key_tables: tuple[str, ...]
    """The tables that ``--full`` prints in a terminal."""
    charts: Callable[[Record], Iterable[Chart]]
    places: Callable[[Record], Mapping[str, str]] = _all_with_the_results
    """The place of each table that does not belong with the ``RESULTS``."""
    references: Sequence[str] = ()
    headings: Mapping[str, str] = field(default_factory=dict)
    """Headings for columns whose names do not explain them, by ``column`` or ``table.column``."""
