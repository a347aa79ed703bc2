"""``fit_variability``, against reference values and statsmodels."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.formula.api as smf

from support import refused
from yearclass import fit_variability


@pytest.fixture(scope="module")
def appendix():
    return fit_variability()


def wls(formula, rows):
    rows = rows.assign(x=np.log(rows.mortality), y=np.log(rows.variance))
    return smf.wls(formula, rows, weights=np.sqrt(rows.years)).fit()


def test_bradford_appendix_reference_values(appendix):
    fit = appendix.tables["fits"].iloc[0]
    assert fit.n == 97
    assert [fit.intercept, fit.slope, fit.r2] == pytest.approx([-1.850, 2.234, 0.891], abs=0.001)


def test_intervals_and_tests_agree_with_statsmodels(appendix):
    points, parameters = appendix.tables["points"], appendix.tables["parameters"]
    np.testing.assert_allclose(parameters[["low", "high"]], wls("y ~ x", points).conf_int())
    p = appendix.tables["tests"].set_index(["data", "comparison", "term"]).p.to_dict()
    larvae = wls("y ~ x * larva", points.assign(larva=points.stage == "larva")).pvalues
    assert p["all rows", "larvae against the rest", "slope"] == pytest.approx(larvae.iloc[3])
    assert p["all rows", "larvae against the rest", "intercept"] == pytest.approx(larvae.iloc[1])
    stages = wls("y ~ x * stage", points).compare_f_test(wls("y ~ x", points))[1]
    assert p["all rows", "all stages", "line"] == pytest.approx(stages)
    years = wls("y ~ x + years", points).pvalues["years"]
    assert p["all rows", "number of years", "slope"] == pytest.approx(years)


def test_bradford_found_stages_to_differ_in_all_rows_but_not_in_means(appendix):
    assert "the slope differs (p = 0.0067); in species-stage means it does not" in appendix.summary
    assert "does not clearly differ (p = 0.16)" in appendix.summary


def test_species_stage_means(appendix):
    groups = appendix.tables["points"].groupby(["species", "stage"])
    means = groups.agg({"mortality": "mean", "variance": "mean", "years": "sum"})
    fit = appendix.tables["fits"].iloc[1]
    np.testing.assert_allclose([fit.intercept, fit.slope], wls("y ~ x", means).params)


def test_zeros_and_gaps_are_counted_and_a_known_line_recovered():
    mortality = np.geomspace(0.001, 0.3, 10)
    rows = pd.DataFrame({"M": mortality, "sd": 0.2 * mortality})
    rows.loc[0, "sd"], rows.loc[1:2, "M"] = 0, None
    result = fit_variability(rows)
    np.testing.assert_allclose(result.tables["parameters"].estimate, [np.log(0.04), 2])
    checks = {check.name: check for check in result.checks}
    assert "2 rows with a gap and 1 with a zero" in checks["rows_used"].message
    assert not checks["weights"].ok
    assert len(result.plot()) == 2


def test_habitats_that_differ_are_found(appendix):
    points = appendix.tables["points"].assign(habitat=np.resize(["sea", "lake"], 97))
    points.loc[points.habitat == "lake", "variance"] *= 20
    assert "habitats_alike" in {
        check.name for check in fit_variability(points).checks if not check.ok
    }


def test_one_stage_of_the_appendix_from_the_command_line(cli, tmp_path, appendix):
    outcome = cli("variability", "--where", "stage=egg", "--json", "--out", tmp_path)
    eggs = appendix.tables["fits"].query("stage == 'egg'").iloc[0]
    assert outcome.json["tables"]["parameters"][1]["estimate"] == pytest.approx(eggs.slope)
    assert (tmp_path / "report.html").exists()


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"mortality": [0.1, -0.2, 0.3, 0.4]}, "-0.2"),
        ({"mortality": 0.1}, "constant"),
        ({"variance": [0, 1, 2, 3]}, "at least 4"),
        ({"years": [1, 2, 3, 4]}, "at least 2 years"),
    ],
)
def test_bad_input(change, message):
    rows = pd.DataFrame({"mortality": [0.1, 0.2, 0.3, 0.4], "variance": [1e-3, 2e-3, 9e-3, 8e-3]})
    with refused(message):
        fit_variability(rows.assign(**change))
