"""Codes for missing: known by form and distance, stated by the file, or given by the user."""

import shlex

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal

from yearclass.errors import InputError
from yearclass.io.choices import ReadOptions
from yearclass.io.read import read_table

RNG = np.random.default_rng(1)
SERIES = {
    "anomaly": RNG.normal(0, 1, 40).round(2),
    "temp": RNG.normal(10, 1, 40).round(2),
    "salinity": RNG.normal(35, 0.1, 40).round(2),
    "abundance": RNG.lognormal(2, 0.5, 40).round(),
    "length": np.arange(20.0, 95, 2),
    "age": np.tile(np.arange(1.0, 11), 4),
}
SIGNED = ("anomaly", "temp", "salinity")


def last(name, *values, missing=None):
    frame = pd.DataFrame({name: [*SERIES[name], *values]})
    table = read_table(frame, ReadOptions(missing=missing))
    found = table.numbers(name, signed=name in SIGNED)
    assert_array_equal(found[: -len(values)], SERIES[name])
    return found[-len(values) :]


@pytest.mark.parametrize("name", SERIES)
@pytest.mark.parametrize(
    "code",
    [-99.99, -999.0, -9999, 9999, 1e20, -9.99e33, 9.96921e36, -32768, -888, np.float32(-99.9)],
)
def test_far_codes_are_missing_in_any_column(name, code):
    assert np.isnan(last(name, float(code))).all()


@pytest.mark.parametrize(
    ("name", "code"),
    [
        *[(name, code) for name in SIGNED for code in (99.99, 99.9, 999)],
        *[("age", code) for code in (99, 999, -9, -1)],
        ("anomaly", -9.99),
        ("length", 999),
        ("abundance", -9.9),
    ],
)
def test_nearer_codes_are_missing_where_they_are_absurd(name, code):
    assert np.isnan(last(name, code, code)).all()


@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("length", [99]),
        ("length", [99.9]),
        ("abundance", [99, 60]),
        ("abundance", [999, 700]),
        ("abundance", [5000]),
        ("temp", [9.99, 9.9, -1]),
        ("anomaly", [-1, -1, -1]),
        ("age", [99, 85]),
    ],
)
def test_true_values_are_kept(name, values):
    assert last(name, *values).tolist() == values


def test_a_true_99_stands_beside_a_code_of_9999():
    assert_array_equal(last("length", 99, 9999), [99, np.nan])


@pytest.mark.parametrize(
    ("name", "values"),
    [("anomaly", [-9.9]), ("temp", [99]), ("abundance", [99]), ("abundance", [999] * 30 + [900])],
)
def test_a_doubt_is_refused_and_either_remedy_settles_it(name, values):
    with pytest.raises(InputError, match=f"--missing {values[0]} if it is one.*--missing none"):
        last(name, *values)
    assert np.isnan(last(name, *values, missing=values[0])[0])
    assert last(name, *values, missing="none").tolist() == values


def test_vouching_for_doubts_leaves_plain_codes_missing():
    assert_array_equal(last("anomaly", -9.9, -999, missing="none"), [-9.9, np.nan])


def test_the_remedy_spares_another_column_that_has_the_same_number(read):
    text = "year,temp,length\n" + "".join(f"{1990 + i},{5 + i / 9},{90 + i}\n" for i in range(20))
    text += "2010,99,95\n"
    with pytest.raises(InputError, match="--missing temp=99 if"):
        read(text).numbers("temp", signed=True)
    table = read(text, missing="temp=99")
    assert np.isnan(table.numbers("temp", signed=True)[-1])
    assert table.numbers("length")[9] == 99


@pytest.mark.parametrize("cell", ["ND", "no data", "?", "-7", "#DIV/0!", "m.v."])
def test_the_remedy_for_a_bad_cell_can_be_typed_as_it_is_shown(read, cell):
    text = f"year,age,index\n1990,1,5\n1991,1,{cell}\n1992,1,7\n"
    with pytest.raises(InputError) as refusal:
        read(text).numbers("index")
    (code,) = shlex.split(str(refusal.value).split("--missing ")[1].removesuffix("."))
    assert_array_equal(read(text, missing=code).numbers("index"), [5, np.nan, 7])


def test_given_codes_spare_age_0_and_reach_wide_tables(read):
    table = read("year,0,1\n1990,0,5\n1991,3,0\n", missing=[0]).long()
    assert table.ages("age")[0].tolist() == [0, 1, 0, 1]
    assert_array_equal(table.numbers("abundance"), [np.nan, 5, 3, np.nan])
    table = read("year,Age0,Age1\n1990,0,5\n1991,3,0\n", missing="Age1=0").long()
    assert_array_equal(table.numbers("abundance"), [0, 5, 3, np.nan])
    with pytest.raises(InputError, match="Did you mean 'index'"):
        read("year,index\n1990,1\n", missing="indx=0")


@pytest.mark.parametrize(
    "comment", ["# Missing value: -9.9", "# -9.9 = missing", "Missing data are coded as -9.90"]
)
def test_a_code_that_the_file_states(read, cases, comment):
    text = (cases / "covariate_minus99.csv").read_text()
    assert np.isnan(read(f"{comment}\n{text}").numbers("pdo", signed=True)).sum() == 3


def test_a_stated_99_does_not_take_a_length(read):
    table = read("# 99 = missing\nyear,age,length\n1990,99,99\n1990,3,80\n1990,9,120\n")
    assert_array_equal(table.ages("age")[0], [np.nan, 3, 9])
    assert table.numbers("length").tolist() == [99, 80, 120]


def test_each_variable_of_a_long_table_is_judged_beside_its_own():
    values = [*SERIES["temp"], 99.99, *(10 * SERIES["abundance"]), 99.99]
    table = read_table(pd.DataFrame({"Var": ["temp"] * 41 + ["prey"] * 41, "Value": values}))
    assert np.flatnonzero(np.isnan(table.numbers("Value", signed=True, by="Var"))).tolist() == [40]


def test_a_month_that_is_all_codes_is_judged_by_the_other_months(read):
    rows = "".join(f"{1990 + i},{5 + i / 10},99.99\n" for i in range(12))
    assert np.isnan(read("Year,Jan,Feb\n" + rows).numbers("Feb", signed=True)).all()


@pytest.mark.parametrize(
    ("name", "column", "count"),
    [
        ("covariate_minus9999.csv", "temp", 2),
        ("monthly_9999_last.csv", "Jul", 1),
        ("age_99.csv", "age", 25),
    ],
)
def test_cases(cases, name, column, count):
    assert np.isnan(read_table(cases / name).numbers(column, signed=True)).sum() == count


@pytest.mark.filterwarnings("error")
def test_a_code_beside_the_smallest_numbers_there_are():
    assert np.isnan(read_table(pd.DataFrame({"x": [1e-320, 9999]})).numbers("x")[1])


def test_no_number_of_simulated_surveys_is_taken_for_a_code():
    rng = np.random.default_rng(2)
    frame = pd.DataFrame({f"survey {i}": rng.lognormal(4, 1, 300).round() for i in range(20)})
    assert frame.isin([99, 999]).sum().sum() > 10
    table = read_table(frame)
    for name in frame:
        assert_array_equal(table.numbers(name), frame[name])


def test_no_number_of_a_real_stock_is_taken_for_a_code(data):
    paths = sorted((data / "stocks").glob("*/*.csv"))
    assert paths
    for path in paths:
        table, frame = read_table(path), pd.read_csv(path)
        for name in frame.select_dtypes("number"):
            assert_array_equal(table.numbers(name), frame[name].replace(-1, np.nan), str(path))
