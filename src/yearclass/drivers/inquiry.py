"""One search of real data, and all that is then asked of its best candidate."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from yearclass.drivers import statistic
from yearclass.drivers.candidates import Candidates
from yearclass.drivers.noise import SHORTEST_REGIME
from yearclass.drivers.response import Response, basis, detrended
from yearclass.drivers.search import Outcome, Search
from yearclass.drivers.statistic import FEWEST_DF, FEWEST_YEARS, Fits
from yearclass.drivers.subject import Obstacle, Subject
from yearclass.errors import InputError
from yearclass.findings import CANNOT_TELL, NOT_SHOWN, YES, Answer
from yearclass.words import spans

WINDOW_YEARS = 15
BLIND_R = 0.85
"""A search that would miss even this correlation tells nothing."""
COPY_R = 0.95
"""Two candidates that correlate more closely than this are near copies."""
_LOW_AND_HIGH = (0.1, 0.9)


@dataclass(frozen=True, eq=False)
class Inquiry:
    """``series`` holds each candidate's values in the years of the ``response``."""

    subject: Subject
    response: Response
    candidates: Candidates
    series: np.ndarray
    outcome: Outcome
    since: int | None = None

    @classmethod
    def of(
        cls,
        subject: Subject,
        search: Search,
        candidates: Candidates,
        since: int | None = None,
        workers: int = 1,
    ) -> Inquiry:
        response = search.response
        series = candidates.over(response.years)
        outcome = search.run(series, workers)
        if not outcome.fits.tested.any():
            raise InputError(_why_untested(subject, response, candidates, series))
        return cls(subject, response, candidates, series, outcome, since)

    @property
    def answer(self) -> Answer:
        """Is there any driver?"""
        if self.obstacle:
            return CANNOT_TELL
        if self.outcome.found:
            return YES
        return CANNOT_TELL if self.hidden_r > BLIND_R else NOT_SHOWN

    @property
    def obstacle(self) -> Obstacle | None:
        """What keeps the data from answering, whatever the search found."""
        if self.subject.obstacle or not self.outcome.found or self.catchability < 1:
            return self.subject.obstacle
        name = self.candidates.each[self.best].covariate
        return Obstacle(
            "catchability",
            f"{name} may just change what the surveys catch",
            f"The indices follow {name} and then go back, so an effect on catchability fits better "
            "than one on survival. Standardise the indices for it, and search again.",
        )

    @cached_property
    def catchability(self) -> float:
        """How many times as likely the best candidate is to act on catchability as on survival.

        If x moves the surveys' log indices, apparent survival follows its change from one survey
        to the next. That is correlated with x itself, and would pass for a driver. The search may
        have caught either end of the change, so it is tried at each nearby lag.
        """
        if not (apart := self.subject.between_surveys):
            return 0.0
        years, moves = self.response.years, range(-apart - 1, apart + 2)
        x = np.array([self.candidates.over(years + move)[self.best] for move in moves])
        changes = statistic.fit(self.response, x[apart:] - x[:-apart]).statistic
        ahead = np.nan_to_num(changes).max() - self.outcome.fits.statistic[self.best]
        return float(np.exp(min(ahead / 2, 700)))

    @property
    def best(self) -> int:
        return self.outcome.fits.best

    @property
    def count(self) -> int:
        """How many candidates were tested."""
        return int(self.outcome.fits.tested.sum())

    @cached_property
    def departures(self) -> np.ndarray:
        """Each candidate less its mean and trend."""
        return detrended(self.response.years, self.series)

    @cached_property
    def low_and_high(self) -> np.ndarray:
        """Each candidate's value (a column) in a low year and in a high one."""
        ends = np.full((2, len(self.series)), np.nan)
        # Gaps sort to the end, so candidates with equally many values are done together.
        ordered, counts = np.sort(self.series), np.sum(~np.isnan(self.series), axis=1)
        for count in np.unique(counts[self.outcome.fits.tested]):
            seen = ordered[counts == count, :count]
            usual = np.quantile(seen, _LOW_AND_HIGH, axis=1)
            # A rare event, coded 0 and 1, is the same in nine years of ten.
            ends[:, counts == count] = np.where(usual[0] < usual[1], usual, seen[:, [0, -1]].T)
        return ends

    @property
    def steps(self) -> np.ndarray:
        """From a low year to a high one, in each candidate's own unit."""
        return self.low_and_high[1] - self.low_and_high[0]

    @property
    def hidden_r(self) -> float:
        """The correlation that a typical candidate needs to be found four times in five."""
        return float(np.nanmedian(self.outcome.detectable_r))

    @property
    def hidden(self) -> float:
        """The effect, from a low year to a high one, of a driver whose correlation is that high.

        Beside the noise seen here, effect = r / sqrt(1 - r^2) x SD(noise) / SD(covariate).
        """
        r = self.outcome.detectable_r
        return float(np.nanmedian(r / np.sqrt(1 - r**2) * self.outcome.fits.whole * self.steps))

    @cached_property
    def rivals(self) -> np.ndarray:
        """The others that fit nearly as well as the best, or copy it in the years they share."""
        ours = self.departures[self.best]
        shared = ~np.isnan(self.departures + ours)
        a, b = (
            np.nan_to_num(detrended(self.response.years, np.where(shared, each, np.nan)))
            for each in (self.departures, ours)
        )
        lengths = np.linalg.norm(a, axis=1) * np.linalg.norm(b, axis=1)
        copies = (np.abs(np.sum(a * b, axis=1)) > COPY_R * lengths) & (
            shared.sum(axis=1) >= FEWEST_YEARS
        )
        rivals = (self.outcome.as_likely | copies) & self.outcome.fits.tested
        rivals[self.best] = False
        return rivals

    @cached_property
    def years(self) -> np.ndarray:
        """Those in which the best candidate was tested."""
        years = self.response.years[~np.isnan(self.series[self.best])]
        return years if self.since is None else years[years >= self.since]

    def within(self, kept: np.ndarray) -> Fits:
        """The best candidate in some years alone: a fit for each row of the mask."""
        return statistic.fit(self.response, np.where(kept, self.series[self.best], np.nan))

    def beside_shifts(self) -> dict[int, float]:
        """The best candidate's statistic when a shift in level is fitted too, by its first year."""
        response, left = self.response, {}
        for year in self.years[SHORTEST_REGIME : 1 - SHORTEST_REGIME].tolist():
            fixed = np.column_stack([response.fixed, response.carrier @ (response.years >= year)])
            fits = statistic.fit(replace(response, fixed=basis(fixed)), self.series[[self.best]])
            if fits.tested[0] or self.outcome.fits.df[self.best] > FEWEST_DF:
                left[year] = float(np.nan_to_num(fits.statistic[0]))
        return left

    def sizes(self, fits: Fits) -> np.ndarray:
        """Other fits of the best candidate in natural units: estimates, lows and highs."""
        effects = np.array([fits.effect, fits.effect - fits.reach, fits.effect + fits.reach])
        return self.subject.natural(effects * self.steps[self.best])

    @cached_property
    def before(self) -> Fits | None:
        """The best candidate in the years before ``since``, if it can be fitted there."""
        if self.since is None or not (earlier := self.subject.part(last=self.since - 1)):
            return None
        fits = statistic.fit(earlier, self.candidates.over(earlier.years)[[self.best]])
        return fits if fits.tested.all() else None


def _why_untested(
    subject: Subject, response: Response, candidates: Candidates, series: np.ndarray
) -> str:
    if np.any(statistic.enough_years(series) & statistic.straight(response.years, series)):
        return (
            "No covariate can be tested. One that is constant, or a straight line over the years, "
            "cannot be told from any other slow change. Give one that varies from year to year."
        )
    known = np.flatnonzero(~np.isnan(candidates.series).all(axis=0)) + candidates.first_year
    return (
        f"No covariate can be tested, which takes at least {FEWEST_YEARS} years shared with "
        f"{subject.of}. That covers {spans(response.years)}, and the covariates cover "
        f"{spans(known) or 'no year in the months chosen'}. Add years, or check --lag and --months."
    )
