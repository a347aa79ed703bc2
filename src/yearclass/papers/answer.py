"""The headline, findings and summary of ``reproduce``, which count independent checks alone."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from yearclass.findings import CANNOT_TELL, Finding
from yearclass.papers.comparison import INDEPENDENT, Item, Reproduction
from yearclass.papers.declaration import PAPERS
from yearclass.words import listing

_LIMITS = {"de-barros-toresen": "parameter counts only", "shelton": "data not printed"}
"""What must be said beside a paper's count, lest it be read as a check of the paper's results."""


class Score(NamedTuple):
    """How many of a paper's independent checks agree."""

    agree: int
    checks: int


def score(items: Sequence[Item]) -> Score:
    """The count of the independent checks among ``items``."""
    verdicts = [item.agrees for item in items if item.kind == INDEPENDENT]
    return Score(sum(verdicts), len(verdicts))


def headline(scores: Mapping[str, Score]) -> str:
    """The counts paper by paper. There is no total, since the papers' checks weigh unequally."""
    counts = [
        f"{one.agree} of {one.checks} for {_name(paper)}"
        for paper, one in scores.items()
        if one.checks
    ]
    unchecked = listing(PAPERS[paper] for paper, one in scores.items() if not one.checks)
    if not counts:
        return f"No figure of {unchecked} can be checked independently: their data are not printed."
    rest = f"; {unchecked} cannot be checked" if unchecked else ""
    return f"Independent checks agree in {listing(counts)}{rest}."


def findings(scores: Mapping[str, Score]) -> list[Finding]:
    """A row for each paper."""
    return [
        Finding(_name(paper), estimate=one.agree, unit=f"of {one.checks} independent checks agree")
        if one.checks
        else Finding(_name(paper), CANNOT_TELL)
        for paper, one in scores.items()
    ]


def summary(done: Mapping[str, Reproduction]) -> str:
    """What is counted, and then a paragraph for each paper."""
    paragraphs = [
        "A check is independent if our code computes the figure from the paper's inputs, and a "
        "wrong model would miss it. The other figures are listed with their kind, but not counted."
    ]
    for paper, one in done.items():
        agree, checks = score(one.items)
        count = (
            f"{agree} of {checks} independent checks agree" if checks else "no check is independent"
        )
        others = [item for item in one.items if item.kind != INDEPENDENT]
        missed = sum(not item.agrees for item in others)
        paragraphs.append(
            f"{PAPERS[paper]}: {count}. Of the {len(others)} figures that are not counted, "
            f"{missed or 'none'} {'differs' if missed <= 1 else 'differ'} from ours. {one.finding}"
        )
    return "\n".join(paragraphs)


def _name(paper: str) -> str:
    return f"{PAPERS[paper]} ({_LIMITS[paper]})" if paper in _LIMITS else PAPERS[paper]
