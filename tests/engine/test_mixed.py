"""The mixed-model core against dense algebra, finite differences, statsmodels and glmmTMB."""

import numpy as np
import pytest
from scipy.optimize import minimize

from yearclass.engine.mixed import Declaration, Profile, Solution, Targets, fit, terms
from yearclass.errors import AnalysisError

AGES, YEARS, AHEAD = 4, 14, 2
TRUTH = {
    "cell": 0.2,
    "cruise": 0.3,
    "across": 0.6,
    "year": 0.25,
    "year phi": 0.5,
    "cohort": 0.7,
    "cohort phi": 0.4,
    "growth": 0.15,
    "growth phi": 0.3,
    "kept": 0.8,
    "drift": 0.05,
}
GAIN = np.array([1.0, 0.8, 0.6, 0.5])


def declare(year, age, fixed):
    d = Declaration(year, fixed, before=AGES - 1, after=AHEAD)
    terms.independent(d, d.parameter("cell", 0.1, 1e-6, 100, logged=True), 1 + age / 4)
    terms.within_year(d, d.rows, age, d.variance("cruise", 0.1), d.correlation("across"))
    year_state = terms.yearly(d, d.variance("year", 0.1), d.correlation("year phi"))
    cohort = terms.by_cohort(d, age, d.variance("cohort", 0.1), d.correlation("cohort phi"))
    growth = d.variance("growth", 0.1), d.correlation("growth phi"), d.correlation("kept")
    carried = terms.carried(d, age, *growth, gain=GAIN)
    drift = terms.drift(d, age, d.variance("drift", 0.1), correlation=0.5)
    seen = np.zeros((AGES, d.size))
    for states in (year_state, cohort, carried, drift):
        seen[np.arange(AGES), states] = 1
    return d.build(), seen


def signal(v, year, age):
    """The covariance of everything that has a state, written from its definition."""

    def apart(x):
        return np.abs(x[:, None] - x)

    times = np.arange(-AGES, YEARS + AHEAD)
    back = year[:, None] - times
    reach = (back >= 0) & (back <= age[:, None]) & (times > 1 - AGES)
    reach = reach * v["kept"] ** np.abs(back) * GAIN[np.clip(age[:, None] - back, 0, AGES - 1)]
    return (
        v["year"] * v["year phi"] ** apart(year)
        + v["cohort"] * v["cohort phi"] ** apart(year - age)
        + v["growth"] * reach @ v["growth phi"] ** apart(times) @ reach.T
        + v["drift"] * (np.minimum.outer(year, year) + AGES - 1) * 0.5 ** apart(age)
    )


def covariance(v, year, age):
    cruise = v["cruise"] * (year[:, None] == year) * v["across"] ** np.abs(age[:, None] - age)
    return signal(v, year, age) + cruise + np.diag(v["cell"] * (1 + age / 4) ** 2)


def restricted(v, x):
    inverse = np.linalg.inv(v)
    return inverse - inverse @ x @ np.linalg.solve(x.T @ inverse @ x, x.T @ inverse)


def dense_likelihood(v, x, y):
    logs = np.linalg.slogdet(v)[1] + np.linalg.slogdet(x.T @ np.linalg.solve(v, x))[1]
    return -0.5 * ((len(y) - x.shape[1]) * np.log(2 * np.pi) + logs + y @ restricted(v, x) @ y)


@pytest.fixture(scope="module")
def case():
    """Shuffled rows, with cells missing, cells repeated and a year absent."""
    rng = np.random.default_rng(1)
    year, age = np.divmod(rng.integers(0, YEARS * AGES, 70), AGES)
    year[:2] = 0, YEARS - 1
    year, age = year[year != 6], age[year != 6]
    x = np.column_stack([np.eye(AGES)[age], rng.normal(size=year.size)])
    v = covariance(TRUTH, year, age)
    y = x @ np.arange(5.0) + np.linalg.cholesky(v) @ rng.normal(size=year.size)
    model, seen = declare(year, age, x)
    return year, age, x, y, v, Solution(model, model.position(TRUTH), y), seen


