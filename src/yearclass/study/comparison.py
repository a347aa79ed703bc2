"""Observed stage correlations beside those that a life table expects."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import pandas as pd

from yearclass.io.names import matching
from yearclass.report.result import Result
from yearclass.result import Check
from yearclass.study.file import Step
from yearclass.words import listing, suggestion


@dataclass(frozen=True)
class Comparison:
    """What the comparison adds to a study; nothing, unless it has both analyses."""

    sentence: str = ""
    methods: str = ""
    tables: Mapping[str, pd.DataFrame] = field(default_factory=dict)
    checks: Sequence[Check] = ()


def compare(steps: Sequence[Step], parts: Mapping[str, Result]) -> Comparison:
    """Every ``stages`` analysis against the study's first life table."""
    theory = next((step.name for step in steps if step.kind == "predictability"), None)
    observed = [step for step in steps if step.kind == "stages" and step.name in parts]
    if theory is None or theory not in parts or not observed:
        unused = any(step.life_stage for step in observed)
        remedy = "life_stage needs a completed [predictability] section to compare with. Add one."
        return Comparison(checks=[Check("life_stage", False, remedy)] if unused else [])
    expected = parts[theory].tables["stages"].set_index("stage").r_abundance
    rows, checks = [], []
    for step in observed:
        found = parts[step.name].tables["correlations"].set_index("index")
        stages = {
            _meant(index, found.index): _meant(stage, expected.index)
            for index, stage in step.life_stage.items()
        }
        checks += _unknown(stages, found.index) + _unknown(list(stages.values()), expected.index)
        for index, row in found.iterrows():
            stage = stages.get(index, index)
            stage, r = (stage, expected[stage]) if stage in expected else (None, math.nan)
            fitting = listing(expected.index[expected.between(row.low, row.high)])
            agrees = None if stage is None else bool(row.low <= r <= row.high)
            rows.append((step.name, index, row.r, row.low, row.high, stage, r, agrees, fitting))
    columns = [
        "name",
        "index",
        "r",
        "low",
        "high",
        "stage",
        "r_expected",
        "agrees",
        "stages_within",
    ]
    table, read = pd.DataFrame(rows, columns=columns), parts[theory].inputs
    source = parts[theory].settings["species"] or read[0].name
    return Comparison(
        f"Surveys against the life table ({source}): {' '.join(map(_sentence, table.iloc))}",
        "An index agrees with the life table if the correlation expected at the end of its stage "
        "lies within its 95% interval. The expectation has only the survey error that its own "
        "section states.",
        {"stage_comparison": table, "expected": expected.reset_index()},
        checks,
    )


def _meant(name: str, known: pd.Index) -> str:
    found = matching(name, list(known))
    return found[0] if len(found) == 1 else name


def _unknown(names: Sequence[str] | Mapping[str, str], known: pd.Index) -> list[Check]:
    return [
        Check("life_stage", False, f"life_stage has an unknown {name!r}. {suggestion(name, known)}")
        for name in names
        if name not in known
    ]


def _sentence(row: pd.Series) -> str:
    seen = f"{row['index']} has r = {row.r:.2f} ({row.low:.2f} to {row.high:.2f})"
    if math.isnan(row.r_expected):
        return f"{seen}, which fits {row.stages_within or 'no stage'}."
    side = "in line with" if row.agrees else "above" if row.r > row.r_expected else "below"
    return f"{seen}, {side} the {row.r_expected:.2f} expected for {row.stage}."
