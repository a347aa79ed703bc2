"""``run_study``: any set of analyses for one stock, in one report."""

import os
from collections.abc import Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import replace

import pandas as pd

from yearclass import findings, options
from yearclass.declare.public import public
from yearclass.engine import progress
from yearclass.engine.runner import Runner, open_runner
from yearclass.errors import YearclassError
from yearclass.report.result import Result
from yearclass.result import SERIOUS, Check
from yearclass.study import comparison, schema
from yearclass.study.declaration import ANALYSIS
from yearclass.study.figures import LAYOUT
from yearclass.study.file import Step, read_study
from yearclass.words import listing, relabel


@public(ANALYSIS)
def run_study(
    study: str | os.PathLike[str],
    *,
    seed: int | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    executor: Executor | None = None,
    title: str | None = None,
    label: Mapping[str, str] | Sequence[str] | None = None,
) -> Result:
    """Run every analysis in a study file, which is checked whole first.

    The result's ``parts`` holds each analysis by name. One that fails does not stop the others:
    the ``analyses`` table says which were ``completed``. ``seed`` replaces the study's own.
    """
    plan, parts, errors = read_study(study), {}, {}
    labels = {**plan.label, **options.named_values("--label", label)}
    with open_runner(plan.seed if seed is None else seed, workers, scheduler, executor) as runner:
        for place, step in enumerate(plan.steps, 1):
            progress.notice(f"[{place}/{len(plan.steps)}] {step.name}")
            try:
                parts[step.name] = _run(step, runner, labels)
            except YearclassError as error:
                errors[step.name] = str(error)
            except Exception as error:  # Even a fault of ours must not cost the other analyses.
                if os.environ.get("YEARCLASS_DEBUG"):
                    raise
                errors[step.name] = f"A fault in yearclass ({error!r}). Please report it."
    compared = comparison.compare(plan.steps, parts)
    return Result(
        analysis="study",
        headline=_headline(parts, errors),
        summary="\n".join([*map(_line, parts.keys(), parts.values()), compared.sentence]).strip(),
        methods="Each line is the headline of one analysis, whose own section gives its checks, "
        f"methods and settings. {compared.methods}".strip(),
        settings={
            "title": title or plan.title,
            **({"label": labels} if labels else {}),
            "seed": runner.seed,
        },
        tables={
            "findings": _findings(parts),
            "analyses": _analyses(plan.steps, parts, errors),
            **compared.tables,
        },
        checks=[*_completed(plan.steps, errors), *compared.checks],
        inputs=[plan.reading],
        parts=parts,
        _layout=LAYOUT,
    )


def _run(step: Step, runner: Runner, labels: Mapping[str, str]) -> Result:
    analysis, arguments = schema.SECTIONS[step.kind], dict(step.options)
    if "seed" in analysis.all_options:
        arguments = {"seed": runner.seed, "workers": 1} | arguments
    if "scheduler" in analysis.all_options:
        arguments["executor"] = runner.executor
    arguments["label"] = {**labels, **options.named_values("label", arguments.get("label"))}
    return analysis.load()(**arguments)


def _line(name: str, part: Result) -> str:
    warned = (relabel(check.message, part._labels) for check in part._failed(SERIOUS))
    return " ".join([f"{name}:", part.headline, *warned])


def _headline(parts: Mapping[str, Result], errors: Mapping[str, str]) -> str:
    if errors:
        return f"Not completed: {listing(errors)}. The warnings say why."
    doubted = [name for name, part in parts.items() if part._failed(SERIOUS)]
    if doubted:
        return f"Every analysis ran. Read the serious warnings of {listing(doubted, most=5)}."
    return "Every analysis ran, and none has a serious warning."


def _findings(parts: Mapping[str, Result]) -> pd.DataFrame:
    """The first finding of each analysis."""
    return findings.table(
        replace(first, question=f"{name}: {first.question}")
        for name, part in parts.items()
        for first in findings.of(part)[:1]
    )


def _warnings(part: Result) -> list[str]:
    return list(dict.fromkeys(c.name.replace("_", " ") for c in part.checks if not c.ok))


def _analyses(
    steps: Sequence[Step], parts: Mapping[str, Result], errors: Mapping[str, str]
) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "name": step.name,
            "analysis": step.kind.replace(".", " "),
            "completed": step.name in parts,
            "warnings": len(_warnings(parts[step.name])) if step.name in parts else 0,
            "error": errors.get(step.name, ""),
        }
        for step in steps
    )


def _completed(steps: Sequence[Step], errors: Mapping[str, str]) -> list[Check]:
    failed = [
        Check("completed", False, f"{n} was not completed. {e}", SERIOUS) for n, e in errors.items()
    ]
    return failed or [Check("completed", True, f"Every analysis ran, {len(steps)} in all.")]
