"""``reproduce``: the papers' numbers beside ours, computed afresh."""

from collections.abc import Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import asdict

import pandas as pd

from yearclass import findings
from yearclass.declare.public import public
from yearclass.engine.runner import open_runner
from yearclass.findings import Finding
from yearclass.papers.comparison import Reproduction
from yearclass.papers.declaration import ANALYSIS, PAPERS
from yearclass.papers.figures import LAYOUT, MODULES
from yearclass.report.result import Result
from yearclass.result import SERIOUS, Check
from yearclass.words import counted, listing

_ON_STAND_INS = {"de-barros-toresen", "shelton"}
"""The papers that printed their data only as figures."""
_NAMES = PAPERS | {key: f"{PAPERS[key]} (simulated data)" for key in _ON_STAND_INS}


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
    default. The ``comparison`` table has every published figure beside ours.
    """
    chosen = list(PAPERS) if paper is None else [paper]
    with open_runner(seed, workers, scheduler, executor) as runner:
        done: dict[str, Reproduction] = {key: MODULES[key].reproduction(runner) for key in chosen}
    rows = [
        {"paper": key, **asdict(item), "agrees": item.agrees}
        for key, one in done.items()
        for item in one.items
    ]
    columns = ["paper", "item", "published", "computed", "tolerance", "agrees", "note"]
    comparison = pd.DataFrame(rows, columns=columns)
    tables = {"disagreements": comparison[~comparison.agrees].drop(columns="agrees")}
    tables["comparison"] = comparison
    tables |= {name: table for one in done.values() for name, table in one.tables.items()}
    headline, counts = _headline(comparison)
    return Result(
        analysis="reproduce",
        headline=headline,
        summary="\n".join(_answer(key, one) for key, one in done.items()),
        methods="\n".join(one.methods for one in done.values()),
        settings={"papers": chosen, "seed": seed},
        tables={"findings": findings.table(counts), **tables},
        checks=[_explained(key, one) for key, one in done.items()],
        draws={name: draws for one in done.values() for name, draws in one.draws.items()},
        _layout=LAYOUT,
    )


def _headline(comparison: pd.DataFrame) -> tuple[str, list[Finding]]:
    """How many figures agree, and whether the others are understood."""
    papers = dict(list(comparison.groupby("paper", sort=False)))
    counts = [_agreeing(_NAMES[key], rows) for key, rows in papers.items()]
    source = PAPERS[comparison.paper[0]]
    if len(papers) > 1:
        source = "these papers"
        counts.append(_agreeing("all papers", comparison))
    text = f"Of {len(comparison)} figures published in {source}, {counts[-1].value} agree with ours"
    if papers.keys() & _ON_STAND_INS:
        text += ", partly on simulated stand-ins for their data"
    notes = comparison.note[~comparison.agrees]
    if (notes == "").any():
        text += ", and some of the others have no known reason"
    elif len(notes):
        text += ", and each of the others has a likely reason"
    return f"{text}.", counts


def _agreeing(name: str, rows: pd.DataFrame) -> Finding:
    return Finding(f"{name}, of {len(rows)}", estimate=rows.agrees.sum(), unit="agree")


def _answer(paper: str, one: Reproduction) -> str:
    agreeing = sum(item.agrees for item in one.items)
    text = f"{PAPERS[paper]}: {agreeing} of {len(one.items)} published figures agree with ours"
    if agreeing < len(one.items):
        text += f"; the table of disagreements has the other {len(one.items) - agreeing}"
    return f"{text}. {one.finding}".strip()


def _explained(paper: str, one: Reproduction) -> Check:
    name = f"{paper.replace('-', '_')}_explained"
    unexplained = [item.item for item in one.items if not item.agrees and not item.note]
    if not unexplained:
        return Check(name, True, f"No disagreement with {PAPERS[paper]} lacks a stated reason.")
    return Check(
        name,
        False,
        f"{counted(len(unexplained), 'disagreement')} with {PAPERS[paper]} had no known reason: "
        f"{listing(unexplained, most=2)}. A simulated figure can miss by chance; if it misses "
        "with another --seed too, please report it.",
        SERIOUS,
    )
