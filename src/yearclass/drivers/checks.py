"""What could make the answer of a search mislead."""

from itertools import compress

import numpy as np

from yearclass.drivers.answer import Answer
from yearclass.drivers.hindcast import FEWEST_FORECASTS, TRAINING_YEARS
from yearclass.drivers.inquiry import Inquiry
from yearclass.drivers.response import centred
from yearclass.drivers.statistic import FEWEST_YEARS
from yearclass.findings import YES
from yearclass.result import CAUTION, NOTE, SERIOUS, Check, Severity
from yearclass.words import counted, listing, number, percent, spans

_MOSTLY, _LITTLE = 0.5, 0.4
_NEARLY_AS_LIKELY = 1 / 3
_REAL_LOSS = 3.84
"""As much evidence as a test at 5% needs."""
_APART = 2.5
"""Standard errors between the effects in the two halves of the years."""


def checks(answer: Answer) -> list[Check]:
    """The subject's own, those of any search, and those of a driver if one was found."""
    inquiry = answer.inquiry
    found = [*inquiry.subject.checks, _untested(inquiry), _overlap(inquiry), _trends(inquiry)]
    if inquiry.obstacle:
        found.append(Check(inquiry.obstacle.name, False, inquiry.obstacle.message, SERIOUS))
    if answer.past is not None and answer.forecast is None:
        needed = TRAINING_YEARS + FEWEST_FORECASTS
        message = f"There are too few years for a hindcast, which needs about {needed}."
        found.append(Check("hindcast", False, message, NOTE))
    if inquiry.answer == YES:
        found += [check(inquiry) for check in (_influence, _shift, _stability, _rivals, _cause)]
        if inquiry.subject.between_surveys:
            found.append(_catchability(inquiry))
    return found


def _names(inquiry: Inquiry, which: np.ndarray) -> list[str]:
    return list(dict.fromkeys(one.covariate for one in compress(inquiry.candidates.each, which)))


def _untested(inquiry: Inquiry) -> Check:
    tested = inquiry.outcome.fits.tested
    if tested.all():
        return Check("untested", True, "Every candidate could be tested.")
    why = f"fewer than {FEWEST_YEARS} usable years, or no change but a straight trend"
    searched = set(_names(inquiry, tested))
    if lost := [name for name in _names(inquiry, ~tested) if name not in searched]:
        message = (
            f"{listing(lost, most=3)} could not be tested, having {why}. The answer says nothing "
            f"of {'it' if len(lost) == 1 else 'them'}."
        )
        return Check("untested", False, message, SERIOUS if len(lost) >= len(searched) else CAUTION)
    count = counted(int(np.sum(~tested)), "candidate")
    message = f"{count} of {listing(_names(inquiry, ~tested))} had {why}, and went untested."
    return Check("untested", False, message, NOTE)


def _overlap(inquiry: Inquiry) -> Check:
    fits = inquiry.outcome.fits
    long = set(_names(inquiry, fits.df > _MOSTLY * inquiry.response.df))
    if not (short := [name for name in _names(inquiry, fits.tested) if name not in long]):
        return Check("overlap", True, "Every covariate covers most of the years.")
    message = (
        f"Under half of the years have a value of {listing(short, 'or')}. Each covariate is tested "
        "on its own years, so a stronger driver could have hidden among the short ones."
    )
    return Check("overlap", False, message, CAUTION)


def _trends(inquiry: Inquiry) -> Check:
    tested = inquiry.outcome.fits.tested
    whole = np.nansum(centred(inquiry.series) ** 2, axis=1)
    trending = tested & (np.nansum(inquiry.departures**2, axis=1) < _MOSTLY * whole)
    if not trending.any():
        return Check("trend", True, "No candidate is mostly a trend.")
    message = (
        f"Much of the change in {listing(_names(inquiry, trending))} is a straight trend, which is "
        "set aside because any two trends agree. Only departures from it count as evidence, so a "
        "slow effect could be missed."
    )
    return Check("trend", False, message, NOTE)


