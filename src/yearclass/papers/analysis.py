"""``reproduce``: the papers' numbers beside ours, computed afresh."""

from collections.abc import Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import asdict

import pandas as pd

from yearclass import findings
from yearclass.declare.public import public
from yearclass.engine.runner import open_runner
from yearclass.papers import answer
from yearclass.papers.comparison import KINDS, Reproduction
from yearclass.papers.declaration import ANALYSIS, PAPERS
from yearclass.papers.figures import LAYOUT, MODULES
from yearclass.report.result import Result
from yearclass.result import SERIOUS, Check
from yearclass.words import counted, listing


@public(ANALYSIS)
def reproduce(
    paper: str | None = None,
    *,
    seed: int = 0,
    workers: int | None = None,
    scheduler: str | None = None,
    executor: Executor | None = None,
    title: str | None = None,
    label: Mapping[str, str] | Sequence[str] | None = None,
) -> Result:
    """Do we get the papers' numbers?

    ``paper`` is ``bradford``, ``mertz-myers``, ``de-barros-toresen`` or ``shelton``; all four by
    default. The ``comparison`` table has every published figure beside ours, with its ``kind``.
    Only those of the kind ``independent`` are counted in the answer.
    """
    chosen = list(PAPERS) if paper is None else [paper]
    with open_runner(seed, workers, scheduler, executor) as runner:
        done: dict[str, Reproduction] = {key: MODULES[key].reproduction(runner) for key in chosen}
    rows = [
        {"paper": key, **asdict(item), "agrees": item.agrees}
        for key, one in done.items()
        for item in one.items
    ]
    columns = ["paper", "item", "published", "computed", "tolerance", "agrees", "note", "kind"]
    comparison = pd.DataFrame(rows, columns=columns)
    tables = {"disagreements": comparison[~comparison.agrees].drop(columns="agrees")}
    tables["comparison"] = comparison
    tables["kinds"] = _kinds(comparison)
    tables |= {name: table for one in done.values() for name, table in one.tables.items()}
    scores = {key: answer.score(one.items) for key, one in done.items()}
    return Result(
        analysis="reproduce",
        headline=answer.headline(scores),
        summary=answer.summary(done),
        methods="\n".join(one.methods for one in done.values()),
        settings={"papers": chosen, "seed": seed},
        tables={"findings": findings.table(answer.findings(scores)), **tables},
        checks=[
            check for key, one in done.items() for check in (_explained(key, one), *one.checks)
        ],
        draws={name: draws for one in done.values() for name, draws in one.draws.items()},
        _layout=LAYOUT,
    )


def _kinds(comparison: pd.DataFrame) -> pd.DataFrame:
    """How many figures of each kind each paper has, and how many of them agree."""
    rows = [
        (paper, kind, len(verdicts), verdicts.sum(), meaning)
        for paper, own in comparison.groupby("paper", sort=False)
        for kind, meaning in KINDS.items()
        if len(verdicts := own.agrees[own.kind == kind])
    ]
    return pd.DataFrame(rows, columns=["paper", "kind", "figures", "agree", "meaning"])


def _explained(paper: str, one: Reproduction) -> Check:
    name = f"{paper.replace('-', '_')}_explained"
    unexplained = [item.item for item in one.items if not item.agrees and not item.note]
    if not unexplained:
        return Check(name, True, f"Any disagreement with {PAPERS[paper]} is a known one.")
    return Check(
        name,
        False,
        f"{counted(len(unexplained), 'disagreement')} with {PAPERS[paper]} had no known reason: "
        f"{listing(unexplained, most=2)}. A simulated figure can miss by chance; if it misses "
        "with another --seed too, please report it.",
        SERIOUS,
    )
