"""The tab of the report: the page itself, its downloads, and how to repeat it."""

from collections.abc import Callable
from pathlib import Path

from htmltools import TagChild, TagList, tags
from shiny import Inputs, Outputs, Session, reactive, render
from starlette.requests import Request
from starlette.responses import FileResponse, PlainTextResponse, Response

from yearclass.app import page
from yearclass.app.job import Report
from yearclass.declare.catalogue import analyses

_RECIPES = {"command.txt": "Command", "study.toml": "Study file", "repeat.py": "Python"}


def server(
    input: Inputs, output: Outputs, session: Session, reports: reactive.Value[list[Report]]
) -> None:
    """Show the newest report, or an earlier one that is asked for. Runs count from 1."""
    shown = reactive.Value(0)

    def route(name: str, file_of: Callable[[Report], Path]) -> str:
        def respond(request: Request) -> Response:
            by_run = {str(run): report for run, report in enumerate(reports(), 1)}
            if report := by_run.get(request.query_params.get("run", "")):
                return FileResponse(file_of(report))
            return PlainTextResponse("There is no such run.", 404)

        return session.dynamic_route(name, respond)

    page_at, archive_at = route("report", lambda r: r.page), route("all", lambda r: r.archive)

    @reactive.effect(priority=1)
    def _newest() -> None:
        shown.set(len(reports()))

    @reactive.effect
    @reactive.event(input.show_run)
    def _earlier() -> None:
        if input.show_run() in range(1, len(reports()) + 1):
            shown.set(int(input.show_run()))

    @output(suspend_when_hidden=False)
    @render.ui
    def report_view() -> TagChild:
        if not (run := shown()):
            ask = tags.a("Ask a question", href="#questions")
            return tags.p(ask, ", and its report will appear here.")
        report = reports()[run - 1]
        stem = f"yearclass-{report.command.replace(' ', '-')}"
        downloads = tags.div(
            tags.a(
                "Download everything",
                href=f"{archive_at}&run={run}",
                download=f"{stem}.zip",
                id="download-all",
                class_="button primary",
            ),
            tags.a(
                "Download the report alone",
                href=f"{page_at}&run={run}",
                download=f"{stem}.html",
                id="download-report",
                class_="button",
            ),
            tags.span("Everything: the report, its tables and figures, your data, and how to "
                      "repeat it.", class_="help"),
            class_="downloads",
        )  # fmt: skip
        frame = tags.iframe(
            src=f"{page_at}&run={run}", title="The report", sandbox="", loading="lazy"
        )
        folded = tags.div(_recipes(report), _runs(reports(), run), class_="folded")
        return TagList(downloads, folded, frame)


def _recipes(report: Report) -> TagChild:
    blocks = [
        (tags.h3(title, " ", tags.code(name)), tags.pre(report.recipes[name].strip()))
        for name, title in _RECIPES.items()
    ]
    note = tags.p("Each gives these same numbers, in the folder that you download.", class_="help")
    return tags.details(tags.summary("Repeat it exactly"), note, blocks, id="recipes")


def _runs(reports: list[Report], shown: int) -> TagChild:
    buttons = [
        page.button(
            TagList(analyses()[report.command].question, tags.small(report.recipes["command.txt"])),
            "show_run",
            run,
            id=f"run-{run}",
            aria_current="true" if run == shown else None,
        )
        for run, report in enumerate(reports, 1)
    ]
    summary = tags.summary(f"Run {shown} of {len(reports)}", id="runs")
    return tags.details(summary, tags.div(buttons, class_="choices")) if buttons[1:] else None
