"""A picture of a tidy table, in which a misread column or a stray code stands out."""

from functools import partial

import numpy as np
import pandas as pd
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from yearclass.report import drawing
from yearclass.report.layout import BLUE, Chart
from yearclass.stock import kinds

_MOST_PANELS = 9
_MOST_IN_LEGEND = 8


def of(tidy: pd.DataFrame) -> Chart | None:
    """The picture of what ``yearclass.read`` gave, if it has anything to set against years."""
    kind = tidy.attrs["kind"]
    time = next((name for name in ("year", "year_class") if name in tidy), None)
    if time is None:
        return None
    if kind == kinds.ABUNDANCE:
        caught = tidy[tidy.abundance > 0].rename(columns={"abundance": "value"})
        panels = dict(list(caught.groupby("survey", sort=False)))
        caption = "Each survey by year and age, on a log scale. Zeros are left as gaps."
    elif kind == kinds.SIZES:
        size = tidy.columns[2]
        panels = {size.replace("_", " ").capitalize(): tidy.rename(columns={size: "value"})}
        caption = "Mean size by year and age."
    elif kind == kinds.COVARIATES:
        dated = tidy.assign(year=tidy.year + (tidy.month.astype(float).fillna(1) - 1) / 12)
        panels = dict(list(dated.groupby("covariate", sort=False)))
        caption = "Each covariate through time."
    else:
        numeric = tidy.select_dtypes("number")
        if time not in numeric or numeric[time].duplicated().any():
            return None
        names = [name for name in numeric if name not in ("year", "year_class", "age")]
        panels = {n: pd.DataFrame({time: numeric[time], "value": numeric[n]}) for n in names}
        caption = "Each column through time."
    if len(panels) > _MOST_PANELS:
        caption += f" These are the first {_MOST_PANELS} of {len(panels)}."
    shown = dict(list(panels.items())[:_MOST_PANELS])
    draw = partial(_draw, shown, time, kind == kinds.ABUNDANCE)
    return Chart("preview", caption, draw) if shown else None


def _draw(panels: dict[str, pd.DataFrame], time: str, log: bool, figure: Figure) -> None:
    every = pd.concat(panels.values())
    ages = sorted(every.age.dropna().unique()) if "age" in every else []
    colours = dict(zip(ages, colormaps["viridis"](np.linspace(0, 0.9, len(ages))), strict=True))
    named = {*ages[:: len(ages) // _MOST_IN_LEGEND + 1], *ages[-1:]}
    xlabel = time.replace("_", " ").capitalize()
    made = drawing.panels(figure, list(panels), sharex=True, xlabel=xlabel)
    for axes, rows in zip(made, panels.values(), strict=True):
        if not ages or rows.age.isna().all():
            _line(axes, rows, time, BLUE)
        for age, at_age in rows.groupby("age") if ages else []:
            _line(axes, at_age, time, colours[age])
        axes.set_yscale("log" if log else "linear")
        drawing.whole_numbers(axes, "x")
    for age in sorted(named):
        made[0].plot([], [], color=colours[age], label=f"Age {age:g}")
    if ages:
        figure.legend()


def _line(axes: Axes, rows: pd.DataFrame, time: str, colour: object) -> None:
    """A line that breaks where a year is missing."""
    rows = rows.dropna(subset=time).sort_values(time)
    x, y = rows[time].to_numpy(float), rows.value.to_numpy(float)
    gaps = np.flatnonzero(np.diff(x) > 1) + 1
    x, y = np.insert(x, gaps, np.nan), np.insert(y, gaps, np.nan)
    axes.plot(x, y, color=colour, linewidth=0.9, marker="o" if len(x) < 150 else "", markersize=2)
