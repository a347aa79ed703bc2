"""Bradford (1992)."""

import pytest

from yearclass import reproduce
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


def test_every_table_has_a_caption(result):
    assert set(bradford.CAPTIONS) == set(result.tables) - {
        "findings",
        "comparison",
        "disagreements",
    }


def test_figures_1_to_6_have_labelled_axes(result):
    figures = result.plot()
    assert list(figures) == [f"bradford_figure_{i}" for i in range(1, 7)]
    assert all(f.axes[0].get_xlabel() and f.axes[0].get_ylabel() for f in figures.values())
