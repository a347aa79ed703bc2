"""The house style, and a figure that keeps it with no change to the user's Matplotlib settings."""

import io
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from importlib import import_module
from typing import Any

import matplotlib as mpl
from matplotlib.figure import Figure
from matplotlib.legend import Legend
from matplotlib.rcsetup import cycler

from yearclass.report import lettering, ticks
from yearclass.report.layout import COLOURS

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
def styled() -> Iterator[None]:
    with mpl.rc_context(_DEFAULTS | _STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # The viewer's fonts draw the SVG.
        warnings.filterwarnings("ignore", "constrained_layout not applied")
        yield


class Sheet(Figure):
    """A figure that keeps its style wherever it is shown, and whose legend fits its width."""

    reword: Callable[[str], str]

    def draw(self, renderer: Any) -> None:
        with styled():  # Ticks are made as they are drawn.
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

    def show(self, warn: bool = True) -> None:
        if "inline" not in mpl.get_backend():
            super().show(warn)
            return
        # A notebook has no windows, and closes every figure at the end of its cell.
        import_module("IPython.display").display(self)
        import_module("matplotlib.pyplot").close(self)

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
