"""De Barros & Toresen's Tables 1-3, and the stand-in for their surveys."""

import numpy as np
import pytest

import yearclass
from yearclass.papers import de_barros_toresen
from yearclass.papers import de_barros_toresen_stand_in as stand_in


@pytest.fixture(scope="module")
def result():
    return yearclass.reproduce("de-barros-toresen", workers=1)


def computed(result, ending):
    comparison = result.tables["comparison"]
    return comparison.computed[comparison["item"].str.endswith(ending)].tolist()


def test_tables_1_and_2_parameters_and_f_ratios(result):
    assert computed(result, "parameters") == [20, 12, 13, 14, 14, 11, 13]
    assert computed(result, "F ratio") == pytest.approx(
        [6.949, 0.42, 0.409, 7.155, 0.008], abs=1e-3
    )


def test_table_3_is_recovered_from_stand_ins_that_are_labelled_simulated(result):
    assert computed(result, "simulated stand-in")[:2] == pytest.approx([15.8, 0.3], rel=0.2)
    assert result.tables["comparison"].agrees.all()
    shown = set(result.tables) - {"findings", "comparison", "disagreements", "kinds"}
    assert shown == set(de_barros_toresen.CAPTIONS)
    charts = de_barros_toresen.charts(result)
    assert len(charts) == 7
    assert all("simulated" in name for name in [*shown, *(chart.name for chart in charts)])


def test_only_parameter_counts_are_counted_and_the_headline_says_so(result):
    comparison = result.tables["comparison"]
    assert comparison["item"][comparison.kind == "independent"].str.endswith("parameters").all()
    assert "6 of 6 for de Barros & Toresen (parameter counts only)" in result.headline


def test_the_stand_in_has_what_the_text_says_of_their_surveys():
    design = stand_in.design()
    assert (design.n, design.years.size, np.sum(design.weight == 0.5)) == (50, 9, 16)
    assert np.sum(design.year_class == 1993) == 2
    m0 = [stand_in.early_mortality(level) + 0.4 for level in ("high", "low")]
    assert m0 == pytest.approx([4.6, 25], rel=0.03)
