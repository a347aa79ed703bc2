"""Draws charts in one style, with no change to the user's Matplotlib settings."""

import io
import warnings
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from functools import partial
from typing import Any

import matplotlib as mpl
from matplotlib import ticker
from matplotlib.axis import Axis
from matplotlib.backends.backend_svg import FigureCanvasSVG
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.legend import Legend
from matplotlib.rcsetup import cycler
from matplotlib.text import Text

from yearclass.report import lettering, ticks
from yearclass.report.drawing import SMALL, WIDTH
from yearclass.report.layout import COLOURS, Chart
from yearclass.words import printable, relabel

_INK = "#333333"
_STYLE: Any = {
    "axes.edgecolor": _INK,
    "axes.formatter.use_mathtext": False,
    "axes.formatter.useoffset": False,
    "axes.linewidth": 0.7,
    "axes.prop_cycle": cycler(color=COLOURS),
    "axes.spines.right": False,
    "axes.spines.top": False,
    "axes.titlelocation": "left",
    "axes.titlepad": 4,
    "axes.titlesize": 9,
    "axes.titley": 1.0,  # Left to itself, Matplotlib measures the whole panel to place a title.
    "figure.labelsize": 9,
    "figure.max_open_warning": 0,
    "figure.titlesize": 9,
    "font.sans-serif": ["DejaVu Sans", "Arial", "Helvetica"],
    "font.size": 9,
    "legend.borderaxespad": 0.2,
    "legend.columnspacing": 1.2,
    "legend.fontsize": ticks.SIZE,
    "legend.frameon": False,
    "legend.handlelength": 1.8,
    "legend.handletextpad": 0.5,
    "legend.labelspacing": 0.3,
    "lines.linewidth": 1.3,
    "lines.markersize": 4,
    "svg.fonttype": "none",
    "svg.hashsalt": "yearclass",
    "text.parse_math": False,  # A dollar sign in a user's column name is a dollar sign.
    "xtick.labelsize": ticks.SIZE,
    "xtick.major.size": 3,
    "ytick.labelsize": ticks.SIZE,
    "ytick.major.size": 3,
}
# The settings that bear on a figure's look start from Matplotlib's own, whatever the user's are.
_LOOK = ("axes", "errorbar", "font", "grid", "hatch", "image", "legend", "lines", "markers",
         "patch", "path", "scatter", "svg", "text", "xaxis", "xtick", "yaxis", "ytick")  # fmt: skip
_DEFAULTS: Any = {k: v for k, v in mpl.rcParamsDefault.items() if k.partition(".")[0] in _LOOK}


@contextmanager
def _styled() -> Iterator[None]:
    with mpl.rc_context(_DEFAULTS | _STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # The viewer's fonts draw the SVG.
        warnings.filterwarnings("ignore", "constrained_layout not applied")
        yield


def _worded(labels: Mapping[str, str], text: str) -> str:
    return printable(relabel(text, labels))


class _Sheet(Figure):
    """A figure that keeps its style wherever it is shown, and whose legend fits its width."""

    reword: Callable[[str], str]

    def draw(self, renderer: Any) -> None:
        with _styled():  # Ticks are made as they are drawn.
            super().draw(renderer)

    def legend(self, *args: Any, **options: Any) -> Legend:
        handles, names = options.pop("handles", None), options.pop("labels", None)
        if len(args) == 2:
            handles, names = args
        if handles is None:
            found = [axes.get_legend_handles_labels() for axes in self.axes]
            handles = [handle for some, _ in found for handle in some]
        if names is None:
            names = args[0] if args else [handle.get_label() for handle in handles]
        entries: dict[str, Any] = {}
        room = 72 * self.get_figwidth() - 10
        for handle, name in zip(handles, names, strict=False):
            text = lettering.wrapped(self.reword(str(name)), ticks.SIZE, room - 35)
            entries.setdefault(text, handle)
        widths = [lettering.width(name, ticks.SIZE) + 3.5 * ticks.SIZE for name in entries]
        options = {"loc": "outside upper center", **options, "ncols": _columns(widths, room + 10)}
        legend = super().legend(list(entries.values()), list(entries), **options)
        legend.set_visible(bool(entries))
        return legend

    def _repr_png_(self) -> bytes:
        buffer = io.BytesIO()
        self.savefig(buffer, format="png", dpi=130)
        return buffer.getvalue()


def _columns(widths: list[float], room: float) -> int:
    """The columns of the legend with fewest rows that fits, filled downwards as Matplotlib does."""
    for rows in range(1, len(widths)):
        count = -(-len(widths) // rows)
        short, longer = divmod(len(widths), count)
        starts = [i * short + min(i, longer) for i in range(count + 1)]
        if sum(max(widths[starts[i] : starts[i + 1]]) for i in range(count)) <= room:
            return count
    return 1


def draw(chart: Chart, labels: Mapping[str, str] | None = None) -> Figure:
    """The chart as a pyplot figure, which ``show`` and notebooks display."""
    from matplotlib import pyplot

    # Made outside our style, since a backend sets itself up with the first figure.
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "More than .* figures have been opened")
        figure: Any = pyplot.figure(FigureClass=_Sheet, facecolor="white", layout="none")
    with _styled():
        _compose(figure, chart, labels or {})
    figure.set_layout_engine("constrained")
    return figure


def compose(chart: Chart, labels: Mapping[str, str] | None = None) -> Figure:
    """The chart laid out as it is saved. Pyplot knows nothing of it."""
    with _styled():
        figure = _Sheet(dpi=72, facecolor="white")
        FigureCanvasSVG(figure)
        _compose(figure, chart, labels or {})
    return figure


def svg(chart: Chart, labels: Mapping[str, str] | None = None) -> bytes:
    """The chart as SVG, the same bytes every time."""
    buffer, figure = io.BytesIO(), compose(chart, labels)
    with _styled():
        canvas: Any = figure.canvas
        canvas.print_svg(buffer, metadata={"Date": None, "Creator": None})
    return buffer.getvalue()


def _compose(figure: _Sheet, chart: Chart, labels: Mapping[str, str]) -> None:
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
