"""The default method: what must not matter, and what it makes of known simulated stocks."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from yearclass import forecast
from yearclass.recruitment.forecast import model, pooling, recalibration


def width(numbers):
    return np.log(numbers[0, 2] / numbers[0, 1])


@pytest.fixture(scope="module")
def awkward(stock):
    table = stock((0.9, 0.6, -0.5), n=14, coming=2)
    table["s0_se"] = table.s0 * np.linspace(0.1, 0.6, 14)
    table.loc[3, "s1"] = table.loc[5, "recruits"] = 0
    table.loc[[1, 13], "s2"] = table.loc[7, "recruits"] = np.nan
    return table.drop(index=4)


@settings(max_examples=12)
@given(powers=st.lists(st.floats(-9, 9), min_size=4, max_size=4), seed=st.integers(0, 999))
def test_units_and_the_order_of_rows_and_columns_do_not_matter(awkward, numbers, powers, seed):
    units = dict(zip(("recruits", "s0", "s1", "s2"), 10 ** np.array(powers), strict=True))
    units["s0_se"] = units["s0"]
    changed = awkward.assign(**{name: awkward[name] * unit for name, unit in units.items()})
    changed = changed.sample(frac=1, random_state=seed).sample(frac=1, axis=1, random_state=seed)
    expected = numbers(forecast(awkward))
    assert numbers(forecast(changed)) / units["recruits"] == pytest.approx(expected, rel=1e-7)


def test_logs_of_any_base_give_the_same(stock, numbers):
    table = stock()
    logs = table.assign(s0=np.log10(table.s0) - 9, recruits=np.log(table.recruits))
    assert numbers(forecast(logs, logged=["s0", "recruits"])) == pytest.approx(
        numbers(forecast(table))
    )


def test_the_second_step_is_the_gaussian_posterior():
    """Against dense conditioning, with a vast variance standing in for the flat intercept."""
    rng, years = np.random.default_rng(0), np.array([0, 1, 2, 4, 5, 6, 7, 9, 12])
    y, reading, variance = rng.normal(size=8), rng.normal(size=9), rng.uniform(0.3, 1, 9)
    weights, means, variances = recalibration.recalibrate(years, y, reading, variance)
    lags, doubt, expected = np.abs(years - years[:, None]), 2 / 7, []
    for phi in recalibration._PERSISTENCE:
        for log_scale, share in zip(recalibration._LOG_SCALE, recalibration._SHARE, strict=True):
            errors = np.exp(log_scale) * (share * phi**lags + (1 - share) * np.eye(9))
            cov = errors * np.sqrt(np.outer(variance, variance))
            cov += 1e5 + recalibration._SLOPE_SD**2 * np.outer(reading, reading)
            gain = np.linalg.solve(cov[:-1, :-1], cov[:-1, -1])
            misses = y - reading[:-1]
            deviance = misses @ np.linalg.solve(cov[:-1, :-1], misses)
            density = np.exp(-(deviance + np.linalg.slogdet(cov[:-1, :-1])[1]) / 2)
            density *= stats.norm.pdf(
                log_scale, doubt, np.sqrt(recalibration._LOG_SCALE_SD**2 + doubt)
            )
            expected.append(
                (density, reading[-1] + gain @ misses, cov[-1, -1] - gain @ cov[:-1, -1])
            )
    density, mean, left = np.array(expected).T
    assert weights == pytest.approx(density / density.sum(), abs=1e-6)
    assert means == pytest.approx(mean, abs=1e-4)
    assert variances == pytest.approx(left, rel=1e-4)


def trials(r, n, replicates=300):
    """The error and coverage of single forecasts, and the least error that is possible."""
    rng, r, errors, held = np.random.default_rng(1), np.array(r), [], []
    for _ in range(replicates):
        y = rng.normal(size=n + 1)
        x = r * y[:, None] + np.sqrt(1 - r**2) * rng.normal(size=(n + 1, r.size))
        fit = model.predict(np.arange(n + 1), y[:-1], x, np.full(x.shape, np.nan))
        errors.append(fit.quantile(0.5) - y[-1])
        held.append(fit.quantile(0.05) <= y[-1] <= fit.quantile(0.95))
    best = (1 + np.sum(r**2 / (1 - r**2))) ** -0.5
    return np.sqrt(np.mean(np.square(errors))), np.mean(held), best


@pytest.mark.parametrize(
    ("r", "n", "most"),
    [
        ((0.8, 0.8), 25, 1.2),
        ((0, 0, 0), 25, 1.2),
        ((-0.8,), 25, 1.25),
        ((0.9, 0, 0, 0), 25, 1.25),
        ((0.5,) * 20, 10, 1.75),
        ((0.7,), 4, 1.4),
    ],
    ids=["good", "useless", "inverse", "one among useless", "more surveys than years", "short"],
)
def test_intervals_hold_and_the_error_nears_the_least_possible(r, n, most):
    error, coverage, best = trials(r, n)
    assert abs(coverage - 0.9) < 3 * np.sqrt(0.9 * 0.1 / 300)
    assert error < most * best


def test_copies_of_a_survey_do_not_pass_for_more_evidence(stock, numbers):
    table = stock((0.7,), n=30)
    copies = table.assign(**{f"copy{j}": table.s0 * j for j in range(1, 8)})
    assert width(numbers(forecast(copies))) > 0.85 * width(numbers(forecast(table)))


def test_the_shared_error_is_learned():
    rng = np.random.default_rng(0)
    seen = rng.random((3000, 6)) < 0.7
    for share in (0, 0.6):
        errors = share**0.5 * rng.normal(size=(3000, 1))
        errors = errors + (1 - share) ** 0.5 * rng.normal(size=seen.shape)
        assert pooling.shared_error(seen * errors, seen) == pytest.approx(share, abs=0.03)


def test_it_follows_a_shift_that_the_surveys_miss(stock, numbers):
    table = stock((0.9, 0.9), n=36)
    shifted = table.assign(recruits=table.recruits * np.where(table.index >= 24, np.exp(-2), 1))
    change = np.log(numbers(forecast(shifted)) / numbers(forecast(table)))[0, 0]
    assert change == pytest.approx(-2, abs=0.4)


def test_autocorrelation_fades_with_distance(stock, numbers):
    table = stock((0.5,), n=40, phi=0.9, coming=0)
    near, far = (numbers(forecast(table, year_class=year)) for year in (2030, 2038))
    assert width(near) < 0.8 * width(far)


def test_a_large_stated_error_discounts_that_value(stock, numbers):
    table = stock((0.9,), n=30)
    table.loc[29, "s0"] = table.s0.max()
    results = []
    for cv in (0.05, 0.3, 3):
        errors = table.s0 * np.where(table.index == 29, cv, 0.3)
        results.append(numbers(forecast(table.assign(s0_se=errors))))
    precise, usual, vague = results
    assert usual == pytest.approx(numbers(forecast(table)))
    assert precise[0, 0] > usual[0, 0] > vague[0, 0] > np.exp(np.log(table.recruits).mean())
    assert width(precise) < width(usual) < width(vague)


def test_a_zero_is_half_the_least_value_and_is_reported(stock, numbers, warnings):
    table = stock()
    table.loc[4, "s0"] = np.nan
    half, zero = (table.fillna({"s0": value}) for value in (table.s0.min() / 2, 0))
    assert numbers(forecast(zero)) == pytest.approx(numbers(forecast(half)))
    assert "1 in s0" in warnings(forecast(zero))["zeros_and_gaps"]
    assert "zeros_and_gaps" not in warnings(forecast(table))


def test_a_missing_row_is_a_row_of_gaps(stock, numbers):
    table = stock(phi=0.8)
    blank = table.copy()
    blank.loc[19, ["recruits", "s0", "s1"]] = np.nan
    assert numbers(forecast(table.drop(index=19))) == pytest.approx(numbers(forecast(blank)))


def test_surveys_that_cannot_be_calibrated_change_nothing(stock, numbers, warnings):
    table = stock()
    more = table.assign(flat=3.0, none=0.0, new=table.s0.where(table.index > 18))
    result = forecast(more)
    assert numbers(result) == pytest.approx(numbers(forecast(table)))
    assert "flat for 2011 (constant)" in warnings(result)["surveys_used"]
    assert "new for 2011 (too few pairs)" in warnings(result)["surveys_used"]


def test_three_near_equal_values_do_not_throw_the_forecast_far(stock, numbers, warnings):
    table = stock((0.8,)).assign(s0=[np.nan] * 18 + [100, 101, 102, 10])
    result = forecast(table)
    assert numbers(result)[0, 0] > table.recruits.min() / 10
    assert "s0 is 10 for 2011 (past range 100 to 102)" in warnings(result)["index_range"]


def test_the_table_by_survey(stock, warnings):
    table = stock((0.85, -0.7))
    result = forecast(table)
    surveys = result.tables["surveys"].set_index("survey")
    correlations = np.log(table).corr().recruits
    assert surveys.r[["s0", "s1"]].tolist() == pytest.approx(correlations[["s0", "s1"]].tolist())
    assert surveys.weight.sum() == pytest.approx(1)
    assert "as s1 rose" in warnings(result)["direction"]
    assert "is a median" in result.summary
    assert "flatters the skill" in warnings(result)["independence"]
