"""From a table to series by year class."""

import numpy as np
import pandas as pd
import pytest

from support import refused
from yearclass.io.choices import ReadOptions
from yearclass.io.read import read_table
from yearclass.stock.choice import Choice
from yearclass.stock.series import read_series

BASE = {"year_class": [2003, 2000, 2001], "larvae": [30, 10, 0], "recruits": [3, 1, None]}


def read(extra=(), **options):
    return read_series(read_table(pd.DataFrame(BASE | dict(extra))), Choice.of(**options))


def test_year_classes_are_sorted_with_zeros_and_gaps_kept():
    series = read()
    assert series.year_classes.tolist() == [2000, 2001, 2003]
    assert series.indices[0].values.tolist() == [10, 0, 30]
    np.testing.assert_array_equal(series.recruits.values, [1, np.nan, 3])
    np.testing.assert_array_equal(series.indices[0].logs, np.log([10, np.nan, 30]))


@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("larvae_se", [6, 2, 1]),
        ("SE larvae", [6, 2, 1]),
        ("larvaeSE", [6, 2, 1]),
        ("Larvae (SE)", [6, 2, 1]),
        ("larvae standard error", [6, 2, 1]),
        ("larvae.cv", [0.2, 0.2, 0.2]),
        ("larvae CV (%)", [20, 20, 20]),
        ("larvae_var", [36, 4, 1]),
    ],
)
def test_errors_in_any_form_are_not_indices(name, values):
    (index,) = read({name: values}).indices
    np.testing.assert_allclose(index.log_variances, np.log([1.04, np.nan, 1.04]))


def test_years_row_names_and_bounds_are_not_indices():
    others = ("survey_year", "id", "Unnamed: 0", "larvae_upper", "recruits_se")
    (index,) = read(dict.fromkeys(others, (1, 2, 3))).indices
    assert (index.name, index.errors) == ("larvae", None)


def test_an_error_that_fits_two_indices_goes_to_neither():
    series = read({"trawl_a": [1, 2, 3], "trawl_b": [2, 1, 3], "trawl_se": [1, 1, 1]})
    assert [index.errors for index in series.indices] == [None] * 3


def test_a_logged_column_is_signed_and_its_error_is_on_the_log_scale():
    series = read({"x": [-1, -2.5, 0], "x_se": [0.5] * 3}, index="x", logged="x")
    assert series.indices[0].logs.tolist() == [-2.5, 0, -1]
    assert series.indices[0].log_variances.tolist() == [0.25] * 3


@pytest.mark.parametrize(
    ("rename", "settle", "doubt"),
    [
        ({"year_class": "Year"}, {"column": {"year_class": "Year"}}, "Year was taken as the year"),
        ({"age0": "SD 25"}, {"index": "SD 25"}, "Left unused"),
        ({"age0": "ln(age0)"}, {"logged": "ln(age0)"}, "may hold logs already"),
    ],
)
def test_a_doubtful_name_is_reported_until_it_is_settled(rename, settle, doubt):
    rows = pd.DataFrame(BASE | {"age0": [1, 2, 3]})
    assert read_series(read_table(rows), Choice()).doubts == ()
    rows = rows.rename(columns=rename)
    (found,) = read_series(read_table(rows), Choice()).doubts
    assert doubt in found.message
    table = read_table(rows, ReadOptions(column=settle.get("column")))
    assert (
        read_series(table, Choice.of(None, settle.get("index"), settle.get("logged"))).doubts == ()
    )


def test_errors_find_their_indices_by_the_start_of_a_name():
    names = ("larval_cpue", "larval_se", "seine_age0_mean", "trawl_age0", "trawl_se")
    series = read({name: [3, 1, 2] if "_se" in name else [30, 10, 25] for name in names})
    stated = [index.name for index in series.indices if index.errors is not None]
    assert stated == ["larval_cpue", "trawl_age0"]


def test_pollock_errors_find_their_indices(data):
    series = read_series(
        read_table(data / "alaska" / "pollock.csv"), Choice("recruits_age1_millions")
    )
    assert {index.name: index.errors is not None for index in series.indices} == {
        "ssb_kt": False,
        "larval_cpue": True,
        "seine_age0_mean": False,
        "trawl_age0": True,
    }


@pytest.mark.parametrize(
    ("extra", "options", "message"),
    [
        ({"year_class": [2000, 2000, 2001]}, {}, "2000"),
        ({"year_class": [2000, 2001, 20020]}, {}, "mistyped year"),
        ({}, {"index": "recruits"}, "column of recruits"),
        ({"x": [1, 2, 3]}, {"index": "larvae", "logged": "x"}, "neither the recruits nor"),
        ({"warmth": [0.3, -0.4, 1.2]}, {}, "negative.* name it with --logged"),
        ({"larvae": ["a", "b", "c"]}, {}, "no numeric column"),
    ],
)
def test_bad_input(extra, options, message):
    with refused(message):
        read(extra, **options)
