"""A published figure beside ours, and how much their agreement would show."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from yearclass.result import Check
from yearclass.words import number

INDEPENDENT, RESTATED, IDENTITY = "independent", "restated", "identity"
LOOSE, STAND_IN, NO_DATA = "loose", "stand-in", "no data"
KINDS = {
    INDEPENDENT: "Our code computes it from the paper's inputs, and a wrong model would miss it.",
    RESTATED: "An input, a repeat of another row, or plain arithmetic on printed numbers.",
    IDENTITY: "It holds whatever the inputs, as recruitment correlates at 1 with itself.",
    LOOSE: "A bound or a figure so rough that a wrong model could meet it too.",
    STAND_IN: "It rests on simulated data, made to resemble what the paper shows only as figures.",
    NO_DATA: "The paper does not print what is needed to compute it.",
}
"""What each row can show, whether or not it agrees. Only the first kind is counted."""

ROUNDING = 0.005
"""Half of the last digit of a figure that was printed to two decimals."""


@dataclass(frozen=True)
class Item:
    """One published number. ``note`` says what is known of a disagreement."""

    item: str
    published: float
    computed: float
    tolerance: float
    note: str = ""
    kind: str = field(kw_only=True)

    @property
    def agrees(self) -> bool:
        """Whether ours lies within the tolerance. A figure that cannot be computed does not."""
        return bool(abs(self.computed - self.published) <= self.tolerance + 1e-12)


@dataclass(frozen=True)
class Reproduction:
    """All that is reproduced of one paper."""

    items: Sequence[Item]
    methods: str
    finding: str
    """What the reader should know beyond the count of agreements."""
    tables: Mapping[str, pd.DataFrame]
    draws: Mapping[str, np.ndarray] = field(default_factory=dict)
    checks: Sequence[Check] = ()


def independent(
    text: str, printed: float, ours: float, tolerance: float, if_missed: str = ""
) -> Item:
    """An independent check, with ``if_missed`` as its note should it disagree."""
    item = Item(text, printed, float(ours), float(tolerance), kind=INDEPENDENT)
    return item if item.agrees else replace(item, note=if_missed)


def change(text: str, printed: float, ours: float, tolerance: float, if_missed: str = "") -> Item:
    """A change in a figure, which is no check if no change at all would agree with it."""
    item = independent(text, printed, ours, tolerance, if_missed)
    return item if abs(printed) > tolerance else replace(item, kind=LOOSE)


def claim(text: str, holds: object, ours: float, if_missed: str = "", kind: str = LOOSE) -> Item:
    """A statement such as "P > 0.5", as 1 where it holds for our figure and 0 where it does not."""
    note = f"Ours is {number(ours)}."
    if not holds:
        note = f"{note} {if_missed}" if if_missed else ""
    return Item(f"{text} (1 if true)", 1.0, float(bool(holds)), 0.0, note, kind=kind)
