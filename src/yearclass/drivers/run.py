"""From files and options to a result: what the three commands share."""

import os
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from yearclass import findings, options
from yearclass.drivers import checks, summary
from yearclass.drivers.answer import Answer
from yearclass.drivers.candidates import gather, windows
from yearclass.drivers.declaration import WINDOWS
from yearclass.drivers.figures import LAYOUT
from yearclass.drivers.hindcast import hindcast
from yearclass.drivers.inquiry import Inquiry
from yearclass.drivers.search import Search
from yearclass.drivers.subject import Subject, response_since
from yearclass.drivers.tables import tables
from yearclass.errors import InputError
from yearclass.io.choices import ReadOptions
from yearclass.io.read import File, Source, read_tables
from yearclass.io.table import Table
from yearclass.report.result import Result
from yearclass.stock.covariates import Covariates
from yearclass.stock.months import Season, season


@dataclass(frozen=True)
class Plan:
    """The options of the search, as their declarations have checked them."""

    effect: str | Sequence[str] | None
    lag: object
    months: object
    window: object
    since: int | None
    hindcast: bool
    resamples: int
    seed: int
    workers: int | None

    def seasons(self) -> list[Season]:
        if self.months and self.window:
            raise InputError("Both --months and --window choose the seasons. Give only one.")
        named = [one for text in options.several(self.months) if (one := season(text))]
        named.sort(key=lambda one: (one.length, one.last))
        return named or windows(options.several(self.window) or WINDOWS)


def covariate_files(
    given: Source | Sequence[Source] | None, sheet: str | None, effect: str | Sequence[str] | None
) -> list[File]:
    """The files of covariates, each with the words by which to find its sheet in a workbook."""
    sources = [given] if isinstance(given, pd.DataFrame) else options.several(given)
    if not sources:
        raise InputError("--covariates is missing. Give one or more files of covariates.")
    words = re.findall(r"\w+", " ".join(map(str, options.several(effect))))
    return [File(source, ["year", *words], sheet) for source in sources]


def run(
    data: File,
    covariates: Sequence[File],
    reading: ReadOptions,
    subject_of: Callable[[Table], Subject],
    plan: Plan,
) -> Result:
    """Search for drivers of the subject that ``data`` holds."""
    seasons = plan.seasons()
    table, *others = read_tables([data, *covariates], reading)
    sources, subject = [Covariates(other) for other in others], subject_of(table)
    lags = options.several(plan.lag) or list(subject.lags)
    candidates = gather(sources, plan.effect, seasons, lags, subject.own)
    if (plan.months or plan.window) and not any(one.season for one in candidates.each):
        raise InputError(
            f"{'--months' if plan.months else '--window'} chooses seasons, but no covariate has a "
            "value for each month. Leave it out."
        )
    response = response_since(subject, plan.since)
    search = Search(response, plan.resamples, plan.seed)
    workers = plan.workers or os.cpu_count() or 1
    inquiry = Inquiry.of(subject, search, candidates, plan.since, workers)
    past = None
    if plan.hindcast and not inquiry.obstacle:
        past = hindcast(
            subject, response, candidates, -np.inf if plan.since is None else plan.since
        )
    answer = Answer(inquiry, past, plan.seed)
    return Result(
        analysis="drivers",
        headline=answer.headline(),
        summary=summary.summary(answer),
        methods=summary.methods(answer, plan.resamples),
        settings={
            "of": subject.of,
            **subject.settings,
            "lag": lags,
            "time": subject.time,
            "unit": subject.unit,
            "threshold": np.sqrt(inquiry.outcome.threshold),
            "resamples": plan.resamples,
            "seed": plan.seed,
        },
        tables={"findings": findings.table(answer.findings()), **tables(inquiry, past)},
        checks=checks.checks(answer),
        inputs=[each.reading() for each in (table, *others)],
        draws={"best": np.sqrt(np.abs(inquiry.outcome.null_best))},
        _layout=LAYOUT,
    )
