"""What every public function does around its own work, from its declaration."""

import inspect
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from functools import wraps
from typing import Any, ParamSpec, TypeVar

from yearclass import options
from yearclass.declare import common
from yearclass.declare.catalogue import analyses
from yearclass.declare.command import IN_MEMORY, arguments_of, command_line
from yearclass.declare.model import Analysis, Option
from yearclass.declare.wording import for_python
from yearclass.errors import InputError, YearclassError
from yearclass.result import SERIOUS, Record
from yearclass.words import relabel

P = ParamSpec("P")
R = TypeVar("R", bound=Record)


@contextmanager
def naming_arguments() -> Iterator[None]:
    """An error that leaves this block names arguments, where it was written with flags."""
    try:
        yield
    except YearclassError as error:
        error.args = (for_python(error._for_shell),)
        raise


def public(analysis: Analysis) -> Callable[[Callable[P, R]], Callable[P, R]]:
    """Check a function's arguments before it runs, and record them in its result afterwards.

    ``title`` and ``label`` are dealt with here, so the function only lists them.
    """

    def decorate(function: Callable[P, R]) -> Callable[P, R]:
        signature, run = inspect.signature(function), function

        @wraps(function)
        def call(*args: P.args, **kwargs: P.kwargs) -> R:
            arguments = signature.bind(*args, **kwargs).arguments
            with naming_arguments():
                earlier = arguments.get(analysis.argument.name)
                if isinstance(earlier, Record):
                    del arguments[analysis.argument.name]
                    arguments = _inherited(analysis, earlier) | arguments
                arguments = _checked(analysis, arguments)
                result = run(**arguments)  # type: ignore[call-arg]
                if isinstance(earlier, Record):
                    _require_same_inputs(earlier, result)
            return _recorded(analysis, arguments, result)

        return call

    return decorate


def _checked(analysis: Analysis, arguments: Mapping[str, Any]) -> dict[str, Any]:
    checked = dict(arguments)
    for name, option in analysis.all_options.items():
        if name in checked:
            called = option.metavar if option is analysis.argument else None
            checked[name] = option.checked(_plain(option, checked[name]), called)
    return checked


def _plain(option: Option, value: Any) -> Any:
    """A range, an array or a generator as a list, which can be read twice and stored."""
    collection = isinstance(value, Iterable) and not isinstance(value, str | Mapping)
    return list(value) if collection and option.kind.name != "file" else value


def _recorded(analysis: Analysis, arguments: Mapping[str, Any], result: R) -> R:
    declared = analysis.all_options
    chosen = {
        name: value
        for name, value in arguments.items()
        if name in declared and _is_chosen(declared[name], value)
    }
    settings = {name: v for name, v in chosen.items() if declared[name].kind.name != "file"}
    settings |= result.settings
    if "label" in chosen:
        named = options.named_values("--label", chosen["label"])
        settings["label"] = {name: str(text) for name, text in named.items() if name}
    return replace(
        result,
        headline=relabel(result.headline, settings.get("label")),
        summary=relabel(_whole_summary(result), settings.get("label")),
        settings=settings,
        command=command_line(analysis, chosen),
        _arguments=chosen,
    )


def _whole_summary(result: Record) -> str:
    """The summary with the headline and serious warnings, since a script may print it alone."""
    if result.parts:
        return result.summary
    before, _, after = result.summary.rpartition(result.headline)
    unsaid = [c.message for c in result._failed(SERIOUS) if c.message not in result.summary]
    return "\n".join(filter(None, [before + result.headline, *unsaid, after.strip()]))


def _is_chosen(option: Option, value: Any) -> bool:
    """Whether an argument bears on the result, and is not its default."""
    if option.of_the_machine or value is None:
        return False
    if option.kind.name == "file":
        return True
    empty = isinstance(value, list | Mapping) and not value
    return not empty and bool(value != option.default)


def _inherited(analysis: Analysis, earlier: Record) -> dict[str, Any]:
    """The data and options of an earlier result that ``analysis`` also takes."""
    if earlier.analysis != analysis.follows:
        other = (
            f", or a result of {analyses()[analysis.follows].function}" if analysis.follows else ""
        )
        raise InputError(
            f"{analysis.function} was given a result of {earlier.analysis!r}. Give a file or a "
            f"DataFrame{other}."
        )
    if not earlier._arguments and (not earlier.command or IN_MEMORY in earlier.command.split()):
        raise InputError(
            "This result was loaded from a folder, and does not name the files that it came from. "
            "Give its data and options instead."
        )
    arguments = earlier._arguments or arguments_of(analyses()[earlier.analysis], earlier.command)
    return {
        name: arguments[name]
        for name, option in analysis.all_options.items()
        if name in arguments and option.group != common.RUNNING and option is not common.TITLE
    }


def _require_same_inputs(earlier: Record, result: Record) -> None:
    then = {reading.name for reading in earlier.inputs}
    checksums = {reading.sha256 for reading in earlier.inputs}
    for reading in result.inputs:
        if reading.name in then and reading.sha256 not in checksums:
            raise InputError(
                f"{reading.name} has changed since that result was made. Run the analysis again, "
                "or give its data and options instead."
            )
