"""Tools for the functions that draw an analysis's figures.

Such a function plots, and writes users' names whole. ``report.figures`` then applies the user's
labels, wraps what is too long, chooses the ticks and their style of number, and places the labels
of points. ``figure.legend()`` gathers every labelled artist of all panels, once each, above them.

Matplotlib is not imported here, since every command imports this module and few of them draw.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

# A journal's column and a half, in inches. A phone shows that at nearly its true size.
WIDTH = 5.5
SMALL = 8.0  # The smallest type, in points.
POINT_LABEL = "_point label"  # The underscore keeps it out of legends.
BEYOND = "Beyond the axis"


def panels(
    figure: Figure,
    titles: Sequence[str],
    *,
    across: int | None = None,
    height: float | None = None,
    sharex: bool = False,
    sharey: bool = False,
    xlabel: str = "",
    ylabel: str = "",
) -> list[Axes]:
    """A panel for each title, in rows of ``height`` inches. The figure is sized to hold them."""
    count = max(len(titles), 1)
    across = min(across or (2 if count <= 4 else 3), count)
    down = math.ceil(count / across)
    if height is None:
        height = 2.7 if count == 1 else 1.9 if across == 2 else 1.5
    figure.set_size_inches(WIDTH, 0.6 + down * height)
    grid = figure.add_gridspec(down, across)
    made: list[Axes] = []
    for place, title in enumerate(titles):
        first = made[0] if made else None
        axes = figure.add_subplot(
            grid[place], sharex=first if sharex else None, sharey=first if sharey else None
        )
        axes.set_title(title)
        axes.tick_params(
            labelbottom=not sharex or place + across >= count,
            labelleft=not sharey or place % across == 0,
        )
        made.append(axes)
    if len(made) == 1:
        made[0].set(xlabel=xlabel, ylabel=ylabel)
        return made
    if xlabel:
        figure.supxlabel(xlabel)
    if ylabel:
        figure.supylabel(ylabel)
    return made


def whole_numbers(axes: Axes, axis: Literal["x", "y", "both"] = "x") -> None:
    """Put ticks only at whole numbers, as years and ages need."""
    axes.locator_params(axis, integer=True, min_n_ticks=1)


def label_points(
    axes: Axes, x: Iterable[Any], y: Iterable[Any], labels: Iterable[object], color: Any = "#333333"
) -> None:
    """Write a label beside each point. Give those that matter most first.

    Each goes where it covers no other text and the fewest points. One with no room is left out.
    """
    for across, up, label in zip(x, y, labels, strict=True):
        axes.annotate(
            str(label),
            (across, up),
            (0, 0),
            textcoords="offset points",
            ha="center",
            va="center",
            size=SMALL,
            color=color,
            in_layout=False,
            label=POINT_LABEL,
        )


def robust_limits(axes: Axes, axis: Literal["x", "y"] = "y", keep: Iterable[float] = ()) -> None:
    """Narrow an axis so that no outlier or wild interval flattens the rest.

    Call it after plotting and setting the scale, and before ``figure.legend()``. Points left
    outside are marked by a triangle at the edge. Values in ``keep`` stay in view. Panels that share
    the axis are treated together, so one call serves them all.
    """
    along = "xy".index(axis)
    shared = axes.get_shared_y_axes() if along else axes.get_shared_x_axes()
    siblings = [panel for panel in axes.figure.axes if panel is axes or shared.joined(axes, panel)]
    scale = (axes.yaxis if along else axes.xaxis).get_transform()
    logged = (axes.get_yscale() if along else axes.get_xscale()) == "log"

    def scaled(parts: Iterable[Any]) -> np.ndarray:
        values = np.concatenate([[], *parts])
        return scale.transform(values[np.isfinite(values) & ((values > 0) | (not logged))])

    points = scaled(xy[:, along] for panel in siblings for xy, _ in symbols(panel))
    drawn = np.append(points, scaled(xy[:, along] for panel in siblings for xy in strokes(panel)))
    limits = _limits(points if len(points) >= 5 else drawn, drawn, scaled([list(keep)]))
    if limits is None:
        return
    low, high = scale.inverted().transform(np.array(limits))
    (axes.set_ylim if along else axes.set_xlim)(low, high)
    for panel in siblings:
        _mark_beyond(panel, along, low, high)


def symbols(axes: Axes) -> Iterator[tuple[np.ndarray, Any]]:
    """The places and the colour of each set of symbols in a panel."""
    for line in axes.lines:
        if line.get_marker() not in ("None", "", " ") and line.get_transform() is axes.transData:
            yield np.asarray(line.get_xydata(), float), line.get_color()
    for collection in axes.collections:
        if collection.get_offset_transform() is axes.transData:
            yield np.ma.filled(collection.get_offsets(), np.nan).astype(float), "black"


def strokes(axes: Axes) -> Iterator[np.ndarray]:
    """The vertices of a panel's lines, intervals and bands."""
    for line in axes.lines:
        if line.get_linestyle() != "None" and line.get_transform() is axes.transData:
            yield np.asarray(line.get_xydata(), float)
    for collection in axes.collections:
        if collection.get_transform() is axes.transData:
            yield from (np.asarray(path.vertices) for path in collection.get_paths())


def _limits(bulk: np.ndarray, drawn: np.ndarray, keep: np.ndarray) -> tuple[float, float] | None:
    """The range of what is drawn within Tukey's outer fences, or None if that gains little."""
    if len(bulk) < 5:
        return None
    first, third = np.quantile(bulk, [0.25, 0.75])
    reach = 3 * (third - first)
    inside = np.append(drawn[(drawn >= first - reach) & (drawn <= third + reach)], keep)
    span = np.ptp(inside)
    if reach == 0 or span == 0 or span > 0.7 * np.ptp(drawn):
        return None
    return inside.min() - 0.08 * span, inside.max() + 0.08 * span


def _mark_beyond(axes: Axes, along: int, low: float, high: float) -> None:
    edge = axes.get_xaxis_transform() if along else axes.get_yaxis_transform()
    style: dict[str, Any] = {"linestyle": "", "markerfacecolor": "white", "markersize": 5}
    for xy, colour in list(symbols(axes)):
        for side, beyond in enumerate([xy[:, along] < low, xy[:, along] > high]):
            if not beyond.any():
                continue
            marks, marker = xy[beyond], ("<>", "v^")[along][side]
            marks[:, along] = (0.02, 0.98)[side]
            (line,) = axes.plot(
                *marks.T, marker=marker, color=colour, transform=edge, clip_on=False, **style
            )
            line.set_in_layout(False)
            axes.plot([], [], marker=marker, color="black", label=BEYOND, **style)
