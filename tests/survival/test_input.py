"""The forms that surveys come in, data that identify less than the model, and bad input."""

import numpy as np
import pandas as pd
import pytest

from support import refused


@pytest.fixture
def table(surveys):
    return surveys([5, 15] * 2)


def rss(result):
    return result.tables["models"].rss.to_numpy()


def test_the_curves_match_r_on_a_simulated_stock(surveys, fit):
    # With k the cohort, t the age and h = 0.4 * ((t / 0.4)^(1 - s) - 1) / (1 - s), these are
    # lm(y ~ k + t), lm(y ~ k + k:t), and optimize() over s of lm(y ~ k + t + h) and (+ k:h).
    tables = fit(surveys(), resamples=19).tables
    models = tables["models"].set_index(["mortality", "levels"]).rss
    ours = [models[m, level] for m in ("constant", "age-dependent") for level in ("one", "each")]
    assert ours == pytest.approx([16.20387, 13.09780, 6.916695, 0.782632], abs=5e-6)
    each = tables["parameters"].query("levels == 'each'").set_index("term").estimate
    assert each["shape"] == pytest.approx(3.2023, abs=5e-4)
    assert each["mr"] == pytest.approx(0.39441, abs=5e-5)
    survival = tables["survival"].set_index("level").estimate
    assert survival["1990"] == pytest.approx(0.14361, abs=5e-5)


def test_year_and_age_long_wide_or_tuning_equal_year_class_and_age(surveys, fit, tmp_path):
    rows = surveys([5, 15] * 4, ages=[0.5, 1.5, 2.5, 3.5])
    rows = rows.assign(year=rows.year_class + (rows.age - 0.5).astype(int)).query(
        "1993 <= year <= 1997"
    )
    long = rows.assign(age=(rows.age - 0.5).astype(int)).drop(columns="year_class")
    wide = long.pivot(index="year", columns="age", values="abundance")
    lines = [" ".join(map(str, [2, *(2 * row)])) for row in wide.to_numpy()]
    head = ["Simulated", "101", "Trawl", "1993 1997", "1 1 0.25 0.75", "0 3"]
    (tmp_path / "fleet.dat").write_text("\n".join(head + lines))
    expected = rss(fit(rows.drop(columns="year")))
    np.testing.assert_allclose(rss(fit(long, timing=0.5)), expected)
    np.testing.assert_allclose(rss(fit(wide.reset_index(), timing=0.5)), expected)
    np.testing.assert_allclose(rss(fit(tmp_path / "fleet.dat")), expected)


def test_age_runs_from_hatching_to_the_middle_of_the_survey(table, fit, warned):
    days = (table.age * 365.25).round()
    middle = pd.to_datetime(table.year_class.astype(str) + "-03-15") + pd.to_timedelta(days, "D")
    week = pd.Timedelta(days=7)
    dated = table.drop(columns="age").assign(start=middle - week, end=middle + week)
    np.testing.assert_allclose(fit(dated, hatch="03-15").tables["fitted"].age, days / 365.25)
    assumed = fit(dated)
    np.testing.assert_allclose(assumed.tables["fitted"].age, (days - 17) / 365.25)
    assert "1 April" in warned(assumed)["ages"]
    with refused("negative age"):
        fit(dated, hatch="12-01")


def test_quality_cv_standard_error_and_variance_give_the_same_weights(table, fit, warned):
    cv = np.resize([0.2, 0.5, 0.9, 0.3, 0.4], len(table))
    se, expected = cv * table.abundance, rss(fit(table.assign(quality=1 / np.log1p(cv**2))))
    for column in ({"cv": cv}, {"se": se}, {"variance": se**2}, {"cv": 100 * cv}):
        np.testing.assert_allclose(rss(fit(table.assign(**column))), expected)
    np.testing.assert_allclose(rss(fit(table.assign(cv=cv), unweighted=True)), rss(fit(table)))
    assert "may not be in the unit" in warned(fit(table.assign(se=cv)))["weights"]


def test_a_second_survey_has_its_own_catchability(surveys, fit):
    first = surveys([5, 15] * 2, sd=0.01).assign(survey="trawl")
    second = surveys([5, 15] * 2, sd=0.01, ages=[0.9, 1.9, 2.9]).assign(survey="sonar")
    both = pd.concat([first, second.assign(abundance=second.abundance * 7)])
    row = fit(both).tables["parameters"].query("term == 'catchability'").iloc[-1]
    assert (row.level, row.estimate) == ("sonar", pytest.approx(7, rel=0.02))
    assert rss(fit(both, same_catchability=True)).min() > 10
    np.testing.assert_allclose(rss(fit(both, survey="Trawl")), rss(fit(first)))


def test_a_survey_of_other_ages_is_left_out_with_the_reason(table, fit, warned):
    result = fit(table.assign(survey=np.where(table.age < 1, "larval", "trawl")))
    assert set(result.tables["fitted"].survey) == {"trawl"}
    assert "could not be told from mortality" in warned(result)["catchability"]


