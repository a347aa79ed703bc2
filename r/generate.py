"""Writes the R functions and their help pages from the declarations: python r/generate.py"""

import inspect
import json
import re
import textwrap
from dataclasses import dataclass
from pathlib import Path

import yearclass
from yearclass.declare import common, kinds
from yearclass.declare.catalogue import analyses
from yearclass.declare.model import Option

HERE = Path(__file__).parent
NOTICE = "Written by generate.py from the Python declarations. Do not edit."
BY_HAND = """\
export(load, open_report, save_result, yearclass_command)
S3method(plot, yearclass_result)
S3method(print, summary.yearclass_result)
S3method(print, yearclass_inspection)
S3method(print, yearclass_result)
S3method(summary, yearclass_result)
"""
DATA = "A data frame, a matrix of age by year, or a path."


@dataclass(frozen=True)
class Function:
    """One R function. ``reply`` turns the command's reply, at ``{}``, into what it returns."""

    name: str
    title: str
    options: dict[str, Option]
    reply: str = "as_result({})"
    value: str = r"A \link[=yearclass_result]{result}."

    @property
    def parameters(self) -> list[inspect.Parameter]:
        python = inspect.signature(getattr(yearclass, self.name)).parameters
        return [parameter for name, parameter in python.items() if name != "executor"]

    @property
    def formals(self) -> str:
        each = [
            p.name if p.default is p.empty else f"{p.name}\0=\0{literal(p.default)}"
            for p in self.parameters
        ]
        indent = "  "
        text = textwrap.fill(", ".join(each), 88, initial_indent=indent, subsequent_indent=indent)
        return "(\n" + text.replace("\0", " ") + "\n)"


def functions() -> list[Function]:
    reading = {option.name: option for option in common.OF_READING}
    reading["data"] = Option("data", kinds.FILE, "The data to read.")
    reading["kind"] = Option("kind", kinds.TEXT, "The kind of table, if the data hold several.")
    return [
        *(Function(one.function, one.question, one.all_options) for one in analyses().values()),
        Function(
            "inspect",
            "How are my data read?",
            reading,
            "as_inspection({})",
            "A list of the columns, the problems and the commands that fit.",
        ),
        Function("read", "Read a file into its tidy table", reading, "{}$table", "A data frame."),
    ]


def literal(value: object) -> str:
    if value is None:
        return "NULL"
    return str(value).upper() if isinstance(value, bool) else json.dumps(value)


def definition(function: Function) -> str:
    declared = [function.options[parameter.name] for parameter in function.parameters]
    files = [literal(one.name) for one in declared if one.kind.name == "file"]
    pairs = [literal(one.name) for one in declared if one.kind.repeatable]
    first = function.parameters[0]
    lines = [f"{function.name} <- function{function.formals} {{"]
    if first.default is first.empty:
        lines.append(f"  force({first.name})")
    lines += [
        f"  files <- c({', '.join(files)})",
        textwrap.fill(f"  pairs <- c({', '.join(pairs)})", 98, subsequent_indent="    "),
        f'  reply <- call_python("{function.name}", match.call(), environment(), files, pairs)',
        f"  {function.reply.format('reply')}",
        "}",
    ]
    return "\n".join(lines)


def in_rd(text: str) -> str:
    """A docstring or a line of help as Rd, with code as R writes it."""
    text = re.sub(r"([\\%{}])", r"\\\1", text)
    text = re.sub(r"\b(True|False)\b", lambda match: match[0].upper(), text)
    text = text.replace("DataFrame", "data frame").replace("``None``", "``NULL``")
    return re.sub(r"``(.+?)``", r"\\verb{\1}", text, flags=re.S)


def described(option: Option) -> str:
    text = in_rd(option.help)
    if option.kind.name == "file" and option.name != "study":
        text += f" {DATA}"
    if option.kind.choices:
        text += f" One of {', '.join(map(literal, option.kind.choices))}."
    if option.kind is kinds.AGES:
        text += r" A range, as \code{1:8}."
    elif option.kind.name == "pairs":
        text += r" A named vector or list, as \code{c(name = value)}."
    elif option.kind.repeatable:
        text += " May be a vector."
    return text


def help_page(function: Function) -> str:
    account = inspect.getdoc(getattr(yearclass, function.name)) or ""
    items = "\n".join(
        f"  \\item{{{p.name}}}{{{described(function.options[p.name])}}}"
        for p in function.parameters
    )
    return (
        f"% {NOTICE}\n\\name{{{function.name}}}\n\\alias{{{function.name}}}\n"
        f"\\title{{{in_rd(function.title.rstrip('.'))}}}\n\\description{{\n{in_rd(account)}\n}}\n"
        f"\\usage{{\n{function.name}{function.formals}\n}}\n\\arguments{{\n{items}\n}}\n"
        f"\\value{{\n{function.value}\n}}\n\\seealso{{\n\\link{{yearclass-package}}\n}}\n"
    )


def files() -> dict[str, str]:
    """The contents of each file that is generated, by its path in the package."""
    every = functions()
    exports = "".join(f"export({function.name})\n" for function in every)
    return {
        "NAMESPACE": f"# {NOTICE}\n{exports}{BY_HAND}",
        "R/functions.R": "\n\n".join([f"# {NOTICE}", *map(definition, every)]) + "\n",
        **{f"man/{function.name}.Rd": help_page(function) for function in every},
    }


if __name__ == "__main__":
    for name, text in files().items():
        (HERE / name).write_text(text, "utf-8", newline="\n")
