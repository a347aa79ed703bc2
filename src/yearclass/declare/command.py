"""The command line that repeats a call, and the call that a command line repeats."""

import os
import shlex
from collections.abc import Iterator, Mapping
from typing import Any

from yearclass import options
from yearclass.declare import kinds
from yearclass.declare.model import Analysis, Option
from yearclass.words import shell_word

IN_MEMORY = "DATAFRAME"
"""What a command line says in place of data that were in no file."""


def command_line(analysis: Analysis, arguments: Mapping[str, Any]) -> str:
    """The command for ``arguments``, which are those that differ from their defaults."""
    words = ["yearclass", *analysis.command.split()]
    for name, option in analysis.all_options.items():
        if name not in arguments:
            continue
        if option.kind is kinds.SWITCH:
            words.append(option.flag if arguments[name] else f"--no-{option.flag[2:]}")
            continue
        for text in _texts(option, arguments[name]):
            words += [text] if option is analysis.argument else [option.flag, text]
    return " ".join(map(shell_word, words))


def arguments_of(analysis: Analysis, line: str) -> dict[str, Any]:
    """The arguments of a line that ``command_line`` wrote."""
    by_flag = {option.flag: option for option in analysis.options}
    words = iter(shlex.split(line)[1 + len(analysis.command.split()) :])
    arguments: dict[str, Any] = {}
    for word in words:
        option = by_flag.get(word) or by_flag.get(word.replace("--no-", "--", 1))
        if option is None:
            arguments[analysis.argument.name] = word
        elif option.kind is kinds.SWITCH:
            arguments[option.name] = word == option.flag
        elif option.kind.repeatable:
            arguments.setdefault(option.name, []).append(option.kind.in_shell(next(words)))
        else:
            arguments[option.name] = option.kind.in_shell(next(words))
    return arguments


def _texts(option: Option, value: Any) -> Iterator[str]:
    """A value as it is typed, once for each time that the flag is given."""
    if option.kind.name == "file":
        several = isinstance(value, list | tuple)
        for one in value if several else [value]:
            yield os.fsdecode(one) if isinstance(one, str | os.PathLike) else IN_MEMORY
    elif option.kind is kinds.AGES:
        yield "-".join(f"{age:g}" for age in options.age_range(option.flag, value))
    elif isinstance(value, Mapping):
        yield from (f"{name}={_with_commas(item)}" for name, item in value.items())
    elif option.kind.repeatable:
        yield from map(str, options.several(value))
    else:
        yield _with_commas(value)


def _with_commas(value: Any) -> str:
    return ",".join(map(str, options.several(value)))
