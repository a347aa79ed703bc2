"""``fit_surveys``: how good are my surveys, and how strong is each year class?"""

from collections.abc import Mapping, Sequence
from typing import Any

from yearclass import findings, options
from yearclass.cohort import SurveyFit
from yearclass.cohort.named import Named, once_a_year
from yearclass.declare.public import public
from yearclass.errors import InputError
from yearclass.io.choices import ReadOptions
from yearclass.io.read import Source, read_table
from yearclass.report.result import Result
from yearclass.stock.abundance import Abundance, read_abundance
from yearclass.stock.surveyed import surveyed
from yearclass.stock.when import DATES
from yearclass.surveys import checks, summary
from yearclass.surveys.answer import Answer
from yearclass.surveys.declaration import ANALYSIS
from yearclass.surveys.figures import LAYOUT
from yearclass.surveys.tables import tables

_NEW_YEAR = (1, 1)


@public(ANALYSIS)
def fit_surveys(
    data: Source,
    *,
    abundance: str | None = None,
    survey: Sequence[str] | str | None = None,
    ages: str | Sequence[float] | None = None,
    recruit_age: int | None = None,
    unweighted: bool = False,
    sheet: str | None = None,
    where: Mapping[str, Any] | Sequence[str] | None = None,
    column: Mapping[str, str] | Sequence[str] | None = None,
    missing: str | float | Sequence[str | float] | None = None,
    header_row: int | None = None,
    title: str | None = None,
    label: Mapping[str, str] | Sequence[str] | None = None,
) -> Result:
    """How good are my surveys, and how strong is each year class?

    ``data`` holds indices by survey, year and age, long or wide, or is a Lowestoft tuning file. Any
    ``cv``, ``se`` or ``variance`` column counts as part of the error. A year class's strength is
    its abundance at ``recruit_age``, which is three years past the youngest age by default.

    The ``errors``, ``year_classes`` and ``consistency`` tables hold the main results.
    """
    reading = ReadOptions(sheet, where, column, missing, header_row)
    table = read_table(data, reading, needs=("age", abundance or "abundance"))
    every = read_abundance(table, abundance, errors=not unweighted)
    chosen = surveyed(
        every,
        [str(name) for name in options.several(survey)],
        options.age_range("--ages", ages),
        hatch=_NEW_YEAR if every.timed_by == DATES else None,
    )
    named = _yearly(chosen.rows)
    fit = None
    if named.indices.shortfall() is None:
        fit = SurveyFit(named.indices, recruit_age)
        named.record_left_out()
    made = tables(named, fit)
    answer = Answer(made, fit)
    return Result(
        analysis="surveys",
        headline=answer.headline(),
        summary=summary.account(made, fit),
        methods=summary.methods(named, fit),
        settings={
            "abundance": every.column,
            "recruit_age": fit.final_age if fit else recruit_age,
        },
        tables={"findings": findings.table(answer.findings()), **made},
        checks=checks.checks(chosen, named, fit, made, recruit_age),
        inputs=[every.table.reading()],
        _layout=LAYOUT,
    )


def _yearly(rows: Abundance) -> Named:
    if not rows.value.any():
        raise InputError(
            f"{rows.table.name} has no index above zero at a known age. Check the columns, and any "
            "--ages or --survey."
        )
    if not once_a_year(rows):
        raise InputError(
            f"In {rows.table.name}, one survey sees a year class several times at one age, but "
            "error is measured for cruises that repeat each year. Name each season's cruise in a "
            "column called survey."
        )
    named = Named.of(rows)
    if not len(named.rows):
        raise InputError(
            f"In {rows.table.name}, {rows.column} has the same value every year. Name the column "
            "of indices with --abundance."
        )
    return named
