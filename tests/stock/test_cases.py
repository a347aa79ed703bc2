"""Made-up files in the shapes of public ones, each with its right result at the command line."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

GROWTH = "growth sizes.csv --covariates"


@pytest.fixture
def run(shell):
    def result(line):
        outcome = shell(line)
        assert outcome.status == 0, outcome.err
        return outcome.json

    return result


@pytest.fixture
def refusal(shell):
    def message(line):
        outcome = shell(line)
        assert (outcome.status, outcome.out) == (2, "")
        return outcome.err

    return message


def table(result, name, index=None):
    rows = pd.DataFrame(result["tables"][name])
    return rows.set_index(index) if index else rows


def curve(result):
    return tuple(table(result, "parameters", "term").estimate[["linf", "k"]])


def notes(result):
    return " ".join(note for reading in result["inputs"] for note in reading["notes"])


def warned(result):
    return {check["name"]: check["message"] for check in result["checks"] if not check["ok"]}


def test_a_code_in_a_covariate_hides_no_effect(run):
    result = run(f"{GROWTH} covariate_minus9999.csv --effect temp --fill linear --resamples 99")
    assert "temp has 2 missing values" in notes(result)
    assert table(result, "tests").p[0] <= 0.02


def test_a_code_in_one_month(run):
    result = run(f"{GROWTH} monthly_9999_last.csv --effect Jul --fill linear")
    assert "Jul has 1 missing value" in notes(result)
    assert table(result, "covariates").value.max() < 15


def test_a_doubtful_code_is_asked_about(run, refusal):
    line = f"{GROWTH} covariate_minus99.csv --effect pdo --fill linear"
    assert "--missing -9.9" in refusal(line)
    assert "pdo has 3 missing values" in notes(run(f"{line} --missing -9.9"))


@pytest.mark.parametrize(
    ("line", "linf", "k"),
    [
        ("age_99.csv", 83.8, 0.224),
        ("smalk.csv --size LngtClass", 850, 0.234),
        ("smalk.csv --size LngtClass --column n=CANoAtLngt", 850, 0.234),
        ("smalk.csv", 850, 0.234),
        ("alk_wide.csv --size LngtClass", 850, 0.234),
        ("alk_wide.csv", 850, 0.234),
        ("lngtcode_mixed.csv", 82.8, 0.230),
        ("title_in_cells.xlsx", 122, 0.144),
    ],
)
def test_growth_curves(run, line, linf, k):
    assert curve(run(f"growth {line}")) == approx((linf, k), rel=0.004)


@pytest.mark.parametrize("name", ["smalk.csv", "alk_wide.csv"])
def test_counts_at_length_weigh_their_lengths(run, name):
    cell = table(run(f"growth {name}"), "cells", ["year", "age"]).loc[2012, 1]
    assert (cell.observed, cell.n) == (approx(212.2, abs=0.05), 64)


def test_a_plus_group_and_a_quarter_are_used(run):
    result = run("survival datras_indices.csv --where IndexArea=XX_Main --resamples 99")
    fitted = table(result, "fitted")
    assert set(fitted.age) == {1.125, 2.125, 3.125}
    one = table(result, "survival").query("levels == 'one'").iloc[0]
    assert one.estimate == approx(2.718 ** (-0.7 * (3 - 1.125)), rel=0.1)
    assert table(result, "tests").p.min() > 0.05


def test_proportions_give_no_verdict(refusal):
    assert "proportions at age, not abundance" in refusal("survival proportions.csv")


def test_a_table_of_year_by_age_is_read_along_cohorts(run):
    flags = "year_by_age.csv --recruits Age_3 --index Age_1 --index Age_2"
    r = table(run(f"stages {flags}"), "correlations", "index").r
    assert r["Age_2"] == approx(0.981, abs=0.0005)
    made = table(run(f"forecast {flags}"), "forecasts", "year_class").recruits
    assert made[2017] == approx(20.8, abs=0.05)


def test_a_stated_recruit_age_lags_the_recruits(run):
    for flags in ("--recruits Rec --index SSB", ""):
        found = table(run(f"stages sag_recage.csv {flags}"), "correlations", "index").r
        assert found.to_dict() == {"SSB": approx(0.978, abs=0.0005)}


@pytest.mark.parametrize("command", ["stages", "forecast"])
@pytest.mark.parametrize("name", ["summary_bounds.csv --recruits Rec", "comma_tab.csv"])
def test_limits_mortality_and_catch_are_no_indices(run, command, name):
    assert run(f"{command} {name}")["settings"]["index"] == ["SSB"]


def test_trailing_zeros_have_yet_to_recruit(run):
    result = run("forecast trailing_zero_recruits.csv")
    assert table(result, "forecasts", "year_class").recruits[2019] == approx(254, abs=0.5)
    assert "2017-2019" in warned(result)["columns"]


def test_a_cv_in_percent(run):
    percent, fraction = (
        table(run(f"variability var_cv_{unit}.csv"), "parameters", "term").estimate
        for unit in ("percent", "fraction")
    )
    assert percent["intercept"] == approx(-2.87, abs=0.005)
    assert percent.to_dict() == approx(fraction.to_dict())


@pytest.mark.parametrize("command", ["survival", "stages", "forecast"])
def test_a_cv_near_4_is_asked_about_by_every_command(refusal, command):
    assert "--column cv_percent=cv" in refusal(f"{command} cv_near_4.csv")


def test_workbooks(run, refusal):
    clean = table(run("forecast clean.xlsx"), "forecasts")
    for line in ("hidden_sheet.xlsx", "stray_cell_other_sheet.xlsx --sheet Data"):
        pd.testing.assert_frame_equal(table(run(f"forecast {line}"), "forecasts"), clean)
    assert "row 35, column 'recruits': '#REF!'" in refusal("forecast error_cells.xlsx")
    assert "row 37, column 'a'" in refusal("forecast formula_no_cache.xlsx")


def test_rct3_counts_only_the_pairs_that_it_weighs(run):
    result = run("forecast rct3_min_points.csv --method rct3 --min-points 10")
    old = table(result, "surveys", "survey").loc["old"]
    assert (pd.isna(old.weight), old.note) == (True, "too few recent pairs")
    assert "140,888" in warned(run("forecast rct3_index_range.csv --method rct3"))["index_range"]


def test_where_goes_to_the_file_that_has_the_column(run):
    result = run(
        "forecast recruits.csv --tuning datras_indices.csv --recruit-age 3 "
        "--where IndexArea=XX_Main"
    )
    assert result["settings"]["index"] == [f"XX-BTS age {age}" for age in (1, 2, 3)]
    assert table(result, "surveys").r.min() > 0.9


def test_an_index_in_a_second_file(run):
    result = run("stages recruits.csv --tuning index_by_yearclass.csv --recruit-age 3")
    found = table(result, "correlations").iloc[0]
    index, recruits = (
        pd.read_csv("index_by_yearclass.csv")["index"],
        pd.read_csv("recruits.csv").Rec,
    )
    expected = np.corrcoef(np.log(index[:17]), np.log(recruits[3:]))[0, 1]
    assert (found["index"], found.n, found.r) == ("index", 17, approx(expected))


def test_the_year_is_an_effect_without_covariates(run):
    years = table(run("growth sizes_drift.csv --effect year"), "covariates")
    assert years.value.tolist() == years.year.tolist()


def test_ages_in_rows_are_the_same_table(run):
    down, across = (run(f"stages {name}.csv") for name in ("ages_in_rows", "year_by_age"))
    assert down["tables"]["correlations"] == across["tables"]["correlations"]
    fleet = run("inspect ages_in_rows.csv")["fleets"][0]
    assert (fleet["first_year"], fleet["last_year"], fleet["ages"]) == (2000, 2019, [1, 2, 3, 4])


@pytest.mark.parametrize(
    ("line", "in_2000"),
    [
        ("monthly_long.csv --effect sst --months 6-8", lambda m: m[2000][5:8].mean()),
        (
            "monthly_long.csv --effect sst --months 12-2",
            lambda m: (m[1999][11] + m[2000][:2].sum()) / 3,
        ),
        ("monthly_long.csv --effect sst", lambda m: m[2000].mean()),
        ("monthly_long.csv --effect Jul", lambda m: m[2000][6]),
        ("monthly_9999_last.csv --effect monthly --months 1-2", lambda m: m[2000][:2].mean()),
        ("psl_index.data --effect psl --months 2-4", lambda m: m[2000][1:4].mean() - 10),
    ],
)
def test_months_are_averaged(run, line, in_2000):
    months = pd.read_csv("monthly_long.csv").groupby("year").sst.apply(lambda s: s.to_numpy())
    series = table(run(f"{GROWTH} {line}"), "covariates", "year").value
    assert series[2000] == approx(in_2000(months))


def test_covariates_without_a_header_or_in_long_form(run):
    bare = table(run(f"{GROWTH} index_no_header.txt --effect index"), "covariates", "year").value
    assert bare[1998] == 0.58
    long = run(f'{GROWTH} covariates_long.csv --effect "bottom temp" --effect prey')
    assert table(long, "covariates", ["effect", "year"]).value["bottom temp", 1998] == 10.64


def test_files_known_by_their_words(run, refusal):
    assert curve(run("growth bilingual.csv")) == approx(curve(run("growth sizes.csv")))
    assert not warned(run("stages spawning_year.csv")).get("columns")
    assert "two digits" in refusal("survival year73_columns.csv")
    assert "ASAP" in refusal("survival asap_like.dat")
    assert "Only 2 means at 2 ages" in refusal("growth exchange.csv")  # Its two CA records.


def test_what_inspect_shows(run):
    assert "Gdańska" in run("inspect enc_cp1250.csv")["columns"][1]["content"]
    assert [column["type"] for column in run("inspect comma_tab.csv")["columns"]] == ["number"] * 5
    assert [f["ages"] for f in run("inspect tuning_age_99.dat")["fleets"]] == [[1, 2, 3], []]
    (fleet,) = run("inspect tuning_one_fleet.dat")["fleets"]
    assert (fleet["ages"], fleet["plus_group"]) == ([1, 2], 3)


@pytest.mark.parametrize(
    ("name", "timing", "missing"),
    [
        ("tuning_count_1.dat", 0.15, 0),
        ("tuning_hash_head.dat", 0.15, 0),
        ("tuning_text_line2.dat", 0.15, 0),
        ("tuning_minus9999.dat", 0.15, 1),
        ("tuning_flr_na_times.dat", None, 0),
        ("matrix_blank_head.dat", None, 0),
        ("matrix_text_line2.dat", None, 0),
    ],
)
def test_lowestoft_variants(run, name, timing, missing):
    (fleet,) = run(f"inspect {name}")["fleets"]
    assert (fleet["ages"], fleet["timing"], fleet["missing_values"]) == ([1, 2, 3], timing, missing)


def test_no_timing_is_assumed_silently(run):
    assert "gives no timing" in warned(run("survival tuning_flr_na_times.dat"))["ages"]
    assert "ages" not in warned(run("survival tuning_flr_na_times.dat --timing 0.15"))
