"""The exact distribution of the sample correlation."""

import numpy as np
import pytest
from scipy import integrate, stats

from yearclass.recruitment import sampling


def by_another_route(r, rho, n):
    """r / sqrt(1 - r^2) is (theta chi_(n-1) + Z) / chi_(n-2): a beta mixture of t distributions."""
    t, theta, freedom = r / np.sqrt(1 - r**2), rho / np.sqrt(1 - rho**2), 2 * n - 3
    mixing = stats.beta((n - 1) / 2, (n - 2) / 2)

    def given(u):
        b = mixing.ppf(u)
        return stats.t.cdf(np.sqrt(freedom) * (t * np.sqrt(1 - b) - theta * np.sqrt(b)), freedom)

    return integrate.fixed_quad(given, 0, 1, n=2000)[0]


@pytest.mark.parametrize("n", [4, 7.5, 10, 20, 21, 150, 1000])
@pytest.mark.parametrize("rho", [-0.6, 0.3, 0.99])
def test_distribution_agrees_with_a_different_formula(rho, n):
    for r in np.tanh(np.arctanh(rho) + np.array([-1.5, 0.1, 2]) / np.sqrt(n - 2)):
        assert sampling.r_cdf(r, rho, n) == pytest.approx(by_another_route(r, rho, n), abs=1e-6)


@pytest.mark.parametrize("n", [4, 10, 400])
def test_without_correlation_r2_is_beta(n):
    shares = np.array([0.001, 0.025, 0.5, 0.975, 0.999])
    expected = stats.beta(0.5, (n - 2) / 2).ppf(shares)
    np.testing.assert_allclose(sampling.r2_quantile(shares, 0, n), expected, rtol=1e-5)
    assert sampling.chance_significant(0, n) == pytest.approx(0.05)


def test_quantiles_invert_the_distribution():
    share, rho, n = np.ix_([0.025, 0.5, 0.975], [-0.9, 0.01, 0.2, 0.6, 0.9999], [4, 10, 1000])
    back = sampling.r2_cdf(sampling.r2_quantile(share, rho, n), rho, n)
    np.testing.assert_allclose(back, np.broadcast_to(share, back.shape), atol=1e-7)


def test_a_perfect_correlation_has_no_spread():
    assert sampling.r2_quantile(0.025, [1, -1], 10).tolist() == [1, 1]
