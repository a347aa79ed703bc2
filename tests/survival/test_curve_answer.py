"""The headline, findings and figures where the mortality curve gives the answer."""

import numpy as np
import pytest

import figure_checks
from support import numbers_not_found, words_printed

EARLY_LOSS = 0.1964  # Total mortality from age 0.4 to 3 for each unit of early mortality.


def test_the_spread_of_survival_is_recovered_with_limits_that_hold(surveys, fit, found):
    m0 = 12 + np.random.default_rng(0).normal(0, 0.5 / EARLY_LOSS, 60)
    differs = found(fit(surveys(m0, sd=0.3)))["survival differs"]
    truth = np.exp(np.std(m0, ddof=1) * EARLY_LOSS)
    assert differs.answer == "yes"
    assert 1 < differs.low < truth < differs.high < 1.4 * differs.low


def test_cohorts_that_are_alike_get_an_upper_limit(surveys, fit, found, log_survival):
    answers = found(fit(surveys([8] * 12)))
    differs, typical = answers["survival differs"], answers["typical survival"]
    assert (differs.answer, differs.low) == ("not shown", 1)
    assert typical.low < 100 * np.exp(log_survival(3.0, 8)) < typical.high


def test_cohorts_that_rise_have_no_share_of_survivors(surveys, fit, found):
    result = fit(surveys([-8, -2] * 4), group={"odd": [1991, 1993, 1995, 1997]})
    assert result.tables["survival"].estimate.max() > 1
    assert "%" not in repr(result) + result.summary
    assert found(result)["mortality changes with age"].answer == "cannot tell"
    assert "'other'; then 'odd'" in result.summary


def test_density_dependence_comes_with_its_rival_explanation(surveys, fit, found):
    initial = np.random.default_rng(1).normal(0, 1, 30)
    result = fit(surveys(12 + 0.5 * initial / EARLY_LOSS, initial=12 + initial))
    density = found(result)["density dependence"]
    assert density.answer == "yes"
    assert density.low < 0.5 < density.high
    assert "first survey is noisier" in repr(result)


@pytest.mark.parametrize(
    "options", [{}, {"as_published": True}, {"group": ["a=1990-1992", "b=1993-1994"]}]
)
def test_the_answer_is_brief_and_its_figures_are_clean(surveys, fit, options):
    result = fit(surveys(), **options)
    assert words_printed(result) <= 120
    assert not numbers_not_found(result)
    assert figure_checks.faults(result) == []
