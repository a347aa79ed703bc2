"""The linear Gaussian model, against simulation and the papers' closed forms."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from yearclass.engine.runner import Runner
from yearclass.recruitment import sampling
from yearclass.recruitment.predictability import simulation
from yearclass.recruitment.predictability.model import Model, raw_both, raw_recruitment
from yearclass.recruitment.predictability.variances import error_variance


def random_model(seed):
    rng = np.random.default_rng(seed)
    k = rng.integers(1, 9)
    model = Model(rng.uniform(0.02, 0.6, k), rng.uniform(-0.6, 0.8, k - 1), rng.uniform(0.01, 0.3))
    strength = rng.uniform() * model.largest_density_dependence
    return replace(model, density_dependence=strength, survey_cv=rng.uniform(0, 0.6))


@pytest.mark.parametrize("seed", range(12))
def test_monte_carlo_agrees_with_exact_on_random_life_tables(seed):
    model, years = random_model(seed), 5 + 3 * seed
    trials = simulation.sample_correlations(model, years, 1000, Runner(seed))
    rho = np.append(model.r_abundance, model.r_mortality)
    uniform = sampling.r_cdf(trials, rho, years)
    # One false alarm in 1,000, over all twelve tables.
    assert stats.kstest(uniform, "uniform").pvalue.min() > 0.001 / 12 / rho.size


@pytest.mark.parametrize("seed", range(12))
def test_covariance_is_that_of_the_stepwise_simulation(seed):
    model, n = random_model(seed), 40_000
    drawn = np.cov(np.vstack(simulation.simulate(model, np.random.default_rng(seed), (n,))))
    variances = np.diag(model.covariance)
    error = np.sqrt((np.outer(variances, variances) + model.covariance**2) / n)
    assert np.abs((drawn - model.covariance) / error).max() < 4.5
    np.testing.assert_allclose(variances[-model.variances.size :], model.variances)


@pytest.mark.parametrize("link", [-0.5, 0, 0.5])
def test_largest_density_dependence_is_the_edge_of_feasibility(link):
    model = Model(np.array([0.5, 0.6, 0.1]), np.array([0.3, link]), 0.1)
    most = model.largest_density_dependence
    assert replace(model, density_dependence=most - 1e-9).independent_sd >= 0
    assert np.isnan(replace(model, density_dependence=most + 1e-9).independent_sd)


def test_mertz_myers_equations_15_to_17():
    variances, a = np.array([0.1, 0.2, 0.3, 0.4]), 0.35
    model = Model(variances, np.zeros(3), density_dependence=a)
    sd = np.sqrt((1 - 2 * a) * 0.6 + 0.4)
    assert model.sd_abundance[-1] == pytest.approx(sd)
    early = -(1 - a) * np.sqrt(variances[:3]) / sd
    np.testing.assert_allclose(model.r_mortality, [*early, (a * 0.6 - 0.4) / (sd * 0.4**0.5)])
    np.testing.assert_allclose(model.r_abundance[1:4], (1 - a) * variances[:3].cumsum() ** 0.5 / sd)


def test_leading_axes_give_the_same_as_one_at_a_time():
    model = random_model(0)
    many = replace(model, variances=model.variances * np.array([[1.0], [1.1]]))
    np.testing.assert_allclose(many.r_abundance[0], model.r_abundance)


@pytest.mark.parametrize("r", [0.7, -0.4])
def test_raw_scale_agrees_with_quadrature(r):
    nodes, weights = np.polynomial.hermite_e.hermegauss(40)
    u, v = (grid.ravel() for grid in np.meshgrid(nodes, nodes))
    log_index, log_recruits = 0.8 * u, 1.2 * (r * u + np.sqrt(1 - r**2) * v)
    rows = [np.exp(log_recruits), log_index, np.exp(log_index)]
    c = np.cov(rows, aweights=np.outer(weights, weights).ravel())
    expected = c[0, 1:] / np.sqrt(c[0, 0] * np.diag(c)[1:])
    np.testing.assert_allclose([raw_recruitment(r, 1.2), raw_both(r, 1.2, 0.8)], expected)


@pytest.mark.parametrize("samples", [2, 3, 10])
def test_equation_4_is_the_variance_of_a_regression_slope(samples):
    times = np.linspace(0, 30, samples)
    assert error_variance(0.4, 30, samples) == pytest.approx(0.16 / (samples * times.var()))
