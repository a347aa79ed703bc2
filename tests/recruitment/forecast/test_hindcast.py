"""Hindcasts: no sight of the future, scores that follow from the table, and honest words."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from support import serious
from yearclass import forecast
from yearclass.recruitment.forecast.hindcast import share_removed


@pytest.fixture(scope="module")
def table(stock):
    table = stock((0.7, 0.9, 0.95), n=26)
    table["s1_se"] = table.s1 * np.linspace(0.1, 0.4, 26)
    table.loc[2, "s0"] = 0
    table.loc[:12, "s2"] = np.nan
    return table


@pytest.fixture(scope="module")
def result(table):
    return forecast(table, hindcast=True)


@pytest.mark.parametrize("cut", [2000, 2006, 2013])
def test_later_data_change_no_earlier_hindcast(table, result, cut):
    """Nor does a year class's own recruitment change its hindcast."""
    changed, rng = table.copy(), np.random.default_rng(cut)
    for name in ("recruits", "s0", "s1", "s1_se", "s2"):
        later = changed.year_class >= cut + (name != "recruits")
        changed.loc[later, name] *= rng.lognormal(-3, 3, later.sum())
    changed.loc[25, ["recruits", "s1"]] = 0
    before = result.tables["hindcast"].drop(columns="observed")
    for other in (changed, table[table.year_class <= cut]):
        after = forecast(other, hindcast=True).tables["hindcast"].drop(columns="observed")
        earlier = [t.query(f"year_class <= {cut}").reset_index(drop=True) for t in (before, after)]
        assert len(earlier[0]) == 2 * (cut - 1999)
        pd.testing.assert_frame_equal(*earlier, check_exact=True)


@pytest.mark.parametrize("method", ["default", "rct3"])
def test_a_hindcast_is_the_forecast_that_would_have_been_made(table, result, numbers, method):
    then = table[table.year_class <= 2008].copy()
    then.loc[18, "recruits"] = np.nan
    made = result.tables["hindcast"].set_index(["method", "year_class"]).loc[method, 2008]
    assert numbers(forecast(then, method=method))[0] == pytest.approx(
        made[["recruits", "low", "high"]].to_numpy(float)
    )


@pytest.mark.parametrize("method", ["default", "rct3"])
def test_scores_follow_from_the_table(table, result, method):
    made = result.tables["hindcast"].query("method == @method")
    assert made.year_class.tolist() == list(range(2000, 2015))
    scores = result.tables["skill"].query("method == @method").set_index("measure")
    observed, means = np.log(made.observed), np.log(table.recruits).expanding().mean()[9:24]
    squares = np.mean((np.log(made.recruits) - observed) ** 2)
    held = int(made.observed.between(made.low, made.high).sum())
    assert scores.estimate[["rmse", "skill", "r2", "coverage"]].tolist() == pytest.approx(
        [
            np.sqrt(squares),
            1 - squares / np.mean((means.to_numpy() - observed) ** 2),
            1 - squares / np.var(observed),
            held / 15,
        ]
    )
    interval = stats.binomtest(held, 15).proportion_ci()
    assert scores.loc["coverage", ["low", "high"]].tolist() == pytest.approx(list(interval))


def test_arrival_and_contributions_are_hindcasts_with_fewer_surveys(table, result):
    def rmse(index):
        return forecast(table, index=index, hindcast=True).tables["skill"].estimate[0]

    arrival = result.tables["arrival"].query("method == 'default'")
    assert arrival.added.tolist() == ["", "s0", "s1", "s2"]
    assert arrival.rmse[2] == pytest.approx(rmse(["s0", "s1"]))
    assert arrival.se.is_monotonic_decreasing
    gains = result.tables["contributions"].query("method == 'default'").set_index("survey")
    assert gains.n.tolist() == [15, 15, 9]
    assert gains.rmse_without["s1"] == pytest.approx(rmse(["s0", "s2"]))


def test_the_survey_that_has_seen_the_latest_year_class_arrives_first(stock):
    table = stock(n=12, coming=2)
    table.loc[11, "s0"] = np.nan
    assert forecast(table).settings["index"] == ["s1", "s0"]
    assert forecast(table, index=["s0", "s1"]).settings["index"] == ["s0", "s1"]


