"""The tools that every figure shares, and the checker that watches them."""

import subprocess
import sys

import matplotlib as mpl
import numpy as np
import pytest

import yearclass
from figure_checks import figure_faults
from yearclass.report import drawing, figures, lettering, ticks
from yearclass.report.layout import Chart

LONG = "Norwegian_Barents_Sea_winter_bottom_trawl_survey_swept_area_index_age_{}"


def composed(draw, labels=None):
    return figures.compose(Chart("test", "", draw), labels)


def texts(figure):
    figure.draw_without_rendering()
    return [text.get_text() for text in figure.findobj(mpl.text.Text) if text.get_visible()]


def test_the_checker_finds_overlapping_and_clipped_text():
    def draw(figure):
        axes = figure.subplots()
        axes.text(0.5, 0.5, "first")
        axes.text(0.52, 0.51, "second", rotation=30)
        axes.text(0.1, 0.1, "clear")
        figure.text(0.97, 0.5, "outside")

    assert figure_faults(composed(draw)) == ["'outside' is cut off", "'first' overlaps 'second'"]


@pytest.mark.parametrize("count", [1, 2, 5, 12])
def test_long_names_fit_titles_labels_and_legends(count):
    def draw(figure):
        names = [LONG.format(i) for i in range(count)]
        grid = drawing.panels(figure, names, sharex=True, xlabel="Year", ylabel=LONG * 2)
        for i, axes in enumerate(grid):
            axes.plot([1983, 2021], [1e5, 4e7 * 10**i], label=names[i % 3])
        figure.legend()

    figure = composed(draw)
    assert figure_faults(figure) == []
    assert len(figure.legends[0].get_texts()) == min(count, 3)
    assert all(a.get_title("left").endswith(f"{i}") for i, a in enumerate(figure.axes))


@pytest.mark.parametrize("count", [3, 8, 20])
def test_names_at_ticks_fit(count):
    def draw(figure):
        axes, names = figure.subplots(), [f"late larvae {i}" for i in range(count)]
        axes.set(xlim=(-0.5, count - 0.5), ylim=(-0.5, 3.5))
        axes.set_xticks(range(count), names)
        axes.set_yticks(range(4), map(LONG.format, range(4)))

    assert figure_faults(composed(draw)) == []


def test_labels_of_crowded_points_do_not_collide():
    x, y = np.random.default_rng(0).normal(size=(2, 150))

    def draw(figure):
        axes = figure.subplots()
        axes.plot(x, y, "o")
        drawing.label_points(axes, x, y, range(1900, 2050))

    figure = composed(draw)
    assert figure_faults(figure) == []
    assert "1900" in texts(figure)
    assert 40 < len(figure.axes[0].texts) < 150


def test_a_label_steps_aside_from_a_line():
    def draw(figure):
        axes = figure.subplots()
        axes.plot([0, 1, 2], [0, 1, 2], "o")
        axes.plot([1, 2], [1, 1])
        drawing.label_points(axes, [1], [1], ["1999"])

    assert composed(draw).axes[0].texts[0].get_position()[1] != 0


@pytest.mark.parametrize("scale", ["linear", "log"])
def test_an_outlier_is_marked_at_the_edge(scale):
    def draw(figure):
        axes = figure.subplots(subplot_kw={"yscale": scale})
        axes.plot([*range(10, 30), 1e6], "o")
        axes.vlines(3, 12, 1e9)
        drawing.robust_limits(axes, keep=[8])
        figure.legend()

    figure = composed(draw)
    low, high = figure.axes[0].get_ylim()
    assert 5 < low < 8
    assert 29 < high < 35
    assert figure.axes[0].lines[1].get_xdata().tolist() == [20]
    assert drawing.BEYOND in texts(figure)


def test_limits_are_left_alone_without_an_outlier():
    def draw(figure):
        figure.subplots().plot(np.random.default_rng(0).normal(size=200), "o")
        drawing.robust_limits(figure.axes[0])

    assert composed(draw).axes[0].get_autoscaley_on()


@pytest.mark.parametrize(
    ("values", "logged", "expected"),
    [
        ([1990, 2000], False, "1990 2000"),
        ([0, 0.5, 1], False, "0.0 0.5 1.0"),
        ([0.01, 1, 100], True, "0.01 1 100"),
        ([1e3, 1e4, 1e6], True, "1,000 10,000 1,000,000"),
        ([1e3, 1e5, 1e7], True, "10³ 10⁵ 10⁷"),
        ([0, 5e6, 1e7], False, "0 0.5x10⁷ 1.0x10⁷"),
    ],
)
def test_an_axis_has_one_style_of_number(values, logged, expected):
    assert (
        " ".join(ticks.numbers(values, logged)).replace("\N{MULTIPLICATION SIGN}", "x") == expected
    )


@pytest.mark.parametrize("ages", [[1], [1, 2], [2001, 2002, 2003]])
def test_ages_and_years_are_whole(ages):
    def draw(figure):
        figure.subplots().plot(ages, ages, "o")
        drawing.whole_numbers(figure.axes[0])

    assert composed(draw).axes[0].get_xticks().tolist() == ages


def test_a_name_that_is_cut_keeps_its_end():
    text = lettering.wrapped(LONG.format(7), 9, 80, most=2)
    assert text.startswith("Norwegian")
    assert text.endswith("age_7")
    assert lettering.width(text, 9) <= 80


def test_labels_replace_names_once_everywhere():
    def draw(figure):
        for axes in drawing.panels(figure, ["temp", "temp"], sharey=True, xlabel="temp"):
            axes.plot([0, 1], label="temp")
            axes.set_yticks([0], ["temp"])
            drawing.label_points(axes, [0.5], [0.5], ["temp"])
        figure.legend()

    found = texts(composed(draw, {"temp": "Sea temp"}))
    assert {text for text in found if "temp" in text} == {"Sea temp"}


def test_the_users_style_does_not_reach_a_saved_figure():
    chart = Chart("test", "", lambda figure: figure.subplots().plot([1, 2]))
    with mpl.rc_context({"axes.grid": True, "font.size": 20, "axes.facecolor": "black"}):
        theirs = figures.svg(chart)
    assert theirs == figures.svg(chart)


def test_plotted_figures_can_be_shown_and_saved_ones_do_not_pile_up(tmp_path):
    pyplot = pytest.importorskip("matplotlib.pyplot")
    pyplot.switch_backend("agg")
    pyplot.close("all")
    before, result = dict(mpl.rcParams), yearclass.fit_variability()
    result.save(tmp_path)
    assert pyplot.get_fignums() == []
    drawn = list(result.plot().values())
    assert [pyplot.figure(number) for number in pyplot.get_fignums()] == drawn
    drawn[0].show(warn=False)
    assert drawn[0]._repr_png_().startswith(b"\x89PNG")
    assert dict(mpl.rcParams) == before
    pyplot.close("all")


def test_the_drawing_tools_do_not_import_matplotlib():
    code = "import sys, yearclass.report.layout; sys.exit('matplotlib' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
