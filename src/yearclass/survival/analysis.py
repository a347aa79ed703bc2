"""``fit_survival``: does juvenile mortality differ by cohort and age?"""

from collections.abc import Mapping, Sequence
from concurrent.futures import Executor
from typing import Any

from yearclass import findings, options
from yearclass.declare.public import public
from yearclass.engine.runner import open_runner
from yearclass.errors import InputError
from yearclass.io.choices import ReadOptions
from yearclass.io.read import Source
from yearclass.report.result import Result
from yearclass.survival import checks, headline, summary
from yearclass.survival.answer import curve_findings
from yearclass.survival.declaration import ANALYSIS
from yearclass.survival.figures import LAYOUT
from yearclass.survival.findings import investigate
from yearclass.survival.groups import Groups
from yearclass.survival.procedure import Procedure, Published
from yearclass.survival.request import Request
from yearclass.survival.rise import Rise
from yearclass.survival.tables import every_test, tables

_MOST_BALANCED = 100_000_000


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
    """Does juvenile mortality differ by cohort and age?

    ``data`` holds abundance by year class and age, by year and age, or by survey date (ages then
    run from ``hatch``, as ``"04-01"``), or is a Lowestoft tuning file. ``timing`` is added to whole
    ages. Rows are weighted by any ``quality``, ``cv``, ``se`` or ``variance`` column.

    ``group`` is ``{"high": [1983, 1989]}`` or ``["high=1983,1989-1992"]``; a name such as
    ``two:high`` puts the group in one of several groupings. Without it, groups are sought in the
    data. Survival runs from ``from_age`` (the youngest age) to ``to_age`` (3, if the surveys span
    it, and else the oldest age). Each cohort is also predicted from its ``first_surveys``.

    The ``models``, ``tests`` and ``survival`` tables hold the main results.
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
    loaded = request.load(data)
    seen, groupings, span = loaded.seen, loaded.groupings, loaded.span
    if as_published and resamples * seen.design.n > _MOST_BALANCED:
        raise InputError(
            f"Balanced resampling of {seen.design.n:,} rows has a limit of "
            f"{_MOST_BALANCED // seen.design.n:,} resamples. Lower --resamples."
        )
    with open_runner(seed, workers, scheduler, executor) as runner:
        procedure = (Published if as_published else Procedure)(runner, resamples)
        found = investigate(seen.design, seen.y, groupings, span, first_surveys, procedure)
    made, rise = tables(found, seen.surveys), Rise.of(found)
    answers = curve_findings(found, rise)
    members = {
        f"{levels.grouping}:{name}".lstrip(":"): seen.design.years[levels.level == place]
        for levels in groupings
        for place, name in enumerate(levels.names)
    }
    return Result(
        analysis="survival",
        headline=headline.headline(answers, span),
        summary=summary.account(found, made, rise, first_surveys),
        methods=summary.methods(found, seen.weighting, first_surveys),
        settings={
            "abundance": seen.column,
            "survey": request.survey,
            "ages": None if ages is None else request.age_range,
            "timing": request.timing,
            "hatch": hatch,
            "same_catchability": bool(same_catchability),
            "unweighted": bool(unweighted),
            "group": members,
            "from_age": span[0],
            "to_age": span[1],
            "first_surveys": first_surveys,
            "as_published": bool(as_published),
            "seed": runner.seed,
            "resamples": resamples,
        },
        tables={"findings": findings.table(answers), **made},
        checks=[
            *checks.checks(found, rise, made["prediction_scores"]),
            *seen.checks,
            *([loaded.grouped] if groupings else []),
        ],
        inputs=[loaded.reading],
        draws={f"test_{i}": row.outcome.draws for i, (row, _) in enumerate(every_test(found), 1)},
        _layout=LAYOUT,
    )