def test_the_interval_of_the_skill_covers():
    rng = np.random.default_rng(0)
    ours, rest = rng.normal(size=(2, 1000, 25))
    scores = [share_removed(a, a + b) for a, b in zip(ours, rest, strict=True)]
    assert 0.93 < np.mean([score.low <= 0.5 <= score.high for score in scores]) < 0.98


@pytest.mark.parametrize("method", ["default", "rct3"])
def test_useless_surveys_are_a_serious_warning(stock, method):
    result = forecast(stock((0, 0), n=35), method=method)
    assert "no better than" in serious(result)["skill"]
    assert result.summary.startswith("The surveys ")
    assert result.tables["findings"].answer.iloc[-1] != "yes"


def test_a_trend_is_not_credited_to_useless_surveys(stock):
    table = stock((0, 0), n=35)
    result = forecast(table.assign(recruits=table.recruits * np.exp(0.3 * table.index)))
    assert "no better than a moving mean" in serious(result)["skill"]


def test_a_forecast_that_rests_on_the_useless_survey_says_so(stock, warnings):
    table = stock((0, 0.95), n=35, coming=2)
    assert "skill" not in warnings(forecast(table))
    table.loc[34, "s1"] = np.nan
    assert forecast(table).summary.startswith("The forecast of 2024 rests on s0, which")
    assert "skill" not in serious(forecast(table))  # The headline is about 2023.
    assert "skill" in serious(forecast(table, year_class=2024))


def test_the_findings_do_not_credit_a_forecast_with_a_survey_that_it_lacks(stock):
    table = stock((0.5, 0.98), n=25)
    table.loc[24, "s1"] = np.nan
    waiting, without = (forecast(table, index=i, hindcast=True).tables for i in (None, "s0"))
    pd.testing.assert_frame_equal(waiting["findings"], without["findings"])
    in_findings = waiting["findings"].set_index("question").estimate
    skill = waiting["skill"].set_index(["measure", "method"]).estimate["skill", "default"]
    assert in_findings["past forecasts beat the average"] < 50 < 90 < 100 * skill


def test_a_good_new_survey_is_judged_on_its_own_years(stock, warnings):
    table = stock((0.99,), n=60)
    table.loc[:39, "s0"] = np.nan
    assert "skill" not in warnings(forecast(table))


def test_too_few_hindcasts_are_no_proof(stock, warnings):
    result = forecast(stock((0.99,), n=14))
    assert "tried in 3 hindcasts, too few" in warnings(result)["skill"]
    assert result.tables["findings"].answer.iloc[-1] == "cannot tell"
    assert "history" in warnings(forecast(stock(n=8)))


@pytest.mark.parametrize(("r", "verdict"), [(0.995, "clearly above"), (0.4, "clearly below")])
def test_r2_is_set_against_the_threshold(stock, r, verdict):
    assert f"{verdict} the 0.8" in forecast(stock((r,), n=40), hindcast=True).summary


def test_intervals_that_failed_in_the_past_are_reported(stock, warnings):
    table = stock((0.7,), n=45)
    copies = table.assign(**{f"copy{j}": table.s0 for j in range(9)})
    assert "too narrow" in warnings(forecast(copies, method="rct3"))["coverage"]
    assert "coverage" not in warnings(forecast(copies))


def test_the_report_draws_zeros_gaps_and_missing_forecasts(table, tmp_path):
    odd = table.rename(columns={"s0": "<b>$x"})
    odd.loc[15, "recruits"], odd.loc[[17, 25], ["<b>$x", "s1", "s2"]] = 0, np.nan
    result = forecast(odd, method="rct3", shrink=False, year_class=[2014, 2015], hindcast=True)
    page = result.save(tmp_path).read_text(encoding="utf-8")
    assert "<b>$x" not in page
    assert {path.stem for path in tmp_path.rglob("*.svg")} == {
        "forecast", "surveys", "hindcast", "arrival",
    }  # fmt: skip
