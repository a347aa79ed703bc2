"""``inspect``: how a file is read, and which commands fit it, without running an analysis."""

import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from copy import deepcopy
from dataclasses import replace

from yearclass import options
from yearclass.declare.command import IN_MEMORY
from yearclass.declare.public import naming_arguments
from yearclass.errors import InputError
from yearclass.inspection.columns import ColumnSummary, parts_of, summary
from yearclass.inspection.fleets import fleets
from yearclass.inspection.read import checked
from yearclass.inspection.result import Inspection
from yearclass.inspection.suggestions import suggestions
from yearclass.io.choices import ReadOptions
from yearclass.io.read import Source, read_table
from yearclass.io.table import Table
from yearclass.stock import kinds
from yearclass.stock.abundance import read_abundance
from yearclass.stock.indices import why_no_index
from yearclass.stock.sizes import is_length_key

_OF_RECRUITS = (
    "With a file of surveys as --tuning, stages and forecast show what they foretell. With a file "
    "of --covariates, drivers recruitment searches for what moves it."
)


def inspect(
    data: Source,
    *,
    sheet: str | None = None,
    where: Mapping[str, str | float] | Sequence[str] | None = None,
    column: Mapping[str, str] | Sequence[str] | None = None,
    missing: str | float | Sequence[str | float] | None = None,
    header_row: int | None = None,
) -> Inspection:
    """How is my file read, and which command fits it?

    Every column is read, and what is wrong is collected in ``problems`` and not raised. The result
    also has ``input``, ``kind``, ``columns``, ``fleets`` and ``commands``, and prints as text.
    """
    with naming_arguments():
        reading = checked(ReadOptions(sheet, where, column, missing, header_row))
        table = read_table(data, reading)
    problems: list[str] = []
    found: list[str] = []
    with _collecting(problems):
        found = kinds.kinds_of(deepcopy(table))
    shown = table
    with _collecting(problems):
        # age0 and age1 beside the recruitment are indices, and not a table of abundance at age.
        if not {kinds.RECRUITS, kinds.COVARIATES}.intersection(found):
            shown = table.long("n" if is_length_key(table) else "value")
    shown = deepcopy(shown)
    parts = parts_of(shown, problems)
    columns = [summary(shown, name, parts, problems) for name in shown.columns]
    surveys = []
    commands: list[str] = []
    additions: list[str] = []
    with _collecting(problems):
        surveys = fleets(read_abundance(deepcopy(table))) if kinds.ABUNDANCE in found else []
    aged = not surveys or any(fleet.ages for fleet in surveys)
    with _collecting(problems):
        file = os.fsdecode(data) if isinstance(data, str | os.PathLike) else IN_MEMORY
        file = f"./{file}" if file.startswith("-") else file
        fitting = suggestions(table, found, problems) if aged and _has_more(table, found) else []
        for one in fitting:
            line = one.line(file, reading.sheet, _flags(reading))
            (commands if one.whole else additions).append(line)
    with _collecting(problems):
        # An unreadable column stops a trial before it reaches any repeated rows.
        time = parts.get("year") or parts.get("year_class")
        if time and not commands and kinds.ABUNDANCE in found and _unreadable(columns):
            shown.require_unique(
                [time, *(parts[r] for r in ("age", "survey", "date") if r in parts)]
            )
    if additions:
        advice = _of_covariates(additions[0])
    else:
        advice = _advice(table, found, commands, problems, aged)
    return Inspection(
        input=replace(shown.reading(), columns={name: part for part, name in parts.items()}),
        columns=columns,
        problems=list(dict.fromkeys(problems)),
        commands=commands,
        kind=next(iter(found), None),
        fleets=surveys,
        advice=advice,
    )


@contextmanager
def _collecting(problems: list[str]) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        problems.append(str(error))


def _unreadable(columns: Sequence[ColumnSummary]) -> bool:
    return any(column.type == "unreadable" for column in columns)


def _has_more(table: Table, found: list[str]) -> bool:
    """Whether recruitment has an index beside it. Other kinds need none."""
    return (
        kinds.RECRUITS not in found or sum(not why_no_index(c) for c in table.numeric_columns()) > 1
    )


def _flags(reading: ReadOptions) -> list[str]:
    """The options of reading, other than the sheet, as they are typed."""
    words = []
    for flag, given in (("--where", reading.where), ("--column", reading.column)):
        for name, value in options.named_values(flag, given).items():
            words += [flag, f"{name}={options.several(value)[0]}"]
    words += [
        word for code in options.several(reading.missing) for word in ("--missing", str(code))
    ]
    return words + ([] if reading.header_row is None else ["--header-row", str(reading.header_row)])


def _of_covariates(flags: str) -> str:
    return (
        "These are series by year, which need a second file. If they are indices of young fish, "
        "give them to stages or forecast as --tuning. If they are covariates, give them to drivers "
        f"as --covariates, or add this to growth or sizes:\n  {flags}"
    )


def _advice(
    table: Table, found: list[str], commands: list[str], problems: list[str], aged: bool
) -> str:
    if commands:
        if kinds.ABUNDANCE in found:
            return "With a file of recruitment, give this one to stages or forecast as --tuning."
        if kinds.RECRUITS in found:
            return _OF_RECRUITS
        return ""
    if not aged:
        return (
            "These are biomass indices, without ages, so no cohort can be followed in them. With a "
            "file of recruitment, they can be given to stages or forecast as --tuning."
        )
    if problems:
        return "No command will run until the problems are mended."
    if kinds.RECRUITS in found:
        return f"This is recruitment alone. {_OF_RECRUITS}"
    if table.kind == "table" and kinds.plays(table, "age"):
        return (
            "No column is named as an abundance or a size at age. Name it with --column "
            "abundance=NAME, length=NAME or weight=NAME, and the year with year=NAME if need be."
        )
    if kinds.plays(table, "year_class"):
        return (
            "No column is named as the recruitment. Name it with --recruits in stages or forecast, "
            "or give this file to them as --tuning."
        )
    if table.kind == "matrix":
        return "No command fits: these values look like neither numbers nor sizes at age."
    return (
        "No command fits these column names. An analysis needs a year or a year class, or else a "
        "life table. Name a column's part with --column, as in year=Aar or abundance=N."
    )
