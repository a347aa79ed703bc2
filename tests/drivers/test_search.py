"""The search on arrays, against dense algebra, exact distributions and simulated truth."""

import numpy as np
import pytest
from scipy import signal, stats

from simulated_drivers import YEARS, ar1
from yearclass.drivers import hindcast, statistic
from yearclass.drivers.candidates import Candidate, Candidates
from yearclass.drivers.noise import KINDS
from yearclass.drivers.response import Response
from yearclass.drivers.search import Search


def correlation(years, kind):
    """From the response to one shock, and not from the equations that the product uses."""
    first, second, share = KINDS[kind]
    impulse = signal.lfilter([1], [1, -first, -second], np.eye(1, 1000)[0])
    by_lag = np.correlate(impulse, impulse, "full")[999:]
    apart = np.abs(years[:, None] - years)
    return np.where(apart == 0, 1, share * by_lag[apart] / by_lag[0])


def gls(v, x, y):
    inverse = np.linalg.inv(v)
    beta = np.linalg.solve(x.T @ inverse @ x, x.T @ inverse @ y)
    return beta, (y - x @ beta) @ inverse @ (y - x @ beta)


def test_a_series_with_gaps_is_fitted_as_dense_gls_fits_its_own_years():
    rng = np.random.default_rng(0)
    x = ar1(rng, 40, 0.5)
    y = 0.6 * x + ar1(rng, 40, 0.6)
    x[[0, 1, 2, 17, 30]] = np.nan
    fits = statistic.fit(Response.of_series(YEARS, y), x[None])
    years, y, x = (each[~np.isnan(x)] for each in (YEARS, y, x))
    fixed, df = np.column_stack([np.ones(35), years - 2000]), 33
    without, with_it, effects = [], [], []
    for kind in range(len(KINDS)):
        v = correlation(years, kind)
        volume = np.linalg.slogdet(v)[1] + np.linalg.slogdet(fixed.T @ np.linalg.solve(v, fixed))[1]
        beta, squares = gls(v, np.column_stack([x, fixed]), y)
        without.append(volume + df * np.log(gls(v, fixed, y)[1]))
        with_it.append(volume + df * np.log(squares))
        effects.append(beta[0])
    assert fits.statistic[0] == pytest.approx((min(without) - min(with_it)) * (df - 1.5) / df)
    assert fits.effect[0] == pytest.approx(effects[np.argmin(with_it)])


def test_a_score_keeps_the_estimate_that_its_model_gives():
    rng = np.random.default_rng(1)
    carrier = rng.normal(size=(25, 40))  # Fewer rows than years, so some cannot be seen.
    y, x = rng.normal(size=25), rng.normal(size=40)
    response = Response.of_score(YEARS, carrier.T @ y, carrier.T @ carrier)
    ours = np.linalg.lstsq(np.column_stack([response.carrier @ x, response.fixed]), response.values)
    theirs = np.linalg.lstsq(carrier @ np.column_stack([x, np.ones(40), YEARS]), y)
    assert ours[0][0] == pytest.approx(theirs[0][0])
    assert response.df == 23


def test_a_year_is_forecast_as_dense_kriging_forecasts_it():
    rng = np.random.default_rng(2)
    x, y = rng.normal(size=40), ar1(rng, 40, 0.7)
    candidates = Candidates([Candidate("x", None, 0)], YEARS[0], x[None], [0])
    earlier, later = Response.of_series(YEARS[:-1], y[:-1]), Response.of_series(YEARS, y)
    _, with_driver, without = hindcast._forecast(earlier, later, YEARS[-1], candidates)
    fits, fixed = statistic.fit(earlier, x[None, :-1]), np.column_stack([x**0, YEARS - 2000, x])
    for error, kind, columns in ((with_driver, fits.kind, 3), (without, fits.kind_without, 2)):
        v, design = correlation(YEARS, kind[0]), fixed[:, :columns]
        left = y - design @ gls(v[:-1, :-1], design[:-1], y[:-1])[0]
        assert error == pytest.approx(
            left[-1] - v[-1, :-1] @ np.linalg.solve(v[:-1, :-1], left[:-1])
        )


def test_p_is_uniform_when_response_and_candidates_persist_and_trend():
    rng, found = np.random.default_rng(3), []
    for seed in range(200):
        y = ar1(rng, 40, 0.6) + YEARS / 10
        series = np.array([ar1(rng, 40, 0.7) + YEARS / 10 for _ in range(10)])
        found.append(Search(Response.of_series(YEARS, y), 99, seed).run(series).p_search.min())
    assert stats.kstest(found, "uniform").pvalue > 0.01
    assert np.mean(np.array(found) <= 0.05) < 0.09


def test_short_series_win_no_more_than_their_share():
    rng, short = np.random.default_rng(4), 0
    for _ in range(200):
        series = rng.normal(size=(10, 40))
        series[5:, :28] = np.nan
        short += statistic.fit(Response.of_series(YEARS, rng.normal(size=40)), series).best >= 5
    assert 0.4 < short / 200 < 0.62


def test_copies_of_a_candidate_cost_nothing():
    rng = np.random.default_rng(5)
    search, series = (
        Search(Response.of_series(YEARS, rng.normal(size=40)), 199, 0),
        rng.normal(size=(3, 40)),
    )
    copies = np.vstack([series, *[5 - 3 * series] * 60])
    assert (
        search.run(copies, workers=2).p_search[:3].tolist() == search.run(series).p_search.tolist()
    )


def test_the_correction_removes_much_of_a_winners_inflation():
    rng, raw, corrected = np.random.default_rng(6), [], []
    for seed in range(150):
        series = rng.normal(size=(50, 40))
        y = 0.55 * series[0] + rng.normal(size=40)
        outcome = Search(Response.of_series(YEARS, y), 99, seed).run(series)
        low, high = outcome.limits
        assert np.array_equal(low * high > 0, outcome.stands_out)
        if outcome.stands_out[0]:
            raw.append(outcome.fits.effect[0] / 0.55)
            corrected.append(outcome.effect[0] / 0.55)
    assert np.mean(raw) > 1.2
    assert np.mean(corrected) == pytest.approx(1, abs=0.15)
