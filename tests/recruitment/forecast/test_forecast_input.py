"""Tuning files aligned by cohort, and input that must be refused."""

import numpy as np
import pandas as pd
import pytest

from support import refused
from yearclass import forecast

# Each fleet's timing and ages. "Autumn 0" is listed second, but sees a year class first.
FLEETS = {"Spring": ("0.1 0.2", (1, 2, 3)), "Autumn 0": ("0.7 0.8", (0, 1))}
ARRIVAL = ["Autumn 0 age 0", "Spring age 1", "Autumn 0 age 1", "Spring age 2", "Spring age 3"]


@pytest.fixture(scope="module")
def wide(stock):
    """By year class, what surveys in 1993-2011 see."""
    table = stock((0.6, 0.7, 0.8, 0.9, 0.95), coming=2)
    table.columns = ["year_class", "recruits", *ARRIVAL]
    for name in ARRIVAL:
        table[name] = table[name].where((table.year_class + int(name[-1])).between(1993, 2011))
    return table


@pytest.fixture(scope="module")
def tuning(wide, tmp_path_factory):
    cells, lines = wide.set_index("year_class"), ["Simulated", "102"]
    for fleet, (timing, ages) in FLEETS.items():
        lines += [fleet, "1993 2011", f"1 1 {timing}", f"{ages[0]} {ages[-1]}"]
        for year in range(1993, 2012):
            effort = 1 + year % 3
            catches = [effort * cells.loc[year - age, f"{fleet} age {age}"] for age in ages]
            lines.append(" ".join(map(str, [effort, *catches])))
    path = tmp_path_factory.mktemp("tuning") / "survey.dat"
    path.write_text("\n".join(lines))
    return path


@pytest.fixture(scope="module")
def by_year(wide):
    return pd.DataFrame({"year": wide.year_class + 2, "recruits": wide.recruits}).dropna()


@pytest.mark.parametrize("method", ["default", "rct3"])
def test_a_tuning_file_beside_recruitment_by_year(wide, tuning, by_year, numbers, method):
    result = forecast(by_year, tuning=tuning, recruit_age=2, method=method)
    assert result.settings["index"] == ARRIVAL[:4]
    assert result.settings["year_class"] == [2010, 2011]
    expected = forecast(wide, index=ARRIVAL[:4], method=method)
    assert numbers(result) == pytest.approx(numbers(expected))


@pytest.mark.parametrize(
    ("options", "used"),
    [
        ({"ages": "0-1"}, ARRIVAL[:3]),
        ({"recruit_age": 1}, ARRIVAL[:3]),
        ({"ages": "1-2", "index": "Spring"}, ["Spring age 1", "Spring age 2"]),
        ({"index": ["Spring age 3", "Autumn 0 age 0"]}, ["Autumn 0 age 0", "Spring age 3"]),
    ],
    ids=str,
)
def test_a_tuning_file_beside_recruitment_by_year_class(wide, tuning, numbers, options, used):
    result = forecast(wide[["year_class", "recruits"]], tuning=tuning, year_class=2010, **options)
    assert result.settings["index"] == used
    assert numbers(result) == pytest.approx(numbers(forecast(wide, index=used, year_class=2010)))


def test_the_ages_used_do_not_depend_on_where_recruitment_ends(tuning, by_year):
    result = forecast(by_year[:-6], tuning=tuning, recruit_age=2)
    assert result.settings["index"] == ARRIVAL[:4]


def test_recruitment_from_a_matrix_of_numbers_at_age(tuning, by_year, numbers, tmp_path):
    rows = [f"{recruits} 5 3" for recruits in by_year.recruits]
    path = tmp_path / "n.dat"
    path.write_text("\n".join(["Simulated", "1 2", "1992 2011", "2 4", "1", *rows]))
    made, expected = (forecast(one, tuning=tuning, recruit_age=2) for one in (path, by_year))
    assert numbers(made) == pytest.approx(numbers(expected))


def test_an_older_age_from_only_what_comes_before_it(wide, tuning, numbers, warnings, cli):
    result = forecast(tuning, recruits="Autumn 0 age 1")
    assert result.settings["index"] == ARRIVAL[:2]
    expected = forecast(wide, recruits="Autumn 0 age 1", index=ARRIVAL[:2])
    assert numbers(result) == pytest.approx(numbers(expected))
    assert "independence" not in warnings(result)
    printed = cli("forecast", "--tuning", tuning, "--recruits", "Autumn 0 age 1", "--json").json
    assert printed["summary"] == result.summary


