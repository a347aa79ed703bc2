"""What the page says, where, and with how many digits."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from yearclass import findings
from yearclass.report import tables
from yearclass.report.layout import ANSWER, DATA, Chart, Layout
from yearclass.report.result import Result
from yearclass.result import CAUTION, NOTE, SERIOUS, Check, Reading


def line(figure):
    figure.subplots().plot([0, 1])


RESULT = Result(
    analysis="simulated",
    headline="Fish grow.",
    summary="Fish grow. They do so slowly.",
    methods="A line was fitted.",
    command="yearclass simulated data/fish.csv",
    settings={"label": {"btemp": "sea warmth"}},
    tables={
        "findings": findings.table([findings.Finding("btemp", "yes", 1.52, 1.31, 1.87, "factor")]),
        "short": pd.DataFrame({"term": ["btemp"], "btemp": [1.0]}),
        "long": pd.DataFrame({"year": range(1000)}),
        "older": pd.DataFrame({"year": [1]}),
    },
    checks=[
        Check("a", False, "Grave btemp.", SERIOUS),
        Check("b", False, "Usual thing.", NOTE),
        Check("c", False, "Doubtful thing.", CAUTION),
        Check("d", True, "Sound thing."),
    ],
    inputs=[Reading("data/fish.csv", "0" * 64, "CSV", 3, 3, {}, ["A row was blank."])],
    _layout=Layout(
        title="Do fish grow?",
        captions={"short": "Terms of btemp."},
        key_tables=("short", "long"),
        charts=lambda record: [
            Chart("second", "Another line.", line),
            Chart("first", "The answer for btemp.", line, place=ANSWER),
        ],
        places=lambda record: {"long": DATA, "older": "Smith's method"},
        references=["Simulated reference."],
    ),
)


def words(html):
    return " ".join(re.sub(r"<style>.*?</style>|<[^>]*>", " ", html, flags=re.S).split())


@pytest.fixture(scope="module")
def html(tmp_path_factory):
    return RESULT.save(tmp_path_factory.mktemp("page")).read_text("utf-8").partition("</head>")[2]


def test_each_thing_is_said_once_and_in_its_place(html):
    expected = [
        "Do fish grow? fish.csv",
        "Fish grow.",
        "1.52 (1.31 to 1.87)",
        "Grave sea warmth.",
        "Figure 1. The answer for sea warmth.",
        "Answer Results Diagnostics Data Methods Smith&#39;s method",
        "They do so slowly.",
        "Figure 2. Another line.",
        "short.csv",
        "Doubtful thing.",
        "Usual thing.",
        "Sound thing.",
        "A row was blank.",
        "long.csv",
        "A line was fitted.",
        "yearclass simulated data/fish.csv",
        "Simulated reference.",
        "older.csv",
    ]
    text = words(html)
    assert [text.count(piece) for piece in expected] == [1] * len(expected)
    assert sorted(expected, key=text.index) == expected


def test_a_name_with_a_label_is_left_only_in_the_settings(html):
    assert words(html).count("btemp") == 1


def test_only_short_key_tables_are_open(html):
    assert re.findall(r'class="table" open>\s*<summary><b>(\w+)', html) == ["Short"]


def test_a_study_opens_with_a_line_and_the_warnings_of_each_analysis(tmp_path):
    study = replace(RESULT, headline="Both ran.", checks=[], parts={"cod": RESULT, "dab": RESULT})
    html = study.save(tmp_path).read_text("utf-8")
    opening = words(re.search(r"</h1>(.*)</header>", html, flags=re.S)[1])
    line = "Fish grow. Warning. Grave sea warmth."
    assert opening.startswith(f"Both ran. cod {line} dab {line}")
    assert re.findall(r"Figure ([\d.]+)\.<", html) == ["1", "2", "1.1", "1.2", "2.1", "2.2"]


def test_a_notebook_shows_the_first_screen():
    fragment = replace(RESULT, settings={"title": "Cod"})._repr_html_()
    assert words(fragment).startswith("Cod Fish grow. Question")
    assert "Grave btemp." in fragment.partition("<details")[0]
    assert fragment.count("<img") == 1
    rules = re.findall(r"^ *([^@\n{]+)\{", fragment, flags=re.M)
    assert rules
    assert all(".yearclass" in rule for rule in rules)


def shown(**columns):
    found = tables.columns("t", pd.DataFrame(columns), {"t.x": "Length (cm)"}, None)
    return {column.heading: list(column.cells) for column in found}


def test_an_estimate_has_the_digits_of_its_interval():
    assert shown(x=[98.512], low=[91.47], high=[107.2], p=[0.00002], note=[""]) == {
        "Length (cm)": ["99"],
        "Interval": ["91 to 107"],
        "p": ["< 0.001"],
    }


def test_a_label_that_holds_its_name_is_applied_once():
    (column,) = tables.columns("t", pd.DataFrame({"temp": ["temp"]}), {}, {"temp": "Sea temp"})
    assert (column.heading, column.cells) == ("Sea temp", ["Sea temp"])


def test_data_keep_their_whole_part():
    (column,) = tables.columns("t", pd.DataFrame({"x": [34857881.44]}), {}, None, as_read=True)
    assert column.cells == ["34,857,881"]


def test_limits_are_not_given_to_a_column_that_is_not_their_estimate():
    assert list(shown(n=[30], low=[0.1], high=[0.4])) == ["n", "Low", "High"]


@pytest.mark.parametrize(
    ("values", "expected"),
    [
        ([1999.0, np.nan], ["1999", ""]),
        ([0.5, 1.25], ["0.50", "1.25"]),
        ([12.3456, 1.23456], ["12.3", "1.2"]),
        ([98.7654, 0.00123456], ["98.8", "0.00123"]),
        ([34857881.44, 1234.5], ["34,900,000", "1,234"]),
    ],
)
def test_a_column_has_like_digits_and_loses_no_small_value(values, expected):
    assert shown(x=values)["Length (cm)"] == expected
