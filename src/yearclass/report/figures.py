"""Draws charts in one style, without pyplot or any change to the user's Matplotlib settings."""

import io
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import matplotlib as mpl
from matplotlib.axis import Axis
from matplotlib.backends.backend_svg import FigureCanvasSVG
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.rcsetup import cycler
from matplotlib.text import Text
from matplotlib.ticker import FuncFormatter, LogFormatter, LogLocator, NullLocator

from yearclass.report.layout import COLOURS, Chart
from yearclass.words import number, printable

_STYLE: Any = {
    "axes.formatter.use_mathtext": False,
    "axes.formatter.useoffset": False,
    "axes.prop_cycle": cycler(color=COLOURS),
    "axes.spines.right": False,
    "axes.spines.top": False,
    "axes.titlesize": 10,
    "figure.autolayout": False,
    "figure.constrained_layout.use": False,
    "font.family": "sans-serif",
    "font.sans-serif": ["DejaVu Sans", "Arial", "Helvetica"],
    "font.size": 9,
    "image.cmap": "viridis",
    "legend.frameon": False,
    "lines.markersize": 4.5,
    "svg.fonttype": "none",
    "svg.hashsalt": "yearclass",
    "text.parse_math": False,  # A dollar sign in a user's column name is a dollar sign.
    "text.usetex": False,
}


@contextmanager
def _styled() -> Iterator[None]:
    with mpl.rc_context(_STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # The viewer's fonts draw the SVG.
        warnings.filterwarnings("ignore", "constrained_layout not applied")
        yield


def draw(chart: Chart) -> Figure:
    """The chart as a Matplotlib figure."""
    with _styled():
        figure = Figure(figsize=chart.size, layout="constrained")
        chart.draw(figure)
        for axes in figure.axes:
            _label_plainly(axes.xaxis)
            _label_plainly(axes.yaxis)
        for text in figure.findobj(Text):
            text.set_text(printable(text.get_text()))
    return figure


def svg(chart: Chart) -> bytes:
    """The chart as SVG, the same bytes every time."""
    buffer = io.BytesIO()
    with _styled():
        figure = FigureCanvasSVG(draw(chart)).figure
        figure.set_dpi(72)
        # Laid out here, since savefig would draw the whole figure once more to do it.
        ConstrainedLayoutEngine().execute(figure)
        figure.set_layout_engine(None)
        figure.savefig(buffer, format="svg", metadata={"Date": None, "Creator": None})
    # A tick's label is made only as it is drawn, and a control character in one is not XML.
    return printable(buffer.getvalue().decode()).encode()


def _label_plainly(axis: Axis) -> None:
    """Replace a log axis's labels, which need the mathematical markup that is switched off."""
    if axis.get_scale() != "log":
        return
    axis.set_minor_locator(NullLocator())
    if isinstance(axis.get_major_formatter(), LogFormatter):
        low, high = sorted(axis.get_view_interval())
        if isinstance(axis.get_major_locator(), LogLocator) and high < 200 * low:
            axis.set_major_locator(LogLocator(subs=(1, 2, 5)))
        axis.set_major_formatter(FuncFormatter(_tick))


def _tick(value: float, _position: int) -> str:
    return f"{value:.3g}".replace("e+0", "e").replace("e+", "e") if value >= 1e6 else number(value)
