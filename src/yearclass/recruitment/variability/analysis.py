"""``fit_variability``: Bradford's regression of the variance of mortality on its mean."""

from collections.abc import Mapping, Sequence

from yearclass import findings
from yearclass.declare.public import public
from yearclass.io.choices import ReadOptions
from yearclass.io.read import Source
from yearclass.recruitment.variability.answer import answer
from yearclass.recruitment.variability.checks import checks
from yearclass.recruitment.variability.data import read_estimates
from yearclass.recruitment.variability.declaration import ANALYSIS
from yearclass.recruitment.variability.figures import LAYOUT
from yearclass.recruitment.variability.model import fit_line
from yearclass.recruitment.variability.summary import methods, summary
from yearclass.recruitment.variability.tables import tables
from yearclass.report.result import Result


@public(ANALYSIS)
def fit_variability(
    data: Source | None = None,
    *,
    sheet: str | None = None,
    where: Mapping[str, str] | Sequence[str] | None = None,
    column: Mapping[str, str] | Sequence[str] | None = None,
    missing: str | float | Sequence[str | float] | None = None,
    header_row: int | None = None,
    title: str | None = None,
    label: Mapping[str, str] | Sequence[str] | None = None,
) -> Result:
    """How does the variance of mortality follow its mean?

    ``data`` has a row for each population and stage: mean daily ``mortality``, its ``variance``
    between years (or ``sd`` or ``cv``), and optionally the number of ``years``, the ``stage``,
    the ``species`` and the ``habitat``. Without it, Bradford's (1992) appendix is used.

    To carry the fit into ``predictability``, pass the result as its ``variability``.
    """
    estimates = read_estimates(data, ReadOptions(sheet, where, column, missing, header_row))
    line = fit_line(estimates.points)
    found = tables(estimates, line)
    headline, rows = answer(line, found)
    return Result(
        analysis="variability",
        headline=headline,
        summary=summary(line, found, shipped=data is None),
        methods=methods(estimates),
        settings={
            "weights": "square root of years" if estimates.weighted else "equal",
            "sheet": sheet,
            "where": where,
            "column": column,
        },
        tables={"findings": findings.table(rows), **found},
        checks=checks(estimates, line, found),
        inputs=[estimates.reading],
        _layout=LAYOUT,
    )
