"""Column names, wide tables, repeated keys, --where, and DataFrames."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal

import yearclass
from yearclass.errors import InputError
from yearclass.io.read import read_table
from yearclass.study.demo import write_demo

AREAS = "year,age,area,index\n1990,1,North Sea,5\n1990,1,Skagerrak,6\n1991,1,north sea,7\n"


@pytest.mark.parametrize(
    ("role", "name"),
    [
        *(("year", name) for name in ("Year", " YEAR ", "yr")),
        *(("year_class", name) for name in ("Year class", "cohort", "YC", "YearClass")),
        *(("length", name) for name in ("Length (cm)", "mean_length_cm", "LEN")),
        ("age", "Age (years)"),
    ],
)
def test_names_are_matched(read, role, name):
    assert read(f"other,{name}\n1,2\n").find(role) == name.strip()


@pytest.mark.parametrize(
    ("role", "name"),
    [
        ("year", "Year class"),
        ("length", "sd_length"),
        ("length", "Length (SD)"),
        ("age", "age_days"),
    ],
)
def test_names_that_mean_something_else_are_not(read, role, name):
    assert read(f"other,{name}\n1,2\n").find(role) is None


def test_spaces_do_not_split_familiar_names(read):
    assert read("Year class Length (cm)\n1990 12\n").columns == ["Year class", "Length (cm)"]


def test_a_flag_names_any_column(read, notes):
    table = read("År,year\n1990,1\n", column=["year=år", "colour=year"])
    assert table.find("year") == "År"
    assert "--column colour=year was not used" in notes(table)


def test_unknown_and_doubtful_names(read):
    table = read("year,yr,larvae,larvae\n1990,1990,1,2\n")
    with pytest.raises(InputError, match="Did you mean 'year'"):
        table.require("index", "yeer")
    with pytest.raises(InputError, match=r"'year' and 'yr' could each be.*--column year=year"):
        table.find("year")
    with pytest.raises(InputError, match=r"could mean 'larvae \(column 3\)' or"):
        table.numbers("larvae")
    with pytest.raises(InputError, match="--column age=NAME"):
        table.require("age")


def cells(table):
    table = table.long()
    years, (ages, plus) = table.integers(table.require("year")), table.ages(table.require("age"))
    return sorted(zip(years, ages, plus, table.numbers(table.require("abundance")), strict=True))


@pytest.mark.parametrize(
    "header",
    [
        "year,1,2,3",
        "Year,Age1,Age2,Age3",
        "YEAR,AGE 1,AGE 2,AGE 3",
        "year,X1,X2,X3",
        "year,1-group,2-group,3-group",
        "Age/Year,1,2,3",
        '"","1","2","3"',
        "1,2,3",
        "Year,Age,,\n,1,2,3",
        "year,1,2,3+",
        "year,X1,X2,X3.",
        "year,1,2,+gp",
    ],
)
def test_wide_is_the_same_as_long(read, header):
    oldest = "3+" if "+" in header or "X3." in header else "3"
    long = f"year,age,abundance\n1990,1,5\n1990,2,6\n1990,{oldest},7\n1991,1,8\n1991,2,9\n"
    expected = cells(read(long + f"1991,{oldest},10\n"))
    assert cells(read(f"{header}\n1990,5,6,7\n1991,8,9,10\n")) == expected


@pytest.mark.parametrize("corner", ["age", "Year/Age"])
def test_a_column_for_each_year(read, corner):
    expected = cells(read("year,1,2\n1990,5,6\n1991,8,9\n"))
    assert cells(read(f"{corner},1990,1991\n1,5,8\n2,6,9\n")) == expected


def test_a_wide_table_is_at_fault_in_its_own_terms(read):
    with pytest.raises(InputError, match="row 3, column 'Age2': 'x'"):
        cells(read("year,Age1,Age2\n1990,5,6\n1991,8,x\n"))
    with pytest.raises(InputError, match="more than one column for age 1"):
        cells(read("year,Age1,X1\n1990,5,6\n"))


def test_a_plus_group_is_left_out_of_a_cohort_fit_and_reported(tmp_path):
    write_demo(tmp_path)
    sizes = pd.read_csv(tmp_path / "simulated_length_at_age.csv", comment="#")
    wide = sizes.pivot(index="year", columns="age", values=sizes.columns[2]).iloc[:, :6]
    quick = {"resamples": 19, "workers": 1}
    plus = yearclass.fit_growth(wide.rename(columns={wide.columns[-1]: "6+"}), **quick)
    without = yearclass.fit_growth(wide.iloc[:, :-1], **quick)
    pd.testing.assert_frame_equal(plus.tables["parameters"], without.tables["parameters"])
    assert f"Left out {len(wide)} rows: a plus group" in " ".join(plus.inputs[0].notes)


def test_repeated_keys_name_the_column_that_differs(read):
    message = r'2 rows for year 1990 and age 1 \(rows 2 and 3\).*--where "area=North Sea"'
    with pytest.raises(InputError, match=message):
        read(AREAS).require_unique(["year", "age"])
    with pytest.raises(InputError, match="They are the same"):
        read("year,index\n1990,1.5\n1990.0,1.5\n").require_unique(["year"])


def test_where_selects_whatever_the_case_or_spelling_of_a_number(read, notes):
    table = read(AREAS, where=["Area=NORTH SEA", "age=1.0"])
    assert table.numbers("index").tolist() == [5, 7]
    assert "Kept the 2 rows of 3" in notes(table)
    assert read(AREAS, where={"index": [5, 6]}).text("area") == ["North Sea", "Skagerrak"]
    with pytest.raises(InputError, match="Did you mean 'Skagerrak'"):
        read(AREAS, where=["area=Skagerak"])


def test_a_dataframe_is_read_like_a_file_and_left_alone():
    frame = pd.DataFrame(
        {
            "Index": pd.array([1, None, -999], "Int64"),
            "text": ["1,5", None, 2],
            "date": pd.to_datetime(["1990-01-31", None, "1990-02-01"]),
        },
        index=pd.Index([1990, 1991, 1992], name="year"),
    )
    before, table = frame.copy(), read_table(frame)
    assert table.integers("year").tolist() == [1990, 1991, 1992]
    assert_array_equal(table.numbers("index"), [1, np.nan, np.nan])
    assert_array_equal(table.numbers("text"), [1.5, np.nan, 2])
    assert table.dates("date").astype(str).tolist() == ["1990-01-31", "NaT", "1990-02-01"]
    pd.testing.assert_frame_equal(frame, before)
    assert table.reading().sha256 == read_table(before).reading().sha256
    assert table.reading().sha256 != read_table(before[::-1]).reading().sha256


def test_what_is_not_a_file(tmp_path):
    (tmp_path / "survey.csv").touch()
    for data, message in (
        (tmp_path / "survy.csv", "Did you mean 'survey.csv'"),
        (tmp_path, "is a folder"),
        ([1, 2], "Give a path or a DataFrame"),
        (pd.DataFrame(), "is empty"),
    ):
        with pytest.raises(InputError, match=message):
            read_table(data)
