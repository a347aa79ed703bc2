"""The tab of questions: choosing one, keeping what was typed, and running it."""

import asyncio
import shutil
import tempfile
from collections import defaultdict
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from htmltools import TagChild
from shiny import Inputs, Outputs, Session, reactive, render

from yearclass.app import arguments, job, question_view
from yearclass.app.entry import Entry
from yearclass.app.files_tab import in_reader
from yearclass.app.questions import Question, filled, questions
from yearclass.app.uploads import Uploads
from yearclass.app.worker import Listener, Worker, message_of
from yearclass.declare import common
from yearclass.declare.model import Analysis


def server(
    input: Inputs,
    output: Outputs,
    session: Session,
    entries: reactive.Value[dict[str, Entry]],
    uploads: Uploads,
    worker: Worker,
) -> reactive.Value[list[job.Report]]:
    """Keep the reports, oldest first."""
    reports = reactive.Value[list[job.Report]]([])
    picked, files_chosen = reactive.Value(""), reactive.Value(0)
    edits: defaultdict[str, dict[str, list[str]]] = defaultdict(dict)
    running: set[asyncio.Task[None]] = set()

    @reactive.calc
    def offered() -> dict[str, Question]:
        return questions(list(entries().values()))

    @reactive.calc
    def chosen() -> Question:
        ranked = sorted(
            offered().values(), key=lambda q: (not q.fits, not (q.fits or q.needs_no_file))
        )
        return offered().get(picked(), ranked[0])

    @reactive.effect
    @reactive.event(input.question)
    def _pick() -> None:
        picked.set(str(input.question()))

    @reactive.effect(priority=1)
    @reactive.event(input.edited)
    def _edited() -> None:
        typed = arguments.typed_of(input.edited())
        if question := offered().get("".join(typed.pop("command", []))):
            edits[question.analysis.command] |= typed
            declared = question.analysis.all_options
            if any(o.kind.name == "file" and name in typed for name, o in declared.items()):
                files_chosen.set(files_chosen() + 1)

    @output(suspend_when_hidden=False)
    @render.ui
    def question_list() -> TagChild:
        return question_view.listed(offered(), chosen().analysis.command)

    @output(suspend_when_hidden=False)
    @render.ui
    def question_form() -> TagChild:
        files_chosen()
        analysis = chosen().analysis
        typed = filled(chosen(), edits[analysis.command], entries())
        return question_view.form(analysis, typed, list(entries().values()))

    async def tell(doing: str, share: float | None) -> None:
        await session.send_custom_message("running", {"doing": doing, "share": share})

    async def run(analysis: Analysis, values: Mapping[str, Any]) -> None:
        ended: dict[str, Any] = {"command": analysis.command}
        try:
            await tell("Starting", None)
            report = await _report(analysis, values, uploads, worker, tell)
        except asyncio.CancelledError:
            ended["doing"] = "Cancelled."
        except Exception as error:
            ended["errors"] = _placed(message_of(error), analysis, values)
        else:
            async with reactive.lock():
                with reactive.isolate():
                    reports.set([*reports(), report])
                await reactive.flush()
            ended["done"] = True
        await session.send_custom_message("ended", ended)

    @reactive.effect
    @reactive.event(input.ask)
    async def _ask() -> None:
        typed = arguments.typed_of(input.ask())
        if running or not (question := offered().get("".join(typed.get("command", [])))):
            return
        analysis = question.analysis
        values, errors = arguments.parsed(arguments.offered(analysis), typed, entries())
        if errors:
            ended: dict[str, Any] = {"command": analysis.command, "errors": errors}
            await session.send_custom_message("ended", ended)
            return
        running.add(task := asyncio.create_task(run(analysis, values)))
        task.add_done_callback(running.discard)

    def cancel() -> None:
        for task in running:
            task.cancel()

    reactive.effect(reactive.event(input.cancel)(cancel))
    session.on_ended(cancel)
    return reports


async def _report(
    analysis: Analysis, values: Mapping[str, Any], uploads: Uploads, worker: Worker, tell: Listener
) -> job.Report:
    given, chosen = arguments.with_files(analysis, values), arguments.files_in(analysis, values)
    paths = {entry.name: uploads.paths[entry.name] for _, entry in chosen}
    if len(chosen) > 1 and any(entry.reading for _, entry in chosen):
        await in_reader(
            "require_read_as_shown",
            [(paths[entry.name], entry.reading) for _, entry in chosen],
            {o.name: given[o.name] for o in common.OF_READING if o.name in given},
            {i for i, (name, _) in enumerate(chosen) if name in arguments.own_sheets(analysis)},
        )
    folder = Path(tempfile.mkdtemp(dir=uploads.folder))
    try:
        return await worker.call(job.run, analysis.command, given, paths, folder, listener=tell)
    except BaseException:
        shutil.rmtree(folder, ignore_errors=True)
        raise


def _placed(message: str, analysis: Analysis, values: Mapping[str, Any]) -> dict[str, str]:
    files = arguments.files_in(analysis, values)
    name = arguments.field_of(message, arguments.offered(analysis), files)
    if arguments.field_of(message, common.OF_READING):
        message += " How a file is read is set under Files."
    return {name: message}
