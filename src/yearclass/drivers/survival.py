"""Survival as the search takes it: the cohort model's score for a yearly series."""

import numpy as np

from yearclass.cohort import SurvivalFit
from yearclass.drivers.response import Response
from yearclass.drivers.statistic import FEWEST_YEARS
from yearclass.drivers.subject import Obstacle, Subject
from yearclass.errors import InputError
from yearclass.io.table import Table
from yearclass.result import CAUTION, Check
from yearclass.stock.abundance import read_abundance
from yearclass.stock.surveyed import surveyed
from yearclass.stock.timing import hatching_day
from yearclass.survival.method import Basis
from yearclass.survival.relative.comparison import Comparison
from yearclass.survival.request import Request

_UNTRACKED = Obstacle(
    "tracking",
    "year classes cannot be followed from age to age",
    "Year classes differ too little, beside the surveys' error, to be followed from age to age, "
    "so survival cannot be told from catchability. Try other ages or a more precise survey.",
)
_UNSUITED = {
    Basis.SHORT: "Too few year classes were seen at two ages to search for a driver of survival. "
    "Add years, or widen --ages or --survey.",
    Basis.WITHIN_YEAR: "One survey sees a year class several times at one age, but the cohort "
    "model needs cruises that repeat each year. Name each season's cruise in a column called "
    "survey.",
}


def subject(table: Table, request: Request, by_year_class: bool) -> Subject:
    """Survival between two ages, in each year or of each year class."""
    every = read_abundance(table, request.abundance, errors=not request.unweighted)
    chosen = surveyed(
        every, request.survey, request.age_range, request.timing, hatching_day(request.hatch)
    )
    if (basis := Basis.of(chosen.rows, request)) is not Basis.YEARLY:
        raise InputError(_UNSUITED[basis])
    compared = Comparison.of(chosen, request)
    fit, indices, (young, old) = compared.fit, compared.named.indices, compared.ages

    def between(first: float, last: float) -> Response | None:
        # The step from the last year ends with the next year's surveys.
        time, last = (indices.year_class, last) if by_year_class else (indices.year, last + 1)
        kept = (time >= first) & (time <= last)
        if np.unique(time[kept]).size < FEWEST_YEARS:
            return None
        part = SurvivalFit(indices.take(kept), young, old)
        return (
            reduced(part, by_year_class) if (part.from_age, part.to_age) == (young, old) else None
        )

    if by_year_class:
        lags, acts = range(1 - old, 1), "a year class's log survival over that whole span"
        lags_mean = (
            "A lag counts years back from hatching. The default covers the year of hatching and "
            f"each year of life up to age {old} (negative lags)."
        )
    else:
        late = bool(np.any(indices.timing[fit.rows] >= 0.5))
        lags = range(-1 if late else 0, 2)
        acts = "the log survival of all those ages from one year's surveys to the next's"
        following = ", and the next (lag -1), since a survey is late in the year" if late else ""
        lags_mean = (
            "A lag counts years back from the first of those two years. The default covers that "
            f"year and the one before it, which set the condition of the fish{following}."
        )
    return Subject(
        of="survival",
        noun=f"{'' if by_year_class else 'yearly '}survival from age {young} to {old}",
        whole=reduced(fit, by_year_class),
        between=between,
        lags=lags,
        lags_mean=lags_mean,
        origin="hatching" if by_year_class else "",
        model=f"Survival from age {young} to {old} came from the cohort model (after Myers & "
        "Cadigan 1993), with each survey's error, cruise effects and slow changes in catchability, "
        f"and each year class's strength left free. A covariate acted on {acts}.",
        time="year class" if by_year_class else "year",
        checks=[
            *chosen.checks,
            *compared.named.checks(range(young, old + 1)),
            _ages_check(compared),
        ],
        obstacle=None if fit.tracked else _UNTRACKED,
        between_surveys=old - young if by_year_class else 1,
        settings={"abundance": every.column, "from_age": young, "to_age": old},
    )


def reduced(fit: SurvivalFit, by_year_class: bool = False) -> Response:
    """A fit of the cohort model, as the search takes it."""
    score = fit.score(by_year_class=by_year_class)
    return Response.of_score(score.years, score.score, score.information)


def _ages_check(compared: Comparison) -> Check:
    young, old = compared.ages
    message = f"Survival runs from age {young} to {old}"
    if all(a in (None, used) for a, used in zip(compared.asked, compared.ages, strict=True)):
        return Check("ages", True, f"{message}.")
    return Check("ages", False, f"{message}, the nearest usable ages to those asked for.", CAUTION)
