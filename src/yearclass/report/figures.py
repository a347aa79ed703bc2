"""Turns a chart into a finished figure: drawn, relabelled, laid out and lettered."""

import io
import warnings
from collections.abc import Callable, Iterator, Mapping
from functools import partial
from typing import Any

from matplotlib import ticker
from matplotlib.axis import Axis
from matplotlib.backends.backend_svg import FigureCanvasSVG
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.text import Text

from yearclass.report import lettering, ticks
from yearclass.report.drawing import SMALL, WIDTH
from yearclass.report.layout import Chart
from yearclass.report.style import Sheet, styled
from yearclass.words import printable, relabel


def draw(chart: Chart, labels: Mapping[str, str] | None = None) -> Figure:
    """The chart as a pyplot figure, which ``show`` and notebooks display."""
    from matplotlib import pyplot

    # Made outside our style, since a backend sets itself up with the first figure.
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "More than .* figures have been opened")
        figure: Any = pyplot.figure(FigureClass=Sheet, facecolor="white", layout="none")
    with styled():
        _compose(figure, chart, labels or {})
    figure.set_layout_engine("constrained")
    return figure


def compose(chart: Chart, labels: Mapping[str, str] | None = None) -> Figure:
    """The chart laid out as it is saved. Pyplot knows nothing of it."""
    with styled():
        figure = Sheet(dpi=72, facecolor="white")
        FigureCanvasSVG(figure)
        _compose(figure, chart, labels or {})
    return figure


def svg(chart: Chart, labels: Mapping[str, str] | None = None) -> bytes:
    """The chart as SVG, the same bytes every time."""
    buffer, figure = io.BytesIO(), compose(chart, labels)
    with styled():
        canvas: Any = figure.canvas
        canvas.print_svg(buffer, metadata={"Date": None, "Creator": None})
    return buffer.getvalue()


def _compose(figure: Sheet, chart: Chart, labels: Mapping[str, str]) -> None:
    figure.reword = partial(_worded, dict(labels))
    figure.set_size_inches(min(chart.size[0], WIDTH), chart.size[1])
    figure.set_layout_engine(engine := ConstrainedLayoutEngine())
    chart.draw(figure)
    for text in _texts(figure):
        text.set(text=figure.reword(text.get_text()), size=max(float(text.get_fontsize()), SMALL))
    named: set[int] = set()
    for axes in figure.axes:
        for axis in (axes.xaxis, axes.yaxis):
            if id(axis.major) not in named:  # Panels that share an axis share its ticks.
                named.add(id(axis.major))
                _reword_names(axis, figure.reword)
            ticks.restyle(axis)
    whole: dict[Text, str] = {}
    engine.execute(figure)
    for _ in range(3):  # A wrapped label takes room from its panel, which may wrap another.
        if not lettering.fit(figure, whole):
            break
        engine.execute(figure)
    for axes in figure.axes:
        lettering.place_labels(axes)
    figure.set_layout_engine("none")


def _worded(labels: Mapping[str, str], text: str) -> str:
    return printable(relabel(text, labels))


def _texts(figure: Figure) -> Iterator[Text]:
    """All text but that of ticks and of the figure's legend."""
    yield from figure.texts
    yield from (legend.get_title() for legend in figure.legends)
    for axes in figure.axes:
        yield from (axes.xaxis.label, axes.yaxis.label)
        yield from (child for child in axes.get_children() if isinstance(child, Text))
        if legend := axes.get_legend():
            yield from (legend.get_title(), *legend.get_texts())


def _reword_names(axis: Axis, reword: Callable[[str], str]) -> None:
    """Relabel and wrap the names that an author has put at ticks."""
    formatter = axis.get_major_formatter()
    fixed = isinstance(axis.get_major_locator(), ticker.FixedLocator) or axis.units is not None
    if not fixed or isinstance(formatter, ticker.ScalarFormatter | ticker.LogFormatter):
        return
    places = list(axis.get_majorticklocs())
    height = 72 * axis.axes.bbox.height / axis.axes.figure.dpi
    upright = axis is axis.axes.yaxis
    lines = min(max(int(height / max(len(places), 1) / 11), 1), 3) if upright else 3
    names = [
        lettering.wrapped(reword(name), ticks.SIZE, 160 if upright else 90, lines)
        for name in formatter.format_ticks(places)
    ]
    axis.set_major_locator(ticker.FixedLocator(places))
    axis.set_major_formatter(ticker.FixedFormatter(names))
