"""From what was typed in a form to an analysis's arguments, and from an error to its field."""

import re
from collections.abc import Iterable, Mapping, Sequence
from itertools import zip_longest
from typing import Any

from yearclass import options
from yearclass.app.entry import Entry, Typed
from yearclass.declare import common
from yearclass.declare.model import Analysis, Option
from yearclass.errors import InputError

GENERAL = ""
"""The field of a message that belongs to none."""
_FLAG = r"(?<![\w-])--[a-z]+(?:-[a-z]+)*"
VALUE = ".value"
"""Ends the name of the second control of a pair."""


def typed_of(sent: Any) -> dict[str, list[str]]:
    """The texts in what the browser sent."""
    items = sent.items() if isinstance(sent, Mapping) else []
    return {name: [str(text) for text in options.several(texts)] for name, texts in items}


def offered(analysis: Analysis) -> list[Option]:
    """The options of its form. Those of reading are set for each file, under Files."""
    elsewhere = {option.name for option in common.OF_READING} | set(own_sheets(analysis).values())
    return [
        option
        for option in analysis.all_options.values()
        if not option.of_the_machine and option.name not in elsewhere
    ]


def own_sheets(analysis: Analysis) -> dict[str, str]:
    """For each file that has one, the option that names its sheet."""
    declared = analysis.all_options
    return {name: f"{name}_sheet" for name in declared if f"{name}_sheet" in declared}


def parsed(
    declared: Iterable[Option], typed: Typed, entries: Mapping[str, Entry]
) -> tuple[dict[str, Any], dict[str, str]]:
    """The values that differ from their defaults, and the errors, each by its option's name.

    The value of a file is a list of ``entries``.
    """
    values, errors = {}, {}
    for option in declared:
        try:
            if option.kind.name == "file":
                value = _chosen(option, typed.get(option.name, []), entries)
            elif (value := _value(option, typed)) is not None:
                option.checked(value)
        except InputError as error:
            errors[option.name] = str(error)
        else:
            if value is not None and value != option.default:
                values[option.name] = value
    return values, errors


def _chosen(option: Option, keys: Sequence[str], entries: Mapping[str, Entry]) -> Any:
    keys = list(dict.fromkeys(filter(None, keys)))
    if not entries.keys() >= set(keys) or (option.required and not keys):
        raise InputError("Choose one of your files here. Add it under Files if it is not listed.")
    chosen = [entries[key] for key in (keys if option.kind.repeatable else keys[:1])]
    for entry in chosen:
        for message in entry.errors.values():
            raise InputError(f"{message} Correct that under Files.")
    return chosen or None


def _value(option: Option, typed: Typed) -> Any:
    kind, given = option.kind, typed.get(option.name)
    if given is None:
        return None
    if kind.in_shell is bool:
        return "on" in given
    if kind.name == "pairs":
        pairs = zip_longest(given, typed.get(option.name + VALUE, []), fillvalue="")
        given = [f"{name.strip()}={item.strip()}" for name, item in pairs if (name + item).strip()]
    if kind.repeatable and kind.in_shell is int:
        given = [part for text in given for part in text.split(",")]
    # A sheet is chosen from a list, and its name may end in a space.
    texts = [text if option is common.SHEET else text.strip() for text in given if text.strip()]
    values = [_converted(kind.in_shell, text) for text in texts]
    return (values if kind.repeatable else values[0]) if values else None


def _converted(to: Any, text: str) -> Any:
    """Text that is no number stays text, which the option's check then refuses in its own words."""
    try:
        return to(text)
    except ValueError:
        return text


def with_files(analysis: Analysis, values: Mapping[str, Any]) -> dict[str, Any]:
    """The arguments, with each file by name and the corrections to all of them as one set."""
    arguments, sheets = dict(values), own_sheets(analysis)
    for name, entry in files_in(analysis, values):
        names = [one.name for one in values[name]]
        arguments[name] = names if analysis.all_options[name].kind.repeatable else names[0]
        for key, value in entry.reading.items():
            key = sheets.get(name, key) if key == common.SHEET.name else key
            if isinstance(value, list):
                arguments[key] = list(dict.fromkeys([*arguments.get(key, []), *value]))
            elif arguments.setdefault(key, value) != value:
                raise InputError(
                    f"{entry.name} needs {analysis.all_options[key].flag} {value!r}, and another "
                    f"of the files {arguments[key]!r}, but this analysis takes only one. Save one "
                    "of the tables as a file of its own, with its column names in the first row."
                )
    return arguments


def files_in(analysis: Analysis, values: Mapping[str, Any]) -> list[tuple[str, Entry]]:
    """Each entry that was chosen, after the name of its option."""
    return [
        (name, entry)
        for name, option in analysis.all_options.items()
        if option.kind.name == "file"
        for entry in values.get(name, [])
    ]


def field_of(
    message: str, declared: Iterable[Option], files: Iterable[tuple[str, Entry]] = ()
) -> str:
    """The option that the message gives an example of, or names first, or else its first file."""
    by_flag = {option.flag: option.name for option in declared}
    for flag in re.findall(f"as in ({_FLAG})", message) + re.findall(_FLAG, message):
        if name := by_flag.get(flag) or by_flag.get(flag.replace("--no-", "--", 1)):
            return name
    named = [(message.find(entry.name), name) for name, entry in files if entry.name in message]
    return min(named)[1] if named else GENERAL
