"""The findings of ``surveys``, and its headline, taken from its tables."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

import pandas as pd

from yearclass.cohort import SurveyFit
from yearclass.findings import ALPHA, CANNOT_TELL, FACTOR, NOT_SHOWN, YES, Finding

SET = 0.8
"""Strength counts as set at the first age whose R^2 with the final age reaches this."""
_LOG_SD = "log SD"
_LIKELY, _VERY_LIKELY = 0.75, 0.975


def chance_in_percent(chance: float) -> int:
    """No chance is rounded to a certainty."""
    return min(max(round(100 * chance), 1), 99)


@dataclass(frozen=True)
class Answer:
    """``fit`` is None where the data are too few for the model."""

    tables: Mapping[str, pd.DataFrame]
    fit: SurveyFit | None

    def findings(self) -> list[Finding]:
        """Error, the newest year class, the age that sets strength, and drift."""
        if self.fit is None:
            return [
                Finding(question, CANNOT_TELL)
                for question in ("survey error", "year-class strength")
            ]
        if not self.fit.tracked:
            strength = [Finding("year-class strength", CANNOT_TELL)]
        else:
            strength = [*self._newest(), *self._worth(), *self._set_by(self.fit.final_age)]
        return [*self._errors(), *strength, *self._drift()]

    def headline(self) -> str:
        """The range of error, and what it leaves known of the newest year class."""
        if self.fit is None:
            return "These data are too few to measure survey error or the strength of year classes."
        lowest, highest = self._errors()
        error = f"Survey error runs from {lowest.value} to {highest.value} on the log scale"
        if not self.fit.tracked:
            return f"{error}, and year classes differ too little beside it to be followed."
        newest = self.tables["year_classes"].iloc[-1]
        chance = max(newest.above_average, 1 - newest.above_average)
        side = "above" if newest.above_average > 0.5 else "below"
        verdict = "could be above or below"
        if chance >= _LIKELY:
            verdict = f"is {'very probably' if chance >= _VERY_LIKELY else 'probably'} {side}"
        return f"{error}, and the {newest.year_class:.0f} year class {verdict} average."

    def _errors(self) -> list[Finding]:
        errors = self.tables["errors"]
        several = self.tables["indices"].survey.nunique() > 1
        found = []
        for extreme, place in (("lowest", errors.sd.idxmin()), ("highest", errors.sd.idxmax())):
            row = errors.loc[place]
            where = f"{row.survey}, age {row.age}" if several else f"age {row.age}"
            found.append(
                Finding(f"{extreme} error: {where}", "", row.sd, row.low, row.high, _LOG_SD)
            )
        return found

    def _newest(self) -> list[Finding]:
        row = self.tables["year_classes"].iloc[-1]
        name, chance = f"{row.year_class:.0f} year class", chance_in_percent(row.above_average)
        return [
            Finding(f"{name} against average", "", row.estimate, row.low, row.high, FACTOR),
            Finding("chance that it is above average", "", chance, unit="%"),
        ]

    def _worth(self) -> list[Finding]:
        """The survey that the newest year class would miss most, if there are several."""
        worth = self.tables["worth"]
        newest = worth[worth.year_class == self.tables["year_classes"].year_class.max()]
        if len(newest) < 2:
            return []
        row = newest.loc[newest.se_without.idxmax()]
        larger = round(100 * (row.se_without / row.se - 1))
        return [Finding(f"its error without {row.survey}", "", larger, unit="% larger")]

    def _set_by(self, final_age: int) -> list[Finding]:
        """The first age that sets strength; failing that, the last before the final age."""
        ages = self.tables["determination"]
        if ages.empty:
            return []
        known = ages[ages.note == ""]
        if known.empty:
            return [Finding(f"age that sets strength at age {final_age}", CANNOT_TELL)]
        row = known[known.r2 >= SET].iloc[0] if (known.r2 >= SET).any() else known.iloc[-1]
        question = f"strength at age {final_age} set by age {row.age}"
        return [Finding(question, "", 100 * row.r2, 100 * row.low, 100 * row.high, "%")]

    def _drift(self) -> list[Finding]:
        drift, question = self.tables["drift"], "surveys drift apart"
        if self.tables["errors"].survey.nunique() < 2:
            return []
        if drift.empty:
            return [Finding(question, CANNOT_TELL)]
        pair = drift.loc[drift.p.idxmin()]
        if pair.p_all > ALPHA:
            return [Finding(question, NOT_SHOWN, p=pair.p_all)]
        estimate, low, high = (
            100 * (factor - 1) for factor in (pair.estimate, pair.low, pair.high)
        )
        return [Finding(question, YES, estimate, low, high, "% a decade", pair.p_all)]
