"""How a file is read, and which commands fit it, without running an analysis."""

import json
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import asdict, dataclass, replace
from pathlib import Path

import numpy as np

from yearclass.errors import InputError
from yearclass.io import names
from yearclass.io.read import read_table
from yearclass.io.table import Table
from yearclass.report.text import wrap
from yearclass.result import FORMAT, Reading
from yearclass.version import __version__
from yearclass.words import counted, listing, number, printable, shell_word


@dataclass(frozen=True)
class ColumnSummary:
    """What one column holds."""

    name: str
    part: str | None
    type: str
    missing: int
    content: str


@dataclass(frozen=True)
class Inspection:
    """A file's reading and columns, what would stop an analysis, and the commands that fit."""

    input: Reading
    columns: Sequence[ColumnSummary]
    problems: Sequence[str]
    commands: Sequence[str]

    def to_json(self) -> str:
        """The inspection as JSON."""
        return json.dumps({"format": FORMAT, "version": __version__, **asdict(self)}, indent=1)

    def to_text(self) -> str:
        """The inspection for a terminal."""
        read = self.input
        rows = counted(read.rows, "row")
        if read.rows_used != read.rows:
            rows = f"{read.rows_used:,} of {rows}"
        blocks = [wrap(_line(f"{read.name}: {rows}; {read.form}.")) + f"\nSHA-256: {read.sha256}"]
        grid = [("column", "part", "type", "missing", "content")] + [
            (_line(c.name), c.part or "", c.type, f"{c.missing:,}", _line(c.content))
            for c in self.columns
        ]
        widths = [min(max(map(len, column)), 40) for column in zip(*grid, strict=True)]
        blocks.append(
            "\n".join("  " + "  ".join(map(str.ljust, row, widths)).rstrip() for row in grid)
        )
        for title, items in (("Notes", read.notes), ("Problems", self.problems)):
            if items:
                blocks.append("\n".join([title, *(wrap(f"  - {_line(i)}", "    ") for i in items)]))
        if self.commands:
            blocks.append("\n".join(["Try", *(f"  {_line(c)}" for c in self.commands)]))
        else:
            blocks.append(
                wrap(
                    "No command fits these column names. An analysis needs a year or a year class, "
                    "or else a life table. Name a column's part with --column, as in year=Aar."
                )
            )
        return "\n\n".join(blocks)


def _line(text: str) -> str:
    return printable(text.replace("\n", " "))


def inspect_file(
    path: Path,
    *,
    sheet: str | None = None,
    where: Sequence[str] | None = None,
    column: Sequence[str] | None = None,
) -> Inspection:
    """Read every column of a file, collecting what is wrong and not stopping at it."""
    table = read_table(path, sheet=sheet, where=where, column=column)
    problems: list[str] = []
    given = _parts(table, problems)
    # age0 and age1 beside the recruitment are indices, and not a table of abundance at age.
    wide = "recruits" not in given and (long := table.long("value")) is not table
    table = long if wide else table
    parts = _parts(table, problems)
    numeric = table.numeric_columns()
    columns = [_summary(table, name, parts, name in numeric, problems) for name in table.columns]
    flags = [f"--where {shell_word(item)}" for item in where or ()]
    flags += [f"--column {shell_word(item)}" for item in column or ()]
    file, as_covariates = (
        " ".join([shell_word(str(path)), *([flag, shell_word(sheet)] if sheet else []), *flags])
        for flag in ("--sheet", "--covariates-sheet")
    )
    commands = _commands(table, parts, numeric, wide, file, as_covariates)
    problems += _repeated_keys(table, parts)
    reading = replace(table.reading(), columns={name: part for part, name in parts.items()})
    return Inspection(reading, columns, list(dict.fromkeys(problems)), commands)


def _parts(table: Table, problems: list[str]) -> dict[str, str]:
    parts = {}
    for role in (*names.ALIASES, "timing", "stage", "mortality", "days"):
        try:
            if name := table.find(role):
                parts[role] = name
        except InputError as error:
            problems.append(str(error))
    return parts


