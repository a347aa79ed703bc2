"""``predictability``, as users call it."""

import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

from support import refused
from yearclass import fit_variability, predictability

COD = pd.DataFrame(
    {
        "stage": ["egg", "early larvae", "late larvae", "juveniles"],
        "mortality": [0.061, 0.160, 0.063, 0.010],
        "days": [18, 10, 46, 291],
    }
)
TOTAL = (COD.mortality * COD.days).to_numpy()


def failed(result):
    return {check.name for check in result.checks if not check.ok}


# From a separate, plain implementation of Bradford's model.
@pytest.mark.parametrize(
    ("linked", "strength", "juvenile", "recruitment", "r2"),
    [
        (False, 0.0, 0.440, 1.531, [0.049, 0.111, 0.276, 0.712]),
        (True, 0.0, 0.440, 2.082, [0.036, 0.163, 0.522, 0.789]),
        (False, 0.3, 0.342, 0.876, [0.042, 0.095, 0.236, 0.610]),
        (True, 0.3, 0.292, 1.097, [0.034, 0.152, 0.485, 0.733]),
    ],
)
def test_bradford_reference_values(linked, strength, juvenile, recruitment, r2):
    tables = predictability(
        species="cod", variance="bradford", linked=linked, density_dependence=strength
    ).tables
    one = tables["recruitment"].iloc[0]
    assert one.density_independent_variance == pytest.approx(juvenile, abs=0.001)
    assert one.variance_log_recruitment == pytest.approx(recruitment, abs=0.001)
    np.testing.assert_allclose(tables["stages"].r_abundance[:4] ** 2, r2, atol=0.001)


def test_bradford_figures_5_and_6():
    young = predictability(species="cod", variance="bradford", linked=True).tables["stages"].iloc[2]
    assert [young.r2_low, young.r2_high] == pytest.approx([0.05, 0.87], abs=0.005)
    lengths = predictability(species="cod", variance="bradford").tables["length_sensitivity"]
    r2 = lengths.set_index(lengths.days.round()).r2
    assert r2[15] - r2[10] == pytest.approx(0.21, abs=0.005)


def test_mertz_myers_table_1_from_the_command_line(cli):
    outcome = cli("predictability", "--species", "Cod", "--json")
    stages = pd.DataFrame(outcome.json["tables"]["stages"])
    assert (outcome.status, outcome.err) == (0, "")
    assert stages.stage[0] == "eggs spawned"
    np.testing.assert_allclose(stages.r_abundance, [0, 0.24, 0.43, 0.77, 1], atol=0.005)
    np.testing.assert_allclose(stages.r_mortality[1:], [-0.24, -0.35, -0.64, -0.64], atol=0.005)
    assert [row["stage"] for row in outcome.json["tables"]["thresholds"]] == ["late larvae", None]
    assert "set by day 74, the end of 'late larvae'" in outcome.json["headline"]
    assert "by the end of 'late larvae' (day 74). No stage before" in outcome.json["summary"]


def test_a_life_table_equals_the_species_it_copies():
    options = {"variance": "bradford", "linked": True, "egg_variance": 0.075}
    own, built_in = predictability(COD, **options), predictability(species="cod", **options)
    pd.testing.assert_frame_equal(own.tables["stages"], built_in.tables["stages"])
    assert "links" in failed(own) - failed(built_in)


def test_links_from_a_column_or_an_option():
    column = predictability(COD.assign(link=[None, 0.4, 0.4, -0.2]), linked=True)
    option = predictability(COD, link="0.4,0.4,-0.2")
    assert column.settings["link"] == option.settings["link"] == [0.4, 0.4, -0.2]
    assert "links" in failed(predictability(COD.assign(link=[None, 0.4, 0.4, -0.2])))


@pytest.mark.parametrize("count", [1, 2, 30])
def test_equal_stages_share_the_variance_equally(count):
    result = predictability(pd.DataFrame({"mortality": [0.05] * count, "days": 4}))
    np.testing.assert_allclose(result.tables["stages"].r2, np.arange(count + 1) / count)
    assert len(result.plot()) >= 4


@pytest.mark.parametrize("name", ["variance", "sd", "cv"])
def test_own_variances_in_any_form(name):
    cv = np.array([0.1, 0.5, 0.2, np.nan])
    given = {"cv": cv, "sd": cv * COD.mortality, "variance": (cv * COD.mortality) ** 2}[name]
    result = predictability(COD.assign(**{name: given}))
    np.testing.assert_allclose(
        result.tables["stages"].sd_mortality[1:], [0.1, 0.5, 0.2, 0.2] * TOTAL
    )
    assert "own_variances" in failed(result)


def test_mertz_myers_equations_25_and_3():
    ruled = predictability(COD, measurement_error=0.3).tables["mortality"]
    m = COD.mortality
    np.testing.assert_allclose(ruled.variance, (0.15 * m**0.2 - 0.42 * 0.09) * m**2)
    own = predictability(COD.assign(variance=0.01), measurement_error=0.3).tables["mortality"]
    np.testing.assert_allclose(own.variance, 0.01 - 2 * 0.09 / COD.days**2)