def test_likelihood_and_coefficients_match_dense_algebra(case):
    _, _, x, y, v, solution, _ = case
    spread = np.linalg.inv(x.T @ np.linalg.solve(v, x))
    assert solution.log_likelihood == pytest.approx(dense_likelihood(v, x, y), abs=1e-9)
    assert solution.coefficients == pytest.approx(spread @ x.T @ np.linalg.solve(v, y))
    assert solution.coefficient_covariance == pytest.approx(spread)


def test_columns_are_whitened_solved_and_coloured(case):
    year, _, x, y, v, solution, _ = case
    unit, p = np.eye(y.size), restricted(v, x)
    white, projected = solution.whiten(unit), solution.whiten(unit, restricted=True)
    assert white.T @ white == pytest.approx(np.linalg.inv(v), abs=1e-10)
    assert projected.T @ projected == pytest.approx(p, abs=1e-10)
    assert solution.solve(y) == pytest.approx(np.linalg.solve(v, y))
    assert solution.solve(unit, restricted=True) == pytest.approx(p, abs=1e-10)
    assert solution.colour(unit) @ solution.colour(unit).T == pytest.approx(v)
    assert solution.weighted_residuals == pytest.approx(p @ y)
    i, j = np.nonzero(year[:, None] == year)
    assert solution.precision(i, j) == pytest.approx(p[i, j])


@pytest.mark.parametrize("zeros", [{}, {"cohort": 0.0, "growth phi": 0.0, "across": 0.0}])
def test_derivatives_match_finite_differences(case, zeros):
    year, age, x, y, _, solution, _ = case
    model = solution.model
    position = model.position(TRUTH | zeros)
    gradient, information = Solution(model, position, y).derivatives()
    p, slopes, working = restricted(covariance(TRUTH | zeros, year, age), x), [], []
    for move in 1e-6 * np.eye(position.size):
        up, down = (covariance(model.values(position + s * move), year, age) for s in (1, -1))
        slopes.append((dense_likelihood(up, x, y) - dense_likelihood(down, x, y)) / 2e-6)
        working.append((up - down) / 2e-6 @ p @ y)
    assert gradient == pytest.approx(slopes, abs=1e-5)
    assert information == pytest.approx(0.5 * np.array(working) @ p @ np.array(working).T, abs=1e-5)


@pytest.mark.parametrize("centred", [False, True])
def test_predictions_and_forecasts_match_kriging(case, centred):
    year, age, x, y, v, solution, seen = case
    new_year, new_age = np.array([0, 6, 9, YEARS, YEARS + 1]), np.array([3, 1, 0, 2, 3])
    new_x = np.column_stack([np.eye(AGES)[new_age], np.linspace(-1, 1, 5)])
    baseline = np.array([0.5, 0.2, 0.3, 0, 0]) if centred else None
    whole = signal(TRUTH, np.r_[new_year, year], np.r_[new_age, age])
    system = np.block([[v, x], [x.T, np.zeros((5, 5))]])
    weights = np.linalg.solve(system, np.vstack([whole[5:, :5], new_x.T]))[: y.size].T
    errors = whole[:5, :5] - weights @ whole[5:, :5] - whole[:5, 5:] @ weights.T
    errors += weights @ v @ weights.T
    contrast = np.eye(5) - (baseline if centred else 0)
    mean, variance = solution.predict(Targets(new_year, seen[new_age], new_x, baseline))
    assert mean == pytest.approx(contrast @ weights @ y)
    assert variance == pytest.approx(np.diag(contrast @ errors @ contrast.T))


