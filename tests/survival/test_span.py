"""The answer speaks of the ages and cohorts that it rests on."""

import pandas as pd

from yearclass import survival_power

HALVES = {"odd": [1991, 1993, 1995, 1997]}


def test_surveys_before_from_age_take_no_part(surveys, fit):
    table = surveys(m0=[5] * 8)
    later = table[table.age > 1]
    table.loc[(table.year_class % 2 == 1) & (table.age < 1), "abundance"] *= 20
    trimmed, plain = fit(table, from_age=1.15, group=HALVES), fit(later, group=HALVES)
    pd.testing.assert_frame_equal(trimmed.tables["tests"], plain.tables["tests"])
    assert "before --from-age" in " ".join(trimmed.inputs[0].notes)


def test_tests_that_reach_past_the_span_say_so(surveys, fit):
    assert "tests cover every survey, from age 0.4 to 3.15" in fit(surveys(), to_age=1.6).summary
    assert "tests cover every survey, from age 0.6 to" in fit(surveys(), from_age=1).summary
    assert "tests cover" not in fit(surveys()).summary


def test_late_cohorts_do_not_move_the_range_of_survival(surveys, fit):
    table = surveys(m0=(5, 15) * 5)
    table = table[(table.year_class > 1992) | (table.age > 1.5)]
    table.loc[(table.year_class <= 1992) & (table.age > 3), "abundance"] /= 50
    alone = fit(table[table.year_class > 1992]).summary
    assert "runs from" in alone
    assert fit(table).summary.replace(" seen from the start", "") == alone


def test_a_shorter_series_keeps_the_groups_proportions(surveys):
    table = surveys(m0=[5] * 20, sd=0.4)
    options = {"cohorts": 10, "effect_size": 0.5, "replicates": 400, "noise": {"cohort": 0}}
    blocks, mixed = (
        survival_power(table, group={"a": list(years)}, **options).tables["power"].iloc[0]
        for years in (range(1990, 2000), range(1990, 2010, 2))
    )
    assert blocks.low < mixed.high and mixed.low < blocks.high


def test_more_surveys_at_uneven_ages_give_more_power(surveys):
    options = {"cohorts": 8, "effect_size": 0.7, "replicates": 400, "noise": {"cohort": 0}}
    result = survival_power(surveys(m0=[5] * 8, sd=0.4), surveys="6,3,12", **options)
    assert result.tables["power"].power.is_monotonic_increasing