def test_survey_error_and_a_proxy():
    tables = predictability(COD, survey_cv=0.5, proxy={"Late_larvae": -0.7}).tables
    variances = (0.2 * TOTAL) ** 2
    true = variances.cumsum()
    np.testing.assert_allclose(tables["stages"].r2[1:], true**2 / (true + np.log(1.25)) / true[-1])
    assert tables["proxies"].r[0] == pytest.approx(0.7 * np.sqrt(variances[2] / true[-1]))


def test_a_fit_feeds_in_with_its_uncertainty():
    fit = fit_variability()
    points, fed = fit.tables["points"], predictability(species="cod", variability=fit)
    with refused("a result of predictability"):
        predictability(species="cod", variability=fed)
    pd.testing.assert_frame_equal(
        fed.tables["uncertainty"],
        predictability(species="cod", variance="fitted").tables["uncertainty"],
    )
    line, stock = (rows.iloc[3] for _, rows in fed.tables["uncertainty"].groupby("source"))
    assert stock.low < line.low < line.r2 < line.high < stock.high
    # Four times the rows, with the same scatter, halve the interval.
    more = predictability(species="cod", variability=pd.concat([points] * 4))
    tighter = more.tables["uncertainty"].iloc[3]
    assert (tighter.high - tighter.low) / (line.high - line.low) == pytest.approx(0.5, abs=0.05)


def test_bradford_line_sensitivity_by_hand():
    fit = fit_variability().tables
    found = predictability(species="cod", variance="bradford").tables["line_sensitivity"]
    lift, turn = fit["parameters"].high - fit["parameters"].estimate
    x, points = np.log(COD.mortality), fit["points"]
    centre = np.average(np.log(points.mortality), weights=np.sqrt(points.years))
    for name, shift in {"intercept_low": -lift, "slope_high": turn * (x - centre)}.items():
        variances = np.cumsum([0.075, *(COD.days**2 * np.exp(-1.893 + 2.231 * x + shift))])
        np.testing.assert_allclose(found[name], variances / variances[-1])


def test_the_unit_of_time_changes_nothing_under_a_constant_cv():
    halves = COD.assign(mortality=COD.mortality / 2, days=COD.days * 2)
    first, second = (predictability(rows, density_dependence=0.3) for rows in (COD, halves))
    np.testing.assert_allclose(first.tables["stages"].r2, second.tables["stages"].r2)


def test_an_interval_from_too_many_infeasible_draws_is_withheld():
    result = predictability(species="plaice", variance="fitted", density_dependence=0.33)
    assert result.tables["uncertainty"].low.isna().all()
    assert {"line_draws", "density_dependence"} <= failed(result)
    assert "nan" not in result.summary


def test_annual_rates_given_as_daily_are_flagged():
    result = predictability(COD.assign(mortality=COD.mortality * 365))
    assert {"recruitment_variability", "mortality_range"} <= failed(result)


def test_workers_change_nothing():
    one, two = (predictability(species="herring", variance="fitted", workers=n) for n in (1, 2))
    assert one.to_json() == two.to_json()


def test_the_report_is_written(cli, tmp_path):
    options = ["--variance", "fitted", "--survey-cv", 0.3, "--proxy", "egg=0.5", "--link", 0.3]
    assert cli("predictability", "--species", "anchovy", *options, "--out", tmp_path).status == 0
    assert len(list(tmp_path.rglob("*.svg"))) == 5


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--species plaice --variance bradford --linked --density-dependence 0.3", "is 0.296"),
        ("--species cod --measurement-error 0.5", "negative. The largest feasible value is 0.377"),
        ("--species cod --measurement-error 0.1 --variance mertz-myers", "already allows"),
        ("--species cod --variance bradford --mortality-cv 0.3", "belongs to"),
        ("--species codd", "Did you mean 'cod'"),
        ("--species cod --years 3", "--years is 3"),
        ("--species cod --link 0.1,0.2", "3 neighbouring pairs"),
        ("--species cod --proxy larvae=0.5", "not a stage"),
        ("--species cod --proxy egg=1.5", "at most 1"),
        ("--species cod --early-stage juveniles", "last stage"),
        ("--species cod --survey-cv -1", "--survey-cv"),
        ("", "no life table"),
    ],
)
def test_bad_options(cli, options, message):
    outcome = cli("predictability", *options.split())
    assert (outcome.status, outcome.out) == (2, "")
    assert message in outcome.err


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"mortality": [0.1, -1, 0.1, 0.1]}, "mortality is negative"),
        ({"mortality": [0.1, None, 0.1, 0.1]}, "mortality is missing"),
        ({"mortality": 0.0}, "does not vary"),
        ({"days": [1, 0, 1, 1]}, "days is 0"),
        ({"stage": ["a", "b", "A", "c"]}, "repeats the stage"),
        ({"link": [0.2, 0.2, 0.2, None]}, "every row but the first"),
    ],
)
def test_bad_life_tables(change, message):
    with refused(message):
        predictability(COD.assign(**change))


def test_no_compiler_or_plotting_is_loaded():
    code = (
        "import sys, yearclass as y; y.predictability(species='cod'); y.fit_variability();"
        "y.compare_stages; print(*{'numba', 'matplotlib', 'scipy.stats'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == ""
