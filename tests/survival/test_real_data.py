"""Real surveys. The reference values come from a separate, plain implementation."""

import numpy as np
import pandas as pd
import pytest


@pytest.fixture(scope="module")
def herring(data, fit):
    return fit(data / "lowestoft/nsherring/fleet.txt", survey="IBTS-Q3", ages="0-4")


@pytest.fixture(scope="module")
def capelin(data, fit):
    return fit(data / "barents-capelin/abundance.csv", ages="1-3", timing=0.5)


@pytest.mark.parametrize(
    ("stock", "n", "cohorts", "reference"),
    [
        ("herring", 113, 25, [19.5740, 15.3331, 12.4235, 7.2324]),
        ("capelin", 142, 48, [58.3787, 16.5441, 50.1851, 7.7040]),
    ],
)
def test_reference_residuals(request, stock, n, cohorts, reference):
    tables = request.getfixturevalue(stock).tables
    models = tables["models"].set_index(["mortality", "levels"])
    rss = [models.rss[m, level] for m in ("constant", "age-dependent") for level in ("one", "each")]
    np.testing.assert_allclose(rss, reference, atol=5e-5, rtol=0)
    assert set(models.n) == {n}
    assert len(tables["cohorts"]) == cohorts


def test_reference_parameters_of_herring(herring):
    each = herring.tables["parameters"].query("levels == 'each'").set_index("term").estimate
    assert each["shape"] == pytest.approx(3.597, abs=5e-4)
    assert each["mr"] == pytest.approx(0.5488, abs=5e-5)
    survival = herring.tables["survival"].set_index("level").estimate
    assert survival["2001"] == pytest.approx(0.2539, abs=5e-5)


def test_herring_of_1995_and_1996_are_flagged_and_decide_none_of_the_curves_tests(
    herring, fit, warned
):
    assert "1995, 1996" in warned(herring)["late_cohorts"]
    assert herring.tables["survival"].set_index("level").estimate[["1995", "1996"]].isna().all()
    rows = herring.tables["fitted"].rename(columns={"observed": "abundance"})
    rows = rows[["year_class", "age", "abundance"]]
    collapse = np.where(rows.year_class < 1997, np.exp(-4 * rows.age), 1)
    collapsed = fit(rows.assign(abundance=rows.abundance * collapse))
    # The cohort model does learn from their later ages, so only the curve's tables stay the same.
    for name, deciding in (("tests", "cohorts == cohorts.min()"), ("survival", "levels == 'one'")):
        ours, theirs = (r.tables[name].query(deciding) for r in (collapsed, herring))
        assert len(ours)
        pd.testing.assert_frame_equal(ours.reset_index(drop=True), theirs.reset_index(drop=True))


@pytest.mark.parametrize(
    ("file", "count"),
    [("barents-herring/may_acoustic.csv", "7 of 11"), ("barents-capelin/abundance.csv", "13 of")],
)
def test_barents_sea_cohorts_are_said_to_rise(data, cli, file, count):
    run = cli("survival", data / file, "--resamples", 39, "--json")
    assert run.status == 0
    (rising,) = (check for check in run.json["checks"] if check["name"] == "rising_cohorts")
    assert f"Cohorts rise with age: {count}" in rising["message"]
    assert "%" not in {row["unit"] for row in run.json["tables"]["findings"]}
    assert "deaths" not in run.json["summary"]


def test_fleets_get_their_own_catchability_or_are_left_out(data, fit, warned):
    result = fit(data / "lowestoft/nsherring/fleet.txt", ages="0-4", resamples=19)
    assert set(result.tables["fitted"].survey) == {"HERAS", "IBTS-Q1", "IBTS-Q3"}
    assert "'IBTS0' had no ages and cohorts in common" in warned(result)["catchability"]
    # These were first seen at age 1.1, when most of the early mortality is over.
    assert result.tables["survival"].set_index("level").estimate[["1985", "1990"]].isna().all()