def test_the_fit_is_a_maximum_within_the_bounds(case):
    *_, y, _, solution, seen = case
    model = solution.model
    fitted = fit(model, y, held={"kept": 0.8}, tolerance=1e-9)
    assert fitted.converged
    assert fitted.values["kept"] == 0.8
    at = fitted.solution.position
    low, high = (np.where(fitted.free, bound, at) for bound in model.bounds)
    polished = minimize(
        lambda p: -Solution(model, p, y).log_likelihood, at, bounds=np.c_[low, high]
    )
    assert -polished.fun == pytest.approx(fitted.objective, abs=1e-6)
    targets = Targets(np.array([YEARS + 1]), seen[:1], np.eye(5)[:1])
    draws = fitted.draws(np.random.default_rng(0), 20)
    assert fitted.predict(targets, draws)[1] > fitted.predict(targets)[1]


def test_random_intercepts_match_statsmodels_and_ignore_an_aliased_column():
    api = pytest.importorskip("statsmodels.api")
    rng = np.random.default_rng(2)
    year = rng.integers(0, 20, 120)
    x = np.column_stack([np.ones(120), rng.normal(size=120)])
    y = 1e3 + x[:, 1] + rng.normal(size=20)[year] + rng.normal(size=120)
    declared = Declaration(year, np.column_stack([x, np.zeros(120)]))
    terms.independent(declared, declared.variance("own", 5.0, low=1e-9))
    terms.yearly(declared, declared.variance("year", 0.01))
    ours, theirs = fit(declared.build(), y, tolerance=1e-10), api.MixedLM(y, x, year).fit()
    assert ours.objective == pytest.approx(theirs.llf, abs=1e-6)
    assert ours.values["year"] == pytest.approx(theirs.cov_re[0, 0], rel=1e-3)
    assert ours.solution.coefficients == pytest.approx([*theirs.fe_params, 0], abs=1e-4)


def test_cohorts_persistent_years_and_profile_limits_match_glmmtmb():
    # glmmTMB(y ~ 0 + age + (1 | cohort) + ar1(0 + year | all), dispformula = ~ 0 + age,
    #         REML = TRUE), with all of these as factors. Its limits are where refits with the
    # cohorts' SD held (by map) lose qchisq(0.95, 1) / 2 of log likelihood, found by uniroot.
    year, age = np.divmod(np.arange(60), 3)
    normal = np.random.RandomState(0).normal  # NumPy promises never to change this stream.
    y = normal(0, 0.7, 22)[year - age + 2] + 0.3 * normal(size=20).cumsum()[year]
    y = (y + normal(0, 0.2 + 0.1 * age) - age).round(2)
    d = Declaration(year, np.eye(3)[age], before=2)
    terms.by_cohort(d, age, d.variance("cohort", 0.1))
    terms.yearly(d, d.variance("year", 0.1), d.correlation("phi"))
    for each in range(3):
        terms.independent(d, d.variance(f"own {each}", 0.1, low=1e-8), age == each)
    fitted = fit(d.build(), y, tolerance=1e-10)
    assert fitted.objective == pytest.approx(-48.897507, abs=1e-5)
    in_r = [0.331904, 0.165428, 0.556244, 0.093910, 0.002546, 0.146142]
    assert [*fitted.values.values()] == pytest.approx(in_r, abs=1e-4)
    assert fitted.solution.coefficients == pytest.approx([0.84411, -0.03136, -1.14405], abs=1e-4)
    profile = Profile(fitted, "cohort", 0.0)
    limits = profile.limit(1.96), profile.limit(-1.96)
    assert limits == pytest.approx((0.168164, 0.712803), rel=0.01)


def test_a_prior_draws_the_estimate_and_a_singular_model_is_refused():
    y = np.random.default_rng(3).normal(size=11)
    declared = Declaration(np.arange(11), np.ones((11, 1)))
    terms.independent(declared, declared.parameter("own", 1.0, 1e-6, 1e6, logged=True))
    declared.prior({"own": 1.0}, np.log(4.0), 0.5)
    model = declared.build()
    own = fit(model, y, tolerance=1e-12).values["own"]
    assert 5 * (np.var(y, ddof=1) / own - 1) == pytest.approx(np.log(own / 4) / 0.25, abs=1e-4)
    with pytest.raises(AnalysisError, match="no error at all"):
        fit(model, y, held={"own": 0.0})
