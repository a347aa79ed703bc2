"""``compare_stages``, on real surveys and on stocks whose truth is known."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from support import serious
from yearclass import compare_stages
from yearclass.recruitment.stages import model


def stock(n=40, seed=0, slope=1.0, error=0.0):
    """Larvae and age 0 have log variances of 1 and 2; recruits add 0.5."""
    rng = np.random.default_rng(seed)
    larvae, age0 = rng.normal(size=(2, n)).cumsum(axis=0)
    recruits = slope * age0 + rng.normal(0, 0.5**0.5, n)
    seen = np.exp(age0 + rng.normal(0, error, n))
    columns = {"larvae": np.exp(larvae), "age0": seen, "recruits": np.exp(recruits)}
    return pd.DataFrame({"year_class": 1000 + np.arange(n), **columns})


def warnings(result):
    return {check.name: check.message for check in result.checks if not check.ok}


def test_pollock_reference_values(cli, data, tmp_path):
    file = data / "alaska" / "pollock.csv"
    outcome = cli(
        "stages", file, "--recruits", "recruits_age1_millions", "--json", "--out", tmp_path
    )
    found = pd.DataFrame(outcome.json["tables"]["correlations"])
    assert found["index"].tolist() == ["ssb_kt", "larval_cpue", "seine_age0_mean", "trawl_age0"]
    assert found.n.tolist() == [43, 33, 14, 11]
    np.testing.assert_allclose(found.r, [0.034, 0.489, 0.433, 0.943], atol=0.0005)
    report = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert "The trawl_age0 result rests on the last few year classes" in report
    assert "The larval_cpue result rests on the last few year classes" in outcome.json["summary"]
    (serious,) = (check for check in outcome.json["checks"] if check["severity"] == "serious")
    assert "from 0.94 to 0.68" in serious["message"]
    assert "larval_cpue goes from 0.49 to 0.19" in serious["message"]
    answers = [row["answer"] for row in outcome.json["tables"]["findings"]]
    assert answers == ["yes", "yes", "cannot tell", "not shown", "cannot tell"]


def test_correlations_with_a_gap_and_a_zero_against_r():
    # The data are made up. In R: cor(log(larvae), log(recruits)) over the 8 positive pairs and
    # over their first 6, and cor(larvae, recruits, method = "spearman", use = "complete").
    table = pd.DataFrame(
        {
            "year_class": range(2001, 2011),
            "larvae": [41, 30, np.nan, 9, 38, 160, 0, 27, 12, 80],
            "recruits": [520, 310, 880, 150, 640, 1200, 270, 430, 95, 710],
        }
    )
    tables = compare_stages(table).tables
    assert tables["correlations"].n[0] == 8
    assert tables["correlations"].r[0] == pytest.approx(0.9327847)
    assert tables["influence"].query("omitted == 'last'").r_without[0] == pytest.approx(0.9578801)
    assert tables["series"].r_rank[0] == pytest.approx(0.9)


def test_cod_spawners_share_a_trend_with_recruits(data):
    result = compare_stages(data / "alaska" / "cod.csv", recruits="recruits_age0")
    assert "ssb_t" in warnings(result)["shared_trend"]
    assert "seine_age0_mean" in warnings(result)["several_indices"]
    assert result.headline.startswith("These data cannot tell whether any index predicts")
    assert "could be chance among the indices tried" in result.headline
    assert "larval_cpue" in warnings(result)["influential_years"]
    assert "even the largest share may be zero" in result.summary


def test_a_long_series_recovers_the_truth():
    result = compare_stages(stock(1000))
    found, shares = result.tables["correlations"], result.tables["key_factors"]
    np.testing.assert_allclose(found.r2, [0.4, 0.8], atol=0.06)
    np.testing.assert_allclose(shares.share, [0.4, 0.4, 0.2], atol=0.06)
    assert shares.share.sum() == pytest.approx(1)
    assert result.tables["thresholds"].verdict.tolist()[:3] == ["below", "below", "above"]
    assert set(warnings(result)) == {"survey_error"}


@pytest.mark.parametrize("slope", [1.0, 0.6])
def test_survey_error_is_told_from_density_dependence(slope):
    rows = stock(1000, slope=slope, error=0.8)
    blind = compare_stages(rows, index="age0")
    assert "may be survey error" in blind.summary
    told = compare_stages(rows.assign(age0_se=rows.age0 * np.expm1(0.64) ** 0.5), index="age0")
    step = told.tables["density_dependence"].iloc[0]
    assert step.uncorrected == pytest.approx(slope * 2 / 2.64, abs=0.06)
    assert step.slope == pytest.approx(slope, abs=0.08)
    assert ("points to density dependence" in told.summary) == (slope < 1)


def test_errors_that_swamp_an_index_give_no_slope():
    rows = stock()
    result = compare_stages(rows.assign(age0_se=50 * rows.age0), index="age0")
    assert result.tables["density_dependence"].slope.isna().all()
    assert "all its variation" in warnings(result)["survey_error"]
    assert len(result.plot()) == 5


def test_without_errors_the_slope_is_ordinary_regression():
    x, y = np.array([1.0, 3, 2, 5]), np.array([2.0, 2.5, 3, 5])  # Too short for any lag.
    ours, usual = model.slope(x, y, np.arange(4)), stats.linregress(x, y)
    assert (ours.low, ours.high) == pytest.approx(
        stats.t.interval(0.95, 2, usual.slope, usual.stderr)
    )
    assert ours.p == pytest.approx(stats.linregress(x, y - x).pvalue)


def test_one_extreme_year_is_named():
    rng = np.random.default_rng(1)
    rows = stock(20).assign(larvae=rng.lognormal(size=20), recruits=rng.lognormal(size=20))
    rows.loc[5, ["larvae", "recruits"]] = np.exp(8)
    alone = serious(compare_stages(rows, index="larvae"))
    assert "rests on one year class (1005)" in alone["influential_years"]
    beside_a_better = compare_stages(rows.assign(age0=rows.recruits * rng.lognormal(0, 0.3, 20)))
    assert "larvae" in warnings(beside_a_better)["influential_years"]
    assert not serious(beside_a_better)


def test_detrending_is_partial_correlation():
    rows = stock()
    rows[["larvae", "recruits"]] = rows[["larvae", "recruits"]].mul(1.2**rows.index, axis=0)
    result = compare_stages(rows, index="larvae")
    precision = np.linalg.inv(np.cov([np.log(rows.larvae), np.log(rows.recruits), rows.index]))
    partial = -precision[0, 1] / np.sqrt(precision[0, 0] * precision[1, 1])
    assert result.tables["trends"].r_detrended[0] == pytest.approx(partial)
    assert {"shared_trend", "autocorrelation"} <= set(warnings(result))


def test_units_row_order_and_logging_change_nothing():
    rows = stock()
    other = rows.assign(larvae=np.log(rows.larvae), recruits=1e6 * rows.recruits)
    first = compare_stages(rows).tables
    second = compare_stages(other.sample(frac=1, random_state=0), logged="larvae").tables
    for name in ("correlations", "influence", "key_factors", "density_dependence"):
        pd.testing.assert_frame_equal(first[name], second[name])


def test_zeros_and_gaps_are_counted():
    rows = stock().drop(index=20)
    rows.loc[:1, "larvae"], rows.loc[5:7, "larvae"] = 0, None
    result = compare_stages(rows)
    assert result.tables["correlations"].n.tolist() == [34, 39]
    assert "larvae has 2 zeros" in warnings(result)["zeros"]
    assert "larvae has 3 gaps and the file has no row for 1020" in warnings(result)["gaps"]
    rank = stats.spearmanr(rows.larvae, rows.recruits, nan_policy="omit").statistic
    assert result.tables["series"].r_rank[0] == pytest.approx(rank)


def test_a_column_that_may_be_logged_twice_is_a_warning():
    assert (
        "log_age0"
        in warnings(compare_stages(stock().rename(columns={"age0": "log_age0"})))["columns"]
    )


def test_indices_tried_elsewhere_count():
    found = compare_stages(stock(), index="larvae", tried=10).tables["correlations"]
    assert found.p_adjusted[0] == pytest.approx(10 * found.p[0])


def test_surveys_that_never_overlap():
    rows = stock()
    rows.loc[:24, "age0"], rows.loc[25:, "larvae"] = None, None
    result = compare_stages(rows)
    assert "leaving out age0" in warnings(result)["key_factors"]
    assert "no slope from larvae to age0" in warnings(result)["survey_error"]


def test_stages_out_of_order_and_copies_are_flagged():
    rows = stock(200)
    result = compare_stages(rows.assign(copy=3 * rows.recruits), index=["copy", "age0", "larvae"])
    assert {"stage_order", "shared_source"} <= set(warnings(result))
    assert "key factor" not in result.summary


@pytest.mark.parametrize(
    ("rows", "options", "message"),
    [
        (stock().assign(larvae=7), ["--index", "larvae"], "larvae is constant"),
        (stock().assign(recruits=7), [], "recruits is constant"),
        (stock(3), [], "3 pairs"),
        (stock().assign(larvae=-2.5), [], "-2.5"),
        (stock(), ["--index", "larva"], "Did you mean 'larvae'"),
        (stock(), ["--recruits", "age1"], "no column 'age1'"),
        (stock(), ["--tried", "1"], "--tried is 1"),
        (stock() * 1000, ["--column", "year_class=nothing"], "no column 'nothing'"),
        (stock().assign(age0=stock().age0 * 1e4), ["--logged", "age0"], "cannot hold natural logs"),
    ],
)
def test_bad_input(cli, tmp_path, rows, options, message):
    rows.to_csv(tmp_path / "stock.csv", index=False)
    outcome = cli("stages", tmp_path / "stock.csv", *options)
    assert (outcome.status, outcome.out) == (2, "")
    assert message in outcome.err
    assert outcome.err.count("\n") == 1
