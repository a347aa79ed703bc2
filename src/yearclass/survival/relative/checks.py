"""Why the cohort model cannot tell, and what else bears on its answer."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from yearclass.cohort import Reason, Verdict
from yearclass.findings import YES
from yearclass.result import CAUTION, SERIOUS, Check
from yearclass.stock.doubts import Doubt, reading_check
from yearclass.stock.surveyed import Surveyed
from yearclass.survival import headline
from yearclass.survival.relative.comparison import Comparison
from yearclass.survival.request import Request
from yearclass.survival.weights import quality_column
from yearclass.words import listing

_SURVIVAL, _GROUPS, _TREND = "a difference in survival", "a difference between groups", "a trend"


def checks(
    compared: Comparison, surveyed: Surveyed, request: Request, groups: Sequence[Verdict | None]
) -> list[Check]:
    """The obstacles come first, since the terminal shortens the last of the warnings."""
    return [
        *_obstacles(compared, groups),
        *_lone_start(compared),
        *_slow_change(compared),
        _converged(compared),
        *of_the_data(compared, surveyed, request),
    ]


def of_the_data(compared: Comparison, surveyed: Surveyed, request: Request) -> list[Check]:
    """The checks on the rows, ages and groups that are compared."""
    start, end = compared.ages
    return [
        # Whole ages are compared, so the date of each survey within the year has no bearing.
        *(check for check in surveyed.checks if check.name != "ages"),
        _span(compared),
        *compared.named.checks(range(start, end + 1) if compared.fit.tracked else ()),
        _weights(compared, request.unweighted),
        *([compared.grouped] if compared.groupings else []),
    ]


def _span(compared: Comparison) -> Check:
    pairs = zip(compared.asked, compared.ages, strict=True)
    if all(asked in (None, used) for asked, used in pairs):
        return Check("span", True, f"Survival runs from {headline.span(compared.ages)}.")
    message = (
        f"Survival runs from {headline.span(compared.ages)}, which are the nearest well-surveyed "
        "ages to those that you asked for."
    )
    return Check("span", False, message, SERIOUS)


def _converged(compared: Comparison) -> Check:
    if compared.fit.converged:
        return Check("converged", True, "The cohort model's fits reached their maxima.")
    message = (
        "A fit stopped short of its maximum, so the limits and p-values may be off. Try fewer "
        "surveys with --survey, or other ages."
    )
    return Check("converged", False, message, SERIOUS)


def _obstacles(compared: Comparison, groups: Sequence[Verdict | None]) -> list[Check]:
    """One check for each reason that a question cannot be settled, with the data that would."""
    fit = compared.fit
    verdicts: list[tuple[str, Verdict | None]] = [
        (_SURVIVAL, fit.differs),
        (headline.DENSITY, fit.density_dependence),
    ]
    verdicts += [(_GROUPS, verdict) for verdict in groups] + [(_TREND, fit.trend)]
    blocked: dict[Reason, list[str]] = {}
    for subject, verdict in verdicts:
        if reason := verdict.reason if verdict else Reason.IMPRECISE:
            blocked.setdefault(reason, []).append(subject)
    made = [
        Check(
            "rests_on_zeros" if reason is Reason.ZEROS else reason.lower().replace(" ", "_"),
            False,
            _explanation(reason, list(dict.fromkeys(subjects)), compared),
            CAUTION if subjects == [_TREND] and reason is not Reason.DRIFT else SERIOUS,
        )
        for reason, subjects in blocked.items()
    ]
    return made or [
        Check("separable", True, "The surveys can settle every question that is asked.")
    ]


def _explanation(reason: Reason, subjects: list[str], compared: Comparison) -> str:
    start, alone = compared.fit.from_age, _first_survey(compared)
    return {
        Reason.NO_TRACKING: "Year classes differ too little, beside survey error, to be followed "
        "from age to age. A more precise survey would settle it.",
        Reason.SEEN_ONCE_AFTER: f"Only one index follows the fish after age {start}, so its error "
        "cannot be told from mortality. An older age or a second survey would settle it.",
        Reason.SEEN_ONCE_AT_START: f"Only {alone} sees age {start}, so its error cannot be told "
        f"from {listing(subjects, 'or')}. Supply its CVs, or start later with --from-age.",
        Reason.SMALL_CVS: f"Only {alone} sees age {start}, and its CVs explain too little of its "
        "error to tell that from density dependence. Start from an older age with --from-age.",
        Reason.DRIFT: "The indices change slowly, which could be either survival or catchability. "
        "Another survey of these ages, with unchanged gear, would settle it.",
        Reason.WIDENING: "Differences between year classes widen with age. Either strong ones "
        "survive better, or the young index understates them. Another kind of survey of the young "
        "would settle it.",
        Reason.ZEROS: f"Counting zeros as low values removes the evidence for {listing(subjects)}. "
        "Ages with fewer zeros would settle it: use --ages.",
        Reason.IMPRECISE: f"The surveys are too imprecise to show or rule out "
        f"{listing(subjects, 'or')}. More years, or another survey of these ages, would settle it.",
    }[reason]


def _lone_start(compared: Comparison) -> list[Check]:
    """An index that rises faster than abundance passes for density dependence."""
    if compared.fit.density_dependence.answer != YES:
        return []
    start, series = compared.fit.from_age, compared.named.indices.series
    if np.sum(series.used & (series.age == start)) > 1:
        return [Check("proportional_index", True, f"Several surveys see age {start}.")]
    message = (
        f"Only {_first_survey(compared)} sees age {start}. If it exaggerates strong year classes, "
        f"that would look the same as density dependence. Compare with --from-age {start + 1}."
    )
    return [Check("proportional_index", False, message, SERIOUS)]


def _slow_change(compared: Comparison) -> list[Check]:
    if compared.fit.differs.answer != YES or not compared.fit.only_slowly:
        return []
    message = (
        "Survival differs mainly between periods of years. A change in fishing does that, but so "
        "does one in how well each age is caught. Check the history of catches, growth and gear."
    )
    return [Check("slow_change", False, message, SERIOUS)]


def _first_survey(compared: Comparison) -> str:
    """The name of the survey that sees the first age, if there are others to tell it from."""
    names, series = compared.named.names, compared.named.indices.series
    surveys = series.survey[series.used & (series.age == compared.fit.from_age)]
    return names[surveys[0]] if names.size > 1 else "one survey"


def _weights(compared: Comparison, unweighted: bool) -> Check:
    rows = compared.named.rows
    doubts = list(rows.doubts)
    if not unweighted and (column := quality_column(rows.table)):
        message = (
            f"{column} weights the mortality curve only. The cohort model leaves out its zeros and "
            "estimates the errors itself. To tell it which values are poor, give a cv column."
        )
        doubts.append(Doubt(message, CAUTION))
    if doubts:
        return reading_check(doubts, "weights")
    if rows.error is None:
        return Check("weights", True, "Each survey's error at each age is estimated.")
    return Check("weights", True, f"{rows.error.column} counts as part of each value's error.")
