"""A result as one HTML page that needs no network."""

import base64
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

import jinja2

from yearclass.report import text
from yearclass.report.layout import Chart, Layout
from yearclass.result import Record
from yearclass.words import printable


@dataclass(frozen=True)
class Section:
    """One analysis on the page, with its figures drawn. ``name`` is empty for the first."""

    name: str
    record: Record
    layout: Layout
    figures: Sequence[tuple[Chart, bytes]]


def page(sections: Sequence[Section]) -> str:
    """The full report."""
    template = _environment().get_template("page.html")
    return printable(template.render(first=sections[0], rest=sections[1:]))


def fragment(record: Record, layout: Layout) -> str:
    """The answer, the key tables and the warnings, for a notebook."""
    template = _environment().get_template("notebook.html")
    return printable(template.render(record=record, layout=layout))


@cache
def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("yearclass.report"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(
        cell=text.cell,
        cells=text.cells,
        prose=lambda words: words.replace("R^2", "R²"),  # The stored text suits any console.
        base64=lambda data: base64.b64encode(data).decode(),
    )
    environment.tests["numeric"] = text.is_numeric
    return environment
