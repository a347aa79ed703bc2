"""What a study file may say: a section for each analysis, with its declared options as keys."""

import re
import types
import typing
from collections.abc import Mapping
from typing import Any

from pydantic import TypeAdapter, ValidationError

from yearclass.declare import common, kinds
from yearclass.declare.catalogue import analyses
from yearclass.declare.model import Analysis, Option
from yearclass.declare.wording import for_python
from yearclass.errors import InputError
from yearclass.words import listing, suggestion

SECTIONS = {name.replace(" ", "."): one for name, one in analyses().items() if name != "run"}
HEADS = tuple(dict.fromkeys(name.partition(".")[0] for name in SECTIONS))
"""The first words of the sections' names, as ``power`` of ``power.growth``."""

_OF_THE_STUDY = (
    Option("format", kinds.whole(1, 1000), "The file's format."),
    common.SEED,
    *common.OF_OUTPUT,
)
_NAME = Option("name", kinds.TEXT, "Names the analysis in the report, and its folder.")
_LIFE_STAGE = Option(
    "life_stage", kinds.Kind("pairs", str, Mapping[str, str]), "The stage that each index measures."
)
_RESERVED_ON_WINDOWS = re.compile(r"con|prn|aux|nul|(com|lpt)\d", re.IGNORECASE)
_WORDS = {str: "text in quotes", int: "a whole number", float: "a number", bool: "true or false"}


def is_name(text: object) -> bool:
    """Whether ``text`` can name a file or folder on any system."""
    return (
        isinstance(text, str)
        and re.fullmatch(r"\w([\w -]{0,58}\w)?", text) is not None
        and not _RESERVED_ON_WINDOWS.fullmatch(text)
    )


def own_faults(document: Mapping[str, Any]) -> list[str]:
    """All that is wrong with the keys above the first section."""
    known = {option.name: option for option in _OF_THE_STUDY}
    return [
        fault
        for key, value in document.items()
        if key not in HEADS and (fault := _fault(known, key, value, also=HEADS))
    ]


def section_faults(analysis: Analysis, section: Mapping[str, Any]) -> list[str]:
    """All that is wrong with one section's keys and values, a sentence or two each."""
    known = analysis.all_options | {"name": _NAME}
    if analysis.command == "stages":
        known["life_stage"] = _LIFE_STAGE
    faults = [fault for key, value in section.items() if (fault := _fault(known, key, value))]
    needed = [analysis.argument.name] if analysis.argument.required else analysis.needs_one_of
    if needed and not section.keys() & set(needed):
        faults.append(f'{needed[0]} is missing. Add {needed[0]} = "FILE".')
    absent = [one.name for one in analysis.options if one.required and one.name not in section]
    return faults + [f'{name} is missing. Add {name} = "FILE".' for name in absent]


def _fault(
    known: Mapping[str, Option], key: str, value: Any, also: tuple[str, ...] = ()
) -> str | None:
    """An unknown key, or a value of the wrong type or out of range."""
    if key in ("workers", "scheduler", "executor"):
        return f"{key} belongs to the machine, not the study. Give it when you run."
    if key not in known:
        return f"There is no key {key!r}. {suggestion(key, [*known, *also])}"
    try:
        TypeAdapter(known[key].kind.in_study).validate_python(value, strict=True)
        known[key].checked(value, key)
    except ValidationError:
        return f"{key} is {value!r}. Give {_in_words(known[key].kind.in_study)}."
    except InputError as error:
        return for_python(str(error))
    return None


def _in_words(hint: Any) -> str:
    origin, members = typing.get_origin(hint), typing.get_args(hint)
    if origin in (typing.Union, types.UnionType):
        words = (_in_words(member) for member in members if member is not type(None))
        return listing(dict.fromkeys(words), "or")
    if origin is Mapping:
        return "a table such as { name = value }"
    return _WORDS.get(hint) or f"a list in brackets, each item {_in_words(members[0])}"
