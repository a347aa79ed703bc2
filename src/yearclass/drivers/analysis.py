"""``recruitment_drivers``, ``survival_drivers`` and ``growth_drivers``: what drives it?"""

from collections.abc import Mapping, Sequence
from typing import Any

from yearclass import options
from yearclass.declare.public import public
from yearclass.drivers import growth, recruitment, survival
from yearclass.drivers.declaration import OF_GROWTH, OF_RECRUITMENT, OF_SURVIVAL
from yearclass.drivers.run import Plan, covariate_files, run
from yearclass.growth.data import Request as GrowthRequest
from yearclass.io.choices import ReadOptions
from yearclass.io.read import File, Source
from yearclass.report.result import Result
from yearclass.survival.request import Request as SurvivalRequest


@public(OF_RECRUITMENT)
def recruitment_drivers(
    data: Source,
    *,
    covariates: Source | Sequence[Source] | None = None,
    effect: str | Sequence[str] | None = None,
    lag: int | str | Sequence[int | str] | None = None,
    months: int | str | Sequence[int | str] | None = None,
    since: int | None = None,
    window: int | Sequence[int] | None = None,
    hindcast: bool = True,
    recruits: str | None = None,
    recruit_age: int | None = None,
    spawners: str | None = None,
    curve: str | None = None,
    sheet: str | None = None,
    where: Mapping[str, Any] | Sequence[str] | None = None,
    column: Mapping[str, str] | Sequence[str] | None = None,
    missing: str | float | Sequence[str | float] | None = None,
    header_row: int | None = None,
    covariates_sheet: str | None = None,
    resamples: int = 1999,
    seed: int = 0,
    workers: int | None = None,
    title: str | None = None,
    label: Mapping[str, str] | Sequence[str] | None = None,
) -> Result:
    """Search the environment for a driver of recruitment, and allow for the search.

    The candidates are every series in ``covariates``, or each ``effect``, at each ``lag`` in years
    before hatching. A monthly series is tried in every season of ``window`` months, or in
    ``months`` alone. Where ``data`` has spawners, a Ricker or Beverton-Holt ``curve`` comes first.
    ``since`` uses only later year classes, to retest a published relation.

    In the ``candidates`` table, ``p`` is each one's own and ``p_search`` allows for the search.
    """
    plan = Plan(effect, lag, months, window, since, hindcast, resamples, seed, workers)
    return run(
        File(data, (recruits or "recruits",)),
        covariate_files(covariates, covariates_sheet, effect),
        ReadOptions(sheet, where, column, missing, header_row),
        lambda table: recruitment.subject(table, recruits, recruit_age, spawners, curve),
        plan,
    )


@public(OF_SURVIVAL)
def survival_drivers(
    data: Source,
    *,
    covariates: Source | Sequence[Source] | None = None,
    effect: str | Sequence[str] | None = None,
    lag: int | str | Sequence[int | str] | None = None,
    months: int | str | Sequence[int | str] | None = None,
    since: int | None = None,
    window: int | Sequence[int] | None = None,
    hindcast: bool = True,
    survey: str | Sequence[str] | None = None,
    ages: str | Sequence[float] | None = None,
    from_age: float | None = None,
    to_age: float | None = None,
    by_year_class: bool = False,
    timing: float | None = None,
    hatch: str | None = None,
    unweighted: bool = False,
    abundance: str | None = None,
    sheet: str | None = None,
    where: Mapping[str, Any] | Sequence[str] | None = None,
    column: Mapping[str, str] | Sequence[str] | None = None,
    missing: str | float | Sequence[str | float] | None = None,
    header_row: int | None = None,
    covariates_sheet: str | None = None,
    resamples: int = 1999,
    seed: int = 0,
    workers: int | None = None,
    title: str | None = None,
    label: Mapping[str, str] | Sequence[str] | None = None,
) -> Result:
    """Search the environment for a driver of juvenile survival, and allow for the search.

    ``data`` holds survey indices by year and age. A covariate acts on survival from one year's
    surveys to the next's, at all ages between ``from_age`` and ``to_age``; or, ``by_year_class``,
    on a year class over that whole span. The search is that of ``recruitment_drivers``.
    """
    plan = Plan(effect, lag, months, window, since, hindcast, resamples, seed, workers)
    request = SurvivalRequest(
        abundance=abundance,
        survey=[str(name) for name in options.several(survey)],
        ages=ages,
        timing=timing,
        hatch=hatch,
        unweighted=unweighted,
        from_age=from_age,
        to_age=to_age,
    )
    return run(
        File(data, ("age", abundance or "abundance")),
        covariate_files(covariates, covariates_sheet, effect),
        ReadOptions(sheet, where, column, missing, header_row),
        lambda table: survival.subject(table, request, by_year_class),
        plan,
    )


@public(OF_GROWTH)
def growth_drivers(
    data: Source,
    *,
    covariates: Source | Sequence[Source] | None = None,
    effect: str | Sequence[str] | None = None,
    lag: int | str | Sequence[int | str] | None = None,
    months: int | str | Sequence[int | str] | None = None,
    since: int | None = None,
    window: int | Sequence[int] | None = None,
    hindcast: bool = True,
    ages: str | Sequence[float] | None = None,
    size: str | None = None,
    cube_root: bool = False,
    first_age: int = 3,
    sheet: str | None = None,
    where: Mapping[str, Any] | Sequence[str] | None = None,
    column: Mapping[str, str] | Sequence[str] | None = None,
    missing: str | float | Sequence[str | float] | None = None,
    header_row: int | None = None,
    covariates_sheet: str | None = None,
    resamples: int = 1999,
    seed: int = 0,
    workers: int | None = None,
    title: str | None = None,
    label: Mapping[str, str] | Sequence[str] | None = None,
) -> Result:
    """Search the environment for a driver of growth, and allow for the search.

    ``data`` has mean size by year and age, or a row a fish. A covariate acts on each year's growth
    from ``first_age``, ``lag`` years later. The search is that of ``recruitment_drivers``.
    """
    plan = Plan(effect, lag, months, window, since, hindcast, resamples, seed, workers)
    request = GrowthRequest(size=size, cube_root=cube_root, ages=ages, first_age=first_age)
    return run(
        File(data, ("year", "age", size or "length", "weight")),
        covariate_files(covariates, covariates_sheet, effect),
        ReadOptions(sheet, where, column, missing, header_row),
        lambda table: growth.subject(table, request),
        plan,
    )
