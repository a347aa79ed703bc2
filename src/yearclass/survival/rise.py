"""Cohorts that seem to grow with age, as they do where catchability rises."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd

from yearclass.survival.findings import Findings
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
    def of(cls, found: Findings) -> Rise:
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
    def finding(self) -> str:
        """What was seen and what still holds; empty if cohorts decline as they should."""
        if not (self.common or self.fitted):
            return ""
        seen = "The fitted abundance rises with age over part of the range"
        if self.common:
            seen = (
                f"Cohorts rise with age: {self.rising} of {self.followed} were more abundant at a "
                "later survey than at their first"
            )
        return (
            f"{seen}. A real cohort cannot grow, so catchability changes with age, fish move in, "
            "or survey error is large. Mortality here is apparent mortality, and absolute survival "
            "does not hold. Comparisons between cohorts still hold, provided that catchability at "
            "each age is the same for all of them."
        )
