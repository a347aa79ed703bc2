"""A result as one HTML page that needs no network and runs no script."""

import base64
import re
from collections.abc import Sequence
from functools import cache

import jinja2
from markupsafe import Markup, escape

from yearclass import findings, words
from yearclass.report import figures, tables, text
from yearclass.report.layout import Chart, Layout
from yearclass.report.sections import Picture, Section
from yearclass.result import Record

Drawn = Sequence[tuple[Chart, bytes]]

_CODE = re.compile(r"`([^`]+)`|(?<![\w-])(--[a-z][a-z-]*)")


def page(analyses: Sequence[tuple[Section, Drawn]]) -> str:
    """The full report. The analyses after the first are the parts of a study."""
    first, *parts = [(section, *section.arranged(drawn)) for section, drawn in analyses]
    template = _environment().get_template("page.html")
    return words.printable(template.render(first=first, parts=parts))


def fragment(record: Record, layout: Layout) -> str:
    """The report's first screen, with the account and the other checks folded, for a notebook."""
    section, picture = Section("", record, layout), None
    if not record.parts and (chart := section.leading(list(layout.charts(record)))):
        svg = figures.svg(chart, record._labels)
        picture = Picture("1", section.worded(chart.caption), svg)
    parts = [Section(name, part, layout) for name, part in record.parts.items()]
    template = _environment().get_template("notebook.html")
    return words.printable(template.render(section=section, picture=picture, parts=parts))


def _prose(plain: str) -> Markup:
    """Stored text, which suits any console, with the signs and type that a page allows."""
    safe = str(escape(plain.replace("R^2", "R²")))
    return Markup(_CODE.sub(lambda match: f"<code>{match[1] or match[2]}</code>", safe))


def _breakable(cell: str) -> Markup:
    """Text for a table's cell, which a long name would otherwise stretch beyond the page."""
    if max(map(len, cell.split(" "))) <= tables.LONGEST_WORD:
        return escape(cell)
    return Markup('<span class="unbroken">{}</span>').format(cell)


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
        base64=lambda data: base64.b64encode(data).decode(),
        breakable=_breakable,
        cell=text.cell,
        counted=words.counted,
        in_words=tables.in_words,
        listing=words.listing,
        months_together=words.months_together,
        prose=_prose,
        stacking_width=tables.stacking_width,
    )
    environment.globals.update(
        zip=zip,
        FACTOR=findings.FACTOR,
        MOST_ROWS=tables.MOST_ROWS,
        STACKING_WIDTHS=tables.STACKING_WIDTHS,
    )
    return environment
