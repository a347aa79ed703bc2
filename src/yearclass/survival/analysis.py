"""``fit_survival``: does juvenile mortality differ by cohort and age?"""

from collections.abc import Mapping, Sequence
from concurrent.futures import Executor
from typing import Any

from yearclass import limits, options
from yearclass.engine.runner import open_runner
from yearclass.errors import InputError
from yearclass.io.read import Source, read_table
from yearclass.report.result import Result
from yearclass.survival import checks, groups, summary
from yearclass.survival.ages import hatching_day, read_ages
from yearclass.survival.data import observations
from yearclass.survival.design import Design
from yearclass.survival.figures import LAYOUT
from yearclass.survival.findings import investigate
from yearclass.survival.groups import Groups
from yearclass.survival.procedure import Procedure, Published
from yearclass.survival.tables import every_test, tables
from yearclass.words import number

_RECRUITMENT_AGE = 3.0
_MOST_BALANCED = 100_000_000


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
    seed: int = 0,
    resamples: int = 999,
    workers: int | None = None,
    scheduler: str | None = None,
    executor: Executor | None = None,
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
    age_range, parsed = options.age_range("--ages", ages), groups.parse(group)
    timing = None if timing is None else options.real("--timing", timing, 0, 1)
    hatching, resamples = hatching_day(hatch), options.replicate_count("--resamples", resamples)
    first_surveys = options.whole("--first-surveys", first_surveys, 1, 100)
    from_age, to_age = (
        None if age is None else options.real(flag, age, 0, limits.AGE_SPAN, strict=True)
        for flag, age in (("--from-age", from_age), ("--to-age", to_age))
    )
    table = read_table(data, sheet, where, column, needs=("age", abundance or "abundance")).long()
    seen = observations(
        table,
        read_ages(table, timing, hatching),
        abundance=abundance,
        surveys=options.several(survey),
        age_range=age_range,
        same_catchability=same_catchability,
        unweighted=unweighted,
        keep_zeros=as_published,
    )
    span = _span(seen.design, from_age, to_age)
    groupings, grouped = groups.groupings(parsed, seen.design.years, seen.year_classes)
    if as_published and resamples * seen.design.n > _MOST_BALANCED:
        raise InputError(
            f"Balanced resampling of {seen.design.n:,} rows has a limit of "
            f"{_MOST_BALANCED // seen.design.n:,} resamples. Lower --resamples."
        )
    with open_runner(seed, workers, scheduler, executor) as runner:
        procedure = (Published if as_published else Procedure)(runner, resamples)
        found = investigate(seen.design, seen.y, groupings, span, first_surveys, procedure)
    made, rise = tables(found, seen.surveys), checks.Rise.of(found)
    members = {
        f"{levels.grouping}:{name}".lstrip(":"): seen.design.years[levels.level == place]
        for levels in groupings
        for place, name in enumerate(levels.names)
    }
    return Result(
        analysis="survival",
        summary=summary.answer(found, made, rise, first_surveys),
        methods=summary.methods(found, seen.weighting, first_surveys),
        settings={
            "abundance": seen.column,
            "survey": [str(name) for name in options.several(survey)],
            "ages": None if ages is None else age_range,
            "timing": timing,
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
        tables=made,
        checks=[*checks.checks(found, rise), *seen.checks, *([grouped] if groupings else [])],
        inputs=[table.reading()],
        draws={f"test_{i}": row.outcome.draws for i, (row, _) in enumerate(every_test(found), 1)},
        _layout=LAYOUT,
    )


def _span(design: Design, start: float | None, end: float | None) -> tuple[float, float]:
    """The ages that survival runs between."""
    youngest, oldest = design.youngest, float(design.age.max())
    if start is not None and not youngest - 0.01 <= start < oldest:
        raise InputError(
            f"--from-age is {number(start)}, but the surveys run from age {number(youngest)} to "
            f"{number(oldest)}, and say nothing of mortality outside that. Give an age within it."
        )
    start = youngest if start is None else start
    if end is None:
        spanned = start + design.near <= _RECRUITMENT_AGE <= oldest + design.near
        end = _RECRUITMENT_AGE if spanned else oldest
    if end <= start:
        raise InputError(
            f"--to-age is {number(end)}, but survival runs from age {number(start)}. Give an "
            "older age."
        )
    return start, end
