"""Fits a figure's text: long names are wrapped, and the labels of points are kept apart.

Lengths are in points. Text is measured in DejaVu Sans, which comes with Matplotlib and is wider
than the fonts that a viewer may put in its place.
"""

import re
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import pairwise
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.text import Text
from matplotlib.textpath import text_to_path

from yearclass.report.drawing import POINT_LABEL, strokes, symbols

_PIECES = re.compile(r"[^ _/-]*[ _/-]*")  # A line may end after any of these marks.
_SIDES = np.array([(1, 0), (0, 1), (-1, 0), (0, -1), (1, 1), (-1, 1), (1, -1), (-1, -1)])


@cache
def _advance(character: str) -> float:
    def measured(text: str) -> float:
        font = FontProperties(family=["DejaVu Sans"], size=100, weight="normal", style="normal")
        return text_to_path.get_text_width_height_descent(text, font, ismath=False)[0] / 100

    return measured(f"|{character}|") - measured("||")


def width(text: str, size: float) -> float:
    """The width of the longest line of ``text``."""
    return size * max(sum(map(_advance, line)) for line in text.split("\n"))


def wrapped(text: str, size: float, room: float, most: int = 3) -> str:
    """``text`` in at most ``most`` lines that fit ``room``. If it must be cut, its end is kept."""
    if width(text, size) <= room:
        return text
    lines = [""]
    for piece in _PIECES.findall(text.replace("\n", " ")):
        for part in [piece] if width(piece.rstrip(), size) <= room else piece:
            if lines[-1] and width((lines[-1] + part).rstrip(), size) > room:
                lines.append("")
            lines[-1] += part
    if len(lines) > most:  # Names that begin alike are told apart by their ends.
        end = "".join(lines[most - 1 :])[-200:]
        while len(end) > 1 and width(f"…{end}", size) > room:
            end = end[1:]
        lines[most - 1 :] = [f"…{end}"]
    return "\n".join(line.rstrip() for line in lines)


def fit(figure: Figure, whole: dict[Text, str]) -> bool:
    """Wrap titles and axis labels to the panels as now laid out, and say if any changed.

    ``whole`` keeps each text as it was before any wrapping.
    """
    changed = False
    for text, room in _rooms(figure):
        before = text.get_text()
        if width(before, float(text.get_fontsize())) > room:
            text.set_text(wrapped(whole.setdefault(text, before), float(text.get_fontsize()), room))
            changed |= text.get_text() != before
    return any([changed, *map(_slant_names, figure.axes)])


def _rooms(figure: Figure) -> Iterator[tuple[Text, float]]:
    """Each title and axis label, with the length that it may take."""
    points, page = 72 / figure.dpi, figure.bbox
    for text in figure.texts:
        yield text, (page.height if text.get_rotation() == 90 else page.width) * points - 12
    for axes in figure.axes:
        box, alone = axes.bbox, len(figure.axes) == 1
        # A label is centred on its axis, and may overhang it if no other panel is there.
        across = box.width + 2 * min(box.x0, page.x1 - box.x1) * alone
        up = box.height + 2 * min(box.y0, page.y1 - box.y1) * alone
        yield axes.xaxis.label, max(across * points - 4, 50)
        yield axes.yaxis.label, max(up * points - 4, 50)
        for child in axes.get_children():
            if isinstance(child, Text) and child not in axes.texts:  # The three places of a title.
                yield child, max(box.width * points, 50)


def _slant_names(axes: Axes) -> bool:
    """Slant the names along the bottom of a panel, if they would touch."""
    labels = [label for label in axes.get_xticklabels() if label.get_text()]
    if len(labels) < 2 or labels[0].get_rotation():
        return False
    places = axes.get_xaxis_transform().transform([(t.get_position()[0], 0) for t in labels])
    middles = places[:, 0] * 72 / axes.figure.dpi
    halves = [width(label.get_text(), float(label.get_fontsize())) / 2 for label in labels]
    pairs = list(pairwise(sorted(zip(middles, halves, strict=True))))
    if all(left + a + 2 <= right - b for (left, a), (right, b) in pairs):
        return False
    lines = max(label.get_text().count("\n") + 1 for label in labels)
    steep = min(right - left for (left, _), (right, _) in pairs) < 22 * lines
    for label in labels:
        label.set(rotation=90 if steep else 40, rotation_mode="anchor", ha="right")
        label.set(va="center" if steep else "top")
    return True


def place_labels(axes: Axes) -> None:
    """Move each label of a point to the side where it hides least, or drop it if none is free."""
    labels: list[Any] = [text for text in axes.texts if text.get_label() == POINT_LABEL]
    if not labels:
        return
    points = 72 / axes.figure.dpi
    others = [text for text in axes.texts if text not in labels and text.get_visible()]
    taken = [
        np.array(artist.get_window_extent().extents) * points
        for artist in [*others, axes.get_legend()]
        if artist is not None
    ]
    (ink, cost), frame = _ink(axes), np.array(axes.bbox.extents) * points
    for label in labels:
        spot = axes.transData.transform(np.array(label.xy, float)) * points
        size, text = label.get_fontsize(), label.get_text()
        half = np.array([width(text, size) + 2, 1.25 * size * (text.count("\n") + 1)]) / 2
        shifts = _SIDES * (half + np.where(np.abs(_SIDES).sum(1, keepdims=True) == 1, 3.0, 1.0))
        low, high = spot + shifts - half, spot + shifts + half
        free = (low >= frame[:2]).all(1) & (high <= frame[2:] + 2).all(1)
        free &= (spot >= frame[:2]).all() & (spot <= frame[2:]).all()
        for box in taken:
            free &= ~((low < box[2:]) & (high > box[:2])).all(1)
        if not free.any():
            label.remove()
            continue
        hidden = ((ink > low[:, None] - 1.5) & (ink < high[:, None] + 1.5)).all(2) @ cost
        best = np.argmin(np.where(free, hidden, np.inf))
        label.set_position(tuple(shifts[best]))
        taken.append(np.append(low[best], high[best]))


def _ink(axes: Axes) -> tuple[np.ndarray, np.ndarray]:
    """The places of a panel's symbols and spots along its lines, with the cost of hiding each."""

    def placed(parts: Iterable[np.ndarray]) -> np.ndarray:
        xy = np.concatenate([np.empty((0, 2)), *parts])
        return axes.transData.transform(xy) * 72 / axes.figure.dpi

    dots = placed(xy for xy, _ in symbols(axes))
    paths = [xy for xy in strokes(axes) if len(xy) > 1]
    starts, ends = placed(xy[:-1] for xy in paths), placed(xy[1:] for xy in paths)
    steps = np.linspace(0, 1, 30)[:, None, None]
    spots = (starts + steps * (ends - starts)).reshape(-1, 2)
    # A symbol counts as 30 points of line. Each spot stands for its share of its segment.
    lengths = np.tile(np.hypot(*(ends - starts).T), len(steps)) / len(steps)
    return np.vstack([dots, spots]), np.nan_to_num(np.append(np.full(len(dots), 30.0), lengths))
