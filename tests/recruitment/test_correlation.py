"""The test and interval for a correlation of two yearly series."""

import numpy as np
import pytest
from scipy import signal, stats
from statsmodels.stats.multitest import multipletests
from statsmodels.tsa.stattools import acf

from yearclass.recruitment import sampling
from yearclass.recruitment.correlation import Correlation, correlate, effective_size, holm


def persistent(rng, shape, phi):
    noise = rng.normal(size=(*shape[:-1], shape[-1] + 50))
    return signal.lfilter([np.sqrt(1 - phi**2)], [1, -phi], noise)[..., 50:]


def test_effective_size_is_pyper_and_petermans():
    x, y = persistent(np.random.default_rng(0), (2, 37), 0.7)
    lagged = [acf(v, adjusted=True, nlags=37 // 5, fft=False)[1:] for v in (x, y)]
    assert effective_size(x, y) == pytest.approx(1 / (1 / 37 + 2 / 37 * lagged[0] @ lagged[1]))
    assert effective_size(x, y) < 30


def test_effective_size_never_exceeds_the_years():
    assert effective_size(np.arange(20.0), (-1.0) ** np.arange(20)) == 20


def test_lags_count_calendar_years():
    x, y = persistent(np.random.default_rng(1), (2, 20), 0.8)
    assert effective_size(x, y, 2 * np.arange(20)) == pytest.approx(effective_size(x, y))
    # In two far-apart decades, the years either side of the break are not neighbours.
    years = np.r_[0:10, 100:110]
    swapped = [np.roll(v, 10) for v in (x, y)]
    assert effective_size(*swapped, years) == pytest.approx(effective_size(x, y, years))


def test_independent_years_give_the_usual_p():
    x, y = np.random.default_rng(2).normal(size=(2, 12))
    usual = stats.pearsonr(x, y)
    assert Correlation(correlate(x, y).r, np.array(12)).p() == pytest.approx(usual.pvalue)


@pytest.mark.parametrize("n", [6, 10, 40])
@pytest.mark.parametrize("r", [-0.5, 0.2, 0.94])
def test_interval_is_close_to_exact_and_agrees_with_the_test(r, n):
    found = Correlation(np.array(r), np.array(n))
    low, high = found.interval()
    assert sampling.r_cdf(r, [low, high], n) == pytest.approx([0.975, 0.025], abs=0.005)
    assert [found.p(low), found.p(high)] == pytest.approx([0.05, 0.05])


def test_sides_of_a_threshold_ignore_the_sign():
    found = Correlation(np.array([0.95, -0.95, 0.1, 0.7]), np.array(40))
    assert found.side(0.5).tolist() == [1, 1, -1, 0]


@pytest.mark.parametrize("n", [3, 4.5, 30])
def test_sides_agree_with_the_interval(n):
    found = Correlation(np.linspace(-1, 1, 201), np.array(n))
    low, high = found.r2_interval()
    np.testing.assert_array_equal(found.side(0.8), (low > 0.8).astype(int) - (high < 0.8))


def test_error_rates_hold_under_autocorrelation():
    x, y = persistent(np.random.default_rng(3), (2, 4000, 25), 0.7)
    assert np.mean(stats.pearsonr(x, y, axis=-1).pvalue < 0.05) > 0.15
    assert 0.03 < np.mean(correlate(x, y).p() < 0.05) < 0.07
    low, high = correlate(0.6 * y + 0.8 * x, y).interval()
    assert 0.92 < np.mean((low < 0.6) & (high > 0.6)) < 0.98


def test_holm_agrees_with_statsmodels():
    p = [0.04, 0.001, 0.3, 0.012, 0.013]
    np.testing.assert_allclose(holm(p), multipletests(p, method="holm")[1])
    np.testing.assert_allclose(holm(p, 8), multipletests([*p, 1, 1, 1], method="holm")[1][:5])
