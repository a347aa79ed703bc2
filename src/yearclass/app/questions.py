"""Which questions the open files can answer, and what each form starts with."""

import shlex
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from yearclass.app.entry import Entry, Typed
from yearclass.declare.catalogue import analyses
from yearclass.declare.model import Analysis, Option

# The kinds of table, as an inspection names them.
ABUNDANCE, SIZES, RECRUITS, COVARIATES = "abundance", "sizes", "recruits", "covariates"

_ANALYSED_WITH_ANOTHER = {
    "stages": (RECRUITS, "tuning"),
    "forecast": (RECRUITS, "tuning"),
    "drivers recruitment": (RECRUITS, "covariates"),
    "drivers survival": (ABUNDANCE, "covariates"),
    "drivers growth": (SIZES, "covariates"),
}
"""An inspection sees one file. These commands take one of a kind, and a second by an option."""
_NEED_COVARIATES = ("power growth",)
_HOLDS = {"tuning": ABUNDANCE, "covariates": COVARIATES}


@dataclass(frozen=True)
class Question:
    """An analysis, and the start of its form. It ``fits`` if the open files can answer it."""

    analysis: Analysis
    start: Typed
    fits: bool

    @property
    def needs_no_file(self) -> bool:
        """Whether it can also be asked of published or stated values."""
        analysis = self.analysis
        alternatives = [analysis.all_options[name] for name in analysis.needs_one_of]
        only_files = alternatives and all(one.kind.name == "file" for one in alternatives)
        return not analysis.argument.required and not only_files


def questions(entries: Sequence[Entry]) -> dict[str, Question]:
    """Every analysis by command, but for a study, whose file could name any path."""
    return {
        command: next(_fitting(analysis, entries), Question(analysis, {}, False))
        for command, analysis in analyses().items()
        if command != "run"
    }


def filled(question: Question, edits: Typed, entries: Mapping[str, Entry]) -> Typed:
    """What the user has typed, over the start that suits the files that they chose."""
    analysis, start = question.analysis, question.start
    declared, main = analysis.all_options, analysis.argument.name
    files = [name for name, option in declared.items() if option.kind.name == "file"]
    kept = {
        name: texts
        for name, texts in edits.items()
        if name not in files or all(key in entries for key in filter(None, texts))
    }
    if main in files and main in kept:
        starts = (one.start for one in _fitting(analysis, list(entries.values())))
        start = next((one for one in starts if one[main] == kept[main]), {})
    typed = {**start, **kept}
    # One file of covariates needs an effect to be named. A search of several tries them all.
    if "covariates" in declared and not declared["covariates"].kind.repeatable:
        covariates = entries.get("".join(typed.get("covariates", [])))
        typed.setdefault("effect", covariates.preview.series[:1] if covariates else [])
    return typed


def _fitting(analysis: Analysis, entries: Sequence[Entry]) -> Iterator[Question]:
    """Each way of asking it, the best first. Recruitment that was assessed beats a survey's."""
    command, main = analysis.follows or analysis.command, analysis.argument.name
    kind, second = _ANALYSED_WITH_ANOTHER.get(command, (None, ""))
    for entry in sorted(entries, key=lambda one: (not one.sound, one.kind != kind)):
        words = _suggested(entry, command) if entry.kind != COVARIATES else None
        if words is not None:
            switches = {o.name: ["on"] for o in analysis.options if _is_on(o, words)}
            paired = entry.kind == kind or not second
            beside = _beside(analysis, second or "covariates", entries) if paired else {}
            if beside or analysis.command not in _NEED_COVARIATES:
                yield Question(analysis, {main: [entry.key], **switches, **beside}, True)
        elif kind and entry.kind == kind and (beside := _beside(analysis, second, entries)):
            yield Question(analysis, {main: [entry.key], **beside}, True)


def _suggested(entry: Entry, command: str) -> list[str] | None:
    """The words of the first line that its inspection suggests for this command."""
    lines = (line for line in entry.commands if line.startswith(f"yearclass {command} "))
    return next(map(shlex.split, lines), None)


def _is_on(option: Option, words: Sequence[str]) -> bool:
    return option.kind.in_shell is bool and option.flag in words


def _beside(analysis: Analysis, name: str, entries: Sequence[Entry]) -> Typed:
    """The files for a second option, unless it is a rare one."""
    option = analysis.all_options.get(name)
    keys = [entry.key for entry in entries if entry.kind == _HOLDS[name]]
    if option is None or option.group or not keys:
        return {}
    return {name: keys if option.kind.repeatable else keys[:1]}


def names_for(option: Option, entries: Sequence[Entry]) -> list[str]:
    """Names in the open files that might be typed for an option."""
    if option.name == "survey":
        found = [entry.surveys for entry in entries]
    elif option.metavar == "EXPR":
        found = [list(entry.preview.series) for entry in entries]
    elif option.name in ("recruits", "index"):
        found = [entry.surveys or entry.columns for entry in entries if entry.kind != COVARIATES]
    else:
        found = [entry.columns for entry in entries if option.metavar == "COL"]
    return list(dict.fromkeys(name for names in found for name in names))
