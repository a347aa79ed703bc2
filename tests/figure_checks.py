"""Finds text that overlaps or is cut off in figures, as they are saved.

assert figure_checks.faults(result) == []
"""

import warnings
from itertools import combinations

import numpy as np
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.path import Path
from matplotlib.text import Text
from matplotlib.transforms import Affine2D

from yearclass.report import figures

DPI = 216  # Fine enough that the rounding of letters to pixels does not count.
SLACK = 0.75 * DPI / 72  # A text's box is a little larger than its ink.


def faults(result):
    """A sentence for each fault in any figure of a result, or of its parts."""
    return [
        f"{name or record.analysis}/{chart.name}: {fault}"
        for name, record, layout in result._analyses()
        for chart in layout.charts(record)
        for fault in figure_faults(figures.compose(chart, record.settings.get("label")))
    ]


def figure_faults(figure):
    """A sentence for each text that leaves the figure, and each pair that overlap."""
    outlines = _outlines(figure)
    page = figure.bbox.padded(SLACK)
    found = [
        f"{text!r} is cut off"
        for text, outline in outlines
        if not all(page.contains(*corner) for corner in outline.vertices)
    ]
    boxes = [(text, outline, outline.get_extents()) for text, outline in outlines]
    found += [
        f"{first!r} overlaps {second!r}"
        for (first, a, box_a), (second, b, box_b) in combinations(boxes, 2)
        if box_a.overlaps(box_b) and a.intersects_path(b, filled=True)
    ]
    smallest = min((min(a.bbox.size) for a in figure.axes if a.get_subplotspec()), default=DPI)
    if smallest < 0.3 * DPI and not any(a.get_label() == "<colorbar>" for a in figure.axes):
        found.append("text leaves a panel no room")
    return found


def _outlines(figure):
    """Each text that is really drawn, with the corners of its box, which may be slanted."""
    figure.set_dpi(DPI)
    renderer = RendererAgg(*np.ceil(figure.bbox.size).astype(int), DPI)
    drawn, draw_text = [], Text.draw

    def record(text, renderer):
        if text.get_visible() and text.get_text().strip():
            drawn.append((text.get_text(), _outline(text, renderer)))

    Text.draw = record
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Glyph .* missing")
            figure.draw(renderer)
    finally:
        Text.draw = draw_text
    return drawn


def _outline(text, renderer):
    box, angle = Text.get_window_extent(text, renderer), text.get_rotation()
    size = box.size
    if angle % 90:
        text.set_rotation(0)
        size = Text.get_window_extent(text, renderer).size
        text.set_rotation(angle)
    half = np.maximum(size / 2 - SLACK, 0.1)
    corners = half * [(-1, -1), (1, -1), (1, 1), (-1, 1), (-1, -1)]
    turn = Affine2D().rotate_deg(angle if angle % 90 else 0).translate(*(box.min + box.max) / 2)
    return Path(turn.transform(corners))
