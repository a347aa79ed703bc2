"""Files that would give a wrong answer if they were read plainly. Every number is made up."""

import numpy as np
import pandas as pd
import pytest

import yearclass
from yearclass.errors import InputError
from yearclass.io.read import read_table
from yearclass.stock.covariates import Covariates

YEARS = np.arange(2000, 2012)
MONTH_STARTS = pd.date_range("2001-01-01", "2003-12-01", freq="MS")


@pytest.fixture
def survey():
    rows = pd.DataFrame({"year": np.repeat(YEARS, 3), "age": np.tile([1, 2, 3], YEARS.size)})
    return rows.assign(abundance=(10 + (rows.year - rows.age) % 7) / 2**rows.age)


def test_a_winter_survey_that_sails_in_december_keeps_its_year(survey):
    dates = [f"{year - 1}-12-28" if year % 2 else f"{year}-01-05" for year in survey.year]
    rows = yearclass.read(survey.assign(date=dates))
    assert rows.year_class.tolist() == (survey.year - survey.age).tolist()
    assert rows.timing.abs().max() < 0.02
    assert yearclass.read(rows).year_class.tolist() == rows.year_class.tolist()


def test_dates_far_from_their_year_are_refused(survey):
    with pytest.raises(InputError, match="year is 2000, but date is in 2024"):
        yearclass.read(survey.assign(date="2024-05-01"))


def test_a_year_class_that_contradicts_the_year_is_doubted(survey):
    def doubt(year_class):
        checks = yearclass.compare_stages(survey.assign(year_class=year_class)).checks
        return next(check.message for check in checks if check.name == "columns")

    assert "2000 was taken as 1999" in doubt(survey.year - survey.age - 1)
    assert "was taken as 1999" not in doubt(survey.year - survey.age)


def test_a_code_is_judged_within_its_own_survey(survey):
    small = survey.assign(survey="small")
    small.loc[4, "abundance"] = 9999
    large = survey.assign(survey="large", abundance=survey.abundance * 4000)
    rows = yearclass.read(pd.concat([small, large], ignore_index=True))
    assert np.flatnonzero(rows.abundance.isna()).tolist() == [4]


@pytest.mark.parametrize("years", [YEARS, YEARS[3:9]])
def test_split_years_are_not_taken_for_months(years):
    winters = [f"{year}/{(year + 1) % 100:02}" for year in years]
    with pytest.raises(InputError, match=r"spans two years.*Write one year in each row"):
        yearclass.read(pd.DataFrame({"year": winters, "temp": years % 5 + 0.5}), "covariates")


@pytest.mark.parametrize(
    "times",
    [
        MONTH_STARTS.year + MONTH_STARTS.month / 100,
        np.round(MONTH_STARTS.year + (MONTH_STARTS.day_of_year - 1) / 365, 4),
        np.round(MONTH_STARTS.year + (MONTH_STARTS.month - 0.5) / 12, 2),
    ],
    ids=["2001.03", "first days", "middles"],
)
@pytest.mark.parametrize("absent", [[], [17]])
def test_months_in_the_decimals_of_a_year(times, absent):
    given = pd.DataFrame({"year": times, "temp": MONTH_STARTS.month + 0.5}).drop(absent)
    rows = yearclass.read(given, "covariates")
    assert len(rows) == len(given)
    assert (rows.value == rows.month + 0.5).all()


def test_a_series_that_is_known_by_its_file_alone_is_doubted(tmp_path):
    path = tmp_path / "temp_and_prey.csv"
    pd.DataFrame({"year": YEARS, "bottom temp": YEARS % 5 + 0.5}).to_csv(path, index=False)
    source = Covariates(read_table(path))
    source.get("temp")
    assert not source.doubts
    source.get("prey")
    assert "prey was taken to mean bottom temp" in source.doubts[0].message


def test_a_survey_that_is_named_in_its_first_row_only_is_refused(survey):
    first_row = survey.index == 0
    both = pd.concat([survey.assign(survey=np.where(first_row, name, "")) for name in "AB"])
    with pytest.raises(InputError, match="row 2 names no survey, and nor do most rows"):
        yearclass.read(both)


def test_a_year_that_stands_once_for_its_months_is_refused():
    years = np.where(MONTH_STARTS.month == 1, MONTH_STARTS.year, np.nan)
    given = pd.DataFrame({"year": years, "month": MONTH_STARTS.month, "temp": 5.5})
    with pytest.raises(InputError, match="'2001' stands above empty cells"):
        yearclass.read(given)


def test_rows_that_lack_a_timing_may_not_repeat(survey):
    both = pd.concat([survey.assign(area=area, timing=np.nan) for area in ("North", "South")])
    with pytest.raises(InputError, match=r"2 rows for age 1 and year 2000 .* differ in area"):
        yearclass.fit_surveys(both)


def test_the_row_numbers_of_pandas_are_no_abundance(survey):
    rows = yearclass.read(survey.rename(columns={"abundance": "value"}).reset_index())
    assert rows.abundance.tolist() == survey.abundance.tolist()


@pytest.mark.parametrize(
    ("note", "plus"),
    [("Age 3 is a plus group", {3}), ("The plus group is excluded", set()), ("Ages 2+", set())],
)
def test_a_plus_group_that_a_note_declares(survey, tmp_path, note, plus):
    wide = survey.pivot(index="year", columns="age", values="abundance")
    (tmp_path / "wide.csv").write_text(f"{wide.to_csv()}\nNote: {note}\n")
    rows = yearclass.read(tmp_path / "wide.csv")
    assert set(rows.age[rows.plus_group]) == plus


def test_a_heading_that_is_nearly_an_age_is_reported(survey):
    wide = survey.pivot(index="year", columns="age", values="abundance").rename(columns={3: "3*"})
    assert "'3*' did not count as an age." in yearclass.read(wide).attrs["notes"]


def test_a_column_that_is_named_as_the_year_class_contradicts_nothing(survey):
    rows = yearclass.read(survey, column={"year_class": "year"})
    assert rows.year_class.tolist() == survey.year.tolist()
    assert rows.attrs["notes"] == []


def test_unaged_fish_are_not_taken_for_merged_cells():
    ages = np.tile([2, np.nan, np.nan, 2, np.nan, np.nan, 3, np.nan, np.nan], 4)
    fish = pd.DataFrame({"year_class": 2010 - ages, "age": ages, "length": 30 + np.arange(36) % 7})
    assert yearclass.read(fish).n.tolist() == [8, 4]
