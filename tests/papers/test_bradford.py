"""Bradford (1992)."""

import pytest

from yearclass import predictability, reproduce
from yearclass.papers import bradford


@pytest.fixture(scope="module")
def result():
    return reproduce("bradford")


@pytest.fixture(scope="module")
def comparison(result):
    return result.tables["comparison"].set_index("item")


def test_table_3_recruitment_variances_are_within_8_percent(comparison):
    rows = comparison[comparison.index.str.endswith("V(Nr)")].dropna(subset="computed")
    assert len(rows) == 15
    assert ((rows.computed / rows.published - 1).abs() < 0.08).all()


def test_known_disagreements_show_with_their_reasons(comparison):
    for item, reason in {
        "Figure 1: intercept": "appendix",
        "Table 3, plaice DI: V(Mj)": "rounded",
        "Table 3, cod DD-COV: V(Mj)": "give 0.31",  # 0.45 - 0.3^2 (2.04 - 0.45)
        "Larvae against other stages, slope: P": "all four stages",
        "Table 3, plaice DD-COV: V(Nr)": "Infeasible",
    }.items():
        assert not comparison.agrees[item]
        assert reason in comparison.note[item]
    assert (comparison.note[~comparison.agrees] != "").all()


def test_quoted_figures_and_sensitivity_analyses_agree(comparison):
    start = ("Mean R^2 of eggs", "Cases where young", "Slope at", "Intercept at", "Figure 6")
    rows = comparison[comparison.index.str.startswith(start)]
    assert len(rows) == 11
    assert rows.agrees.all()


def test_medians_of_short_series_are_not_offered_as_the_explanation(result, comparison):
    cases = result.tables["bradford_cases"]
    eggs = comparison.loc["Mean R^2 of eggs"]
    median = cases.median_sample_r2[cases.predictor == "eggs"].mean()
    assert abs(median - eggs.published) > 4 * eggs.tolerance
    notes = comparison.note[comparison.note.str.contains("median", case=False)]
    assert len(notes) == 3
    assert notes.str.match("Not explained.*eggs at 0.09, and his is 0.05").all()


def test_the_reading_of_plaice_is_an_inference_that_changes_no_verdict(result, comparison):
    plaice = result.tables["bradford_plaice"].set_index("item")
    assert set(plaice.kind) == {"inference"}
    reference = {  # From a separate implementation.
        "Egg stage (days)": 33,
        "Juvenile mortality a day": 0.0085,
        "DI: V(Mj)": 0.217,
        "DI: V(Nr)": 1.660,
        "DD: V(Mj)": 0.087,
        "DD-COV: V(Nr)": 1.011,
        "DD-COV: R^2 of young larvae": 0.570,
    }
    assert plaice.inferred_inputs[list(reference)].to_dict() == pytest.approx(reference, rel=0.005)
    assert "imply 2.16" in plaice.note["DI-COV: V(Nr)"]
    assert "inference" not in set(comparison.kind)
    assert not comparison.agrees["Table 3, plaice DI: V(Nr)"]
    used = predictability(species="plaice", resamples=100).tables["mortality"]
    assert (used.days.iloc[0], used.mortality.iloc[-1]) == (38, 0.008)


def test_every_table_has_a_caption(result):
    assert set(bradford.CAPTIONS) == set(result.tables) - {
        "findings",
        "comparison",
        "disagreements",
        "kinds",
    }


def test_figures_1_to_6_have_labelled_axes(result):
    figures = result.plot()
    assert list(figures) == [f"bradford_figure_{i}" for i in range(1, 7)]
    assert all(f.axes[0].get_xlabel() and f.axes[0].get_ylabel() for f in figures.values())
