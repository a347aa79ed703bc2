"""Generalised least squares against dense matrices, known parameters and its own promises."""

import numpy as np
import pytest
from scipy.linalg import toeplitz

from yearclass import fit_growth
from yearclass.engine.runner import Runner
from yearclass.growth import model, randomization
from yearclass.growth.estimate import estimate
from yearclass.growth.evidence import Evidence
from yearclass.growth.gls.null import fit_null, with_noise
from yearclass.growth.gls.sources import Cells
from yearclass.growth.noise import Noise


def answers(result):
    return result.tables["estimates"].query("answer")


@pytest.mark.parametrize(("youngest", "first_age"), [(1, 3), (3, 3), (4, 2)])
def test_the_null_fit_equals_the_dense_formula(youngest, first_age):
    rng, frame, k = np.random.default_rng(0), model.Frame(11, 5, youngest, first_age), 0.25
    aged = rng.poisson(3, (11, 5)).astype(float)
    sizes = 30 + 8 * np.arange(5) + rng.normal(size=aged.shape)
    other = rng.normal(size=(1, frame.span))
    by_age, by_size = np.array([2, 1, 1, 1.5, 3]), np.linspace(0.5, 1.5, 5)
    noise = Noise(0.05, 0.6, 0.7, 0.8, 0.4, (0.2, 0.5, 0.7), 0.3, tuple(by_age), tuple(by_size))
    cells = Cells(model.Problem(frame, sizes, aged, other), k, trend=True)
    found = with_noise(cells, noise)

    year, place = np.nonzero(aged)
    back = year[:, None] - (np.arange(frame.span) - frame.lead)
    a = np.exp(-k * back) * ((back >= 0) & (youngest + place[:, None] - back >= first_age))
    apart, cohorts_apart = (abs(x[:, None] - x) for x in (year, year - place))
    shared = 0.49 * 0.2**apart + 0.64 * 0.5**cohorts_apart + 0.09 * np.minimum.outer(year, year)
    # The walk starts before the first year. What it does until then is in the ages' means.
    v = shared * np.outer(by_size[place], by_size[place])
    v += 0.16 * a @ toeplitz(0.7 ** np.arange(frame.span)) @ a.T
    v += np.diag((0.05 * cells.means[place]) ** 2 / aged[year, place] + (0.6 * by_age[place]) ** 2)
    ages = np.eye(5)[place]
    x, inverse = np.column_stack([ages, ages * year[:, None], a @ other[0]]), np.linalg.inv(v)
    p = inverse - inverse @ x @ np.linalg.solve(x.T @ inverse @ x, x.T @ inverse)
    np.testing.assert_allclose(found.score, a.T @ p @ sizes[year, place], atol=1e-7)
    np.testing.assert_allclose(found.information, a.T @ p @ a, atol=1e-7)

    scores = found.solution.colour(rng.standard_normal((year.size, 20_000))).T @ found.weighing.T
    largest = found.information.max()
    np.testing.assert_allclose(np.cov(scores.T), found.information, atol=0.05 * largest)


def test_noise_that_differs_by_age_and_scales_with_size_is_recovered():
    rng, frame = np.random.default_rng(0), model.Frame(150, 5, 1, 3)
    year, place = np.indices((150, 5))
    curve, own = 100 * (1 - 0.9 * np.exp(-0.3 * np.arange(1, 6))), np.array([2, 1, 0.5, 1, 3])
    shared = rng.normal(0, 2, 150)[year] + rng.normal(0, 1.5, 155)[year - place]
    alone = own * rng.normal(size=year.shape)
    sizes = curve + shared * curve / curve.mean() + alone
    problem = model.Problem(frame, sizes, np.ones(sizes.shape), np.zeros((0, frame.span)))
    noise = fit_null(model.fit(problem), counted=False).noise
    assert [noise.year, noise.cohort] == pytest.approx([2, 1.5], rel=0.25)
    assert noise.cell * np.array(noise.cell_by_age) == pytest.approx(alone.std(axis=0), abs=0.4)
    assert max(noise.growth, noise.drift) < 0.4


