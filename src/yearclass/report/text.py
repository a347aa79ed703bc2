"""A result as plain text: briefly by default, and in full when asked."""

import math
import textwrap
from collections.abc import Callable, Sequence
from typing import Any

import pandas as pd

from yearclass import findings
from yearclass.report.layout import DATA, DIAGNOSTICS, RESULTS, Layout
from yearclass.result import CAUTION, NOTE, SERIOUS, Check, Record, Severity
from yearclass.words import counted, first_sentence, listing, number, printable, relabel

_MOST_ROWS = 40
_MOST_FINDINGS = 8
_MOST_WORDS = 145
_LONGEST_CELL = 60
_LABELS: dict[Severity, str] = {SERIOUS: "Warning", CAUTION: "Caution", NOTE: "Note"}

Reword = Callable[[str], str]
"""Turns the flags in a message into what the reader would type."""


def cell(value: Any) -> str:
    """One value of a table or a setting, for people to read."""
    if value is None or (isinstance(value, float) and math.isnan(value)):
        return ""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return number(value, 4)
    if isinstance(value, list):
        return listing(map(cell, value), most=40)
    if isinstance(value, dict):
        return "; ".join(f"{key}: {cell(item)}" for key, item in value.items())
    return str(value)


def cells(table: pd.DataFrame) -> list[list[str]]:
    """The rows of a table, for people to read."""
    return [list(map(cell, row)) for row in zip(*(table[c].tolist() for c in table), strict=True)]


def is_numeric(column: pd.Series) -> bool:
    """Whether a column is set flush right."""
    return all(value is None or type(value) in (int, float) for value in column.tolist())


def wrap(text: str, indent: str = "") -> str:
    """Safe text, folded to the width of a terminal without splitting a flag or a path."""
    return "\n".join(
        textwrap.fill(
            line, 100, subsequent_indent=indent, break_long_words=False, break_on_hyphens=False
        )
        for line in printable(text).split("\n")
    )


def answer(record: Record) -> str:
    """The headline and the findings. For a study, a line for each analysis."""
    lines = _lines_of_parts(record) if record.parts else _findings(record, _MOST_FINDINGS)
    return "\n\n".join(filter(None, [wrap(record.headline), lines]))


def warnings(record: Record, reword: Reword = str) -> str:
    """The serious checks. If they would bury the answer, the last ones give only their finding."""
    messages = [_message(record, check, reword) for check in record._failed(SERIOUS)]
    spare = math.inf if record.parts else _MOST_WORDS - len(answer(record).split())
    for i in reversed(range(len(messages))):
        if len(" ".join(messages).split()) > spare:
            messages[i] = first_sentence(messages[i])
    return "\n".join(wrap(message, "  ") for message in messages)


def tally(record: Record) -> str:
    """``1 caution and 3 notes.``, or nothing if there are none."""
    failed = {severity: record._failed(severity) for severity in (CAUTION, NOTE)}
    words = listing(counted(len(checks), kind) for kind, checks in failed.items() if checks)
    return f"{words}." if words else ""


def brief(record: Record, reword: Reword, after_the_tally: str = "") -> str:
    """The answer, its serious warnings and the count of the other checks, as one text."""
    others = tally(record)
    closing = f"{others} {after_the_tally}".strip() if others else ""
    return "\n\n".join(filter(None, [answer(record), warnings(record, reword), closing]))


def account(record: Record, paragraphs: Sequence[str]) -> list[str]:
    """Paragraphs of the summary, less the headline and serious warnings, which stand apart."""
    rest = "\n".join(paragraphs)
    warned = [relabel(check.message, record._labels) for check in record._failed(SERIOUS)]
    for said in (record.headline, *warned):
        rest = rest.replace(said, "", 1)
    return [line.strip() for line in rest.split("\n") if line.strip()]


def full_answer(record: Record, layout: Layout, reword: Reword = str) -> str:
    """The headline, every finding, the summary, and the key tables of the method that answers."""
    labels = record._labels
    longer = "\n".join(account(record, record.summary.split("\n")))
    blocks = [wrap(record.headline), _findings(record, _MOST_ROWS), wrap(reword(longer))]
    places = layout.places(record)
    for name in layout.key_tables:
        of_the_answer = places.get(name, RESULTS) in (RESULTS, DIAGNOSTICS, DATA)
        if of_the_answer and name != "findings" and len(table := record.tables.get(name, ())):
            rows = [[relabel(text, labels) for text in row] for row in cells(table[:_MOST_ROWS])]
            grid = _grid([list(table), *rows], [is_numeric(table[column]) for column in table])
            blocks.append(f"{name}\n{grid}{_more(len(table) - _MOST_ROWS)}")
    return "\n\n".join(filter(None, blocks))


def full_warnings(record: Record, reword: Reword = str) -> str:
    """Every check that did not pass, the most serious first."""
    checks = [check for severity in _LABELS for check in record._failed(severity)]
    return "\n".join(wrap(_message(record, check, reword), "  ") for check in checks)


def _message(record: Record, check: Check, reword: Reword) -> str:
    message = reword(relabel(check.message, record._labels))
    return f"{_LABELS[check.severity]}: {message}"


def _findings(record: Record, most: int) -> str:
    found, labels = findings.of(record), record._labels
    rows = [
        [relabel(one.question, labels), one.answer, relabel(one.size, labels), one.evidence]
        for one in found[:most]
    ]
    return _grid(rows, [False] * 4) + _more(len(found) - most) if rows else ""


def _lines_of_parts(record: Record) -> str:
    width = max(map(len, record.parts))
    lines = []
    for name, part in record.parts.items():
        serious = len(part._failed(SERIOUS))
        flag = f" [{counted(serious, 'serious warning')}]" if serious else ""
        lines.append(wrap(f"  {name:{width}}  {part.headline}{flag}", " " * (width + 4)))
    return "\n".join(lines)


def _grid(rows: Sequence[Sequence[str]], flush_right: Sequence[bool]) -> str:
    columns = [list(map(_short, column)) for column in zip(*rows, strict=True)]
    padded = [
        [text.rjust(width) if right else text.ljust(width) for text in column]
        for column, right in zip(columns, flush_right, strict=True)
        if (width := max(map(len, column)))
    ]
    return "\n".join("  " + "  ".join(row).rstrip() for row in zip(*padded, strict=True))


def _more(rows: int) -> str:
    return f"\n  ... and {counted(rows, 'more row')}" if rows > 0 else ""


def _short(text: str) -> str:
    text = printable(text).replace("\n", " ")
    return text if len(text) <= _LONGEST_CELL else text[: _LONGEST_CELL - 3] + "..."
