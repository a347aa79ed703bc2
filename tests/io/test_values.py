"""Numerals, codes for missing, and dates."""

import datetime
from decimal import Decimal

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_array_equal

from yearclass.errors import InputError
from yearclass.io.codes import has_form


@pytest.fixture(scope="module")
def column(read):
    """A table with these cells in one column, and perhaps the same ``other`` cell in another."""

    def table(*cells, name="x", separator="\t", other="7"):
        rows = [("id", name, "other"), *((f"r{i}", f'"{c}"', other) for i, c in enumerate(cells))]
        return read("".join(separator.join(row) + "\n" for row in rows))

    return table


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (["1.2E+05", "1.2e-1", "3D2", "+4", ".5"], [120000, 0.12, 300, 4, 0.5]),
        (["1,234", "2,5"], [1.234, 2.5]),
        (["1,234", "0,500"], [1.234, 0.5]),
        (["1,234", "2.5"], [1234, 2.5]),
        (["1,234", "1,234,567"], [1234, 1234567]),
        (["1.234", "1.234.567"], [1234, 1234567]),
        (["1.234", "2,5"], [1234, 2.5]),
        (["1.234", "2.345"], [1.234, 2.345]),
        (["1 234,5", "1\u00a0000", "1'000"], [1234.5, 1000, 1000]),
        (["1,2E+05"], [120000]),
    ],
)
def test_numerals_are_settled_by_their_column(column, cells, expected):
    assert column(*cells).numbers("x").tolist() == expected


@pytest.mark.parametrize(
    ("cells", "how"),
    [
        (["1,234", "987"], {}),
        (["1,234", "987"], {"separator": ","}),
        (["1,234", "987"], {"separator": ";", "other": "4.1"}),
        (["1.234", "987"], {}),
        (["1.234", "2.345"], {"separator": ";"}),
        (["1.234", "2.345"], {"other": "2,5"}),
    ],
)
def test_an_unsettled_numeral_is_refused(column, cells, how):
    with pytest.raises(InputError, match=r"row 2, column 'x': '1.234' could be 1\.234 or 1234"):
        column(*cells, **how).numbers("x")


@pytest.mark.parametrize(
    ("how", "expected"), [({"other": "2,5"}, 1.234), ({"separator": ",", "other": "2.5"}, 1234)]
)
def test_other_columns_settle_a_comma_and_this_is_reported(column, notes, how, expected):
    table = column("1,234", **how)
    assert table.numbers("x").tolist() == [expected]
    assert "as the other columns show" in notes(table)


@pytest.mark.parametrize("cell", ["2,5", "inf", "1e999", "1_000", "12%", "<5", "1.2.3", "-3", "٣"])
def test_a_bad_value_is_placed(column, cell):
    with pytest.raises(InputError, match=f"row 4, column 'x': '{cell}'"):
        column("1.5", "2.5", cell).numbers("x")


@pytest.mark.parametrize(
    "code", ["", "NA", "NaN", "-", ".", "#N/A", "-1", "-9", "-11", "-99", "-999", "-1.0"]
)
def test_missing_is_counted_and_zero_is_not_missing(column, notes, code):
    table = column(code, "0", "3", code)
    assert_array_equal(table.numbers("x"), [np.nan, 0, 3, np.nan])
    assert f"x has 2 missing values ({repr(code) if code else 'empty'})" in notes(table)


@pytest.mark.parametrize(
    ("name", "cells", "expected"),
    [
        ("temp", ["-1", "2", "3.5"], [-1, 2, 3.5]),
        ("catch_temp", ["-1", "2", "3.5"], [-1, 2, 3.5]),
        ("temp", ["-1", "-0.5", "-99", "-999"], [-1, -0.5, np.nan, np.nan]),
        ("air_temp", ["-11", "-9", "-14.2", "-3"], [-11, -9, -14.2, -3]),
        ("biomass_kt", ["-1", "-9", "3"], [np.nan, np.nan, 3]),
        ("log_biomass", ["-1", "0.5", "3"], [-1, 0.5, 3]),
        ("anomaly", ["-99", "-250", "300"], [-99, -250, 300]),
    ],
)
def test_codes_in_a_column_that_may_be_negative(column, notes, name, cells, expected):
    table = column(*cells, name=name)
    assert_array_equal(table.numbers(name, signed=True), expected)
    assert ("was read as a value" in notes(table)) == (expected[0] < 0)


