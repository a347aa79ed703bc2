"""The page's frame, and the pieces that its tabs share."""

import base64
import json
from collections.abc import Sequence
from typing import Any

from htmltools import HTMLDependency, Tag, TagChild, TagList, tags
from shiny import ui

from yearclass import limits
from yearclass.app.entry import Rows

_TABS = {
    "files": "Files",
    "questions": "Questions",
    "report": "Report",
    "explorer": "Design explorer",
}


def shell(welcome: Tag, sliders: Tag) -> TagList:
    """All that is there before a file is."""
    links = [tags.a(text, href=f"#{name}") for name, text in _TABS.items()]
    lost = (
        "This page has lost touch with yearclass. Start yearclass app again if it has stopped, "
        "and reload."
    )
    return TagList(
        # Shiny's spinners need an inline script, which the guard forbids. This stands in for them.
        HTMLDependency("shiny-busy-indicators", "9999"),
        ui.head_content(
            tags.title("yearclass"),
            tags.meta(name="viewport", content="width=device-width, initial-scale=1"),
            tags.link(rel="icon", href="data:,"),
            tags.link(rel="stylesheet", href="static/app.css"),
            tags.script(src="static/app.js", defer=True),
        ),
        tags.header(tags.b("yearclass"), tags.nav(links, aria_label="Steps")),
        tags.p(lost, id="lost", class_="error", role="alert", hidden=True),
        tags.main(_files(welcome), _questions(), _report(), _explorer(sliders)),
    )


def _tab(name: str, title: str, *children: TagChild) -> Tag:
    heading = tags.h1(title, tabindex="-1")
    return tags.section(heading, *children, id=f"tab-{name}", hidden=name != "files")


def _files(welcome: Tag) -> Tag:
    drop = tags.div(
        tags.p(tags.b("Drop files here")),
        tags.p(
            "CSV, Excel, or Lowestoft and RCT3 files. They stay on this computer.", class_="help"
        ),
        tags.input(
            type="file", id="chooser", multiple=True, hidden=True, data_most=limits.UPLOAD_BYTES
        ),
        tags.button("Choose files", type="button", id="choose"),
        button("Open the demo stock", "demo", id="open-demo"),
        tags.p(id="reading", class_="help", role="status"),
        tags.p(id="upload-error", class_="error", role="alert"),
        class_="drop",
    )
    side = tags.div(drop, ui.output_ui("file_list"))
    view = ui.output_ui("file_view")
    view.append(welcome)
    return _tab("files", "Your files", tags.div(side, view, class_="split"))


def _questions() -> Tag:
    bar = tags.div(
        tags.p(id="ask--error", class_="error", role="alert", tabindex="-1"),
        tags.button("Run", type="submit", form="ask", id="run", class_="primary"),
        button("Cancel", "cancel", id="cancel", hidden=True),
        tags.progress(id="progress", aria_label="Progress", hidden=True),
        tags.span(id="doing", class_="help", role="status"),
        class_="actions",
    )
    asking = tags.div(ui.output_ui("question_form"), bar)
    return _tab(
        "questions",
        "Ask a question",
        tags.div(ui.output_ui("question_list"), asking, class_="split"),
    )


def _report() -> Tag:
    return _tab("report", "Report", ui.output_ui("report_view"))


def _explorer(sliders: Tag) -> Tag:
    answer = tags.div(
        tags.p(id="explorer-state", class_="help", role="status"), ui.output_ui("explorer_curve")
    )
    return _tab(
        "explorer",
        "What could a design detect?",
        tags.div(sliders, answer, class_="split"),
    )


def button(text: TagChild, event: str, value: Any = True, **attributes: Any) -> Tag:
    """A button that sends ``value`` as the input named ``event``."""
    return tags.button(
        text, type="button", data_event=event, data_value=json.dumps(value), **attributes
    )


def picture(svg: bytes, caption: str) -> Tag:
    """A figure. As an image, nothing in it can run."""
    source = f"data:image/svg+xml;base64,{base64.b64encode(svg).decode()}"
    return tags.figure(tags.img(src=source, alt=caption), tags.figcaption(caption))


def table(title: str, heading: Sequence[str], rows: Rows, class_: str = "") -> Tag:
    """A table that scrolls, by the keyboard too, where it is too large."""
    head = tags.thead(tags.tr([tags.th(text, scope="col") for text in heading]))
    body = tags.tbody([tags.tr([tags.td(text) for text in row]) for row in rows])
    return tags.div(
        tags.table(head if heading else None, body),
        class_=f"grid {class_}",
        tabindex="0",
        role="region",
        aria_label=title,
    )