def _influence(inquiry: Inquiry) -> Check:
    years = inquiry.years
    left = inquiry.within(inquiry.response.years != years[:, None])
    if years.size <= FEWEST_YEARS or not left.tested.any():
        return Check("influence", False, "There are too few years to leave one out.", CAUTION)
    evidence = np.nan_to_num(left.statistic)
    kept = evidence / inquiry.outcome.fits.statistic[inquiry.best]
    year = years[kept.argmin()]
    if kept.min() > _MOSTLY:
        message = (
            f"No one year carries the relation. The most telling, {year}, gives "
            f"{percent(1 - kept.min())} of the evidence."
        )
        return Check("influence", True, message)
    message = f"Over half of the evidence comes from {year} alone. Check that year's values."
    return Check("influence", False, message, _by_loss(inquiry, evidence.min()))


def _by_loss(inquiry: Inquiry, left: float) -> Severity:
    """Evidence that is slight to begin with is easily halved by chance."""
    lost = inquiry.outcome.fits.statistic[inquiry.best] - left
    return SERIOUS if lost > _REAL_LOSS else CAUTION


def _shift(inquiry: Inquiry) -> Check:
    if not (left := inquiry.beside_shifts()):
        return Check("regime_shift", False, "There are too few years to allow for a shift.", NOTE)
    year = min(left, key=left.__getitem__)
    if left[year] > _LITTLE * inquiry.outcome.fits.statistic[inquiry.best]:
        return Check("regime_shift", True, "No one shift in level carries the relation.")
    message = (
        f"Most of the evidence is one shift in level, about {year}. Anything else that changed "
        "then would fit as well."
    )
    return Check("regime_shift", False, message, _by_loss(inquiry, left[year]))


def _stability(inquiry: Inquiry) -> Check:
    effect, before = inquiry.outcome.fits.effect[inquiry.best], inquiry.before
    if before and before.effect[0] * effect < 0 and before.t[0] > 1:
        message = (
            f"The relation ran the other way before {inquiry.since}, so this does not confirm the "
            "earlier one."
        )
        return Check("stability", False, message, SERIOUS)
    halves = np.array_split(inquiry.years, 2)
    fits = inquiry.within(np.array([np.isin(inquiry.response.years, half) for half in halves]))
    if not fits.tested.all():
        return Check("stability", False, "There are too few years to compare halves.", NOTE)
    early, late = (
        f"{number(size, 2)} in {spans(range(half[0], half[-1] + 1))}"
        for size, half in zip(inquiry.sizes(fits)[0], halves, strict=True)
    )
    if np.ptp(fits.effect) < _APART * np.hypot(*fits.se):
        return Check("stability", True, f"The halves agree: the effect is {early}, and {late}.")
    message = f"The relation has changed: its size is {early}, but {late}. It may not last."
    faded = fits.effect[1] / effect < _MOSTLY
    return Check("stability", False, message, SERIOUS if faded else CAUTION)


def _rivals(inquiry: Inquiry) -> Check:
    winner = inquiry.candidates.each[inquiry.best].covariate
    if not (others := [name for name in _names(inquiry, inquiry.rivals) if name != winner]):
        return Check("rivals", True, f"No other covariate fits as well as {winner}.")
    message = (
        f"The data cannot tell {winner} from {listing(others, 'or', most=3)}. Choose between them "
        "on biological grounds."
    )
    return Check("rivals", False, message, SERIOUS)


def _catchability(inquiry: Inquiry) -> Check:
    if inquiry.catchability < _NEARLY_AS_LIKELY:
        return Check("catchability", True, "An effect on catchability at all ages fits worse.")
    message = (
        "An effect on what the surveys catch fits about as well as one on survival. Check whether "
        "the covariate moves the fish or changes the gear's efficiency."
    )
    return Check("catchability", False, message, SERIOUS)


def _cause(inquiry: Inquiry) -> Check:
    mimic = {
        "recruitment": "If recruits come from an assessment that used this covariate, it was "
        "built in.",
        "survival": "One that changes which ages a survey catches would look the same.",
        "growth": "One that changes which fish are sampled would look the same.",
    }[inquiry.subject.of]
    message = f"A covariate may only stand in for the true cause. {mimic}"
    return Check("cause", False, message, NOTE)