def _summary(
    table: Table, name: str, parts: dict[str, str], numeric: bool, problems: list[str]
) -> ColumnSummary:
    part = next((role for role, column in parts.items() if column == name), None)
    try:
        if part == "date":
            dates = table.dates(name)
            known = np.sort(dates[~np.isnat(dates)])
            content = f"{known[0]} to {known[-1]}" if len(known) else ""
            return ColumnSummary(name, part, "date", len(dates) - len(known), content)
        if part in ("survey", "stage") or not (numeric or part):
            texts = table.text(name)
            content = listing(
                (t if len(t) <= 40 else t[:37] + "..." for t in dict.fromkeys(texts) if t), most=5
            )
            return ColumnSummary(name, part, "text", texts.count(""), content)
        plus = False
        if part == "age":
            values, groups = table.ages(name)
            plus = bool(groups.any())
        elif part in names.KEYS:
            values = table.integers(name)
        else:
            values = _numbers(table, name, parts)
    except InputError as error:
        problems.append(str(error))
        return ColumnSummary(name, part, "unreadable", 0, "see the problems below")
    known = values[~np.isnan(values)]
    content = f"{number(known.min(), 4)} to {number(known.max(), 4)}" if len(known) else ""
    return ColumnSummary(name, part, "number", len(values) - len(known), content + "+" * plus)


def _numbers(table: Table, name: str, parts: dict[str, str]) -> np.ndarray:
    """A column as an analysis would read it: only a covariate or a log can be negative."""
    if name == "value" or (name in parts.values() and name != parts.get("recruits")):
        return table.numbers(name)
    if "year_class" in parts or "recruits" in parts:
        with suppress(InputError):
            return table.numbers(name)
    return table.numbers(name, signed=True)


def _repeated_keys(table: Table, parts: dict[str, str]) -> list[str]:
    """Rows that an analysis would refuse as repeats. Single fish repeat by nature."""
    size = parts.get("length") or parts.get("weight")
    sized = size and not names.MEANS.intersection(names.tokens(size))
    time = parts.get("year") or parts.get("year_class")
    if not time or (sized and "age" in parts and "n" not in parts):
        return []
    try:
        table.require_unique([time, *(parts[r] for r in ("age", "survey", "date") if r in parts)])
    except InputError as error:
        return [str(error)]
    return []


def _commands(
    table: Table,
    parts: dict[str, str],
    numeric: list[str],
    wide: bool,
    file: str,
    as_covariates: str,
) -> list[str]:
    """Command lines for the file. Capitals stand for what the file cannot tell."""
    growth = f"yearclass growth {file} --covariates COVARIATES --effect COLUMN"
    timed = bool({"year", "year_class"} & set(parts))
    if table.kind == "tuning":
        return [
            f"yearclass survival {file} --survey {shell_word(table.text('survey')[0])}",
            f"yearclass forecast RECRUITS --tuning {as_covariates} --recruit-age AGE",
        ]
    if table.kind == "rct3":
        return [f"yearclass forecast {file}", f"yearclass forecast {file} --method rct3"]
    if table.kind == "matrix" or (wide and timed):
        return [
            f"yearclass survival {file}  # if these are numbers at age",
            f"{growth} --cube-root  # if they are weights at age; for lengths, drop --cube-root",
        ]
    if "mortality" in parts and "days" in parts and not timed:
        return [f"yearclass predictability {file}"]
    if not timed:
        headings = [set(names.tokens(name)) for name in table.columns]
        spread = any(words & {"variance", "var", "sd"} for words in headings)
        mean = any(words & {"mortality", "mean", "m"} for words in headings)
        return [f"yearclass variability {file}"] if spread and mean else []
    if "age" in parts or "date" in parts:
        commands = [f"yearclass survival {file}"] if "abundance" in parts else []
        if "age" in parts and ("length" in parts or "weight" in parts):
            commands.append(growth + ("" if "length" in parts else " --cube-root"))
        return commands or [
            f"yearclass survival {file} --abundance COLUMN",
            f"{growth} --size COLUMN",
        ]
    others = [name for name in numeric if name not in (parts.get("year"), parts.get("year_class"))]
    if not others:
        return []
    if "recruits" in parts or "year_class" in parts:
        recruits = shell_word(parts.get("recruits", "COLUMN"))
        return [f"yearclass {name} {file} --recruits {recruits}" for name in ("stages", "forecast")]
    return [f"yearclass growth SIZES --covariates {as_covariates} --effect {shell_word(others[0])}"]
