"""``fit_growth``: do prey, density or temperature drive growth?"""

from collections.abc import Mapping, Sequence
from concurrent.futures import Executor

from yearclass import findings
from yearclass.declare.public import public
from yearclass.engine import beside
from yearclass.engine.mixed import kernels as mixed_kernels
from yearclass.engine.runner import open_runner
from yearclass.growth import checks, summary
from yearclass.growth.answer import answer, stated
from yearclass.growth.comparison import GLS, chosen_method, compare, stands_without
from yearclass.growth.data import Request, load
from yearclass.growth.declaration import ANALYSIS
from yearclass.growth.effect_checks import effect_checks
from yearclass.growth.figures import LAYOUT
from yearclass.growth.gls.effect import Tested
from yearclass.growth.inference import infer
from yearclass.growth.model import K_BOUNDS
from yearclass.growth.tables import tables
from yearclass.io.choices import ReadOptions
from yearclass.io.read import Source
from yearclass.report.result import Result


@public(ANALYSIS)
def fit_growth(
    data: Source,
    *,
    covariates: Source | None = None,
    effect: str | Sequence[str] | None = None,
    months: str | None = None,
    size: str | None = None,
    cube_root: bool = False,
    ages: str | Sequence[float] | None = None,
    lag: int = 0,
    first_age: int = 3,
    fill: str | None = None,
    method: str | None = None,
    as_published: bool = False,
    sheet: str | None = None,
    covariates_sheet: str | None = None,
    where: Mapping[str, str | float] | Sequence[str] | None = None,
    column: Mapping[str, str] | Sequence[str] | None = None,
    missing: str | float | Sequence[str | float] | None = None,
    header_row: int | None = None,
    resamples: int = 1999,
    seed: int = 0,
    workers: int | None = None,
    scheduler: str | None = None,
    executor: Executor | None = None,
    title: str | None = None,
    label: Mapping[str, str] | Sequence[str] | None = None,
) -> Result:
    """Fit size at age, with an asymptote that follows each ``effect``, and test each one.

    ``data`` has mean size by year and age, with or without the numbers aged, or a row a fish.
    ``covariates`` has a row a year. An effect is one of its columns, a ratio (``capelin/cod``), a
    product or a log; positive means faster growth. It acts from ``first_age``, ``lag`` years
    later. ``cube_root`` fits weights, and ``fill="linear"`` bridges gaps in the covariates.
    Without effects, the plain von Bertalanffy curve is fitted.

    ``size`` names the column of sizes, and ``ages`` (as ``"1-8"``) those to use. Each test has
    ``resamples`` replacement series. The answer is by generalised least squares (``"gls"``), unless
    ``method`` is ``"least-squares"``. ``as_published`` also shuffles years, as the paper does,
    which rejects too often.
    """
    request = Request(
        covariates=covariates,
        effect=effect,
        months=months,
        size=size,
        cube_root=cube_root,
        ages=ages,
        lag=lag,
        first_age=first_age,
        fill=fill,
        as_published=as_published,
        covariates_sheet=covariates_sheet,
        reading=ReadOptions(sheet, where, column, missing, header_row),
    )
    method = chosen_method(method, as_published)
    loaded = load(data, request)
    with open_runner(seed, workers, scheduler, executor) as runner:
        with beside.compiling(mixed_kernels.rehearse, runner):
            found = infer(loaded, runner, resamples, as_published)
        tested = [Tested(loaded, j, runner, resamples) for j in range(len(loaded.effects))]
        compared = [
            compare(one, test, method) for one, test in zip(tested, found.effects, strict=True)
        ]
        stands = False
        if tested and method == GLS and (cell := checks.outlier(found.full)):
            pairs = zip(tested, compared, strict=True)
            stands = all(stands_without(one, cell, first.answer) for one, first in pairs)
    effects = stated(loaded, found, compared)
    headline, rows = answer(loaded, found, effects)
    draws = {}
    for one in effects:
        draws[one.name] = one.compared.least_squares.without_trend.draws
        draws[f"{one.name}: {GLS}"] = one.compared.gls.with_trend.draws
    run = {"size": loaded.sizes.column, "k_bounds": K_BOUNDS, "resamples": resamples, "seed": seed}
    used = {"method": method, "cube_root": loaded.sizes.cube_root, "unit": loaded.sizes.unit}
    return Result(
        analysis="growth",
        headline=headline,
        summary=summary.summary(loaded, found, effects),
        methods=summary.methods(loaded, request, method, resamples, seed),
        settings=request.settings() | run | used,
        tables={"findings": findings.table(rows)} | tables(loaded, found, compared),
        checks=[
            *loaded.checks,
            *effect_checks(loaded, effects, as_published),
            *checks.data_checks(loaded, found.full, stands),
            *checks.curve_checks(loaded, found, bool(effects) and method == GLS),
        ],
        inputs=loaded.inputs,
        draws=draws,
        _layout=LAYOUT,
    )
