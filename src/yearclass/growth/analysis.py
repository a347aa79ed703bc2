"""``fit_growth``: do prey, density or temperature drive growth?"""

from collections.abc import Mapping, Sequence
from concurrent.futures import Executor

from yearclass.declare.public import public
from yearclass.engine.runner import open_runner
from yearclass.growth import checks, summary
from yearclass.growth.data import Request, load
from yearclass.growth.declaration import ANALYSIS
from yearclass.growth.figures import LAYOUT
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
    ``resamples`` refits. ``as_published`` shuffles years, as the paper does, which rejects too
    often.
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
    loaded = load(data, request)
    with open_runner(seed, workers, scheduler, executor) as runner:
        found = infer(loaded, runner, resamples, as_published)
    made = tables(loaded, found)
    run = {"size": loaded.sizes.column, "k_bounds": K_BOUNDS, "resamples": resamples, "seed": seed}
    return Result(
        analysis="growth",
        summary=summary.answer(loaded, found, made),
        methods=summary.methods(loaded, request, resamples, seed),
        settings=request.settings() | run,
        tables=made,
        checks=[*loaded.checks, *checks.checks(loaded, found, as_published)],
        inputs=loaded.inputs,
        draws={e.text: test.draws for e, test in zip(loaded.effects, found.effects, strict=True)},
        _layout=LAYOUT,
    )
