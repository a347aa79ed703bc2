"""``survival`` and its power where the cohort model answers, on simulated yearly surveys."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import figure_checks
from simulated_surveys import TWO_SURVEYS, stock
from support import numbers_not_found, refused, serious, words_printed
from yearclass import load, survival_power
from yearclass.cohort import Reason
from yearclass.survival.relative.checks import _explanation
from yearclass.survival.relative.comparison import Comparison
from yearclass.survival.request import Request

ALIKE, _ = stock()
VARIED, TRUTH = stock(mortality=0.4)
ODD = {"odd": list(range(1991, 2016, 2))}
RELEASED = {"models", "tests", "survival", "parameters", "relations", "cohorts", "curves", "fitted"}


@pytest.fixture(scope="module")
def run(fit):
    return lambda rows, **options: fit(rows, **{"resamples": 19} | options)


@pytest.fixture(scope="module")
def varied(run):
    return run(VARIED)


def test_unequal_error_is_not_taken_for_survival_as_the_curve_takes_it(run, found):
    noisy_start = {"Trawl": {1: 0.8, 2: 0.2, 3: 0.2, 4: 0.2, 5: 0.2}}
    result = run(stock(noisy_start)[0])
    assert result.tables["tests"].query("question == 'levels'").p.max() <= 0.05
    assert found(result)["survival differs"].answer == "not shown"
    assert found(result)["density dependence"].answer == "cannot tell"
    assert list(serious(result)) == ["seen_once_at_start"]
    assert "Supply its CVs" in serious(result)["seen_once_at_start"]


def test_single_year_classes_are_no_surer_than_the_answer(run, found):
    alike = run(ALIKE)
    assert (
        alike.tables["relative_survival"].high.min() >= 0.95 * found(alike)["survival differs"].high
    )
    noise = run(stock({"Trawl": dict.fromkeys(range(1, 6), 0.8)}, spread=0)[0])
    assert list(serious(noise)) == ["no_tracking"]
    assert noise.tables["relative_survival"].estimate.isna().all()


def test_stated_cvs_settle_density_dependence_with_one_survey(run, found):
    rows, _ = stock({"Trawl": dict.fromkeys(range(1, 6), 0.25)}, years=40)
    assert found(run(rows.assign(cv=0.25)))["density dependence"].answer == "not shown"


def test_differences_in_survival_are_found_and_placed(varied, found):
    differs, relative = found(varied)["survival differs"], varied.tables["relative_survival"]
    truth = (TRUTH[4] - TRUTH[1])[relative.year_class].to_numpy()
    assert differs.answer == "yes"
    assert differs.low < np.exp(truth.std()) < differs.high
    held = (np.log(relative.low) < truth - truth.mean()) & (
        truth - truth.mean() < np.log(relative.high)
    )
    assert held.mean() >= 0.88
    logs = np.log(VARIED.abundance).groupby([VARIED.year - VARIED.age, VARIED.age]).mean().unstack()
    plain = (logs[4] - logs[1])[relative.year_class].to_numpy()
    ours, theirs = (np.log(relative.estimate) - truth)[~np.isnan(plain)], plain - truth
    assert np.std(ours) < min(np.nanstd(theirs), truth.std())


def test_density_dependence_is_found(run, found):
    result = run(stock(slope=0.5)[0])
    density = found(result)["density dependence"]
    assert density.answer == "yes"
    assert density.low < 0.5 < density.high
    assert "lower in large year classes" in result.headline


def test_a_difference_between_periods_alone_is_warned_of(run, varied):
    slow = np.exp(np.cos(ALIKE.year / 4) * (ALIKE.age > 2))
    result = run(ALIKE.assign(abundance=ALIKE.abundance * slow))
    assert "between periods" in serious(result)["slow_change"]
    assert "slow_change" not in serious(varied)


def test_groups_are_compared(run, found):
    result = run(stock(extra=dict.fromkeys(ODD["odd"], np.log(2)))[0], group=ODD)
    groups = found(result)["groups differ"]
    assert groups.answer == "yes"
    assert groups.low < 2 < groups.high
    best, worst = result.tables["group_survival"].itertuples()
    assert (best.group, best.estimate, worst.estimate) == ("odd", pytest.approx(groups.estimate), 1)


def test_the_curve_keeps_its_tables_and_raises_nothing_but_notes(varied):
    assert set(varied.tables) > RELEASED
    assert set(varied._layout.captions) >= set(varied.tables) - {"findings"}
    assert varied.tables["survival"].estimate.max() > 1
    assert "%" not in repr(varied) + varied.summary
    (rising,) = (check for check in varied.checks if check.name == "rising_cohorts")
    assert (rising.ok, rising.severity) == (False, "note")
    assert len({check.name for check in varied.checks}) == len(varied.checks)
    assert words_printed(varied) <= 120
    assert not numbers_not_found(varied)
    assert figure_checks.faults(varied) == []


def test_a_share_of_survivors_is_given_where_cohorts_decline_and_the_curve_fits(run, found):
    rows, _ = stock({"Trawl": dict.fromkeys(range(1, 7), 0.02)})
    share = found(run(rows.query("age > 1")))["apparent survival"]
    assert share.estimate == pytest.approx(100 * np.exp(-0.5 * 0.9), rel=0.02)


def test_the_answer_stands_where_the_curve_cannot_be_fitted(run, found, tmp_path):
    one_age_each = {f"Age {age}": {age: 0.2} for age in range(1, 5)}
    result = run(stock(one_age_each, mortality=0.5)[0])
    assert found(result)["survival differs"].answer == "yes"
    assert not RELEASED & set(result.tables)
    result.save(tmp_path)
    assert "could not be fitted" in load(tmp_path).checks[-1].message


def test_the_design_chooses_the_method(run, varied, surveys):
    assert varied.settings["answered_by"] == "cohort model"
    assert varied.summary.startswith(f"{varied.headline}\nThe cohort model gives the answer")
    extra_cruise = ALIKE.query("survey == 'Trawl' and year == 2000").assign(timing=0.8)
    assert run(pd.concat([ALIKE, extra_cruise])).settings["answered_by"] == "cohort model"
    for result, reason in (
        (run(surveys([8] * 12)), "more than once a year"),
        (run(ALIKE, same_catchability=True), "more than once a year"),
        (run(ALIKE.query("year < 1995")), "too short"),
        (run(ALIKE.query("year < 2002"), as_published=True), "as you asked"),
    ):
        assert result.settings["answered_by"] == "mortality curve"
        assert reason in result.summary


def test_a_short_yearly_series_gets_no_verdict(run, found):
    result = run(VARIED.query("year < 1995"))
    assert found(result)["survival differs"].answer == "cannot tell"
    assert found(result)["density dependence"].answer == "cannot tell"
    assert "short_series" in serious(result)


def test_proportions_get_no_verdict(run):
    shares = ALIKE.abundance / ALIKE.groupby(["survey", "year"]).abundance.transform("sum")
    with refused("proportions at age"):
        run(ALIKE.assign(abundance=shares))


def test_units_names_row_order_and_workers_change_nothing(run, varied):
    scale = np.where(VARIED.survey == "Trawl", 1e6, 1e-4)
    rows = VARIED.assign(abundance=VARIED.abundance * scale)
    rows["survey"] = rows.survey.map({"Trawl": "a", "Acoustic": "z"})
    other = run(rows.sample(frac=1, random_state=0), workers=2)
    for name in ("findings", "relative_survival"):
        pd.testing.assert_frame_equal(other.tables[name], varied.tables[name], rtol=1e-4)


def test_ages_are_whole_and_a_stand_in_is_named(run):
    result = run(ALIKE, from_age=1, to_age=9)
    assert "age 1 to 5" in result.headline
    assert "span" in serious(result)
    assert set(result.tables) > RELEASED
    with refused("--from-age is 7"):
        run(ALIKE, from_age=7)
    with refused("--to-age is 2"):
        run(ALIKE, from_age=3, to_age=2)


@pytest.mark.parametrize("reason", Reason)
def test_every_reason_for_not_telling_has_brief_words(reason):
    compared = Comparison.of(Request().surveyed(ALIKE), Request())
    assert len(_explanation(reason, ["a trend"], compared).split()) <= 35


def test_power_is_that_of_the_cohort_models_test(run, found):
    groups = found(run(VARIED, group=ODD))["groups differ"]
    result = survival_power(VARIED, group=ODD, effect_size=[0, 0.6], replicates=4000, workers=1)
    table = result.tables["power"]
    df = table.cohorts.min() - 2
    se = np.log(groups.high / groups.low) / 2 / stats.t.ppf(0.975, df)
    expected = stats.ncf.sf(stats.f.ppf(0.95, 1, df), 1, df, (0.6 / se) ** 2)
    np.testing.assert_allclose(table[table.cohorts == df + 2].power, [0.05, expected], atol=0.025)
    assert "cohort model" in result.summary


def test_power_follows_the_estimated_errors_and_the_stated_noise():
    def power(rows, **options):
        result = survival_power(rows, effect_size=0.3, cohorts=30, workers=1, **options)
        return result.tables["power"].power.iloc[0]

    noisy = {name: {age: 2 * sd for age, sd in sds.items()} for name, sds in TWO_SURVEYS.items()}
    plain = power(ALIKE)
    assert power(stock(noisy)[0]) < plain - 0.1
    assert power(ALIKE, noise={"cohort": 0.6}) < plain - 0.1
    assert power(ALIKE, survey_cv=0.15) > plain + 0.1


def test_power_warns_where_the_spread_between_cohorts_is_not_established():
    def checks(rows, **options):
        result = survival_power(rows, effect_size=0.3, replicates=50, workers=1, **options)
        return {check.name: check for check in result.checks}

    alike = checks(ALIKE)
    assert "the surveys allow up to" in alike["cohort_spread"].message
    assert set(alike) >= {"ages", "catchability", "rows_left_out"}
    assert checks(ALIKE, noise={"cohort": 0.3})["cohort_spread"].ok
