"""Whether the surveys' errors and the year classes' strengths can be trusted."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np
import pandas as pd
from scipy.special import ndtri

from yearclass.cohort import SurveyFit
from yearclass.cohort.named import SHORTFALLS, Named
from yearclass.findings import ALPHA
from yearclass.result import CAUTION, NOTE, SERIOUS, Check
from yearclass.stock.doubts import reading_check
from yearclass.stock.surveyed import Surveyed
from yearclass.words import counted, listing, number

_LEAST_OUTLIER = 4.0


def checks(
    chosen: Surveyed,
    named: Named,
    fit: SurveyFit | None,
    tables: Mapping[str, pd.DataFrame],
    recruit_age: int | None,
) -> list[Check]:
    """The checks on the fit, and then those on the file."""
    # A survey's date in the year is part of its catchability, so the check on ages has no bearing.
    of_the_file = [check for check in chosen.checks if check.name != "ages"]
    of_the_file += [reading_check(chosen.rows.doubts), _gaps(chosen)]
    if fit is None:
        return [_too_few(named), *of_the_file]
    return [
        _tracking(fit),
        _recruit_age(fit, recruit_age),
        _converged(fit),
        *named.checks(range(fit.final_age + 1) if fit.tracked else ()),
        _identified(named, fit),
        _slow_change(tables["errors"]),
        _outliers(named, fit),
        _last_cruises(tables["cruises"]),
        *of_the_file,
    ]


def _too_few(named: Named) -> Check:
    shortfall = named.indices.shortfall()
    assert shortfall is not None
    message = (
        f"{SHORTFALLS[shortfall]}, so error cannot be told from real change. Add years, ages or "
        "another survey. The report still shows the indices and their consistency."
    )
    return Check("enough_data", False, message, SERIOUS)


def _tracking(fit: SurveyFit) -> Check:
    if fit.tracked:
        return Check(
            "tracking", True, "Year classes differ by enough, beside survey error, to be followed."
        )
    message = (
        "The strengths in the report mostly follow the general level of the stock, and say little "
        "of single year classes. A more precise survey, or better ageing, would be needed."
    )
    return Check("tracking", False, message, SERIOUS)


def _recruit_age(fit: SurveyFit, asked: int | None) -> Check:
    if asked in (None, fit.final_age):
        return Check("recruit_age", True, f"Strength is abundance at age {fit.final_age}.")
    message = (
        f"Strength is judged at age {fit.final_age}, and not at the --recruit-age of {asked}. It "
        "must be an age that is well surveyed, and older than the youngest."
    )
    return Check("recruit_age", False, message, SERIOUS)


def _converged(fit: SurveyFit) -> Check:
    if fit.converged:
        return Check("converged", True, "The fit reached its maximum.")
    message = (
        "The fit stopped short of its maximum, so the estimates may be off. Try fewer ages with "
        "--ages, or fewer surveys with --survey."
    )
    return Check("converged", False, message, SERIOUS)


def _identified(named: Named, fit: SurveyFit) -> Check:
    used = named.indices.series.used
    lone = np.zeros(used.size, bool)
    lone[used] = ~fit.errors.identified
    if not lone.any():
        return Check(
            "identifiability", True, "Two surveys see both the youngest and the oldest age."
        )
    message = (
        f"The error of {named.series_in_words(lone)} is hard to tell from mortality, since no "
        "other survey sees that end of the ages. Part of it may be real change in the year "
        "classes. A second survey of the same age would settle it."
    )
    return Check("identifiability", False, message, NOTE)


def _slow_change(errors: pd.DataFrame) -> Check:
    """Surveys whose catchability wanders by more than they err from year to year."""
    surveys = errors.groupby("survey", sort=False)[["sd", "slow"]].median()
    wandering = surveys[surveys.slow > surveys.sd]
    if wandering.empty:
        return Check(
            "slow_change", True, "No survey's level wanders by more than its yearly error."
        )
    cases = listing(f"{survey} (SD {slow:.2f})" for survey, slow in wandering.slow.items())
    message = (
        f"The level of {cases} wanders over the years by more than the yearly error that is "
        "reported. The strengths allow for that. Look for a change of gear, area or season before "
        "using it to follow the stock's trend."
    )
    return Check("slow_change", False, message, CAUTION)


def _outliers(named: Named, fit: SurveyFit) -> Check:
    """Values further from what the others predict than the largest of so many should be."""
    surprise, data = fit.residuals.surprise, named.indices
    limit = max(_LEAST_OUTLIER, -ndtri(ALPHA / 2 / surprise.size))
    wild = np.argsort(-np.abs(surprise))[: np.sum(np.abs(surprise) > limit)]
    if not wild.size:
        message = f"No value lies over {number(limit, 2)} SDs from what the others predict."
        return Check("outliers", True, message)
    rows = fit.residuals.row[wild]
    cases = [
        f"{named.names[data.survey[row]]} at age {data.age[row]} in {data.year[row]} "
        f"({number(abs(size), 2)} SDs too {'high' if size > 0 else 'low'})"
        for row, size in zip(rows, surprise[wild], strict=True)
    ]
    message = (
        f"The other values disagree with {listing(cases, most=5)}. That raises the error of "
        f"{'its age' if wild.size == 1 else 'their ages'}. Check for a mistake in the file."
    )
    return Check("outliers", False, message, CAUTION)


def _last_cruises(cruises: pd.DataFrame) -> Check:
    """The newest cruises weigh most in advice, and have no later year to correct them."""
    odd = cruises[(cruises.year == cruises.year.max()) & (cruises.reads != "")]
    if odd.empty:
        return Check("last_cruise", True, "No cruise of the last year clearly read high or low.")
    cases = listing(f"{row.survey} read {row.reads}" for row in odd.itertuples())
    message = (
        f"In {odd.year.iloc[0]}, the last year, {cases} across its ages. The strengths here allow "
        "for that, but an assessment may take it for a change in the stock."
    )
    return Check("last_cruise", False, message, CAUTION)


def _gaps(chosen: Surveyed) -> Check:
    counts = {"with a missing value": chosen.missing, "of a plus group": chosen.plus}
    if parts := [f"{counted(count, 'row')} {kind}" for kind, count in counts.items() if count]:
        return Check("rows_left_out", False, f"The analysis leaves out {listing(parts)}.", NOTE)
    return Check("rows_left_out", True, "No row is missing or a plus group.")