def test_a_real_tuning_file_is_aligned_by_cohort(data):
    result = forecast(data / "lowestoft/nscod/survey.dat", recruits="IBTS_Q1_gam age 3")
    rows = np.loadtxt(data / "lowestoft/nscod/survey.dat", skiprows=6, max_rows=3)
    indices = result.tables["indices"].set_index(["year_class", "survey"]).value
    assert indices[1982, "IBTS_Q1_gam age 1"] == rows[0, 1]
    assert indices[1982, "IBTS_Q1_gam age 2"] == rows[1, 2]
    assert result.tables["recruitment"].set_index("year_class").recruits[1982] == rows[2, 3]


def test_a_year_class_already_recruited_is_called_a_trial(stock, numbers):
    whole = forecast(stock(coming=0))
    assert whole.headline.startswith("As a trial")
    assert np.array_equal(numbers(whole), numbers(forecast(stock())))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"method": "rtc3"}, "Did you mean 'rct3'"),
        ({"regression": "robust"}, "--regression"),
        ({"min_se": -1}, "--min-se"),
        ({"min_se": np.nan}, "--min-se"),
        ({"min_points": 2}, "--min-points"),
        ({"taper_years": 0}, "--taper-years"),
        ({"survey_weight": ["s9=1"]}, "not one of the series"),
        ({"survey_weight": ["s0=much"]}, "--survey-weight"),
        ({"survey_weight": {"s0": -1}}, "--survey-weight"),
        ({"year_class": 2050}, "out of reach"),
        ({"year_class": 1992}, "2 year classes before 1992"),
        ({"index": "s7"}, "s7"),
        ({"logged": "recruits"}, "too large to be logs"),
        ({"ages": "0-1"}, "--tuning"),
    ],
    ids=str,
)
def test_bad_options(stock, options, message):
    with refused(message):
        forecast(stock(), **options)


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda t: None, "nothing to read"),
        (lambda t: t.assign(recruits=5.0), "constant"),
        (lambda t: t.assign(recruits=0.0), "constant"),
        (lambda t: t.assign(recruits=np.nan), "recruit"),
        (lambda t: t.assign(s0=-t.s0), "--logged"),
        (lambda t: t.assign(s0=t.s0 * 1e200), "s0"),
        (lambda t: t[["year_class", "recruits"]], "index"),
        (lambda t: pd.concat([t, t[3:4] * [1, 2, 2, 2]]), "1993"),
        (lambda t: t[:10], "--hindcast needs more than 10"),
    ],
)
def test_bad_tables(stock, spoil, message):
    with refused(message):
        forecast(spoil(stock()), hindcast=True)


def test_bad_alignment(wide, tuning, by_year):
    for source, options, message in (
        (by_year, {}, "--recruit-age"),
        (wide, {}, "at which ages"),
        (wide, {"ages": "7-9"}, "No survey has an index at ages 7-9"),
        (wide, {"index": "Sprung"}, "Did you mean 'Spring'"),
        (by_year.assign(year=by_year.year - 1900), {"recruit_age": 2}, "years in full"),
        (None, {"recruits": "Autumn 0 age 0"}, "Name an older"),
        (None, {"recruits": "Spring age 3", "recruit_age": 2}, "no series of age 2"),
    ):
        with refused(message):
            forecast(source, tuning=tuning, **options)


def test_the_command_passes_every_rct3_option(stock, cli, tmp_path):
    stock().to_csv(path := tmp_path / "stock.csv", index=False)
    flags = (
        "--method rct3 --regression predictive --taper-power 2 --taper-years 15 --no-shrink "
        "--min-se 0.3 --min-points 5 --survey-weight s1=0.5 --year-class 2010 --json"
    )
    expected = forecast(
        path, method="rct3", regression="predictive", taper_power=2, taper_years=15, shrink=False,
        min_se=0.3, min_points=5, survey_weight={"s1": 0.5}, year_class=2010,
    )  # fmt: skip
    printed = cli("forecast", path, *flags.split()).json
    assert (printed["settings"], printed["summary"]) == (expected.settings, expected.summary)
    refused = cli("forecast", path, "--year-class", 1800)
    assert (refused.status, refused.out) == (2, "")
