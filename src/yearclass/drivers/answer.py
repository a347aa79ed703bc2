"""The findings of a search, and its headline."""

import math
from dataclasses import dataclass
from functools import cached_property

from yearclass.drivers.candidates import Candidate
from yearclass.drivers.hindcast import FEWEST_FORECASTS, Hindcast
from yearclass.drivers.inquiry import Inquiry
from yearclass.findings import CANNOT_TELL, FACTOR, NOT_SHOWN, YES, Finding


@dataclass(frozen=True, eq=False)
class Answer:
    """What a search says, with its hindcast if it has one."""

    inquiry: Inquiry
    past: Hindcast | None
    seed: int

    @property
    def leader(self) -> Candidate:
        return self.inquiry.candidates.each[self.inquiry.best]

    @property
    def verdict(self) -> Finding:
        inquiry = self.inquiry
        p = math.nan if inquiry.obstacle else inquiry.outcome.p_search[inquiry.best]
        return Finding("any driver", inquiry.answer, p=p)

    @property
    def effect(self) -> Finding:
        """The best candidate, from a low year to a high one."""
        inquiry, best = self.inquiry, self.inquiry.best
        effects = [inquiry.outcome.effect, *inquiry.outcome.limits]
        size, low, high = (
            float(inquiry.subject.natural(each[best] * inquiry.steps[best])) for each in effects
        )
        return Finding(f"{self.leader}: high against low", "", size, low, high, self._unit)

    @property
    def hidden(self) -> Finding:
        size = float(self.inquiry.subject.natural(self.inquiry.hidden))
        return Finding("could have hidden: high against low", estimate=size, unit=self._unit)

    @cached_property
    def forecast(self) -> Finding | None:
        """The error of forecasts with each year's best candidate, over that without."""
        if self.past is None or self.past.years.size < FEWEST_FORECASTS:
            return None
        ratio, low, high = self.past.ratio(self.seed)
        question = "better forecasts (ratio of errors)"
        return Finding(question, YES if high < 1 else NOT_SHOWN, ratio, low, high, FACTOR)

    @property
    def before(self) -> Finding | None:
        if (fits := self.inquiry.before) is None:
            return None
        size, low, high = self.inquiry.sizes(fits)[:, 0].tolist()
        return Finding(f"the same before {self.inquiry.since}", "", size, low, high, self._unit)

    @property
    def _unit(self) -> str:
        return self.inquiry.subject.unit

    def findings(self) -> list[Finding]:
        inquiry, searched = self.inquiry, self.inquiry.count > 1
        rows: list[Finding | None]
        if inquiry.obstacle:
            rows = []
        elif inquiry.answer == YES:
            rivals = Finding("others that fit about as well", estimate=int(inquiry.rivals.sum()))
            rows = [self.effect, self.before, rivals if searched else None]
        elif searched:
            rows = [Finding(f"best, but within chance: {self.leader}"), self.hidden]
        else:
            rows = [self.effect, self.before, self.hidden]
        return [row for row in (self.verdict, *rows, self.forecast, self._tested) if row]

    @property
    def _tested(self) -> Finding | None:
        inquiry, lags = self.inquiry, self.inquiry.candidates.lags
        if inquiry.count == 1 and inquiry.since is None and not inquiry.obstacle:
            return None
        at = f"lag {lags[0]}" if len(lags) == 1 else f"lags {lags[0]} to {lags[-1]}"
        since = "" if inquiry.since is None else f", since {inquiry.since}"
        return Finding(f"candidates at {at}{since}", estimate=inquiry.count)

    def headline(self) -> str:
        inquiry, noun = self.inquiry, self.inquiry.subject.noun
        since = "" if inquiry.since is None else f" since {inquiry.since}"
        # The findings do not repeat the ages of survival, which the summary gives.
        noun, count = noun.partition(" from age")[0] + since, f"{inquiry.count:,}"
        if inquiry.answer == YES:
            allowing = f", allowing for a search of {count} candidates" if inquiry.count > 1 else ""
            way = "rises" if inquiry.outcome.effect[inquiry.best] > 0 else "falls"
            return (
                f"{noun.capitalize()} {way} with {self.in_words(self.leader)}{allowing}: "
                f"{self._change()}."
            )
        what = f"any of {count} candidates" if inquiry.count > 1 else self.in_words(self.leader)
        if inquiry.answer == CANNOT_TELL:
            why = inquiry.obstacle.briefly if inquiry.obstacle else "they share too few years"
            return f"These data cannot tell whether {noun} follows {what}: {why}."
        size = f"{self.hidden.value}-fold" if self._unit == FACTOR else self.hidden.size
        return (
            f"{noun.capitalize()} is not shown to follow {what}. A difference of up to {size} "
            "between high and low years could have been missed."
        )

    def in_words(self, candidate: Candidate) -> str:
        """``pdo in June to August of the year before hatching``."""
        origin, lag = self.inquiry.subject.origin, candidate.lag
        if lag == 0:
            when = f"the year of {origin}" if origin else "the same year"
        else:
            years = "the year" if abs(lag) == 1 else f"{abs(lag)} years"
            when = f"{years} {'before' if lag > 0 else 'after'} {origin}".strip()
        name, season, near = candidate.covariate, candidate.season, abs(lag) < 2
        if season is None or season.length == 12:
            return f"{name} in {when}" if near else f"{name} {when}"
        return f"{name} in {season} of {when}" if near else f"{name} in {season}, {when}"

    def _change(self) -> str:
        effect = self.effect
        if self._unit == FACTOR:
            return f"a high year gives {effect.value} times that of a low one"
        way = "adds" if effect.estimate > 0 else "takes off"
        return f"against a low year, a high one {way} {effect.value.lstrip('-')}{self._unit}"
