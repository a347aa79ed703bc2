"""The headline, the findings and the severities, on simulated stocks whose truth is known."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import figure_checks
import yearclass
from support import numbers_not_found, serious, words_printed
from yearclass import findings


def stock(correlations, n=30, seed=0, name="s{}"):
    """Log indices with exactly these correlations, and a last year class yet to recruit."""
    draws = np.random.default_rng(seed).normal(size=(n, len(correlations) + 1))
    strength, *errors = np.linalg.qr(draws - draws.mean(axis=0))[0].T * np.sqrt(n)
    columns = {
        name.format(j): np.append(np.exp(6 + r * strength + np.sqrt(1 - r**2) * error), 400)
        for j, (r, error) in enumerate(zip(correlations, errors, strict=True))
    }
    recruits = np.append(np.exp(9 + strength), np.nan)
    return pd.DataFrame({"year_class": 1980 + np.arange(n + 1), **columns, "recruits": recruits})


def is_brief(result):
    return words_printed(result) <= 160 and not numbers_not_found(result)


@pytest.mark.parametrize(
    ("r", "n", "answer", "opening"),
    [
        (0.8, 30, "yes", "s0 predicts recruits, with r = 0.80"),
        (-0.8, 30, "yes", "s0 predicts recruits inversely"),
        (0.1, 40, "not shown", "s0 is not shown to predict recruits"),
        (0.4, 7, "cannot tell", "These data cannot tell whether s0 predicts"),
    ],
)
def test_the_verdict_on_an_index(r, n, answer, opening):
    result = yearclass.compare_stages(stock([r], n))
    assert findings.of(result)[0].answer == answer
    assert findings.of(result)[0].estimate == pytest.approx(r)
    assert result.headline.startswith(opening)
    assert is_brief(result)


def test_an_index_is_yes_only_once_the_number_tried_is_allowed_for():
    table = stock([0.5])
    assert findings.of(yearclass.compare_stages(table))[0].answer == "yes"
    picked = yearclass.compare_stages(table, tried=50)
    assert findings.of(picked)[0].answer != "yes"
    assert "could be chance among the indices tried" in picked.headline


@pytest.mark.parametrize(("r", "answer"), [(0.99, "yes"), (0.9, "cannot tell"), (0.6, "not shown")])
def test_the_verdict_for_management(r, answer):
    assert findings.of(yearclass.compare_stages(stock([r], 40)))[-1].answer == answer


def test_a_trend_is_serious_only_if_it_makes_the_correlation():
    def trending(r):
        table = stock([r], 40)
        table[["s0", "recruits"]] = table[["s0", "recruits"]].mul(1.12**table.index, axis=0)
        return yearclass.compare_stages(table)

    assert findings.of(trending(0.2))[0].answer == "yes"
    assert "shared_trend" in serious(trending(0.2))
    assert "shared_trend" not in serious(trending(0.85))


def test_zeros_are_serious_only_if_many_are_left_out():
    table = stock([0.9], 40)
    table.loc[:1, "s0"] = 0
    assert "zeros" not in serious(yearclass.compare_stages(table))
    table.loc[:14, "s0"] = 0
    assert "s0 has 15 zeros" in serious(yearclass.compare_stages(table))["zeros"]


def test_a_forecast_is_quoted_from_its_table():
    table = stock([0.9, 0.8])
    result = yearclass.forecast(table, hindcast=True)
    size, ratio, skill, *misses = findings.of(result)
    made = result.tables["forecasts"].iloc[0]
    assert (size.estimate, size.low, size.high) == (made.recruits, made.low, made.high)
    assert ratio.estimate == pytest.approx(made.recruits / stats.gmean(table.recruits.dropna()))
    scores = result.tables["skill"].set_index(["measure", "method"]).estimate
    assert (skill.answer, skill.estimate) == (
        "yes",
        pytest.approx(100 * scores["skill", "default"]),
    )
    assert [np.log(miss.estimate) for miss in misses] == pytest.approx(list(scores["rmse"][:2]))
    assert is_brief(result)
    assert not serious(result)


def test_a_new_record_is_a_caution_and_a_change_of_units_is_serious():
    table = stock([0.9, 0.8])
    table.loc[30, "s0"] = 1.1 * table.s0.max()
    record = {check.name: check.severity for check in yearclass.forecast(table).checks}
    assert record["index_range"] == "caution"
    table.loc[30, "s0"] *= 1000
    assert "s0 is " in serious(yearclass.forecast(table))["index_range"]


def test_a_value_that_rct3_has_forgotten_does_not_widen_the_range(root):
    file = root / "tests" / "cases" / "rct3_index_range.csv"
    assert "index_range" in serious(yearclass.forecast(file, method="rct3"))


def test_many_year_classes_keep_the_first_and_the_newest():
    table = stock([0.9], 40)
    table.loc[30:, "recruits"] = np.nan
    first, _, newest, others, *_ = findings.of(yearclass.forecast(table))
    assert (first.question[:4], newest.question[:4], others.estimate) == ("2010", "2020", 8)


@pytest.mark.parametrize("analysis", [yearclass.compare_stages, yearclass.forecast])
def test_many_indices_with_long_names(analysis):
    name = "Northern shelf autumn bottom trawl age {}"
    result = analysis(stock(np.linspace(0.9, 0.1, 22), name=name))
    assert is_brief(result)
    assert len(findings.of(result)) <= 6
    assert figure_checks.faults(result) == []


@pytest.mark.parametrize(
    ("species", "answers"),
    [("cod", ["yes", "not shown"]), ("herring", ["not shown"] * 2), ("plaice", ["yes"] * 2)],
)
def test_the_thresholds_follow_mertz_and_myers(species, answers):
    result = yearclass.predictability(species=species, resamples=19, workers=1)
    assert [finding.answer for finding in findings.of(result)[:2]] == answers
    assert is_brief(result)


def test_a_fitted_line_hedges_a_near_thing():
    options = {"species": "cod", "linked": True, "resamples": 199, "workers": 1}
    assert "probably set" in yearclass.predictability(variance="fitted", **options).headline
    assert "probably" not in yearclass.predictability(variance="bradford", **options).headline


@pytest.mark.parametrize(
    ("power", "n", "answer"), [(3, 60, "yes"), (2, 60, "not shown"), (2, 4, "cannot tell")]
)
def test_whether_the_cv_is_constant(power, n, answer):
    x = np.linspace(-5, -2, n)
    y = power * x + np.resize([1, -1, -1, 1], n)
    result = yearclass.fit_variability(pd.DataFrame({"mortality": x, "variance": y}).pipe(np.exp))
    change = findings.of(result)[1]
    assert (change.answer, change.estimate) == (answer, pytest.approx(10 ** (power / 2 - 1)))
    assert change.p == pytest.approx(stats.linregress(x, y - 2 * x).pvalue)
    assert is_brief(result)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({}, "if it were at least r = 0.8"),
        ({"effect_size": 0.6}, "80% power would take"),
        ({"effect_size": 0.05}, "more than 100 years"),
        ({"effect_size": 0}, "that is not there"),
        ({"species": "cod"}, "The quickest to detect is a correlation of late larvae"),
    ],
)
def test_the_headline_of_power(options, words):
    result = yearclass.stages_power(replicates=200, workers=1, **options)
    assert words in result.headline
    assert is_brief(result)
