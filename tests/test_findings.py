"""Findings as people read them."""

import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from yearclass.findings import FACTOR, Finding
from yearclass.words import months_together, relabel, rounded


@pytest.mark.parametrize(
    ("numbers", "unit", "size"),
    [
        ((1.5234, 1.312, 1.941), FACTOR, "x1.5 (1.3 to 1.9)"),
        ((1.2271, 1.2143, 1.2421), FACTOR, "x1.23 (1.21 to 1.24)"),
        ((0.9432, 0.7912, 0.9851), "", "0.94 (0.79 to 0.99)"),
        ((254.3, 121.2, 543.9), "", "250 (120 to 540)"),
        ((6009208, 3123456, 11612345), "", "6,000,000 (3,100,000 to 12,000,000)"),
        ((67774, 41005, 117841), "", "68,000 (41,000 to 118,000)"),
        ((0.591, 0.0642, 0.863), "", "0.59 (0.06 to 0.86)"),
        ((15, 13, 17), "years", "15 years (13 to 17)"),
        ((-2.234, -4.41, -0.021), "cm", "-2.2 cm (-4.4 to -0.02)"),
        ((4.21, 1.93, 6.58), "% per degree", "4.2% per degree (1.9 to 6.6)"),
        ((math.nan, 0.612, 1.104), "", "0.61 to 1.10"),
        ((35, math.nan, math.nan), "years", "35 years"),
    ],
)
def test_digits_follow_the_interval(numbers, unit, size):
    assert Finding("question", "", *numbers, unit).size == size


@given(st.floats(-1e6, 1e6), st.floats(1e-4, 1e6), st.floats(0, 1))
def test_rounding_moves_no_number_by_much_of_the_interval(low, width, share):
    numbers = low + share * width, low, low + width
    shown = [float(text.replace(",", "")) for text in rounded(*numbers)]
    assert shown == pytest.approx(numbers, abs=width / 10)


def test_a_label_replaces_whole_names_but_not_a_flags_value():
    text = "temp and temp2 differ. Pass --effect temp."
    assert relabel(text, {"temp": "heat"}) == "heat and temp2 differ. Pass --effect temp."


def test_notes_that_differ_only_in_their_month_are_said_once():
    notes = [f"{month} has 1 missing value." for month in ("Feb", "Mar")]
    notes += ["Skipped 1 line.", "Jul has 2 missing values."]
    assert months_together(notes) == ["Each of Feb and Mar has 1 missing value.", *notes[2:]]
