"""The longer account of a search, and its methods."""

import numpy as np

from yearclass.drivers.answer import Answer
from yearclass.drivers.inquiry import Inquiry
from yearclass.drivers.search import RIVAL_ODDS
from yearclass.findings import FACTOR, YES
from yearclass.words import counted, listing, number, p_value


def summary(answer: Answer) -> str:
    """A paragraph each on the search, on its best candidate and on the hindcast."""
    inquiry = answer.inquiry
    if inquiry.obstacle:
        return f"{_searched(inquiry)}\n{inquiry.obstacle.message}"
    best = _found(answer) if inquiry.answer == YES else _not_found(answer)
    return "\n".join(filter(None, [_searched(inquiry), best, _hindcast(answer)]))


def _searched(inquiry: Inquiry) -> str:
    subject, each, years = inquiry.subject, inquiry.candidates.each, inquiry.response.years
    seasons = list(dict.fromkeys(one.season for one in each if one.season))
    months = ""
    if len(seasons) > 4:
        lengths = listing(sorted({season.length for season in seasons}))
        months = f", with monthly series averaged over {len(seasons)} seasons of {lengths} months"
    elif seasons:
        months = f", with monthly series averaged over {listing(seasons)}"
    winter = any(season.first > season.last for season in seasons)
    lags, first = inquiry.candidates.lags, max(years[0], inquiry.since or years[0])
    return (
        f"{subject.noun.capitalize()} in {first}-{years[-1]} was "
        f"set against {listing(dict.fromkeys(one.covariate for one in each))}, at "
        f"{'lag' if len(lags) == 1 else 'lags'} {listing(lags)}{months}. {subject.lags_mean}"
        + (" A winter belongs to the year in which it ends." if winter else "")
    )


def _found(answer: Answer) -> str:
    inquiry, best, outcome = answer.inquiry, answer.inquiry.best, answer.inquiry.outcome
    low, high = inquiry.low_and_high[:, best]
    # Enough digits to tell the two apart, as 274.1 and 276.3 kelvin need.
    digits = max(3, int(np.log10(max(abs(low), abs(high)) / (high - low))) + 3)
    said = [
        f"From a low year of {answer.leader.covariate} ({number(low, digits)}) to a high one "
        f"({number(high, digits)}), the change is {answer.effect.size}. The correlation is "
        f"{outcome.fits.r[best]:.2f}, once trend and persistence are allowed for."
    ]
    if inquiry.count == 1:
        return said[0]
    raw = number(float(inquiry.subject.natural(outcome.fits.effect[best] * inquiry.steps[best])))
    said.append(
        "The best of a search tends to look stronger than it is, and that size allows for this. "
        f"Uncorrected, it is {'x' + raw if inquiry.subject.unit == FACTOR else raw + '%'}."
    )
    if inquiry.rivals.any():
        said.append(f"The data cannot tell it from {_named(inquiry, inquiry.rivals)}.")
    apart = outcome.stands_out & ~inquiry.rivals
    apart[best] = False
    if apart.any():
        said.append(
            "These fit less well but stand out too, either by resembling it or in their own "
            f"right: {_named(inquiry, apart)}."
        )
    return " ".join(said)


def _named(inquiry: Inquiry, which: np.ndarray) -> str:
    statistic = inquiry.outcome.fits.statistic
    places = sorted(np.flatnonzero(which).tolist(), key=lambda place: -statistic[place])
    return listing((f"({inquiry.candidates.each[place]})" for place in places), most=4)


def _not_found(answer: Answer) -> str:
    inquiry, outcome = answer.inquiry, answer.inquiry.outcome
    hidden = (
        f"Beside this much noise, a typical candidate is found about four times in five if its "
        f"correlation is {inquiry.hidden_r:.2f}, which is {answer.hidden.size} from a low year to "
        "a high one. A weaker driver may well be there."
    )
    if inquiry.count == 1:
        return hidden
    return (
        f"The best candidate was {answer.in_words(answer.leader)}. Tested alone it would have "
        f"{p_value(outcome.p[inquiry.best])}, but a search of this size finds one as good by "
        f"chance with {answer.verdict.evidence}. {hidden} Naming fewer candidates beforehand, "
        "with --effect, --months and --lag, makes a search more sensitive."
    )


def _hindcast(answer: Answer) -> str:
    past, forecast = answer.past, answer.forecast
    if past is None or forecast is None:
        return ""
    said = (
        f"Each {answer.inquiry.subject.time} of {past.years[0]}-{past.years[-1]} was forecast from "
        f"the earlier ones. With the covariate, the error was {forecast.value} times that without "
        f"({forecast.interval})."
    )
    if answer.inquiry.count == 1:
        return said
    return (
        f"{said} The search was repeated each time, and chose "
        f"{counted(np.unique(past.chosen).size, 'candidate')} in all; today's best was chosen in "
        f"{np.sum(past.chosen == answer.inquiry.best)} of {past.years.size} years."
    )


def methods(answer: Answer, resamples: int) -> str:
    """For a paper or a working document."""
    inquiry = answer.inquiry
    parts = [
        inquiry.subject.model,
        f"Each of {counted(inquiry.count, 'candidate')} was tested on the years in which it has a "
        "value, beside a straight trend, by a likelihood ratio in which the persistence of the "
        "noise was fitted with the candidate and without.",
        f"The greatest ratio was compared with that from the same search of {resamples:,} null "
        f"series (seed {answer.seed}). These drew their persistence, and any regime shift, from "
        "the posterior distribution, and their innovations from the residuals.",
        "A low year and a high one are the 10th and 90th percentiles of the covariate.",
    ]
    if inquiry.count > 1:
        parts += [
            "An estimate that stood out was corrected to the average of itself and the mean of its "
            "likelihood conditional on standing out. Its limit on the side of no effect holds for "
            f"the whole search. Candidates within a likelihood ratio of {RIVAL_ODDS} of the best, "
            "and near copies of it, were taken to fit about as well.",
        ]
    if inquiry.subject.between_surveys:
        parts += ["No driver was claimed if an effect on catchability fitted better."]
    if answer.forecast:
        parts += [
            "The hindcast refitted the response and repeated the search on earlier years alone. It "
            "used the best candidate whether or not that stood out, and took the covariate as "
            "known in the year forecast. Its limits are from a bootstrap of years.",
        ]
    return " ".join(parts)
