"""Cohorts that seem to grow with age, as they do where catchability rises."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd

from yearclass.survival.investigation import Investigation
from yearclass.survival.tables import curve_ages

_COMMON_RISE = 0.1


@dataclass(frozen=True)
class Rise:
    """Cohorts that a survey found larger, about a year on, than when it first saw them."""

    rising: int
    followed: int
    fitted: bool
    """Whether the mean fitted curve rises by over 5% somewhere, and beyond its error."""

    @classmethod
    def of(cls, found: Investigation) -> Rise:
        """Counted within surveys, since their scales differ."""
        design = found.design
        columns = {"cohort": design.cohort, "survey": design.survey, "age": design.age}
        rows = pd.DataFrame(columns | {"y": found.y})
        first = rows.groupby(["cohort", "survey"]).transform("first")
        on = (rows.age >= first.age + 1.5 * design.near) & (first.y > -np.inf)
        after = rows.assign(rose=rows.y > first.y)[on].groupby(["cohort", "survey"]).rose.first()
        rose = after.groupby("cohort").first()
        ages = curve_ages(design.youngest, max(found.ages[1], design.youngest * 1.01))
        curve, draws = found.average
        path = curve.log_survival(0, ages[0], ages)[0]
        peak = np.argmax(path - np.minimum.accumulate(path))
        rise = ages[path[: peak + 1].argmin()], ages[peak]
        clear = draws is None or np.quantile(draws.log_survival(0, *rise), 0.025) > 0
        return cls(int(rose.sum()), rose.size, clear and curve.log_survival(0, *rise)[0, 0] > 0.05)

    @property
    def common(self) -> bool:
        """Whether it is more than the odd survey error."""
        return self.rising >= max(2, _COMMON_RISE * self.followed)

    @property
    def seen(self) -> bool:
        """Whether cohorts fail to decline as they should, so that mortality is only apparent."""
        return self.common or self.fitted

    @property
    def description(self) -> str:
        """What was seen, as a sentence without its full stop."""
        if self.fitted and not self.common:
            return "The fitted abundance rises with age over part of the range"
        return (
            f"Cohorts {'rise' if self.common else 'decline'} with age: {self.rising} of "
            f"{self.followed} were more abundant a year after their first survey"
        )
