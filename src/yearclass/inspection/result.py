"""What ``inspect`` found, as text and as JSON."""

import json
from collections.abc import Sequence
from dataclasses import asdict, dataclass

from yearclass.inspection.columns import ColumnSummary
from yearclass.inspection.fleets import Fleet
from yearclass.report.text import wrap
from yearclass.result import FORMAT, Reading
from yearclass.version import __version__
from yearclass.words import counted, printable


@dataclass(frozen=True, repr=False)
class Inspection:
    """A file's reading and columns, what would stop an analysis, and the commands that fit."""

    input: Reading
    columns: Sequence[ColumnSummary]
    problems: Sequence[str]
    commands: Sequence[str]
    kind: str | None
    """The tidy table that the file makes, if any."""
    fleets: Sequence[Fleet]
    advice: str
    """What the commands leave to be said. Flags to add to another command are on a second line."""

    def __repr__(self) -> str:
        return self.to_text()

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
        columns = [
            (c.name, c.part or "", c.type, f"{c.missing:,}", c.content) for c in self.columns
        ]
        blocks.append(_grid([("column", "part", "type", "missing", "content"), *columns]))
        if self.fleets:
            heading = ("survey", "years", "ages", "timing", "gaps")
            blocks.append(_grid([heading, *(fleet.cells() for fleet in self.fleets)]))
        for title, items in (("Notes", read.notes), ("Problems", self.problems)):
            if items:
                blocks.append("\n".join([title, *(wrap(f"  - {_line(i)}", "    ") for i in items)]))
        if self.commands:
            blocks.append("\n".join(["Try", *(f"  {_line(c)}" for c in self.commands)]))
        prose, _, flags = self.advice.partition("\n")
        advice = "\n".join(filter(None, [wrap(prose), _line(flags)]))
        return "\n\n".join([*blocks, *filter(None, [advice])])


def _line(text: str) -> str:
    return printable(text.replace("\n", " "))


def _grid(rows: Sequence[tuple[str, ...]]) -> str:
    cells = [[_line(cell) for cell in row] for row in rows]
    widths = [min(max(map(len, column)), 40) for column in zip(*cells, strict=True)]
    return "\n".join("  " + "  ".join(map(str.ljust, row, widths)).rstrip() for row in cells)
