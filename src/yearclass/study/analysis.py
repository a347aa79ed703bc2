"""``run_study``: any set of analyses for one stock, in one report."""

import inspect
import os
from collections.abc import Mapping, Sequence
from concurrent.futures import Executor

import pandas as pd

from yearclass.engine import progress
from yearclass.engine.runner import Runner, open_runner
from yearclass.errors import YearclassError
from yearclass.recruitment.power import years
from yearclass.report.result import Result
from yearclass.result import Check
from yearclass.study import comparison, schema
from yearclass.study.figures import LAYOUT
from yearclass.study.file import Step, read_study
from yearclass.words import counted, listing


def run_study(
    study: str | os.PathLike[str],
    *,
    seed: int | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    executor: Executor | None = None,
) -> Result:
    """Run every analysis in a study file, which is checked whole first.

    The result's ``parts`` holds each analysis by name. One that fails does not stop the others:
    the ``analyses`` table says which were ``completed``. ``seed`` replaces the study's own.
    """
    plan, parts, errors = read_study(study), {}, {}
    with open_runner(plan.seed if seed is None else seed, workers, scheduler, executor) as runner:
        for place, step in enumerate(plan.steps, 1):
            progress.notice(f"[{place}/{len(plan.steps)}] {step.name}")
            try:
                parts[step.name] = _run(step, runner)
            except YearclassError as error:
                errors[step.name] = str(error)
            except Exception as error:  # Even a fault of ours must not cost the other analyses.
                if os.environ.get("YEARCLASS_DEBUG"):
                    raise
                errors[step.name] = f"A fault in yearclass ({error!r}). Please report it."
    compared = comparison.compare(plan.steps, parts)
    findings = [_finding(name, part) for name, part in parts.items()]
    if errors:
        findings.insert(0, f"Not completed: {listing(errors)}. The warnings say why.")
    return Result(
        analysis="study",
        summary="\n".join(filter(None, [*findings, compared.sentence])),
        methods="Each finding is the opening of one analysis, whose own section gives its checks, "
        f"methods and settings. {compared.methods}".strip(),
        settings={"title": plan.title, "seed": runner.seed},
        tables={"analyses": _analyses(plan.steps, parts, errors), **compared.tables},
        checks=[*_completed(plan.steps, errors), *compared.checks],
        inputs=[plan.reading],
        parts=parts,
        _layout=LAYOUT,
    )


def _run(step: Step, runner: Runner) -> Result:
    function = schema.function(step.kind)
    shared = {"seed": runner.seed, "executor": runner.executor, "workers": 1}
    taken = {k: v for k, v in shared.items() if k in inspect.signature(function).parameters}
    return function(**taken | dict(step.options))


def _warnings(part: Result) -> list[str]:
    return list(dict.fromkeys(c.name.replace("_", " ") for c in part.checks if not c.ok))


def _finding(name: str, part: Result) -> str:
    warned = _warnings(part)
    caution = f" ({counted(len(warned), 'warning')}: {listing(warned)}.)" if warned else ""
    paragraphs = part.summary.splitlines()
    by_paragraph = part.analysis == "reproduce" or (
        part.analysis == "power" and not part.summary.startswith(years.OPENING)
    )
    return f"{name}: {' '.join(paragraphs if by_paragraph else paragraphs[:1])}{caution}"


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
    failed = [Check("completed", False, f"{n} was not completed. {e}") for n, e in errors.items()]
    return failed or [Check("completed", True, f"Every analysis ran, {len(steps)} in all.")]
