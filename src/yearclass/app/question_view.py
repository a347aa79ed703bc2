"""The list of questions, and the form of one."""

from collections.abc import Mapping, Sequence

from htmltools import Tag, TagChild, TagList, tags

from yearclass.app import arguments, fields, page
from yearclass.app.entry import Entry, Typed
from yearclass.app.questions import Question, names_for
from yearclass.declare import common
from yearclass.declare.model import Analysis, Option

_MOST_IN_VIEW = 6
_GROUPS = {common.READING: "Columns", common.OUTPUT: "The report"}


def listed(questions: Mapping[str, Question], chosen: str) -> TagList:
    """Those that the files can answer, by topic, and the rest folded away."""

    def buttons(some: Sequence[Question]) -> Tag:
        return tags.div([_button(one.analysis, chosen) for one in some], class_="choices")

    fitting = [one for one in questions.values() if one.fits]
    parts: list[TagChild] = []
    for topic in dict.fromkeys(one.analysis.topic for one in fitting):
        parts += [tags.h2(topic), buttons([q for q in fitting if q.analysis.topic == topic])]
    if not fitting:
        files = tags.a("Add files", href="#files")
        parts.append(tags.p(files, ", and the questions that they can answer will appear here."))
    for title, alone in (("Without your data", True), ("These need other files", False)):
        if rest := [q for q in questions.values() if not q.fits and q.needs_no_file == alone]:
            opened = any(one.analysis.command == chosen for one in rest) or (alone and not fitting)
            parts.append(tags.details(tags.summary(title), buttons(rest), open=opened))
    return TagList(*parts)


def _button(analysis: Analysis, chosen: str) -> Tag:
    return page.button(
        analysis.question,
        "question",
        analysis.command,
        id=f"question-{analysis.command.replace(' ', '-')}",
        aria_current="true" if analysis.command == chosen else None,
    )


def form(analysis: Analysis, typed: Typed, entries: Sequence[Entry]) -> Tag:
    """The usual options, files first, and the rare ones folded away."""
    offered = arguments.offered(analysis)
    keys = {key for o in offered if o.kind.name == "file" for key in typed.get(o.name, [])}
    in_use = [entry for entry in entries if entry.key in keys]

    def grid(some: Sequence[Option]) -> Tag:
        return tags.div([_field(o, typed, entries, in_use) for o in some], class_="fields")

    usual = sorted((o for o in offered if not o.group), key=_place)[:_MOST_IN_VIEW]
    # What has been set is never out of sight.
    usual += [o for o in offered if o not in usual and _is_set(o, typed)]
    groups: dict[str, list[Option]] = {"": []}
    for option in offered:
        if option not in usual:
            groups.setdefault(_GROUPS.get(option.group or "", option.group or ""), []).append(
                option
            )
    rare = [
        (tags.h3(title) if title else None, grid(some)) for title, some in groups.items() if some
    ]
    return tags.form(
        tags.h2(analysis.question, id="asked", tabindex="-1"),
        tags.p("What you leave empty takes its default.", class_="help"),
        tags.input(type="hidden", name="command", value=analysis.command),
        grid(usual),
        tags.details(tags.summary("More options"), rare),
        id="ask",
    )


def _place(option: Option) -> tuple[bool, bool]:
    return option.kind.name != "file", option.name != "effect"


def _is_set(option: Option, typed: Typed) -> bool:
    return any(typed.get(option.name, []))


def _field(option: Option, typed: Typed, entries: Sequence[Entry], in_use: Sequence[Entry]) -> Tag:
    if option.kind.name != "file":
        return fields.field("ask", option, typed, names=names_for(option, in_use))
    choices = {} if option.kind.repeatable else {"": "(choose)" if option.required else "(none)"}
    choices |= {entry.key: entry.label for entry in entries}
    return fields.field("ask", option, typed, choices=choices)
