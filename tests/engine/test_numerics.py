"""The engine's numerics against NumPy and SciPy."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats
from scipy.optimize import minimize_scalar

from yearclass.engine import inference, linear, search, sequential, surrogates

GRID = np.linspace(0, 10, 21)


def minimum(function):
    return search.minimum(function, GRID, 1e-9)


@given(st.floats(0.01, 9.99))
def test_search_agrees_with_scipy(centre):
    def function(x):
        return math.exp(x - centre) - x

    expected = minimize_scalar(function, bounds=(0, 10), options={"xatol": 1e-10})
    assert minimum(function)[0] == pytest.approx(expected.x, abs=1e-6)


def test_search_refines_every_dip_not_just_the_lowest_on_the_grid():
    found = minimum(lambda x: min((x - 2) ** 2 + 0.1, 40 * (x - 7.25) ** 2))
    assert found == pytest.approx((7.25, 0), abs=1e-7)


def test_search_at_bounds_and_where_the_model_fails():
    assert minimum(lambda x: x) == (0, 0)
    assert minimum(lambda x: -x) == (10, -10)
    assert minimum(lambda x: (x - 3.1) ** 2 if x > 2.9 else math.nan)[0] == pytest.approx(3.1)
    assert minimum(lambda x: math.nan)[1] == math.inf


@given(st.integers(0, 999), st.integers(1, 6), st.booleans())
def test_elimination_agrees_with_lstsq(seed, count, aliased):
    columns = np.random.default_rng(seed).normal(size=(20, count + 2))
    if aliased:
        columns[:, 1] = 3 * columns[:, 0]
    design, response = columns[:, :-1], columns[:, -1]
    fitted = design @ np.linalg.lstsq(design, response)[0]
    gram, solved = columns.T @ columns, np.empty(count + 1)
    side_by_side = np.column_stack([gram.ravel(), 2 * gram.ravel()])
    rss = np.sum((response - fitted) ** 2)
    assert linear.eliminate_each(side_by_side, count + 2) == pytest.approx([rss, 2 * rss])
    assert linear.eliminate(gram, count + 2) == pytest.approx(rss)
    linear.coefficients(gram, count + 2, solved)
    assert design @ solved == pytest.approx(fitted)


def test_persistence_weights_are_the_restricted_likelihood_with_gaps():
    rng, times = np.random.default_rng(0), np.array([0, 1, 2, 5, 6, 8, 9, 10, 11, 15])
    values, regressors = rng.normal(size=10).cumsum(), rng.normal(size=(1, 10))
    x, expected = np.column_stack([np.ones(10), regressors[0]]), []
    for phi in surrogates.PERSISTENCE:
        inverse = np.linalg.inv(phi ** abs(times - times[:, None]))
        information = x.T @ inverse @ x
        left = values - x @ np.linalg.solve(information, x.T @ inverse @ values)
        determinants = np.linalg.det(inverse) / np.linalg.det(information)
        expected.append(np.sqrt(determinants) * (left @ inverse @ left) ** -4)
    weights = surrogates.persistence_weights(values, regressors, times)
    assert weights == pytest.approx(np.array(expected) / sum(expected))


def test_series_are_described_each_alone_and_a_repeated_regressor_adds_nothing():
    rng, times = np.random.default_rng(1), np.arange(12)
    values, regressors = rng.normal(size=(3, 12)), rng.normal(size=(3, 2, 12))
    regressors[0, 1], values[2, 0] = 2 * regressors[0, 0] + 1, np.nan
    weights = surrogates.describe(values, regressors, times).weights
    for i, given_rows in enumerate((regressors[0, :1], regressors[1])):
        alone = surrogates.persistence_weights(values[i], given_rows, times)
        assert weights[i] == pytest.approx(alone)
    assert np.isnan(weights[2]).all()


def test_surrogates_keep_spread_regression_and_autocorrelation():
    rng, times = np.random.default_rng(0), np.arange(2000)
    other, values = rng.normal(size=(2, 2000))
    for t in times[1:]:
        values[t] += 0.7 * values[t - 1]
    values, drawn = values + 0.3 * other + 5, np.empty(2000)
    surrogates.draw(rng, surrogates.describe(values[None], other[None, None], times), 0, drawn)
    assert np.cov(drawn, other) == pytest.approx(np.cov(values, other))
    assert abs(np.corrcoef(drawn, values)[0, 1]) < 0.2
    lagged = [np.corrcoef(x[1:], x[:-1])[0, 1] for x in (drawn, values)]
    assert lagged[0] == pytest.approx(lagged[1], abs=0.08)


def test_shuffles_are_uniform():
    rng, out = np.random.default_rng(0), np.empty((6000, 3))
    for row in out:
        surrogates.shuffle(rng, np.arange(3.0), row)
    counts = np.unique(out, axis=0, return_counts=True)[1]
    assert len(counts) == 6
    assert stats.chisquare(counts).pvalue > 0.001


@given(st.integers(0, 999), st.floats(0, 0.3))
def test_stopping_early_never_changes_a_verdict(seed, chance):
    hits = np.cumsum(np.random.default_rng(seed).random(199) < chance)
    alphas = np.array([0.01, 0.05, 0.2])
    stops = [sequential.certain_p(hit, done, 199, alphas) for done, hit in enumerate(hits, 1)]
    first = next(p for p in stops if not math.isnan(p))
    assert ((first <= alphas) == ((1 + hits[-1]) / 200 <= alphas)).all()


def test_a_clear_null_stops_at_its_tenth_hit():
    alphas = np.array([0.05])
    assert math.isnan(sequential.certain_p(9, 9, 199, alphas))
    assert sequential.certain_p(10, 10, 199, alphas) > 0.05


@pytest.mark.parametrize("hits", [0, 7, 50])
def test_binomial_interval_is_scipys(hits):
    assert inference.binomial_interval(hits, 50) == pytest.approx(
        stats.binomtest(hits, 50).proportion_ci()
    )


def test_a_statistic_that_is_undefined_is_no_evidence():
    draws = np.array([-2.0, -1.0, math.inf])
    found = [inference.resampled_p(each, draws)[0] for each in (math.nan, math.inf, -1.0)]
    assert found == [1, 0.5, 0.75]


def test_p_counts_the_observed_value_and_ties():
    assert inference.resampled_p(0.1 + 0.2, np.array([0.3, 0.1, 0.2]))[0] == 0.5
