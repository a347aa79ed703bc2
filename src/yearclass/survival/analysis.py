"""``fit_survival``: does juvenile survival differ between year classes?"""

from collections.abc import Mapping, Sequence
from concurrent.futures import Executor
from typing import Any

from yearclass import findings, options
from yearclass.declare.public import public
from yearclass.engine import beside
from yearclass.engine.runner import open_runner
from yearclass.errors import YearclassError
from yearclass.io.choices import ReadOptions
from yearclass.io.read import Source
from yearclass.report.result import Result
from yearclass.survival import kernels
from yearclass.survival.curve import Curve, without_curve
from yearclass.survival.declaration import ANALYSIS
from yearclass.survival.figures import LAYOUT
from yearclass.survival.groups import Groups
from yearclass.survival.headline import headline
from yearclass.survival.method import COHORT_MODEL, MORTALITY_CURVE, Basis
from yearclass.survival.relative import answer as relative
from yearclass.survival.request import Request


@public(ANALYSIS)
def fit_survival(
    data: Source,
    *,
    abundance: str | None = None,
    survey: Sequence[str] | str | None = None,
    ages: str | Sequence[float] | None = None,
    timing: float | None = None,
    hatch: str | None = None,
    same_catchability: bool = False,
    unweighted: bool = False,
    group: Groups | None = None,
    from_age: float | None = None,
    to_age: float | None = None,
    first_surveys: int = 2,
    as_published: bool = False,
    sheet: str | None = None,
    where: Mapping[str, Any] | Sequence[str] | None = None,
    column: Mapping[str, str] | Sequence[str] | None = None,
    missing: str | float | Sequence[str | float] | None = None,
    header_row: int | None = None,
    seed: int = 0,
    resamples: int = 999,
    workers: int | None = None,
    scheduler: str | None = None,
    executor: Executor | None = None,
    title: str | None = None,
    label: Mapping[str, str] | Sequence[str] | None = None,
) -> Result:
    """Does juvenile survival differ between year classes?

    ``data`` holds abundance by year class and age, by year and age, or by survey date (ages then
    run from ``hatch``, as ``"04-01"``), or is a Lowestoft tuning file. ``timing`` is added to whole
    ages. Any ``cv``, ``se`` or ``variance`` column is taken as error.

    Where surveys repeat by age over the years, the cohort model gives the answer and the table
    ``relative_survival``, from ``from_age`` (the youngest age) to ``to_age`` (three years on).
    Otherwise de Barros & Toresen's mortality curve does, by default to age 3. Its ``models``,
    ``tests`` and ``survival`` tables are given in both cases, and it predicts each cohort from its
    ``first_surveys``.

    ``group`` is ``{"high": [1983, 1989]}`` or ``["high=1983,1989-1992"]``; a name such as
    ``two:high`` puts the group in one of several groupings.
    """
    request = Request(
        abundance=abundance,
        survey=[str(name) for name in options.several(survey)],
        ages=ages,
        timing=timing,
        hatch=hatch,
        same_catchability=same_catchability,
        unweighted=unweighted,
        group=group,
        from_age=from_age,
        to_age=to_age,
        as_published=as_published,
        reading=ReadOptions(sheet, where, column, missing, header_row),
    )
    surveyed = request.surveyed(data)
    basis = Basis.of(surveyed.rows, request)
    with open_runner(seed, workers, scheduler, executor) as runner:

        def curve(request: Request) -> Curve:
            loaded = request.observe(surveyed)
            return Curve.of(loaded, runner, resamples, first_surveys, as_published)

        if basis is Basis.YEARLY:
            with beside.compiling(kernels.rehearse, runner):
                account = relative.account(surveyed, request)
            reading = surveyed.rows.table.reading()  # Before the curve leaves out rows of its own.
            try:
                account = curve(request.from_a_survey(surveyed.rows)).beside(account)
            except YearclassError as error:
                account = without_curve(account, error)
        else:
            fitted = curve(request)
            account = fitted.of_a_short_series() if basis is Basis.SHORT else fitted.account
            reading = surveyed.rows.table.reading()
    return Result(
        analysis="survival",
        headline=headline(account.findings, account.ages, account.cohorts),
        summary=f"{basis.explanation} {account.summary}".strip(),
        methods=account.methods,
        settings={
            "abundance": surveyed.rows.column,
            "survey": request.survey,
            "ages": None if ages is None else request.age_range,
            "timing": request.timing,
            "hatch": hatch,
            "same_catchability": bool(same_catchability),
            "unweighted": bool(unweighted),
            **account.settings,
            "first_surveys": first_surveys,
            "as_published": bool(as_published),
            "seed": runner.seed,
            "resamples": resamples,
            "answered_by": COHORT_MODEL if basis is Basis.YEARLY else MORTALITY_CURVE,
            "answer_ages": account.ages,
        },
        tables={"findings": findings.table(account.findings), **account.tables},
        checks=account.checks,
        inputs=[reading],
        draws=account.draws,
        _layout=LAYOUT,
    )
