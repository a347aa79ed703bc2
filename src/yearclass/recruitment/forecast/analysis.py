"""``forecast``: the coming year class, by the default method or by RCT3."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict

from yearclass import findings, options
from yearclass.declare.public import public
from yearclass.errors import InputError
from yearclass.io.choices import ReadOptions
from yearclass.io.read import Source
from yearclass.recruitment.forecast import rct3, summary, tables
from yearclass.recruitment.forecast.answer import answer
from yearclass.recruitment.forecast.checks import checks
from yearclass.recruitment.forecast.data import assemble
from yearclass.recruitment.forecast.declaration import ANALYSIS
from yearclass.recruitment.forecast.figures import LAYOUT
from yearclass.recruitment.forecast.hindcast import TRAINING, Hindcast
from yearclass.recruitment.forecast.outcome import Outcome
from yearclass.report.result import Result
from yearclass.stock.choice import Choice
from yearclass.stock.doubts import reading_check
from yearclass.stock.series import load_series


@public(ANALYSIS)
def forecast(
    data: Source | None = None,
    *,
    recruits: str | None = None,
    index: str | Sequence[str] | None = None,
    year_class: int | Sequence[int] | None = None,
    method: str = "default",
    logged: str | Sequence[str] | None = None,
    hindcast: bool = False,
    tuning: Source | None = None,
    recruit_age: int | None = None,
    ages: str | Sequence[float] | None = None,
    regression: str = "calibration",
    taper_power: float = 3.0,
    taper_years: int = 20,
    shrink: bool = True,
    min_se: float = 0.2,
    min_points: int = 3,
    survey_weight: Mapping[str, float] | Sequence[str] | None = None,
    sheet: str | None = None,
    where: Mapping[str, str | float] | Sequence[str] | None = None,
    column: Mapping[str, str] | Sequence[str] | None = None,
    missing: str | float | Sequence[str | float] | None = None,
    header_row: int | None = None,
    title: str | None = None,
    label: Mapping[str, str] | Sequence[str] | None = None,
) -> Result:
    """How large is the coming year class?

    ``data`` has a row for each year class, or is an RCT3 file. ``recruits`` and ``index`` name
    its columns, and ``logged`` those that already hold logs. Each ``year_class`` is forecast from
    earlier ones only; by default, all those after the last recruitment are. ``method`` is
    ``default`` or ``rct3``, and ``hindcast`` scores both on the past.

    With ``tuning``, surveys by year and age such as a Lowestoft tuning file, ``data`` need hold
    only the recruitment: by year class, or by year with ``recruit_age``. The indices are the
    ``ages`` given, or those up to ``recruit_age``. Without a recruitment series, ``recruits`` names
    a survey and age, as ``"IBTS age 3"``.

    ``regression`` to ``survey_weight`` are RCT3's options, and do not affect the default method.
    """
    asked = options.several(year_class)
    choice = Choice.of(recruits, index, logged, recruit_age, ages)
    settings = rct3.Options(
        regression=regression,
        taper_power=taper_power,
        taper_years=taper_years,
        shrink=shrink,
        min_se=min_se,
        min_points=min_points,
        survey_weight=options.named_values("--survey-weight", survey_weight),
    )
    reading = ReadOptions(sheet, where, column, missing, header_row)
    aligned = load_series(data, tuning, choice, reading)
    stock, rows = assemble(aligned, asked, settings)
    past = Hindcast(stock)
    if hindcast and not past.rows.size:
        raise InputError(
            f"--hindcast needs more than {TRAINING} year classes whose recruitment varies, and "
            f"{stock.recruits.name} has {stock.earlier(stock.year_classes.size).size}. Drop it, "
            "or add earlier year classes."
        )
    forecasts = [stock.forecast(row, method) for row in rows]
    made = tables.forecast_tables(stock, forecasts, method)
    found = Outcome(
        stock, method, forecasts, past, bool(hindcast), made["surveys"], aligned.from_survey
    )
    if hindcast:
        made |= tables.hindcast_tables(past)
    made |= tables.series_tables(stock)
    headline, answers = answer(found)
    checked = [reading_check(aligned.doubts), *checks(found), aligned.alignment_check()]
    return Result(
        analysis="forecast",
        headline=headline,
        summary=summary.summary(found, made, headline, checked),
        methods=summary.methods(found),
        settings={
            "method": method,
            "recruits": stock.recruits.name,
            "index": [stock.names[j] for j in stock.arrival],
            "year_class": [one.year_class for one in forecasts],
            "logged": [c.name for c in (stock.recruits, *stock.indices) if c.logged],
            "hindcast": bool(hindcast),
            "recruit_age": recruit_age,
            "ages": choice.ages,
            **(asdict(stock.options) if hindcast or method == "rct3" else {}),
        },
        tables={"findings": findings.table(answers), **made},
        checks=checked,
        inputs=aligned.readings(),
        _layout=LAYOUT,
    )
