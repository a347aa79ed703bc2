"""``compare_stages``: how well real surveys predict recruitment."""

from collections.abc import Mapping, Sequence

from yearclass import findings, options
from yearclass.declare.public import public
from yearclass.io.choices import ReadOptions
from yearclass.io.read import Source
from yearclass.recruitment.stages.answer import answer
from yearclass.recruitment.stages.checks import checks
from yearclass.recruitment.stages.data import with_recruits
from yearclass.recruitment.stages.declaration import ANALYSIS, MOST_TRIED
from yearclass.recruitment.stages.figures import LAYOUT
from yearclass.recruitment.stages.summary import methods, summary
from yearclass.recruitment.stages.tables import tables
from yearclass.report.result import Result
from yearclass.stock.choice import Choice
from yearclass.stock.series import load_series


@public(ANALYSIS)
def compare_stages(
    data: Source,
    *,
    recruits: str | None = None,
    index: str | Sequence[str] | None = None,
    logged: str | Sequence[str] | None = None,
    tuning: Source | None = None,
    recruit_age: int | None = None,
    ages: str | Sequence[float] | None = None,
    tried: int | None = None,
    sheet: str | None = None,
    where: Mapping[str, str] | Sequence[str] | None = None,
    column: Mapping[str, str] | Sequence[str] | None = None,
    missing: str | float | Sequence[str | float] | None = None,
    header_row: int | None = None,
    title: str | None = None,
    label: Mapping[str, str] | Sequence[str] | None = None,
) -> Result:
    """How well do my surveys predict recruitment?

    ``data`` has a row for each year class, a column of ``recruits`` and a column for each survey.
    ``index`` names the surveys, youngest stage first; by default they are all the other numeric
    columns. A column such as ``larvae_se`` or ``larvae_cv`` is taken as that survey's error.

    ``data`` may instead hold surveys by year and age, with ``recruits`` as ``"IBTS age 3"``; or
    hold only the recruitment, with the surveys in ``tuning``. Cohorts are then aligned by
    ``recruit_age``, and the indices are those up to that age, or of the ``ages`` given.

    ``logged`` names columns that already hold natural logs. ``tried`` is the number of indices
    examined in all, if that is more than are given here.
    """
    choice = Choice.of(recruits, index, logged, recruit_age, ages)
    reading = ReadOptions(sheet, where, column, missing, header_row)
    series, pairs = with_recruits(load_series(data, tuning, choice, reading))
    tried = len(pairs) if tried is None else options.whole("--tried", tried, len(pairs), MOST_TRIED)
    found = tables(series, pairs, tried)
    headline, rows = answer(series, found)
    return Result(
        analysis="stages",
        headline=headline,
        summary=summary(series, found, tried),
        methods=methods(series, tried),
        settings={
            "recruits": series.recruits.name,
            "index": [one.name for one in series.indices],
            "logged": [one.name for one in (*series.indices, series.recruits) if one.logged],
            "tried": tried,
            "sheet": sheet,
            "where": where,
            "column": column,
        },
        tables={"findings": findings.table(rows), **found},
        checks=[*checks(series, pairs, found, tried), series.alignment_check()],
        inputs=series.readings(),
        _layout=LAYOUT,
    )
