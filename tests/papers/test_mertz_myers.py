"""Mertz & Myers (1995)."""

from yearclass import reproduce
from yearclass.papers import mertz_myers


def test_tables_1_to_3_agree_and_the_rest_is_explained():
    result = reproduce("mertz-myers")
    comparison = result.tables["comparison"]
    tabled = comparison[comparison["item"].str.startswith("Table")]
    assert len(tabled) == 64 + 8 + 12
    assert (tabled.computed - tabled.published).abs().max() < 0.015
    assert result.tables["disagreements"]["item"].tolist() == [
        "Raw R^2 for a log R^2 of 0.8, sd 1",
        "No stage before the juveniles reaches R^2 of 0.8 (1 if true)",
    ]
    assert tabled.tolerance.max() <= 0.015
    # Of 84 cells, 16 are 0.2 M t, 10 repeat the egg's mortality and 6 are recruits on recruits.
    assert tabled.kind.value_counts().to_dict() == {
        "independent": 52,
        "restated": 26,
        "identity": 6,
    }
    assert result.headline == "Independent checks agree in 63 of 64 for Mertz & Myers (1995)."
    assert all(check.ok for check in result.checks)
    assert set(mertz_myers.CAPTIONS) == set(result.tables) - {
        "findings",
        "comparison",
        "disagreements",
        "kinds",
    }
    assert list(result.plot()) == ["mertz_myers_table_3"]
