"""Commands and their flags, made from the declarations."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from inspect import Parameter, Signature
from typing import Annotated, Any

import typer
from typer.core import TyperCommand, TyperGroup

from yearclass.cli.delivery import DELIVERY, deliver
from yearclass.declare.model import Analysis, Option

NO_VALUE = " "
"""The placeholder of a switch, which would otherwise be shown as if it took a value."""

_FAMILIES = {
    "power": "Could I detect it, and what would it take?",
    "drivers": "What in the environment drives it, allowing for the search?",
}


class _HelpIsASwitch:
    def get_help_option(self, context: Any) -> Any:
        option = super().get_help_option(context)  # type: ignore[misc]
        option.metavar = NO_VALUE
        return option


class Command(_HelpIsASwitch, TyperCommand):
    """One command. A flag shown with ``FILE...`` takes every word up to the next flag."""

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        several = {flag for one in self.params if one.metavar == "FILE..." for flag in one.opts}
        spelled = _repeating(args, several)
        if several and not self.make_parser(ctx).parse_args(list(spelled))[0].get("data"):
            spelled = args  # The data come last, as in --covariates pdo.dat recruits.csv.
        return super().parse_args(ctx, spelled)


def _repeating(words: Sequence[str], flags: set[str]) -> list[str]:
    """``--flag a b`` as ``--flag a --flag b``."""
    spelled: list[str] = []
    flag = ""
    for word in words:
        if word.startswith("-"):
            flag = word.partition("=")[0]
        elif flag in flags and spelled[-1] != flag:
            spelled.append(flag)
        spelled.append(word)
    return spelled


class Group(_HelpIsASwitch, TyperGroup):
    """Several commands."""


def add_analyses(app: typer.Typer, analyses: Iterable[Analysis]) -> None:
    """A command for each analysis. Those of two words are grouped under their first."""
    groups = {"": app}
    for analysis in analyses:
        family, _, name = analysis.command.rpartition(" ")
        if family not in groups:
            groups[family] = typer.Typer(cls=Group, help=_FAMILIES[family], no_args_is_help=True)
            app.add_typer(groups[family], name=family, rich_help_panel=analysis.topic)
        add(
            groups[family],
            name,
            analysis.question,
            analysis.topic,
            analysis.argument,
            [*analysis.options, *DELIVERY],
            partial(deliver, analysis.load),
        )


def add(
    app: typer.Typer,
    name: str,
    question: str,
    topic: str,
    argument: Option,
    options: Sequence[Option],
    run: Callable[..., object],
) -> None:
    """A command that calls ``run`` with the options by name, leaving out those with no value."""

    def command(**values: Any) -> None:
        run(**{key: value for key, value in values.items() if value is not None})

    # Typer reads a command's flags from its signature. The usual options are listed first.
    ordered = sorted(options, key=lambda option: option.group is not None)
    parameters = [_argument(argument), *map(_flag, ordered)]
    command.__signature__ = Signature(parameters)  # type: ignore[attr-defined]
    command.__annotations__ = {one.name: one.annotation for one in parameters}
    app.command(name, cls=Command, help=question, rich_help_panel=topic)(command)


def _argument(option: Option) -> Parameter:
    shown = typer.Argument(help=option.help, metavar=option.metavar)
    return Parameter(
        option.name,
        Parameter.KEYWORD_ONLY,
        default=Parameter.empty if option.required else option.default,
        annotation=Annotated[option.kind.in_shell | None, shown],
    )


def _flag(option: Option) -> Parameter:
    kind, flag, text, default = option.kind, option.flag, option.help, option.default
    hint, metavar = kind.in_shell, option.metavar or "NAME"
    if kind.in_shell is bool:
        metavar = NO_VALUE
        flag += f"/--no-{flag[2:]}" if default else ""
    if kind.choices:
        text += f" One of: {', '.join(kind.choices)}."
    if kind.repeatable:
        hint = list[hint]  # type: ignore[valid-type]
        text += " Repeatable." if default is None else f" {default} by default."
        default = None
    shown = typer.Option(flag, help=text, metavar=metavar, rich_help_panel=option.group)
    annotation = Annotated[hint | None, shown]  # type: ignore[valid-type]
    default = Parameter.empty if option.required else default
    return Parameter(option.name, Parameter.KEYWORD_ONLY, default=default, annotation=annotation)
