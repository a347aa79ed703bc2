"""What the analysis finds in simulated surveys whose truth is known."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from yearclass.survival.bootstrap import Ratio, Refits, Test
from yearclass.survival.design import Design
from yearclass.survival.model import Model
from yearclass.survival.noise import SurveyError

GROUPS = {"high": [1990, 1992, 1994, 1996], "low": [1991, 1993, 1995, 1997]}
ABUNDANCES = {
    "cohorts": ["initial", "low", "high"],
    "fitted": ["observed", "fitted"],
    "predictions": [
        "recruits",
        "low",
        "high",
        "observed",
        "expected",
        "expected_low",
        "expected_high",
    ],
}


@pytest.fixture(scope="module")
def grouped(surveys, fit):
    return fit(surveys(), group=GROUPS)


@pytest.fixture(scope="module")
def searched(surveys, fit):
    return fit(surveys())


def selected(result):
    return tuple(result.tables["models"].query("selected").iloc[0][["mortality", "levels"]])


def p_of(result, question):
    return result.tables["tests"].query("question == @question").p.tolist()


def test_two_levels_are_recovered_and_selected(grouped, log_survival, warned):
    levels = grouped.tables["survival"].query("levels == 'groups'")
    truth = np.exp(log_survival(3.0, np.array([5, 15])))
    np.testing.assert_allclose(levels.estimate, truth, rtol=0.25)
    assert ((levels.low < truth) & (truth < levels.high)).all()
    assert selected(grouped) == ("age-dependent", "groups")
    assert "differs between your groups" in grouped.headline
    assert not warned(grouped)


def test_the_f_ratios_follow_from_the_models_table(grouped):
    models = grouped.tables["models"]
    models = models.set_index(models.mortality + ", " + models.levels)
    tests = grouped.tables["tests"].query("question in ['levels', 'age']")
    assert len(tests) == 4
    for test in tests.itertuples():
        reduced, full = models.loc[test.reduced], models.loc[test.full]
        extra = (reduced.rss - full.rss) / (full.parameters - reduced.parameters)
        assert test.f == pytest.approx(extra / (full.rss / (full.n - full.parameters)))


def test_shares_of_deaths_follow_from_survival(grouped):
    curve = grouped.tables["curves"].query("level == 'high'")
    np.testing.assert_allclose(curve.deaths, (1 - curve.survival) / (1 - curve.survival.iloc[-1]))


def test_survival_between_any_two_ages(surveys, fit, log_survival):
    result = fit(surveys([5] * 4, sd=1e-4), from_age=0.8, to_age=2.0)
    truth = np.exp(log_survival(2.0, 5) - log_survival(0.8, 5))
    np.testing.assert_allclose(result.tables["survival"].estimate, truth, rtol=1e-3)


@pytest.mark.parametrize(
    ("m0", "mr", "model"),
    [
        ([0.8] * 8, 0.8, ("constant", "one")),
        ([8] * 8, 0.4, ("age-dependent", "one")),
        ([5, 15] * 4, [0.2, 1.0] * 4, ("separate curves", "groups")),
        ([2, 4, 6, 8, 10, 12, 14, 16], 0.4, ("age-dependent", "each")),
    ],
)
def test_the_simplest_true_model_is_selected(surveys, fit, warned, m0, mr, model):
    result = fit(surveys(m0, mr=mr), group=GROUPS)
    assert selected(result) == model
    assert ("late_mortality" in warned(result)) == (model[0] == "separate curves")


def test_groups_are_judged_against_their_cohorts_and_not_against_survey_error(surveys, fit):
    result = fit(surveys([2, 4, 6, 8, 10, 12, 14, 16], sd=0.02), group=GROUPS)
    textbook = stats.ttest_ind([2, 6, 10, 14], [4, 8, 12, 16]).pvalue
    assert p_of(result, "groups") == pytest.approx([textbook], abs=0.15)


def test_the_residual_check_overrules_a_model_that_the_f_test_accepts(surveys, fit, monkeypatch):
    monkeypatch.setattr("yearclass.survival.procedure.ALPHA", 0.0)
    result = fit(surveys([8] * 8))
    assert selected(result) == ("age-dependent", "one")
    assert any("The F test accepted constant" in check.message for check in result.checks)


def test_several_groupings_at_once(surveys, fit):
    group = ["two:low=1991,1993,1995,1997", "three:early=1990,1992", "three:late=1994,1996"]
    result = fit(surveys(), group=group)
    assert result.tables["models"].query("selected").grouping.tolist() == ["two"]
    assert result.tables["survival"].grouping.value_counts()[["two", "three"]].tolist() == [2, 3]


def test_the_search_finds_true_groups_and_allows_for_itself(searched, surveys, fit):
    assert searched.tables["cohorts"].group.tolist() == ["found high", "found low"] * 4
    assert p_of(searched, "distinct")[0] <= 0.05
    alike = fit(surveys([8] * 8))
    (found,) = alike.tables["tests"].query("question == 'found'").itertuples()
    assert stats.f.sf(found.f, found.df, found.error_df) < 0.05 < found.p
    assert "found" not in set(alike.tables["survival"].levels)


def test_the_null_of_a_linear_model_is_the_f_distribution():
    design, rng = Design.balanced(30, [1, 2, 3, 4]), np.random.default_rng(0)
    ratio = Ratio(Model.one(design, 4), Model.each(design, 4))
    draws = Test.of(ratio, rng.normal(size=120)).null(rng, 4000)
    quantiles = [0.05, 0.5, 0.95]
    np.testing.assert_allclose(np.quantile(draws, quantiles), stats.f.ppf(quantiles, 29, 60), 0.1)


def test_doubt_about_the_variance_gives_a_line_students_limits():
    design = Design.balanced(1, np.arange(1, 9))
    y = -design.age + np.array([1, -1, -1, 1, 1, -1, -1, 1]) * 0.3
    refits = Refits.of(Model.one(design, 4).fit(y), y)
    rng = np.random.default_rng(0)
    errors = refits.noise.draw(rng, refits.noise.variances(rng, 9999, doubt=True), doubt=False)
    rates = refits.fit.model.fit_each(refits.fit.fitted + errors).early
    line = stats.linregress(design.age, y)
    reach = np.ptp(np.quantile(rates, [0.025, 0.975])) / 2
    assert reach == pytest.approx(stats.t.ppf(0.975, 6) * line.stderr, rel=0.07)


def test_error_shared_by_a_cruise_and_growing_with_age_is_measured():
    design, rng = Design.balanced(400, np.arange(1, 9)), np.random.default_rng(0)
    errors = rng.normal(size=design.n) + rng.normal(size=design.n)[design.occasion]
    error = SurveyError.of(Model.one(design, 4).fit(errors * np.exp(0.1 * design.age)))
    assert error.shared == pytest.approx(0.5, abs=0.07)
    assert error.age_slope == pytest.approx(0.2, abs=0.05)


@pytest.mark.parametrize("slope", [0.0, -0.5])
def test_density_dependence_is_told_from_shared_error(surveys, fit, slope):
    initial = np.random.default_rng(1).normal(0, 0.7, 150)
    table = surveys(8 - slope * initial / 0.1964, sd=0.5, initial=12 + initial)  # h(3) = 0.1964
    row = fit(table, resamples=199).tables["relations"].iloc[0]
    assert row.low < slope < row.high
    assert row.uncorrected < row.low or slope


def test_a_trend_over_time_is_recovered(surveys, fit, found):
    result = fit(surveys(np.arange(4, 16), sd=0.1))
    row = result.tables["relations"].set_index("against").loc["year class"]
    assert row.estimate == pytest.approx(-0.1964, abs=0.02)
    trend = found(result)["trend per year"]
    assert (trend.answer, trend.estimate) == ("yes", pytest.approx(np.exp(row.estimate)))


@pytest.mark.parametrize("group", [GROUPS, None])
def test_a_prediction_never_sees_the_cohorts_later_surveys(surveys, fit, grouped, searched, group):
    table, before = surveys(), (grouped if group else searched).tables
    table.loc[(table.year_class == 1992) & (table.age > 0.6), "abundance"] *= 1.5
    after = fit(table, group=group).tables
    limits = ["recruits", "low", "high"]
    np.testing.assert_allclose(
        after["predictions"].loc[2, limits], before["predictions"].loc[2, limits]
    )
    assert after["predictions"].recruits[0] != before["predictions"].recruits[0]


def test_a_young_cohort_is_placed_and_its_recruitment_predicted(surveys, fit, log_survival):
    table = surveys((5, 15) * 5, sd=0.1, initial=np.full(10, 12.0))
    result = fit(table.query("year_class < 1999 or age < 1"))
    young = result.tables["predictions"].iloc[-1]
    assert young.low < np.exp(12 + log_survival(3.0, 15)) < young.high < 2.5 * young.low
    chances = result.tables["chances"].set_index(["year_class", "level"]).chance
    assert chances[1999, "found low"] > 0.99
    np.testing.assert_allclose(chances.groupby("year_class").sum(), 1)
    scores = result.tables["prediction_scores"].set_index("measure")
    assert scores.value["log error"] < scores.baseline["log error"] / 3
    assert "The 1999 cohort is predicted" in result.summary


@pytest.mark.parametrize("unit", [1e6, 1e-9])
def test_the_unit_changes_nothing_but_the_abundances(surveys, fit, searched, unit):
    scaled = fit(surveys().assign(abundance=lambda rows: rows.abundance * unit))
    for name, table in searched.tables.items():
        expected = table.assign(**{c: table[c] * unit for c in ABUNDANCES.get(name, [])})
        pd.testing.assert_frame_equal(scaled.tables[name], expected, rtol=1e-6, atol=1e-9)
    assert (scaled.summary, scaled.checks) == (searched.summary, searched.checks)


@pytest.mark.parametrize("as_published", [False, True])
def test_row_order_and_workers_change_nothing(surveys, fit, as_published):
    table, options = surveys([5, 15] * 3), {"resamples": 260, "as_published": as_published}
    plain = fit(table, **options)
    with ThreadPoolExecutor(3) as pool:
        others = [fit(table.sample(frac=1, random_state=0), workers=2, **options)]
        others.append(fit(table, executor=pool, **options))
    for other in others:
        assert other.summary == plain.summary
        assert all(other.tables[name].equals(made) for name, made in plain.tables.items())


def test_the_report_has_every_figure_and_caption(grouped, tmp_path):
    grouped.save(tmp_path)
    assert len(list(tmp_path.rglob("*.svg"))) == 9
    assert set(grouped._layout.captions) >= set(grouped.tables) - {"findings"}
