"""What a file states is used: errors, timing, plus groups, units, months and recruit ages."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import yearclass
from support import refused
from yearclass.io.choices import ReadOptions
from yearclass.io.read import read_table
from yearclass.stock import months
from yearclass.stock.abundance import read_abundance
from yearclass.stock.choice import Choice
from yearclass.stock.covariates import Covariates
from yearclass.stock.effects import parse_all
from yearclass.stock.indices import age_in, why_no_index
from yearclass.stock.series import read_series
from yearclass.stock.surveyed import surveyed

YEARS = np.arange(2000, 2012)


@pytest.fixture
def surveys():
    rows = pd.DataFrame([(y, a) for y in YEARS for a in (1, 2, 3)], columns=["year", "age"])
    return rows.assign(abundance=np.random.default_rng(0).lognormal(6 - rows.age))


def series(data, tuning=None, **choice):
    return read_series(
        read_table(data), Choice.of(**choice), None if tuning is None else read_table(tuning)
    )


@pytest.mark.parametrize(
    "stated",
    [
        lambda n: {"cv": 0.2},
        lambda n: {"CV": 20},
        lambda n: {"CV (%)": 20},
        lambda n: {"cv_percent": 20},
        lambda n: {"abundance_cv": 0.2},
        lambda n: {"Standard error": 0.2 * n},
        lambda n: {"index_sd": 0.2 * n},
        lambda n: {"var": (0.2 * n) ** 2},
        lambda n: {"SD_log": np.sqrt(np.log(1.04))},
        lambda n: {"logse": np.sqrt(np.log(1.04))},
        lambda n: {"sd": n, "se": 0.5 * n, "cv": 0.2},
        lambda n: {"sd": n, "se": 0.2 * n, "cv": 4},
        lambda n: {"se": 0.2 * n, "cv": np.nan, "length_cv": 0.1},
    ],
)
def test_one_rule_for_errors(surveys, stated):
    rows = surveys.assign(**stated(surveys.abundance))
    assert yearclass.read(rows).cv.tolist() == approx([0.2] * len(rows))
    index = series(rows).indices[0]
    assert index.log_variances[~np.isnan(index.values)] == approx(np.log(1.04))


@pytest.mark.parametrize(("role", "cv"), [("cv_percent", 0.04), ("cv_fraction", 4)])
def test_naming_one_cv_settles_the_others_of_its_file(role, cv):
    rows = pd.DataFrame({"year_class": YEARS, "recruits": 5, "a": 1, "b": 1, "a_cv": 4, "b_cv": 4})
    with refused("cv_percent=a_cv"):
        series(rows)
    found = read_series(read_table(rows, ReadOptions(column={role: "a_cv"})), Choice())
    assert [one.errors[0] for one in found.indices] == approx([cv, cv])


def test_a_wide_table_with_an_error_for_each_age(surveys):
    wide = surveys.pivot(index="year", columns="age", values="abundance").add_prefix("Age_")
    rows = yearclass.read(wide.assign(Age_1_cv=0.1, cv_age2=0.2).reset_index())
    assert rows.groupby("age").cv.mean().tolist() == approx([0.1, 0.2, np.nan], nan_ok=True)


def test_species_are_never_pooled():
    fish = pd.DataFrame({"year": 2000, "age": 1, "length": range(90), "SpecCode": [*range(30)] * 3})
    with refused("30 kinds in SpecCode"):
        yearclass.read(fish)


def test_a_life_table_follows_the_same_rule():
    life = pd.DataFrame({"mortality": [0.06, 0.16, 0.01], "days": [18, 10, 291]})
    percent, sd = (
        yearclass.predictability(life.assign(**column), resamples=19, workers=1).tables["stages"]
        for column in ({"cv_percent": 30}, {"sd": 0.3 * life.mortality})
    )
    pd.testing.assert_frame_equal(percent, sd)
    with refused("cv_fraction=cv"):
        yearclass.predictability(life.assign(cv=3))


def test_each_quarter_is_a_survey(surveys):
    both = pd.concat([surveys.assign(Quarter=q, Survey="IBTS") for q in (1, 3)])
    timing = yearclass.read(both).groupby("survey").timing.mean()
    assert timing.to_dict() == {"IBTS Q1": 0.125, "IBTS Q3": 0.625}
    assert len(surveyed(read_abundance(read_table(both)), ["IBTS"]).rows) == len(both)
    assert yearclass.read(surveys.assign(month="Jul")).timing[0] == 6.5 / 12
    with refused("--column month=timing"):
        yearclass.read(surveys.assign(timing=7))


def test_a_survey_without_a_timing_is_named(surveys):
    both = read_abundance(
        read_table(pd.concat([surveys.assign(survey="a", timing=0.1), surveys.assign(survey="b")]))
    )
    assumed, given = surveyed(both), surveyed(both, timing=0.8)
    assert "no timing for 'b'" in assumed.checks[0].message
    assert (set(assumed.rows.timing), set(given.rows.timing)) == ({0.1, 0.5}, {0.1, 0.8})
    assert (assumed.checks[0].ok, given.checks[0].ok) == (False, True)


@pytest.mark.parametrize(
    "mark", [lambda old: 3, lambda old: old, lambda old: np.where(old, "+", "")]
)
def test_a_plus_group_in_a_column_of_its_own(surveys, mark):
    rows = yearclass.read(surveys.assign(PlusGr=mark(surveys.age == 3)))
    assert rows.plus_group.tolist() == (surveys.age == 3).tolist()


def test_only_the_survey_of_percentages_is_left_out(surveys):
    shares = 100 * surveys.abundance / surveys.groupby("year").abundance.transform("sum")
    both = pd.concat(
        [surveys.assign(survey="a"), surveys.assign(survey="b", abundance=shares.round())]
    )
    found = surveyed(read_abundance(read_table(both)))
    assert (set(found.rows.survey), found.checks[1].severity) == ({"a"}, "serious")
    assert "proportions" in series(both, recruits="a age 3").doubts[0].message


@pytest.mark.parametrize(
    "name",
    [
        "Rec_lo",
        "High_SSB",
        "Low.1",
        "R upper",
        "2.5%",
        "Fbar(2-4)",
        "F_3-6",
        "FishingPressure",
        "Landings (t)",
        "Official landings",
        "Discards",
        "MSYBtrigger",
        "TSB",
        "AssessmentYear",
    ],
)
def test_what_is_no_index(name):
    assert why_no_index(name)


@pytest.mark.parametrize(
    "name", ["SSB", "catch_per_haul", "seine catch", "IBTS Q1", "fry", "MIK", "larvae_m2"]
)
def test_what_may_be_an_index(name):
    assert why_no_index(name) is None


@pytest.mark.parametrize(
    ("name", "age"),
    [
        ("R(age 1)", 1),
        ("IBTS_age2", 2),
        ("RecAge3", 3),
        ("0-group", 0),
        ("Age_8+", None),
        ("ages 1-3", None),
        ("age 2-4 index", None),
        ("stage 2", None),
        ("average1", None),
    ],
)
def test_the_age_in_a_name(name, age):
    assert age_in(name) == age


def test_a_summary_by_year_moves_each_column_by_its_own_age():
    rows = pd.DataFrame({"Year": YEARS, "Rec": YEARS - 2, "SSB": YEARS, "IBTS_age1": YEARS - 1})
    found = series(rows.assign(RecruitmentAge=2, IBTS_age3=1))
    assert [one.name for one in found.indices] == ["SSB", "IBTS_age1"]
    for one in (found.recruits, *found.indices):
        assert np.nanmax(np.abs(one.values - found.year_classes)) == 0
    assert found.doubts == ()
    assert "Rec is the year less 2" in found.alignment


def test_the_default_target_is_chosen_by_age_and_length_alone(surveys):
    short, ended = surveys.query("year > 2007"), surveys.assign(year=surveys.year - 9)
    rows = pd.concat([t.assign(survey=n) for n, t in (("a", short), ("b", ended), ("c", surveys))])
    assert series(rows).recruits.name == "c age 3"
    assert series(rows, recruit_age=2).recruits.name == "c age 2"
    assert series(rows, recruits="A", recruit_age=2).recruits.name == "a age 2"
    with refused("no sooner than c age 2"):
        series(rows, recruits="c age 2", index="c age 3")


def test_a_default_index_with_too_few_pairs_is_left_out(surveys):
    rows = pd.concat([surveys.assign(survey="old"), surveys.tail(6).assign(survey="new")])
    result = yearclass.compare_stages(rows, recruit_age=2)
    assert result.settings["index"] == ["old age 1"]
    assert "new age 1 was left out" in next(c.message for c in result.checks if c.name == "columns")
    with refused("new age 1 and old age 2 have 1 pair"):
        yearclass.compare_stages(rows, recruit_age=2, index=["new age 1", "old age 1"])


def test_surveys_that_start_after_recruitment(surveys):
    found = series(pd.DataFrame({"year_class": YEARS, "age": 0, "recruits": YEARS}), surveys)
    assert [one.name for one in found.indices] == ["survey age 1"]
    assert "only after recruitment" in found.doubts[0].message


def test_a_zero_among_others_is_a_failed_year_class():
    rows = pd.DataFrame({"year_class": YEARS[:5], "a": [1, 2, 3, 4, 0]})
    assert series(rows.assign(recruits=[5, 0, 4, 3, 0])).recruits.values[-1] == 0
    unknown = series(rows.assign(recruits=[5, 6, 4, 0, 0]))
    assert np.isnan([*unknown.recruits.values[-2:], unknown.indices[0].values[-1]]).all()


def test_a_year_of_zeros_is_a_year_without_a_survey(surveys):
    rows = surveys.assign(abundance=surveys.abundance.mask(surveys.year == 2005, 0))
    assert 2005 not in surveyed(read_abundance(read_table(rows))).rows.year
    vouched = read_table(rows, ReadOptions(missing="none"))
    sparse = read_table(rows.assign(abundance=rows.abundance.mask(rows.index % 4 == 0, 0)))
    for table in (vouched, sparse):
        assert 2005 in surveyed(read_abundance(table)).rows.year


def test_spawners_beside_both_a_year_and_a_year_class():
    rows = pd.DataFrame({"year": YEARS, "year_class": YEARS, "recruits": YEARS, "SSB": YEARS})
    assert series(rows).doubts == ()
    assert "that of the row's year" in series(rows.assign(year=YEARS + 2)).doubts[0].message


def test_sizes_in_the_units_that_the_file_states():
    fish = pd.DataFrame({"year": 2000, "age": [1, 1, 2, 2], "length": [20, 220, 30, 320]})
    fish = pd.concat([fish, fish])
    for stated in ({"LngtCode": ["1", ".", "1", "0"] * 2}, {"unit": ["cm", "mm"] * 4}):
        assert yearclass.read(fish.assign(**stated)).mean_length_cm.tolist() == approx([21, 31])
    converted = fish.assign(length=[200, 220, 300, 320] * 2, LngtCode=["1", "."] * 4)
    assert yearclass.read(converted).mean_length.tolist() == [210, 310]


def test_a_key_of_proportions_gives_no_mean_length():
    key = pd.DataFrame({"year": 2000, "length": [10, 20, 30], "Age1": [0.9, 0.5, 0.2]})
    with refused("sum to 1"):
        yearclass.read(key.assign(Age2=1 - key.Age1))


@pytest.fixture
def monthly():
    """Each value is its year and month, as 2001.07."""
    rows = pd.DataFrame([(y, m) for y in YEARS for m in range(1, 13)], columns=["year", "month"])
    return rows.assign(sst=rows.year + rows.month / 100)


@pytest.mark.parametrize(
    "form",
    [
        lambda t: t.sample(frac=1, random_state=0),
        lambda t: t.assign(month=[months.NAMES[m - 1][:3] for m in t.month]),
        lambda t: t.pivot(index="year", columns="month", values="sst").reset_index(),
        lambda t: pd.DataFrame({"Time": t.year + (t.month - 1) / 12, "Var": "sst", "Value": t.sst}),
        lambda t: pd.DataFrame(
            {"date": [f"{y}-{m:02}" for y, m in zip(t.year, t.month, strict=True)], "sst": t.sst}
        ),
        lambda t: pd.concat(
            pd.DataFrame(
                {"date": pd.to_datetime(t[["year", "month"]].assign(day=day)), "sst": t.sst + more}
            )
            for day, more in ((1, -1), (20, 1))
        ),
        yearclass.read,
    ],
)
def test_a_winter_belongs_to_the_year_in_which_it_ends(monthly, form):
    found = Covariates(read_table(form(monthly)))
    winter = found.by_year(found.names[0], months.season("12-2"))
    assert winter.years.tolist() == YEARS.tolist()
    assert np.isnan(winter.values[0])
    assert winter.values[1] == approx((2000.12 + 2001.01 + 2001.02) / 3)


def test_a_season_with_a_missing_month_is_missing(monthly):
    sst = Covariates(read_table(monthly.drop(12 + 6).assign(sst_se=0.3))).get("sst")
    summer = sst.season(months.season("Jun-Aug"))
    assert np.isnan(summer.values).tolist() == (YEARS == 2001).tolist()
    assert summer.se[0] == approx(0.3 / np.sqrt(3))
    assert not np.isnan(sst.season(months.season((1, 3))).values).any()


def test_the_annual_mean_of_a_series_of_summers(monthly):
    found = Covariates(read_table(monthly.query("6 <= month <= 8")))
    assert found.by_year("sst").values[0] == approx(2000.07)
    assert "of June, July and August" in found.doubts[0].message


@pytest.mark.parametrize("text", ["13", "6-", "summer", "1-2-5", ""])
def test_what_is_no_season(text):
    with refused("--months"):
        months.season(text)


def test_the_error_of_an_effect_by_the_delta_method():
    columns = {"x": np.array([2.0, -1.0]), "y": np.array([5.0, 5.0])}
    se = {"x": np.array([0.2, 0.2]), "y": np.array([1.0, np.nan])}
    ratio, log = (effect.product.errors(columns, se) for effect in parse_all(["x/y", "log(x)"]))
    assert ratio == approx([0.4 * np.hypot(0.1, 0.2), 0.04])
    assert log == approx([0.1, 0])


def test_read_names_arguments_and_kinds(surveys):
    both = surveys.assign(length=10.0 * surveys.age)
    assert [yearclass.read(both, kind).attrs["kind"] for kind in (None, "Sizes")] == [
        "abundance",
        "sizes",
    ]
    assert yearclass.read(surveys, "recruits").year_class.tolist() == (YEARS - 1).tolist()
    with pytest.raises(yearclass.InputError, match="Did you mean 'sizes'"):
        yearclass.read(both, "size")
    with pytest.raises(yearclass.InputError, match="column="):
        yearclass.read(both.drop(columns="year"), "abundance")
