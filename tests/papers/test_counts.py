"""The answer of ``reproduce`` for several papers."""

from yearclass.papers import answer
from yearclass.papers.comparison import KINDS, Item


def test_only_independent_checks_are_counted_paper_by_paper():
    one_of_each = [Item(kind, 1, 1, 0, kind=kind) for kind in KINDS]
    scores = {
        "bradford": answer.score([*one_of_each, Item("missed", 1, 2, 0, kind="independent")]),
        "mertz-myers": answer.score(one_of_each),
        "shelton": answer.score([Item("simulated", 1, 1, 0, kind="stand-in")]),
    }
    assert answer.headline(scores) == (
        "Independent checks agree in 1 of 2 for Bradford (1992) and 1 of 1 for Mertz & Myers "
        "(1995); Shelton, Fahrig & Millar cannot be checked."
    )
    assert [one.size or one.answer for one in answer.findings(scores)] == [
        "1 of 2 independent checks agree",
        "1 of 1 independent checks agree",
        "cannot tell",
    ]
