"""The fits, against general-purpose solvers and the integral of the mortality rate."""

import numpy as np
import pytest
import statsmodels.api as sm
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import quad
from scipy.optimize import least_squares

from yearclass.papers import de_barros_toresen_stand_in as stand_in
from yearclass.survival.clusters import split
from yearclass.survival.design import Design
from yearclass.survival.model import Model
from yearclass.survival.mortality import early_loss

LEVELS = {"one": np.zeros(9, int), "two": stand_in.levels("two"), "each": np.arange(9)}


def two_surveys():
    plain = stand_in.design()
    return Design(plain.year_class, plain.age, plain.weight, (np.arange(50) % 3 == 1).astype(int))


def columns(design, form, level, shape):
    """The whole design matrix at one shape."""
    own = np.eye(level.max() + 1)[level[design.cohort]]
    age = design.age[:, None]
    h = 0.4 * ((age / 0.4) ** (1 - shape) - 1) / (1 - shape)
    mortality = {4: [own * age], 5: [own * age, own * h], 6: [age, own * h]}[form]
    return np.hstack([np.eye(9)[design.cohort], design.survey[:, None], *mortality])


@pytest.mark.parametrize(
    ("form", "levels"), [(4, "one"), (4, "each"), (5, "two"), (6, "one"), (6, "two"), (6, "each")]
)
@pytest.mark.parametrize("seed", [0, 1])
def test_no_start_of_scipy_finds_a_better_fit(form, levels, seed):
    design, level = two_surveys(), LEVELS[levels]
    y = stand_in.simulate(np.random.default_rng(seed), 1)[0] + 0.7 * design.survey

    def residuals(p):
        return np.sqrt(design.weight) * (y - columns(design, form, level, p[0]) @ p[1:])

    size = columns(design, form, level, 2).shape[1]
    bounds = [0.1] + [-np.inf] * size, [10] + [np.inf] * size
    starts = [np.r_[shape, np.zeros(size)] for shape in (0.3, 2, 8)]
    best = min((least_squares(residuals, p, bounds=bounds) for p in starts), key=lambda r: r.cost)
    ours = Model(design, form, level).fit(y)
    assert ours.rss == pytest.approx(2 * best.cost, rel=1e-6)
    assert ours.rss == pytest.approx(design.weight @ ours.residuals**2, rel=1e-9)
    assert ours.catchability[0] == pytest.approx(best.x[10], abs=1e-3)
    np.testing.assert_allclose(np.sqrt(design.weight) * ours.residuals, best.fun, atol=2e-3)


@given(st.integers(0, 10**6), st.sampled_from(list(LEVELS)))
def test_the_shape_is_the_global_minimum_even_of_pure_noise(seed, levels):
    design, y = two_surveys(), np.random.default_rng(seed).normal(size=50)
    root = np.sqrt(design.weight)
    sums = []
    for shape in np.geomspace(0.1, 10, 40):
        x = root[:, None] * columns(design, 6, LEVELS[levels], shape)
        sums.append(np.sum((root * y - x @ np.linalg.lstsq(x, root * y)[0]) ** 2))
    assert Model(design, 6, LEVELS[levels]).fit(y).rss <= min(sums) * (1 + 1e-6)


@pytest.mark.parametrize("shape", [0.1, 0.995, 1.0, 1.005, 3.0, 10.0])
def test_survival_is_the_integral_of_the_rate_and_exact_data_give_back_the_truth(shape):
    def rate(age, m0=6.0):
        return 0.3 + (m0 - 0.3) * (age / 0.4) ** -shape

    design = Design.balanced(3, [0.4, 0.5, 0.7, 1.1, 2.0, 3.0])
    y = np.array([9 - quad(rate, 0.4, age)[0] for age in design.age]) + design.cohort
    assert early_loss(3.0, 0.4, shape) == pytest.approx(
        quad(lambda t: (t / 0.4) ** -shape, 0.4, 3)[0]
    )
    curves = Model.one(design, 6).fit(y).curves
    assert curves.shape.item() == pytest.approx(shape, abs=1e-4)
    assert curves.rate(0, 0.9).item() == pytest.approx(rate(0.9), rel=1e-3)
    assert curves.log_survival(0, 0.8, 2.5).item() == pytest.approx(
        -quad(rate, 0.8, 2.5)[0], rel=1e-4
    )
    np.testing.assert_allclose(curves.log_abundance(np.arange(3), 0.4)[0], [9, 10, 11], atol=1e-4)


def test_leverage_and_the_residual_test_match_statsmodels():
    design = two_surveys()
    y = stand_in.simulate(np.random.default_rng(2), 1)[0]
    ours, root = Model(design, 4, LEVELS["two"]).fit(y), np.sqrt(design.weight)
    x = columns(design, 4, LEVELS["two"], 2)
    plain = sm.OLS(root * y, root[:, None] * x).fit()
    extra = np.hstack([x, design.age_classes.T])
    basis = np.linalg.svd(root[:, None] * extra)[0][:, : np.linalg.matrix_rank(extra)]
    free = sm.OLS(root * y, basis).fit()
    np.testing.assert_allclose(ours.projection.leverage, plain.get_influence().hat_matrix_diag)
    assert ours.misfit_p == pytest.approx(free.compare_f_test(plain)[1], rel=1e-6)


@pytest.mark.parametrize(
    ("ages", "one", "each"),
    [([1, 2], 7, 12), ([1, 2, 3], 8, 14), ([1, 2, 3, 4], 9, 14)],
)
def test_only_parameters_that_the_ages_identify_are_counted(ages, one, each):
    design = Design.balanced(6, ages)
    assert (Model.one(design, 6).parameters, Model.each(design, 6).parameters) == (one, each)


def test_a_cruise_whose_dates_drift_counts_as_one_age():
    assert stand_in.design().age_classes.sum(axis=1).tolist() == [9, 8, 1, 9, 8, 7, 4, 4]


@given(st.integers(0, 10**6))
def test_two_found_groups_are_the_best_of_all_partitions(seed):
    each = Model.each(stand_in.design(), 6).fit(
        stand_in.simulate(np.random.default_rng(seed), 1)[0]
    )

    def within(members):
        return sum(
            each.information[m]
            @ (each.early[m] - np.average(each.early[m], 0, each.information[m])) ** 2
            for m in (members, ~members)
        )

    partitions = (np.arange(1, 256)[:, None] >> np.arange(9)) % 2 == 1
    assert within(split(each, 2)[0] == 0) == pytest.approx(min(map(within, partitions)))
