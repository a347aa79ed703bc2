"""The longer account of the surveys, which adds to the findings, and the methods."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

import numpy as np
import pandas as pd

from yearclass.cohort import SurveyFit
from yearclass.cohort.named import Named
from yearclass.findings import ALPHA
from yearclass.surveys.answer import chance_in_percent
from yearclass.words import counted, listing, number, spans

Tables = Mapping[str, pd.DataFrame]
_NEWEST = 3
_MOST_CRUISES = 4
_POOR_R = 0.3


def account(tables: Tables, fit: SurveyFit | None) -> str:
    """The surveys, then their cruises, then the year classes, then what each survey is worth."""
    paragraphs = [[*_errors(tables["errors"]), *_consistency(tables["consistency"])]]
    if fit is not None:
        paragraphs.append([*_cruises(tables["cruises"]), *_drift(tables["drift"])])
    if fit is not None and fit.tracked:
        paragraphs.append(list(_year_classes(tables, fit.final_age)))
        paragraphs.append(list(_worth(tables["worth"])))
    return "\n".join(filter(None, map(" ".join, paragraphs)))


def _errors(errors: pd.DataFrame) -> Iterator[str]:
    if errors.empty:
        return
    typical = errors.groupby("survey", sort=False).sd.median().sort_values()
    values = listing(f"{sd:.2f} for {survey}" for survey, sd in typical.items())
    yield (
        f"The median error over the ages is {values}. It is the SD of the log index, which is "
        "close to the CV when under 0.5."
    )


def _consistency(consistency: pd.DataFrame) -> Iterator[str]:
    known = consistency.dropna(subset="r")
    if known.empty:
        yield "No survey follows enough year classes from age to age to show its consistency."
        return
    yield (
        "The correlation between a year class's log index at one age and the next has a median of "
        f"{known.r.median():z.2f}."
    )
    poor = known[known.r < _POOR_R].groupby("survey", sort=False).age
    if cases := [f"{survey} from age {spans(ages)}" for survey, ages in poor]:
        yield f"It is under {_POOR_R} for {listing(cases, most=4)}."


def _cruises(cruises: pd.DataFrame) -> Iterator[str]:
    odd = cruises[cruises.reads != ""]
    if cruises.empty:
        return
    if odd.empty:
        yield "No cruise clearly read high or low across its ages."
        return
    worst = odd.loc[np.abs(np.log(odd.estimate)).nlargest(_MOST_CRUISES).index]
    cases = listing(
        f"{row.survey} in {row.year} ({number(row.estimate, 2)} times its usual level)"
        for row in worst.itertuples()
    )
    furthest = ", most of all" if len(odd) > _MOST_CRUISES else ":"
    count = f"Of {len(cruises)} cruises, {len(odd)}"
    yield f"{count} read high or low across the ages{furthest} {cases}."


def _drift(drift: pd.DataFrame) -> Iterator[str]:
    apart = drift[drift.p_all <= ALPHA].sort_values("p")
    for row in apart.head(3).itertuples():
        yield (
            f"{row.survey} has gained on {row.other} by {100 * (row.estimate - 1):.0f}% a decade."
        )
    if len(apart):
        yield "Catchability has changed in one survey or the other; the indices cannot say which."


def _year_classes(tables: Tables, final_age: int) -> Iterator[str]:
    classes = tables["year_classes"]
    best, worst = (classes.loc[i] for i in (classes.estimate.idxmax(), classes.estimate.idxmin()))
    yield (
        f"A year class's strength is its abundance at age {final_age}, against the geometric mean "
        f"of {classes.year_class.min()}-{classes.year_class.max()}. The strongest was "
        f"{best.year_class:.0f}, at {number(best.estimate, 2)} times that average, and the weakest "
        f"was {worst.year_class:.0f}, at {number(worst.estimate, 2)}."
    )
    chances = listing(
        f"{chance_in_percent(row.above_average)}% for {row.year_class}"
        for row in classes.iloc[-_NEWEST:-1].itertuples()
    )
    yield f"For the year classes before the newest, the chance of being above average is {chances}."
    known = tables["determination"].query("note == ''")
    if len(known):
        shares = listing(f"{100 * row.r2:.0f}% by age {row.age}" for row in known.itertuples())
        yield (
            f"Free of survey error, the share of the variance in log strength that is already set "
            f"is {shares}."
        )


def _worth(worth: pd.DataFrame) -> Iterator[str]:
    if worth.empty:
        return
    newest = worth[worth.year_class == worth.year_class.max()]
    improved = newest.loc[newest.se_halved.idxmin()]
    yield (
        f"The log strength of the {improved.year_class} year class has a standard error of "
        f"{improved.se:.2f}. Halving the error of {improved.survey} would bring that to "
        f"{improved.se_halved:.2f}."
    )
    if len(newest) > 1:
        yield "Improving any other survey would help less."


def methods(named: Named, fit: SurveyFit | None) -> str:
    """What was done, for a report's methods section."""
    plain = (
        "Consistency is Pearson's correlation of log indices, along year classes within a survey "
        "and at one age between surveys, with zeros left out."
    )
    if fit is None:
        return plain
    data = named.indices.take(fit.rows)
    surveys = counted(np.unique(data.survey).size, "survey")
    stated = " Stated variances were added to the error." if np.any(data.variance > 0) else ""
    return (
        "We fitted a cohort model (after Myers & Cadigan 1993) by restricted maximum likelihood "
        f"to {data.age.size:,} log indices from {surveys}, at "
        f"ages {spans(data.age)} in {data.year.min()}-{data.year.max()}. Each index was the sum of "
        "a free mean for its survey and age, its year class's true log abundance, a slow change in "
        "the survey's catchability, an effect of its cruise, and an error of its own with a "
        f"variance for each survey and age.{stated} True abundance was autocorrelated between year "
        "classes at the youngest age, and was carried from age to age with random mortality and "
        "density dependence. Weak priors steadied the variances and slopes. Limits are 95%, and "
        "those of year classes allow for doubt about the variances. Drift is the trend in the log "
        "ratio of two surveys at the ages that they share, with autocorrelated errors and a "
        f"Bonferroni correction for the number of pairs. {plain}"
    )
