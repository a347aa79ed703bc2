"""The cohort model, on simulated stocks whose truth is known and against glmmTMB."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import simulated_surveys
from yearclass.cohort import Indices, Reason, Shortfall, SurveyFit, SurvivalFit
from yearclass.engine.mixed import Declaration, Profile, fit, terms
from yearclass.errors import AnalysisError
from yearclass.findings import CANNOT_TELL, NOT_SHOWN, YES


def stock(
    *, surveys=2, years=40, ages=5, mortality=0.0, slope=1.0, trend=0.0, error=0.2, strength=1.0
):
    """Indices, and true log abundance by year class (from 2000 - ages) and age."""
    rng = np.random.default_rng(0)
    n = np.zeros((years + ages, ages))
    n[:, 0] = strength * rng.normal(size=len(n))
    for age in range(1, ages):
        n[:, age] = (slope if age == 1 else 1) * n[:, age - 1] + mortality * rng.normal(size=len(n))
        n[:, age] += (age <= 3) * trend / 3 * np.arange(len(n)) / 10
    survey, year, age = np.indices((surveys, years, ages)).reshape(3, -1)
    cruise = 0.1 * rng.normal(size=(surveys, years))[survey, year]
    own = np.broadcast_to(error, (surveys, ages))[survey, age] * rng.normal(size=age.size)
    logs = 5 + survey - 0.7 * age + n[year - age + ages, age] + cruise + own
    unknown = np.full(age.size, np.nan)
    return Indices(survey, 2000 + year, age, unknown, logs, unknown), n


def holds(found, true):
    return np.mean((found.low <= true) & (true <= found.high))


def plus(indices, added):
    return replace(indices, log_index=indices.log_index + added)


def as_glmmtmb(rows):
    """Independent year classes, one effect for each cruise, and an error for each series."""
    series, labels = pd.factorize(rows.survey + " " + rows.age.astype(str))
    age, d = rows.age.to_numpy(), Declaration(rows.year, np.eye(len(labels))[series], before=5)
    terms.by_cohort(d, age, d.variance("cohort", 0.5))
    cruise = d.variance("cruise", 0.05)
    for survey in rows.survey.unique():
        terms.within_year(d, np.flatnonzero(rows.survey == survey), age, cruise)
    for place, label in enumerate(labels):
        terms.independent(d, d.variance(label, 0.1, low=1e-8), series == place)
    return fit(d.build(), np.log(rows.abundance.to_numpy()), tolerance=1e-9)


def test_the_core_matches_glmmtmb_on_a_simulated_stock():
    # glmmTMB 1.1.5: glmmTMB(log(abundance) ~ 0 + series + (1 | cohort) + (1 | cruise),
    #                        dispformula = ~ 0 + series, REML = TRUE)
    rows, _ = simulated_surveys.stock(years=15, mortality=0.2)
    rows["abundance"] *= np.exp(0.3 * np.sin(rows.year * np.where(rows.survey == "Trawl", 4, 1)))
    fitted = as_glmmtmb(rows)
    names = ["cohort", "cruise", *(f"Trawl {age}" for age in range(1, 6))]
    expected = [0.75589, 0.32530, 0.32333, 0.18940, 0.29815, 0.32187, 0.49772]
    assert np.sqrt([fitted.values[name] for name in names]) == pytest.approx(expected, abs=5e-5)
    assert fitted.objective == pytest.approx(-121.1420, abs=5e-4)


def test_the_core_matches_glmmtmb_on_north_sea_cod(data):
    rows = pd.read_csv(data / "stocks/cod-ns/surveys.csv").query("age <= 4 and abundance > 0")
    fitted = as_glmmtmb(rows)
    names = ["cohort", "cruise", *(f"IBTS-Q1 {age}" for age in range(1, 5))]
    expected = [0.58820, 0.15825, 0.5154, 0.3938, 0.0890, 0.2853]
    assert np.sqrt([fitted.values[name] for name in names]) == pytest.approx(expected, abs=5e-5)
    assert fitted.objective == pytest.approx(-234.855, abs=5e-4)


def test_profile_limits_match_the_closed_form_for_one_variance():
    y = np.random.default_rng(0).normal(size=21)
    d = Declaration(np.arange(21), np.ones((21, 1)))
    terms.independent(d, d.variance("own", 1.0, low=1e-6))
    profile = Profile(fit(d.build(), y, tolerance=1e-9), "own", 0.3)

    def root(variance):
        ratio = y.var(ddof=1) / variance
        return np.sign(ratio - 1) * np.sqrt(20 * (ratio - 1 - np.log(ratio)))

    assert profile.z == pytest.approx(root(0.3))
    assert [root(profile.limit(z)) for z in (2, -2)] == pytest.approx([2, -2], abs=0.02)


def test_unequal_errors_are_measured_and_not_taken_for_survival():
    error = np.array([[1.2, 0.6, 0.2, 0.2, 0.4], [0.5, 0.3, 0.3, 0.3, 0.8]])
    indices, n = stock(error=error)
    surveys, survival = SurveyFit(indices), SurvivalFit(indices)
    assert holds(surveys.errors, np.hypot(error.ravel(), 0.1)) >= 0.8
    assert surveys.errors.sd == pytest.approx(np.hypot(error.ravel(), 0.1), rel=0.35)
    strengths = surveys.strengths()
    true = n[strengths.year_class - 1995, 3]
    assert holds(strengths, true - true.mean()) >= 0.85
    assert np.median(strengths.se) < 0.2
    assert survival.differs.answer == NOT_SHOWN
    assert survival.density_dependence.answer == NOT_SHOWN


def test_varying_mortality_is_found_measured_and_assigned():
    indices, n = stock(mortality=0.4)
    survival = SurvivalFit(indices)
    assert survival.differs.answer == YES
    assert holds(survival.differs, 0.4 * np.sqrt(3))
    assert survival.density_dependence.answer != YES
    true = (n[:, 3] - n[:, 0])[survival.relative.year_class - 1995]
    assert np.corrcoef(survival.relative.estimate, true)[0, 1] > 0.85
    assert holds(survival.relative, true - true.mean()) >= 0.85


def test_determination_is_free_of_survey_error():
    indices, n = stock(mortality=0.6, error=0.6, years=300)
    true = np.corrcoef(n.T)[:3, 3] ** 2
    assert SurveyFit(indices).determination.estimate == pytest.approx(true, abs=0.08)


def test_density_dependence_needs_the_first_error_to_be_measured():
    two = SurvivalFit(stock(slope=0.6)[0])
    assert two.density_dependence.answer == two.differs.answer == YES
    assert holds(two.density_dependence, 0.6)
    one, _ = stock(surveys=1, slope=0.6, error=0.3)
    alone = SurvivalFit(one)
    assert alone.density_dependence.reason is Reason.SEEN_ONCE_AT_START
    assert alone.differs.answer == CANNOT_TELL
    assert two.estimable
    assert not alone.estimable
    stated, token = (replace(one, variance=np.full(one.age.size, cv**2)) for cv in (0.3, 0.05))
    assert SurvivalFit(stated).density_dependence.answer == YES
    assert SurvivalFit(token).density_dependence.reason is Reason.SMALL_CVS


def test_a_trend_needs_two_surveys_and_a_drift_is_laid_to_the_survey():
    both = SurvivalFit(stock(trend=0.5, error=0.1)[0])
    assert both.trend.answer == both.differs.answer == YES
    assert holds(both.trend, 0.5)
    steady, _ = stock()
    drifted = plus(steady, (steady.survey == 0) * steady.age * (steady.year - 2020) / 50)
    assert SurvivalFit(drifted).trend.answer != YES
    (drift,) = SurveyFit(drifted).drifts
    assert drift.p < 0.001
    assert holds(drift, 0.4)


def test_easy_catches_of_the_young_over_a_run_of_years_are_not_density_dependence():
    indices, _ = stock(surveys=3, strength=0.5)
    slow = np.sin(2 * np.pi * indices.year / 25) * (indices.age == 0)
    survival = SurvivalFit(plus(indices, slow))
    assert survival.density_dependence.answer != YES
    assert holds(survival.density_dependence, 1.0)


def test_a_slow_change_at_older_ages_needs_surveys_that_agree_and_is_marked():
    def changed(surveys):
        indices, _ = stock(surveys=surveys)
        return SurvivalFit(plus(indices, np.cos(indices.year / 4) * (indices.age >= 2)))

    alone, agreed = changed(1), changed(3)
    assert alone.differs.reason is Reason.DRIFT
    assert alone.differs.low == 0
    assert agreed.differs.answer == YES
    assert agreed.only_slowly
    assert not SurvivalFit(stock(mortality=0.4)[0]).only_slowly


def test_groups_and_covariates_answer_for_survival_and_not_for_recruitment():
    indices, _ = stock(mortality=0.1)
    group_of = {year: int(year % 3 == 0) for year in range(1990, 2040)}
    member = indices.year_class % 3 == 0
    survived = SurvivalFit(plus(indices, 0.8 * member * np.minimum(indices.age, 3) / 3))
    recruited = SurvivalFit(plus(indices, 2.0 * member))
    assert survived.groups(group_of).verdict.answer == YES
    assert holds(survived.groups(group_of).difference(1, 0), 0.8)
    assert recruited.groups(group_of).verdict.answer == NOT_SHOWN
    assert survived.groups({2001: 0, 1900: 1}) is None
    for fitted, effect in ((survived, 0.8), (recruited, 0.0)):
        score = fitted.score(by_year_class=True)
        x = (score.years % 3 == 0).astype(float)
        assert x @ score.score / (x @ score.information @ x) == pytest.approx(effect, abs=0.2)


def test_a_yearly_covariate_acts_on_the_step_that_starts_in_its_year():
    indices, _ = stock()
    x = np.random.default_rng(1).normal(size=60)
    lived = sum((indices.age > a) * x[indices.year_class + a - 1990] for a in range(3))
    score = SurvivalFit(plus(indices, 0.3 * lived)).score()
    x = x[score.years - 1990]
    assert x @ score.score / (x @ score.information @ x) == pytest.approx(0.3, abs=0.07)


def test_designs_that_cannot_tell_say_why():
    assert SurvivalFit(stock(strength=0.1, error=0.8)[0]).differs.reason is Reason.NO_TRACKING
    assert not SurveyFit(stock(strength=0.1, error=0.8)[0]).determination.identified.any()
    two_ages = SurvivalFit(stock(surveys=1, ages=2, mortality=0.5)[0])
    assert two_ages.differs.reason is Reason.SEEN_ONCE_AFTER
    assert stock(years=3)[0].shortfall() is Shortfall.NO_SERIES
    assert stock(years=5, ages=2)[0].shortfall() is Shortfall.FEW_YEAR_CLASSES
    one_age, _ = stock(ages=1)
    assert one_age.shortfall(survival=True) is Shortfall.ONE_AGE
    assert holds(SurveyFit(one_age).errors, np.hypot(0.2, 0.1)) == 1
    with pytest.raises(AnalysisError, match="Too few year classes"):
        SurvivalFit(one_age)


def test_zeros_are_counted_and_a_series_of_mostly_zeros_is_left_out():
    indices, _ = stock(surveys=1)
    zero = (indices.year < 2006) & (indices.age == 3) | (indices.year < 2020) & (indices.age == 4)
    indices = plus(indices, np.where(zero, -np.inf, 0))
    assert indices.series.zeros.tolist() == [0, 0, 0, 6, 20]
    assert indices.series.many_zeros.tolist() == [False, False, False, True, False]
    assert SurveyFit(indices).errors.age.tolist() == [0, 1, 2, 3]
    lowest = indices.log_index[(indices.age == 3) & ~zero].min()
    floored = indices.floored()
    assert floored.log_index[floored.age == 3][:6] == pytest.approx(lowest - np.log(2))


def test_a_bad_cruise_and_a_wrong_value_stand_out():
    indices, _ = stock()
    spoiled = (indices.survey == 1) & (indices.year == 2010)
    fitted = SurveyFit(plus(indices, 1.5 * spoiled + 2.0 * (np.arange(spoiled.size) == 102)))
    worst = fitted.cruises.estimate.argmax()
    assert (fitted.cruises.survey[worst], fitted.cruises.year[worst]) == (1, 2010)
    assert fitted.cruises.clear[worst]
    assert fitted.residuals.row[fitted.residuals.surprise.argmax()] == 102


def test_the_precise_survey_is_worth_more():
    worth = SurveyFit(stock(error=np.array([[0.2], [0.8]]))[0]).worth
    assert worth.year_class.tolist() == [2039, 2038, 2037, 2036]
    assert np.all(worth.without[0] > 1.5 * worth.without[1])
    assert np.all((worth.halved <= worth.now) & (worth.now <= worth.without))


def test_a_survey_whose_date_moves_is_allowed_for():
    indices, _ = stock()
    timing = np.random.default_rng(1).uniform(size=40)[indices.year - 2000]
    moved = replace(plus(indices, -2 * timing), timing=timing)
    assert SurveyFit(moved).errors.sd == pytest.approx(SurveyFit(indices).errors.sd, rel=0.1)


def test_units_row_order_and_the_calendar_do_not_matter():
    indices, _ = stock(mortality=0.3, years=25)
    other = plus(indices, 20.0 * indices.survey - 3 * indices.age)
    other = replace(other, year=other.year - 1500, survey=7 - 3 * other.survey)
    other = other.take(np.random.default_rng(0).permutation(other.age.size))
    first, second = SurvivalFit(indices), SurvivalFit(other)
    for question in ("differs", "density_dependence", "trend"):
        one, two = getattr(first, question), getattr(second, question)
        assert [one.estimate, one.low, one.high] == pytest.approx([two.estimate, two.low, two.high])
    one, two = SurveyFit(indices).strengths(), SurveyFit(other).strengths()
    assert one.estimate == pytest.approx(two.estimate, abs=1e-6)


@pytest.mark.parametrize("name", ["but-us", "cod-2j3kl", "flw-snema", "hom-9a"])
def test_stocks_whose_year_classes_barely_track_cannot_tell(data, name):
    rows = pd.read_csv(data / "stocks" / name / "surveys.csv")
    logs = np.log(rows.abundance.where(rows.abundance > 0)).fillna(-np.inf).to_numpy()
    where = (rows[column].to_numpy() for column in ("year", "age", "timing"))
    survival = SurvivalFit(Indices(pd.factorize(rows.survey)[0], *where, logs, logs * np.nan))
    assert survival.differs.answer == survival.density_dependence.answer == CANNOT_TELL
