"""``surveys`` on simulated stocks whose errors and year classes are known."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import figure_checks
from simulated_surveys import TWO_SURVEYS, stock
from support import numbers_not_found, refused, serious, words_printed
from yearclass import findings, fit_surveys, load

ROWS, TRUTH = stock(years=40)


@pytest.fixture(scope="module")
def result():
    return fit_surveys(ROWS)


def answers(result):
    return {one.question: one for one in findings.of(result)}


def failed(result):
    return {check.name: check.message for check in result.checks if not check.ok}


def test_errors_are_recovered_with_limits_that_hold(result):
    errors = result.tables["errors"]
    truth = [TWO_SURVEYS[row.survey][row.age] for row in errors.itertuples()]
    assert np.mean(errors.sd / truth) == pytest.approx(1, abs=0.1)
    assert np.corrcoef(errors.sd, truth)[0, 1] > 0.7
    assert np.sum((errors.low < truth) & (truth < errors.high)) >= 8
    assert not serious(result)


def test_year_classes_are_recovered_with_limits_that_hold(result):
    classes = result.tables["year_classes"].set_index("year_class")
    truth = np.exp(TRUTH[4] - TRUTH[4].mean())
    assert np.corrcoef(np.log(classes.estimate), np.log(truth))[0, 1] > 0.97
    assert np.mean((classes.low < truth) & (truth < classes.high)) >= 0.88
    assert ((classes.above_average > 0.5) == (classes.estimate > 1)).all()


def test_consistency_and_catch_curves_match_scipy(result):
    logs = np.log(ROWS.query("survey == 'Trawl'").pivot(index="year", columns="age").abundance)
    now, later = logs[2].to_numpy()[:-1], logs[3].to_numpy()[1:]
    line, key = stats.linregress(now, later), "survey == 'Trawl' and age == 2"
    (row,) = result.tables["consistency"].query(key).itertuples()
    assert (row.n, row.r, row.slope) == pytest.approx((39, line.rvalue, line.slope))
    (row,) = result.tables["catch_curves"].query(key).itertuples()
    assert (row.low, row.high) == pytest.approx(stats.ttest_rel(now, later).confidence_interval())
    both = np.log(ROWS.query("age == 5").pivot(index="year", columns="survey").abundance)
    assert result.tables["agreement"].r.iloc[-1] == pytest.approx(both.corr().iloc[0, 1])


def test_the_age_that_sets_strength_is_free_of_survey_error(result):
    assert answers(result)["strength at age 4 set by age 1"].estimate > 90
    rows, truth = stock(years=60, spread=0.6, mortality=0.4)
    ages = fit_surveys(rows).tables["determination"].set_index("age")
    np.testing.assert_allclose(ages.r2, truth.corr()[4][ages.index] ** 2, atol=0.15)


def test_the_better_survey_of_the_young_is_worth_more(result):
    newest = result.tables["worth"].query("year_class == 2028").set_index("survey")
    assert newest.se_without["Acoustic"] > newest.se_without["Trawl"] > newest.se["Trawl"]
    assert newest.se_halved["Acoustic"] < newest.se_halved["Trawl"] < newest.se["Trawl"]
    assert "its error without Acoustic" in answers(result)


def test_a_drift_is_measured_and_given_to_the_survey_that_gains(result):
    assert answers(result)["surveys drift apart"].answer == "not shown"
    creep = np.where(ROWS.survey == "Trawl", 1.5 ** (ROWS.year / 10 - 200), 1)
    drifting = fit_surveys(ROWS.assign(abundance=ROWS.abundance * creep))
    drift = answers(drifting)["surveys drift apart"]
    assert drift.answer == "yes"
    assert drift.low < 50 < drift.high
    assert "Trawl has gained on Acoustic" in drifting.summary


def test_a_high_cruise_and_a_wrong_value_are_named():
    rows = ROWS.copy()
    rows.loc[(rows.survey == "Trawl") & (rows.year == 2029), "abundance"] *= 5
    rows.loc[(rows.survey == "Acoustic") & (rows.year == 2000) & (rows.age == 2), "abundance"] *= (
        100
    )
    warned = failed(fit_surveys(rows))
    assert "Trawl read high" in warned["last_cruise"]
    assert "Acoustic at age 2 in 2000" in warned["outliers"]


def test_units_names_and_row_order_change_nothing(result):
    names = {"Trawl": "a", "Acoustic": "z"}
    scale = np.where(ROWS.survey == "Trawl", 1e6, 1e-4)
    rows = ROWS.assign(survey=ROWS.survey.map(names), abundance=ROWS.abundance * scale)
    other = fit_surveys(rows.sample(frac=1, random_state=0))
    for name in set(result.tables) - {"findings", "indices"}:
        expected = result.tables[name].replace(names)
        pd.testing.assert_frame_equal(other.tables[name], expected, rtol=1e-4, atol=1e-6)
    assert other.headline == result.headline


def test_a_tuning_file_gives_the_same_errors(result, tmp_path):
    lines = ["Simulated", "102"]
    for survey, rows in ROWS.groupby("survey"):
        lines += [survey, "1990 2029", "1 1 0 0.2", "1 5"]
        wide = rows.pivot(index="year", columns="age", values="abundance").to_numpy()
        lines += [" ".join(map(str, [1, *row])) for row in wide]
    (tmp_path / "fleet.dat").write_text("\n".join(lines))
    errors = fit_surveys(tmp_path / "fleet.dat").tables["errors"]
    pd.testing.assert_frame_equal(errors, result.tables["errors"], rtol=1e-4)


def test_zeros_are_counted_and_interrupt_only_when_common():
    def with_zeros(share):
        young = ROWS[ROWS.age == 1].groupby("survey").abundance.rank(pct=True) <= share
        return fit_surveys(
            ROWS.assign(
                abundance=ROWS.abundance.mask(young.reindex(ROWS.index, fill_value=False), 0)
            )
        )

    few, many, most = with_zeros(0.05), with_zeros(0.2), with_zeros(0.5)
    assert "zero in 4 of 400" in failed(few)["zeros"]
    assert not serious(few)
    assert "age 1 (16 of 80" in serious(many)["zeros"]
    assert "at age 1" in failed(most)["series_left_out"]
    assert most.tables["errors"].age.min() == 2


def test_a_survey_given_twice_is_named():
    again = ROWS.query("survey == 'Trawl'").assign(survey="Combined")
    rows = pd.concat([ROWS, again.assign(abundance=(again.abundance * 3).round())])
    assert "near copies" in serious(fit_surveys(rows))["copies"]


def test_a_series_that_never_changes_is_not_taken_for_a_perfect_one():
    filled = (ROWS.survey == "Trawl") & (ROWS.age == 1)
    result = fit_surveys(ROWS.assign(abundance=ROWS.abundance.mask(filled, 1)))
    expected = fit_surveys(ROWS[~filled]).tables["errors"]
    pd.testing.assert_frame_equal(result.tables["errors"], expected)
    assert "40 values of series that never change" in failed(result)["series_left_out"]


def test_surveys_that_track_nothing_give_no_year_class_a_verdict():
    noise = fit_surveys(stock({"Trawl": dict.fromkeys(range(1, 6), 0.8)}, spread=0)[0])
    assert answers(noise)["year-class strength"].answer == "cannot tell"
    assert "tracking" in serious(noise)


@pytest.mark.parametrize("rows", ["year < 1993", "age == 1 and survey == 'Trawl'", "year == 1990"])
def test_too_few_data_keep_what_needs_no_model(rows, tmp_path):
    short = fit_surveys(ROWS.query(rows))
    assert {one.answer for one in findings.of(short)} == {"cannot tell"}
    assert list(serious(short)) == ["enough_data"]
    assert list(short.tables["errors"]) == list(fit_surveys(ROWS, ages="1-2").tables["errors"])
    assert len(short.tables["indices"]) == len(ROWS.query(rows))
    short.save(tmp_path)
    assert load(tmp_path).headline == short.headline


@pytest.mark.parametrize("rows", ["age == 1", "year % 2 == 0", "survey == 'Trawl' and age < 4"])
def test_odd_designs_are_answered_briefly_and_drawn_cleanly(rows):
    odd = fit_surveys(ROWS.query(rows))
    errors = odd.tables["errors"]
    assert ((errors.low < errors.sd) & (errors.sd < errors.high)).all()
    assert words_printed(odd) <= 120
    assert not numbers_not_found(odd)
    assert figure_checks.faults(odd) == []


def test_an_age_of_recruitment_is_used_or_its_stand_in_named():
    assert fit_surveys(ROWS, recruit_age=2).tables["determination"].age.tolist() == [1]
    assert "judged at age 5" in serious(fit_surveys(ROWS, recruit_age=9))["recruit_age"]


@pytest.mark.parametrize(
    ("rows", "options", "message"),
    [
        (ROWS, {"survey": "Trwal"}, "Did you mean 'Trawl'"),
        (ROWS, {"ages": "8-9"}, "no index above zero"),
        (ROWS, {"recruit_age": 0}, "--recruit-age"),
        (ROWS.drop(columns="survey"), {}, "several times at one age"),
        (ROWS.assign(abundance=0.2), {}, "proportions at age"),
        (ROWS.assign(abundance=7), {}, "same value every year"),
    ],
)
def test_bad_input(rows, options, message):
    with refused(message):
        fit_surveys(rows, **options)
