"""``forecast_sizes``: what will fish of each age weigh or measure in the next few years?"""

from collections.abc import Mapping, Sequence

from yearclass import findings, options
from yearclass.declare.public import public
from yearclass.errors import InputError
from yearclass.io.choices import ReadOptions
from yearclass.io.read import Source
from yearclass.report.result import Result
from yearclass.sizes import answer
from yearclass.sizes.checks import checks
from yearclass.sizes.data import Request, load
from yearclass.sizes.declaration import ANALYSIS
from yearclass.sizes.figures import LAYOUT
from yearclass.sizes.hindcast import hindcast as forecast_the_past
from yearclass.sizes.rolling import LONGEST_GAP, Forecaster
from yearclass.sizes.tables import tables


@public(ANALYSIS)
def forecast_sizes(
    data: Source,
    *,
    ahead: int = 3,
    hindcast: bool = False,
    ages: str | Sequence[float] | None = None,
    size: str | None = None,
    covariates: Source | None = None,
    effect: str | Sequence[str] | None = None,
    lag: int = 0,
    months: str | None = None,
    sheet: str | None = None,
    covariates_sheet: str | None = None,
    where: Mapping[str, str | float] | Sequence[str] | None = None,
    column: Mapping[str, str] | Sequence[str] | None = None,
    missing: str | float | Sequence[str | float] | None = None,
    header_row: int | None = None,
    title: str | None = None,
    label: Mapping[str, str] | Sequence[str] | None = None,
) -> Result:
    """Forecast mean weight or length at each age, ``ahead`` years on, with 90% intervals.

    ``data`` has mean size by year and age, with or without the numbers aged, or a row a fish.
    ``size`` names its column, and ``ages`` (as ``"1-8"``) those to use. The table ``year_by_age``
    can be pasted into an assessment. The forecasts are always tried on past years against the mean
    of the last three; ``hindcast`` adds the table of every such trial.

    Each ``effect`` is a column of ``covariates``, a ratio, a product or a log, and acts on growth
    ``lag`` years later. Its future values are forecast too, unless the file gives them.
    """
    steps = max(ahead, LONGEST_GAP)
    request = Request(
        steps=steps,
        size=size,
        ages=ages,
        covariates=covariates,
        effect=effect,
        lag=lag,
        months=months,
        covariates_sheet=covariates_sheet,
        reading=ReadOptions(sheet, where, column, missing, header_row),
    )
    loaded = load(data, request)
    forecaster = Forecaster(loaded.history, steps, loaded.series, lag)
    trials = forecast_the_past(forecaster)
    forecast = forecaster.forecast(loaded.years.size - 1)
    if forecast is None:
        raise InputError(
            f"Every age of {loaded.sizes.table.name} ends in a constant, so there is nothing to "
            "forecast from. Give measured sizes."
        )
    made = tables(loaded, forecast, trials, ahead)
    if not hindcast:
        del made["hindcast"]
    return Result(
        analysis="sizes",
        headline=answer.headline(loaded, made),
        summary=answer.summary(loaded, made),
        methods=answer.methods(loaded, forecast.first_row, lag),
        settings={
            "ahead": ahead,
            "size": loaded.sizes.column,
            "quantity": loaded.quantity,
            "unit": loaded.sizes.unit,
            "plus_group": loaded.sizes.plus_group,
            "effect": options.several(effect),
        },
        tables={"findings": findings.table(answer.findings(loaded, made)), **made},
        checks=checks(loaded, forecast, made),
        inputs=loaded.inputs,
        _layout=LAYOUT,
    )
