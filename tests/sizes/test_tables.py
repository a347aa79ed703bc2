"""Tables as assessments keep them: filled, gappy, grouped or mistaken."""

import numpy as np
import pandas as pd
import pytest

from support import refused, serious
from yearclass import forecast_sizes
from yearclass.sizes.history import History


def wide(sizes):
    return sizes.pivot(index="year", columns="age", values="weight_kg")


def forecasts(table, **options):
    found = forecast_sizes(table.reset_index(), **options)
    return found, found.tables["forecasts"].set_index("age")


def test_constant_and_copied_ages_are_filled_as_the_table_fills_them(sizes):
    table = wide(sizes)
    _, plain = forecasts(table)
    table[0], table[5] = 0.01, table[4]
    found, made = forecasts(table.sort_index(axis=1))
    assert made.loc[0, "size"].tolist() == pytest.approx([0.01] * 3)
    assert made.loc[5, "size"].tolist() == made.loc[4, "size"].tolist()
    assert made["basis"][:6].tolist() == ["constant", *["model"] * 4, "younger age"]
    assert (made["low"] < made["size"]).all()
    assert made.query("basis == 'model'")["size"].tolist() == plain["size"].tolist()
    assert set(found.tables["skill_by_age"]["age"]) == {1, 2, 3, 4}


def test_early_years_of_constants_do_not_narrow_the_intervals(sizes):
    table = wide(sizes)
    longer = pd.concat([pd.DataFrame([table.mean()] * 9, range(1991, 2000)), table])
    made = forecasts(longer.rename_axis("year"))[1]
    assert made["high"].tolist() == pytest.approx(forecasts(table)[1]["high"].tolist())


@pytest.mark.parametrize("span", [1, 3])
def test_a_last_year_made_from_earlier_ones_is_no_measurement(sizes, span):
    table = wide(sizes).round(4)
    _, plain = forecasts(table, ahead=4)
    table.loc[2008] = table[-span:].mean().round(4)
    found, made = forecasts(table)
    assert "2008 repeat or average" in serious(found)["last_year"]
    assert made["size"].tolist() == pytest.approx(plain["size"][4:].tolist(), rel=1e-3)


def test_coarse_rounding_is_not_taken_for_filling():
    rng = np.random.default_rng(0)
    tables = np.round(np.array([14, 19, 23, 26, 28]) * np.exp(rng.normal(0, 0.03, (20, 30, 5))))
    assert np.mean([History(table).filled.mean() for table in tables]) < 0.005


def test_the_plus_group_is_forecast_and_named(sizes):
    table = wide(sizes)
    found, made = forecasts(table.rename(columns={4: "4+"}))
    assert list(found.tables["year_by_age"]) == ["year", "1", "2", "3", "4+"]
    assert made["size"].tolist() == forecasts(table)[1]["size"].tolist()


def test_an_earlier_plus_group_is_not_taken_for_an_age(sizes):
    sizes = sizes[(sizes["year"] > 2001) | (sizes["age"] < 4)].astype({"age": str})
    sizes.loc[(sizes["year"] <= 2001) & (sizes["age"] == "3"), "age"] = "3+"
    observed = forecast_sizes(sizes).tables["observed"]
    assert observed.query("age == 3")["year"].min() == 2002


def test_gaps_late_ages_and_abandoned_ages(simulate):
    table = wide(simulate(years=16, ages=5)[0]).drop(2012)
    table.loc[:2013, 1], table.loc[2004:, 5], table.loc[2015, 3] = np.nan, np.nan, np.nan
    found, made = forecasts(table)
    assert sorted(set(made.index)) == [1, 2, 3, 4]
    assert np.isfinite(made[["size", "low", "high"]]).all(axis=None)
    assert "age 5" in next(c.message for c in found.checks if c.name == "missing_ages")


def test_a_survey_in_every_other_year_is_tried_two_years_ahead(simulate):
    found, made = forecasts(wide(simulate(years=21)[0])[::2], ahead=1)
    assert set(made["year"]) == {2021}
    assert found.tables["skill"]["ahead"].tolist() == [2]


def test_a_slipped_decimal_point_is_left_out_and_named(sizes):
    without = forecast_sizes(sizes.drop(29)).tables["forecasts"]
    sizes.loc[29, "weight_kg"] *= 10
    found = forecast_sizes(sizes)
    assert "age 2 in 2007" in serious(found)["outliers"]
    assert found.tables["forecasts"].equals(without)


def test_a_smoothed_table_is_noticed(simulate):
    table = wide(simulate(years=24, ages=6)[0])
    for given, ok in ((table, True), (table.rolling(3).mean().dropna(), False)):
        assert next(c.ok for c in forecasts(given)[0].checks if c.name == "smoothed") == ok


def test_five_years_give_a_forecast_but_no_verdict(sizes):
    found = forecast_sizes(sizes[sizes["year"] < 2005], hindcast=True)
    assert found.tables["findings"]["answer"].iloc[-1] == "cannot tell"
    assert found.tables["hindcast"].empty
    assert "short_series" in serious(found)


def test_what_cannot_be_forecast(sizes):
    with refused("4 years, but a forecast needs at least 5"):
        forecast_sizes(sizes[sizes["year"] < 2004])
    with refused("The rest repeat"):
        forecast_sizes(sizes.assign(weight_kg=sizes["age"] * 0.3))
    with refused("from 2004 to 2005, as if the unit changed"):
        forecast_sizes(sizes.assign(weight_kg=sizes["weight_kg"] * 1000 ** (sizes["year"] > 2004)))
    with refused("over the limit of 40.*--ages"):
        forecast_sizes(sizes.replace({"age": {4: 70}}))
    with refused("look like numbers of fish"):
        forecast_sizes(sizes.assign(weight_kg=1 / sizes["weight_kg"]))
    with refused("--ahead"):
        forecast_sizes(sizes, ahead=0)
