"""From questions to a result."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from yearclass import findings
from yearclass.power import headline, summary
from yearclass.power.answers import answer
from yearclass.power.trials import Trials
from yearclass.report.layout import Layout
from yearclass.report.result import Result
from yearclass.result import Check, Reading


@dataclass(frozen=True)
class Context:
    """What one kind of power analysis adds to the shared answers."""

    of: str
    layout: Layout
    methods: str
    settings: Mapping[str, Any]
    opening: str = ""
    closing: str = ""
    tables: Mapping[str, pd.DataFrame] = field(default_factory=dict)
    checks: Sequence[Check] = ()
    inputs: Sequence[Reading] = ()


def power_result(questions: Sequence[Trials], context: Context) -> Result:
    """Answer each question. Every table starts with an ``effect`` column that names it."""
    found = [answer(trials) for trials in questions]
    goal, runner = questions[0].goal, questions[0].runner
    tables = {
        name: pd.concat(
            {one.question.name: one.tables[name] for one in found if name in one.tables}
        )
        .droplevel(1)
        .reset_index(names="effect")
        for name in ("answers", "power", "levers", "costs", "alphas")
        if any(name in one.tables for one in found)
    }
    levers = {lever.name: list(lever.values) for lever in found[0].question.levers}
    paragraphs = [
        context.opening,
        *summary.paragraphs(found, goal),
        context.closing,
    ]
    sentence, rows = headline.answer(found, goal)
    return Result(
        analysis="power",
        headline=sentence,
        summary="\n".join(filter(None, paragraphs)),
        methods=f"{context.methods} {summary.methods(goal, runner.seed)}",
        settings={"of": context.of, **context.settings, **levers, **goal.settings()}
        | {"seed": runner.seed},
        tables={"findings": findings.table(rows)} | tables | dict(context.tables),
        checks=[*context.checks, summary.failures(found)],
        inputs=context.inputs,
        draws={f"{one.question.name}: {k}": v for one in found for k, v in one.draws.items()},
        _layout=context.layout,
    )
