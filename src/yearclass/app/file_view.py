"""How a file was read, as it is shown."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from htmltools import Tag, TagChild, TagList, tags

from yearclass.app import arguments, fields, page, questions
from yearclass.app.entry import ROWS_SHOWN, Entry
from yearclass.declare import common
from yearclass.declare.model import Option
from yearclass.words import counted

_KINDS = {
    questions.ABUNDANCE: "Survey indices",
    questions.SIZES: "Sizes at age",
    questions.RECRUITS: "Recruitment",
    questions.COVARIATES: "Covariates",
}
_NOTES_IN_VIEW = 5
_PARTS = ("year", "year_class", "age", "survey", "abundance", "recruits", "length", "weight", "n",
          "cv", "se", "timing", "date", "month")  # fmt: skip


def welcome() -> Tag:
    """What to bring."""
    wanted = {
        "Survey indices by year and age": "How good are the surveys, and does survival differ?",
        "Recruitment": "With surveys: how well is it predicted, and what is coming?",
        "Mean length or weight at age": "What drives growth, and what will fish weigh?",
        "Covariates by year or month": "Do temperature, prey or density matter?",
    }
    return tags.div(
        tags.p("What your surveys can and cannot show about recruitment, survival and growth.",
               class_="headline"),
        tags.p("Add any of these. You will see how each was read, and which questions it answers."),
        tags.dl([(tags.dt(what), tags.dd(why)) for what, why in wanted.items()]),
        tags.p("No data yet? Open the demo stock, which is simulated, or try the ",
               tags.a("design explorer", href="#explorer"), "."),
        class_="welcome",
    )  # fmt: skip


def listed(entries: Sequence[Entry], shown: str) -> TagChild:
    """A button for each file, and the way on."""
    if not entries:
        return None
    buttons = [
        page.button(
            TagList(
                entry.label,
                tags.small(
                    _KINDS.get(entry.kind or "", "A table") if entry.sound else "Needs correcting",
                    class_=None if entry.sound else "flag",
                ),
            ),
            "show_file",
            entry.key,
            id=f"file-{entry.key}",
            aria_current="true" if entry.key == shown else None,
        )
        for entry in entries
    ]
    onward = tags.a("Ask a question", href="#questions", id="onward", class_="button primary")
    return TagList(tags.div(buttons, class_="choices"), onward)


def described(entry: Entry) -> TagList:
    """What the file holds, what is wrong with it, and the form that corrects it."""
    preview, found = entry.preview, entry.preview.inspection
    problems = [*filter(None, [preview.error]), *(found.problems if found else [])]
    errors, general = dict(entry.errors), []
    for message in problems:
        name = arguments.field_of(message, common.OF_READING)
        if name and name not in errors and (name != common.SHEET.name or preview.sheets):
            errors[name] = message
        else:
            general.append(message)
    remove = page.button("Remove", "remove_file", id="remove", class_="plain")
    parts: list[TagChild] = [tags.div(tags.h2(entry.label), remove, class_="titled")]
    if found:
        kind = f"{_KINDS[entry.kind]}: " if entry.kind in _KINDS else ""
        parts.append(tags.p(f"{kind}{counted(found.input.rows, 'row')}; {found.input.form}."))
    parts += [tags.p(message, class_="error", role="alert") for message in general]
    if found and not found.commands and not problems and entry.kind != questions.COVARIATES:
        parts.append(tags.p(_advice(entry), class_="caution"))
    unknown = found is not None and not found.commands and not entry.kind
    parts.append(_corrections(entry, errors, not entry.sound or unknown or bool(entry.reading)))
    return TagList(*parts, *_contents(entry))


def _advice(entry: Entry) -> str:
    if entry.kind == questions.RECRUITS:
        return "This is recruitment alone. To predict or forecast it, add a file of surveys."
    return entry.preview.inspection.advice if entry.preview.inspection else ""


def _corrections(entry: Entry, errors: dict[str, str], opened: bool) -> Tag:
    def field(option: Option, **offered: Any) -> Tag:
        error = errors.get(option.name, "")
        return fields.field("correct", option, entry.typed, error=error, **offered)

    sheets = entry.preview.sheets
    choices = {"": "(the one that fits)"} | {sheet: sheet for sheet in sheets}
    column = replace(common.COLUMN, help="Say which column plays a part, as in year=Aar.")
    form = tags.form(
        tags.input(type="hidden", name="key", value=entry.key),
        tags.div(
            field(common.SHEET, choices=choices) if sheets else None,
            field(common.HEADER_ROW),
            field(column, names=_PARTS, second_names=entry.columns),
            field(common.MISSING),
            field(common.WHERE, names=entry.columns, second_names=entry.surveys),
            class_="fields",
        ),
        tags.button("Read again", type="submit", id="read-again"),
        page.button("Use another sheet too", "another_sheet", id="another", class_="plain")
        if len(sheets) > 1 and entry.columns
        else None,
        id="correct",
    )
    top = entry.preview.top
    return tags.details(
        tags.summary("Correct how it is read", id="correct-summary"),
        form,
        tags.h3("The top of the file, as it stands") if top else None,
        page.table("The top of the file", [], top, "raw") if top else None,
        open=opened,
    )


def _contents(entry: Entry) -> list[TagChild]:
    preview, found = entry.preview, entry.preview.inspection
    if found is None:
        return []
    columns = [
        (c.name, (c.part or "").replace("_", " "), c.content, f"{c.missing:,}" if c.missing else "")
        for c in found.columns
    ]
    facts: list[TagChild] = [
        tags.h3("Columns"),
        page.table("Columns", ("Column", "Read as", "Values", "Missing"), columns, "names"),
    ]
    if found.fleets:
        heading = ("Survey", "Years", "Ages", "Timing", "Gaps")
        facts += [
            tags.h3("Surveys"),
            page.table("Surveys", heading, [f.cells() for f in found.fleets]),
        ]
    if notes := [tags.li(note) for note in found.input.notes]:
        facts += [tags.h3("Notes"), tags.ul(notes[:_NOTES_IN_VIEW], class_="notes")]
    if rest := notes[_NOTES_IN_VIEW:]:
        more = tags.summary(counted(len(rest), "more note"), class_="help")
        facts.append(tags.details(more, tags.ul(rest, class_="notes")))
    shown: list[TagChild] = [
        page.picture(preview.picture, preview.caption) if preview.picture else None
    ]
    if preview.table:
        heading_row, *rows = preview.table
        whole = len(rows) < ROWS_SHOWN
        title = "The table as read" if whole else f"The first {len(rows)} rows as read"
        shown += [tags.h3(title), page.table(title, heading_row, rows, "data")]
    return [tags.div(tags.div(shown), tags.div(facts), class_="pair")]
