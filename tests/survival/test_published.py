"""De Barros & Toresen's objective (eqs. 10-11) and their Appendices A and B."""

import numpy as np
import pytest
from scipy.optimize import least_squares

from yearclass import AnalysisError
from yearclass.engine.runner import Runner
from yearclass.papers import de_barros_toresen_stand_in as stand_in
from yearclass.survival import published
from yearclass.survival.bootstrap import Ratio
from yearclass.survival.model import Model
from yearclass.survival.procedure import Published

DESIGN, TWO = stand_in.design(), stand_in.levels("two")
GROUPS, EACH = Model(DESIGN, 6, TWO), Model.each(DESIGN, 6)
Y = stand_in.simulate(np.random.default_rng(5), 1)[0]


def by_scipy(level, counts, log_survival):
    """The paper's sum of squares, expected abundances and parameters, from the true values."""

    def expected(p):
        m0 = p[11:][level[DESIGN.cohort]]
        return np.exp(p[DESIGN.cohort] + log_survival(DESIGN.age, m0, p[9], p[10]))

    def residuals(p):
        logs = np.log1p(expected(p))
        return np.sqrt(DESIGN.weight) * logs * (np.log1p(counts) - logs)

    m0 = np.bincount(level, np.array([4.6, 25])[TWO]) / np.bincount(level)
    start = np.r_[stand_in.expected()[DESIGN.starts[:-1]], 0.4, 3, m0]
    best = least_squares(residuals, start, method="lm", ftol=1e-12)
    return 2 * best.cost, expected(best.x), best.x


def by_the_footnote(counts, source, about, parameters, picks):
    """A resample: centre by cohort, inflate, rescale, pick, and reverse the scaling."""
    residuals = np.log1p(counts) - np.log1p(source)
    for cohort in range(9):
        residuals[DESIGN.cohort == cohort] -= residuals[DESIGN.cohort == cohort].mean()
    scale = DESIGN.weight * np.log1p(source)
    return about * np.exp((residuals * np.sqrt(50 / (50 - parameters)) * scale)[picks] / scale)


@pytest.mark.parametrize("model", [GROUPS, EACH])
@pytest.mark.parametrize("zero", [False, True])
def test_the_fit_is_scipys_local_minimum(model, zero, log_survival):
    y = np.where(zero & (np.arange(50) == 13), -np.inf, Y)
    ours = published.fit(model, y)
    rss, expected, _ = by_scipy(model.level, np.exp(y), log_survival)
    assert ours.rss == pytest.approx(rss, rel=1e-6)
    np.testing.assert_allclose(ours.fitted, np.log(expected), atol=5e-3)


def test_resampling_is_stratified_and_balanced():
    picks = published.balanced_picks(DESIGN, np.random.default_rng(0), 999)
    assert (DESIGN.cohort[picks] == DESIGN.cohort).all()
    assert (np.bincount(picks.ravel()) == 999).all()
    assert any(len(set(row)) < 50 for row in picks)


def test_appendix_a_step_by_step(log_survival):
    def f_ratio(counts):
        reduced, full = (by_scipy(m.level, counts, log_survival) for m in (GROUPS, EACH))
        return (reduced[0] - full[0]) / 7 / (full[0] / 30), reduced[1], full[1]

    outcome = Published(Runner(0), 19).test(Ratio(GROUPS, EACH), Y)
    f, reduced, full = f_ratio(np.exp(Y))
    picks = published.balanced_picks(DESIGN, Runner(0).rng("balance"), 19)
    draws = [f_ratio(by_the_footnote(np.exp(Y), full, reduced, 20, row))[0] for row in picks]
    assert outcome.f == pytest.approx(f, rel=1e-4)
    np.testing.assert_allclose(outcome.draws, draws, rtol=5e-3)
    assert outcome.p == sum(draw > f for draw in draws) / 20


def test_appendix_b_step_by_step(log_survival, fit):
    table = stand_in.table(np.random.default_rng(5))
    result = fit(table, group=stand_in.GROUPINGS["two"], as_published=True, resamples=39)
    counts = table.abundance.to_numpy()
    expected = by_scipy(TWO, counts, log_survival)[1]
    draws = []
    for row in published.balanced_picks(DESIGN, Runner(0).rng("balance"), 39):
        p = by_scipy(TWO, by_the_footnote(counts, expected, expected, 13, row), log_survival)[2]
        draws.append(np.exp(log_survival(3.0, p[11:], p[9], p[10])))
    ours = result.tables["survival"].query("levels == 'groups'")
    # Of 39 values, the least and the greatest are the 2.5% and 97.5% quantiles.
    np.testing.assert_allclose(ours.low, np.min(draws, axis=0), rtol=5e-3)
    np.testing.assert_allclose(ours.high, np.max(draws, axis=0), rtol=5e-3)


def test_the_dependence_on_the_unit_is_real_and_is_named(surveys, fit, warned):
    table = surveys()
    small, large = (
        fit(table.assign(abundance=table.abundance * unit), as_published=True, resamples=19)
        for unit in (1, 1e6)
    )
    assert small.tables["tests"].f[0] != pytest.approx(large.tables["tests"].f[0], rel=0.01)
    assert "depend on the unit" in warned(small)["as_published"]


def test_a_slide_to_zero_abundance_is_no_fit(fit):
    table = stand_in.table(np.random.default_rng(5))
    with pytest.raises(AnalysisError, match="smaller unit"):
        fit(table.assign(abundance=table.abundance / 3000), as_published=True, resamples=19)


def test_failed_refits_of_an_ill_fitting_model_cost_only_its_own_limits(fit, warned):
    table = stand_in.table(np.random.default_rng(0))
    result = fit(table, group=stand_in.GROUPINGS["two"], as_published=True)
    survival = result.tables["survival"]
    assert survival.low.isna().tolist() == (survival.levels == "one").tolist()
    assert "all cohorts alike (Model 6), so no limits" in warned(result)["failed_replicates"]
