"""The cohort model's longer account, which adds to its findings, and its methods."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

import numpy as np
import pandas as pd

from yearclass.findings import NOT_SHOWN, YES
from yearclass.survival import headline
from yearclass.survival.relative.comparison import Comparison
from yearclass.words import counted, listing, number, spans


def account(compared: Comparison, tables: Mapping[str, pd.DataFrame]) -> str:
    """The year classes and the groups, and then what the slope means."""
    paragraphs = [
        list(_year_classes(compared, tables["relative_survival"])),
        list(_density(compared)),
    ]
    if "group_survival" in tables:
        paragraphs.insert(1, list(_groups(tables["group_survival"])))
    return "\n".join(filter(None, map(" ".join, paragraphs)))


def _year_classes(compared: Comparison, relative: pd.DataFrame) -> Iterator[str]:
    differs = compared.fit.differs
    yield f"It compares {len(relative)} year classes, {spans(relative.year_class)}."
    if differs.answer == NOT_SHOWN:
        yield (
            "Survey error is enough to explain their apparent differences. That does not prove "
            "them alike: the upper limit says how much they could differ."
        )
    if differs.answer != YES:
        return
    yield "About two year classes in three survive within the stated factor of the typical one."
    if well := spans(relative.year_class[relative.low > 1]):
        yield f"Survival was clearly above typical in {well}."
    if badly := spans(relative.year_class[relative.high < 1]):
        yield f"Survival was clearly below typical in {badly}."
    if compared.fit.trend.answer == YES:
        yield headline.over_time(compared.fit.trend.estimate)
    yield "Losses include fishing and migration, as well as natural deaths."


def _groups(table: pd.DataFrame) -> Iterator[str]:
    for grouping, rows in table.groupby("grouping", sort=False):
        subject = f"the groups of {grouping!r}" if grouping else "your groups"
        best, worst = rows.group.iloc[0], rows.group.iloc[-1]
        yield f"The factor for {subject} is the survival of {best!r} over that of {worst!r}."


def _density(compared: Comparison) -> Iterator[str]:
    density, (start, end) = compared.fit.density_dependence, compared.ages
    if not compared.fit.tracked:
        return
    yield (
        f"The slope for density dependence is that of true log abundance at age {end} on that at "
        f"age {start}. It is 1 if survival does not depend on abundance, and lower if strong year "
        "classes survive worse."
    )
    if density.answer == YES and np.isfinite(density.estimate):
        yield (
            f"Here a year class that starts twice as large as another ends "
            f"{number(2**density.estimate, 2)} times as large. This supposes that each "
            "index is in proportion to abundance."
        )


def methods(compared: Comparison) -> str:
    """What was done, for a report's methods section."""
    data = compared.named.indices.take(compared.fit.rows)
    surveys = listing(compared.named.names[np.unique(data.survey)])
    sentences = [
        "We fitted a cohort model (after Myers & Cadigan 1993) by restricted maximum likelihood to "
        f"{counted(data.age.size, 'log index', 'log indices')} from {surveys}, at ages "
        f"{spans(data.age)}, and compared survival from {headline.span(compared.ages)}.",
        "Each survey and age had its own mean and error variance, and each survey had cruise "
        "effects and a slow change in catchability, so only relative survival was estimated.",
        "The variance of mortality between year classes, and the slope of later on earlier log "
        "abundance, were tested by likelihood ratios, with 95% profile limits. The stated factor "
        "is the exponential of the SD of log survival.",
        "The slope was fitted beside a slow change in the catchability of each age. Where that "
        "could also explain the variance, a difference was accepted only from two or more surveys.",
        "A trend was accepted only if two surveys showed it. The survival of single year classes "
        "was shrunk towards the typical value; unless a difference was shown, its limits were "
        "widened by the doubt about the SD.",
    ]
    if np.any(data.variance > 0):
        sentences.insert(2, "Stated variances were added to the error.")
    if compared.groupings:
        sentences.append("Groups were tested against the variation among their year classes.")
    return " ".join(sentences)
