"""A panel of recruitment against one index, as both ``stages`` and ``forecast`` draw it."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from yearclass.recruitment.correlation import line_through, pearson
from yearclass.report import drawing
from yearclass.report.layout import GREY

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def line_and_r(axes: Axes, x: np.ndarray, y: np.ndarray) -> None:
    """Draw the straight line through points on the panel's own scales, and write their r.

    Call it once the scales are set. Points that cannot have a line are given none.
    """
    along, up = axes.xaxis.get_transform(), axes.yaxis.get_transform()
    x, y = along.transform(x), up.transform(y)
    if x.size < 3 or not np.ptp(x) or not np.ptp(y):
        return
    ends = np.array([x.min(), x.max()])
    line = along.inverted().transform(ends), up.inverted().transform(line_through(x, y, ends))
    axes.plot(*line, color=GREY, lw=1, label="Least-squares line")
    r = float(pearson(x, y))
    across, side = (0.04, "left") if r >= 0 else (0.96, "right")
    text = f"r = {r:.2f}".replace("-", "\N{MINUS SIGN}")
    axes.text(across, 0.98, text, transform=axes.transAxes, ha=side, va="top", size=drawing.SMALL)