def test_zeros_and_lone_sightings_are_left_out_and_counted(table, fit, warned):
    lone = pd.DataFrame({"year_class": [2005], "age": 0.4, "abundance": 50.0})
    result = fit(
        pd.concat([table.assign(abundance=table.abundance.mask(table.index == 11, 0)), lone])
    )
    np.testing.assert_allclose(rss(result), rss(fit(table.drop(11))))
    assert "favours survival" in warned(result)["zeros"]
    assert "(2005)" in warned(result)["rows_left_out"]


def test_two_ages_reduce_the_model_to_constant_mortality(surveys, fit, warned):
    rows = surveys(ages=[0.4, 1.4])
    result = fit(rows)
    assert "reduced to the constant one" in warned(result)["identifiability"]
    ratios = rows.abundance.to_numpy()[1::2] / rows.abundance.to_numpy()[::2]
    each = result.tables["survival"].query("levels == 'each'")
    np.testing.assert_allclose(each.estimate, ratios)
    assert each.low.isna().all()
    assert result.tables["tests"].empty


def test_three_ages_leave_the_shape_of_one_level_unknown(surveys, fit, warned):
    result = fit(surveys(ages=[0.4, 1.4, 2.4]))
    assert "too few distinct ages" in warned(result)["identifiability"]
    assert result.tables["parameters"].query("levels == 'one' and term == 'shape'").empty


def test_a_group_first_seen_old_is_withheld_until_survival_starts_later(surveys, fit):
    rows = surveys().query("year_class > 1991 or age > 1")
    early, later = (fit(rows, group={"old": "1990-1991"}, from_age=age) for age in (None, 1.15))
    assert "unknown for 'old'" in early.summary
    assert early.tables["survival"].estimate.isna().sum() == 3
    assert later.tables["survival"].estimate.notna().all()


def test_survival_past_the_oldest_survey_is_marked(table, fit, warned):
    result = fit(table, to_age=8)
    assert "extrapolation" in repr(result)
    assert "extrapolation" in warned(result)


def test_one_cohort_is_enough(surveys, fit, found, log_survival):
    result = fit(surveys([8], ages=np.geomspace(0.4, 3, 9)))
    typical = found(result)["typical survival"]
    assert typical.low < 100 * np.exp(log_survival(3.0, 8)) < typical.high
    assert result.headline == f"For the one cohort, survival from age 0.4 to 3 is {typical.value}%."


def test_an_outlier_is_named(surveys, fit, warned):
    rows = surveys()
    rows.loc[15, "abundance"] *= 100
    assert "1992 cohort at age 1.6" in warned(fit(rows))["outliers"]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda t: t.assign(age=t.age.mask(t.index == 3, -1.5)), "negative"),
        (lambda t: t.assign(age=t.age.mask(t.index == 3, -1)), "negative"),
        (lambda t: t.assign(age=t.age.mask(t.index == 0, 0)), "has age 0"),
        (lambda t: t.assign(age=t.age * 365), "Give ages in years"),
        (lambda t: t.assign(abundance=t.abundance.mask(t.index == 3, -2.5)), "negative"),
        (lambda t: t.assign(abundance=0), "above zero at two different ages"),
        (lambda t: t.assign(cv=0.0), "infinite weight"),
        (lambda t: t.drop(columns="year_class"), "--column year_class"),
        (lambda t: t.query("age == 0.4"), "two different ages"),
        (lambda t: t.head(4), "more observations than parameters"),
        (lambda t: pd.concat([t, t.head(1).assign(abundance=5)]), "1990"),
    ],
)
def test_bad_tables_are_refused(table, fit, change, message):
    with refused(message):
        fit(change(table))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"group": ["high=1990,1971"]}, "names 1971, but the data have no such"),
        ({"group": ["a=1990-1992", "b=1992"]}, "1992 cohort is in two groups"),
        ({"group": ["a=1990-1993"]}, "holds every cohort"),
        ({"group": ["a=ninety"]}, "Give year classes in full"),
        ({"group": ["1990"]}, "NAME=VALUE"),
        ({"survey": "trawl"}, "names no surveys"),
        ({"hatch": "31-12"}, "month and the day"),
        ({"hatch": "04-01"}, "needs survey dates"),
        ({"timing": 0.5}, "fractional ages"),
        ({"to_age": 0.2}, "older age"),
        ({"from_age": 0.1}, "--from-age"),
        ({"first_surveys": 0}, "--first-surveys"),
        ({"resamples": 5}, "--resamples"),
    ],
)
def test_bad_options_are_refused(table, fit, options, message):
    with refused(message):
        fit(table, **options)


def test_the_command_gives_the_functions_answer(table, fit, cli, tmp_path):
    table.to_csv(path := tmp_path / "surveys.csv", index=False)
    run = cli("survival", path, "--group", "high=1990,1992", "--resamples", 99, "--json")
    assert run.json["summary"] == fit(path, group={"high": [1990, 1992]}).summary
    assert cli("survival", path, "--group", "high=1890").status == 2