@pytest.mark.parametrize("resamples", [19, 30, 199])
@pytest.mark.parametrize("error", [0, 0.6, 1.1])
def test_the_interval_excludes_zero_exactly_when_p_is_under_5_percent(resamples, error):
    rng, used, verdicts = np.random.default_rng(1), np.ones(9, bool), set()
    for seed in range(100):
        x = rng.normal(size=9)
        x -= x.mean()
        evidence = Evidence(rng.normal(size=9) + rng.normal() * x, np.eye(9))
        null = randomization.whole_null(x[None, None], 0, used, as_published=False)
        found = estimate(evidence, x, np.full(9, error), null, Runner(seed), resamples)
        assert found.low <= found.gain <= found.high
        assert found.p != 0.05
        assert found.shown == (found.p < 0.05) == (found.low > 0 or found.high < 0)
        verdicts.add(found.shown)
    assert verdicts == {True, False}


def test_the_interval_ends_where_the_test_of_a_shifted_effect_turns():
    rng = np.random.default_rng(2)
    x = rng.normal(size=20)
    score, null = rng.normal(size=20), randomization.whole_null(x[None, None], 0, x < 9, False)

    def test(shift):
        return estimate(Evidence(score - shift * x, np.eye(20)), x, 0 * x, null, Runner(0), 399)

    found = test(0)
    assert [test(found.low + step).shown for step in (-1e-6, 1e-6)] == [True, False]
    assert [test(found.high + step).shown for step in (-1e-6, 1e-6)] == [False, True]


def test_the_interval_covers_a_strong_effect_of_a_covariate_with_large_stated_error():
    rng, used, covered = np.random.default_rng(3), np.ones(60, bool), []
    information = np.eye(60) - 1 / 60
    for seed in range(1000):
        true, error, noise = rng.normal(size=(3, 60))
        seen, evidence = true + error, Evidence(information @ (4 * true + noise), information)
        null = randomization.whole_null(seen[None, None], 0, used, as_published=False)
        found = estimate(evidence, seen, np.ones(60), null, Runner(seed), 99)
        covered.append(found.low <= 4 <= found.high)
    assert np.mean(covered) == pytest.approx(0.95, abs=0.02)  # Three standard errors.


def test_data_without_error_give_nearly_the_truth_and_no_absent_effect(stock):
    sizes, covariates = stock(noise=0, effects=(0.05, 0))
    result = fit_growth(sizes, covariates=covariates, effect=["temp", "prey/cod"], resamples=99)
    found = answers(result).percent_per_sd.tolist()
    assert found == pytest.approx([5 * covariates.temp.std(), 0], rel=0.01, abs=1e-6)
    assert result.tables["findings"].answer.tolist() == ["yes", "not shown"]


def test_a_stated_error_corrects_the_estimate(stock):
    sizes, covariates = stock(years=150, ages=5, effects=(0.05, 0))
    noisy = covariates.assign(temp=covariates.temp + np.random.default_rng(9).normal(0, 0.7, 152))
    slopes = []
    for table in (noisy, noisy.assign(temp_se=0.7)):
        row = answers(fit_growth(sizes, covariates=table, effect="temp", resamples=99)).iloc[0]
        slopes.append(row.percent_per_sd / noisy.temp.std())
    assert slopes == pytest.approx([5 / 1.49, 5], rel=0.15)


@pytest.mark.parametrize(("unit", "origin", "size_unit"), [(1.8, 32, 1), (-1e-6, 0, 1e3)])
def test_units_change_no_verdict(stock, unit, origin, size_unit):
    sizes, covariates = stock(effects=(0.006, 0))
    moved = covariates.assign(temp=unit * covariates.temp + origin)
    before, after = (
        answers(fit_growth(s, covariates=c, effect="temp", resamples=199)).iloc[0]
        for s, c in [
            (sizes, covariates),
            (sizes.assign(length_cm=size_unit * sizes.length_cm), moved),
        ]
    )
    assert after.p == before.p
    assert after.one_year == pytest.approx(np.sign(unit) * size_unit * before.one_year, rel=1e-4)


def test_the_points_plotted_have_the_estimate_as_their_slope(stock):
    sizes, covariates = stock()
    result = fit_growth(sizes, covariates=covariates, effect="temp", resamples=19)
    years, row = result.tables["yearly_growth"], answers(result).iloc[0]
    slope = np.polyfit(years.value, years.growth, 1, w=np.sqrt(years.weight))[0]
    assert slope * (row["to"] - row["from"]) == pytest.approx(row.one_year, rel=1e-6)
