"""The files of a saved result: report.html, result.json, a CSV per table, an SVG per figure."""

from collections.abc import Sequence
from typing import Any

import pandas as pd

from yearclass.report import figures, html
from yearclass.report.layout import Layout
from yearclass.report.sections import Section
from yearclass.result import Record


def files(analyses: Sequence[tuple[str, Record, Layout]]) -> dict[str, bytes]:
    """Contents by relative name. Each named analysis after the first has its own subfolder."""
    contents: dict[str, bytes] = {}
    sections = []
    for place, (name, record, layout) in enumerate(analyses):
        prefix = f"{name}/" if name else ""
        labels = record._labels
        drawn = [(chart, figures.svg(chart, labels)) for chart in layout.charts(record)]
        contents |= {f"{prefix}{key}.csv": _csv(table) for key, table in record.tables.items()}
        contents |= {f"{prefix}{chart.name}.svg": svg for chart, svg in drawn}
        sections.append((Section(name, record, layout, f"{place}." if name else ""), drawn))
    contents["result.json"] = analyses[0][1].to_json().encode()
    contents["report.html"] = html.page(sections).encode(errors="backslashreplace")
    return contents


def _csv(table: pd.DataFrame) -> bytes:
    safe = pd.DataFrame(
        {
            _inert(name): pd.Series(list(map(_inert, table[name].tolist())), dtype=object)
            for name in table
        }
    )
    text = safe.to_csv(index=False, lineterminator="\r\n")
    # Excel needs the mark to read UTF-8; older R trips on it, so it is there only when needed.
    return text.encode("utf-8" if text.isascii() else "utf-8-sig", errors="backslashreplace")


def _inert(value: Any) -> Any:
    """Text that a spreadsheet would run as a formula gets a leading apostrophe."""
    if isinstance(value, str) and value.lstrip().startswith(("=", "+", "-", "@")):
        return "'" + value
    return value
