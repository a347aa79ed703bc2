"""Published figures that are bounds, or that have a reason ready should they disagree."""

from dataclasses import replace

from yearclass.papers.comparison import Item
from yearclass.words import number


def explained(item: Item, reason: str) -> Item:
    """The item, with ``reason`` as its note if it disagrees."""
    return item if item.agrees else replace(item, note=reason)


def claim(text: str, holds: object, ours: float, reason: str = "") -> Item:
    """A statement such as "P > 0.5", as 1 where it holds for our figure and 0 where it does not."""
    note = f"Ours is {number(ours)}. {'' if holds else reason}".strip() if holds or reason else ""
    return Item(f"{text} (1 if true)", 1.0, float(bool(holds)), 0.0, note)