@pytest.mark.parametrize(
    "cells", [["-9", "3", "5", "500"], ["-9", "-0.5", "5"], ["-1", "277", "278"]]
)
def test_a_code_that_could_be_a_measurement_is_asked_about(column, cells):
    with pytest.raises(InputError, match=r"row 2.*could be a code for missing"):
        column(*cells).numbers("x", signed=True)


def test_whole_numbers_and_plus_groups(column):
    ages, plus = column("0", "1.5", "8+", "+9").ages("x")
    assert (ages.tolist(), plus.tolist()) == ([0, 1.5, 8, 9], [False, False, True, True])
    with pytest.raises(InputError, match=r"'1990\.5' is not a whole number"):
        column("1990", "1990.5").integers("x")


STYLES = [("", "."), ("", ","), (",", "."), (".", ","), (" ", ","), ("\u202f", ","), ("'", ".")]
NUMBERS = st.builds(lambda n, e: Decimal(n).scaleb(-e), st.integers(0, 10**12), st.integers(0, 6))
NUMBERS = NUMBERS.filter(lambda number: not has_form(float(number)))


def spelled(numbers, style, form=",f"):
    return [format(x, form).translate(dict(zip(b",.", style, strict=True))) for x in numbers]


@given(st.lists(NUMBERS, max_size=8), st.sampled_from(STYLES), st.sampled_from([",f", "E"]))
def test_round_trip_of_numerals(column, numbers, style, form):
    numbers = [*numbers, Decimal("2.25")]
    assert column(*spelled(numbers, style, form)).numbers("x").tolist() == list(map(float, numbers))


@given(st.lists(NUMBERS, min_size=1, max_size=3), st.sampled_from(STYLES))
def test_with_semicolons_a_numeral_is_right_or_refused(column, numbers, style):
    try:
        found = column(*spelled(numbers, style), separator=";").numbers("x").tolist()
    except InputError as error:
        assert "nothing else in the column says which" in str(error)
    else:
        assert found == list(map(float, numbers))


DATES = st.dates(datetime.date(1930, 1, 1), datetime.date(2100, 1, 1))
DATE_STYLES = [
    "%Y-%m-%d", "%Y-%m-%dT%H:%M:%SZ", "%Y%m%d", "%d.%m.%Y", "%d/%m/%Y", "%m/%d/%Y", "%d-%b-%Y",
    "%B %d, %Y", "%d.%m.%Y %H:%M",
]  # fmt: skip


@given(st.lists(DATES, max_size=8), st.sampled_from(DATE_STYLES))
def test_round_trip_of_dates(column, dates, style):
    dates = [*dates, datetime.date(1990, 1, 31)]
    assert column(*(date.strftime(style) for date in dates)).dates("x").tolist() == dates


def test_excel_day_numbers(column):
    # Excel shows 1 January 2000 for 36526.
    found = column("36526", "36527.75", "NA", "-999").dates("x").tolist()
    assert found == [datetime.date(2000, 1, 1), datetime.date(2000, 1, 2), None, None]


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        (["01/02/1990", "03/04/1990"], "could be 1990-02-01 or 1990-01-02"),
        (["31/01/1990", "01/31/1990"], "row 3.*month first, but '31/01/1990' has the day first"),
        (["31.01.90"], "full year"),
        (["1990-02-30"], "not a date"),
        (["1990"], "not a date"),
    ],
)
def test_doubtful_dates_are_refused(column, cells, message):
    with pytest.raises(InputError, match=message):
        column(*cells).dates("x")
