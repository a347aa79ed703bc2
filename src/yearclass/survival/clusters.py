"""Groups of cohorts found from the data, and ratios that repeat the search. Arrays only."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from yearclass.survival.bootstrap import Ratio
from yearclass.survival.model import Fit, Model

MOST_GROUPS = 3


def split(each: Fit, groups: int) -> np.ndarray:
    """The level of each cohort, highest survival first, for each fit by cohort.

    Cohorts are ranked by early mortality. Each cut in turn goes where it explains the most of the
    spread, weighted by how well each cohort's mortality is known.
    """
    early, information = np.atleast_2d(each.early), np.atleast_2d(each.information)
    order = np.argsort(early, axis=1, kind="stable")
    weight = np.take_along_axis(information, order, 1)
    weight = np.maximum(weight, 1e-9 * weight.max(axis=1, keepdims=True))
    mass, moment = (
        np.pad(np.cumsum(values, axis=1), ((0, 0), (1, 0)))
        for values in (weight, weight * np.take_along_axis(early, order, 1))
    )
    rows, places = np.arange(len(early))[:, None], np.arange(early.shape[1] + 1)
    cut = np.zeros(mass.shape, bool)
    cut[:, [0, -1]] = True
    for _ in range(groups - 1):
        before = np.maximum.accumulate(np.where(cut, places, 0), axis=1)
        after = np.minimum.accumulate(np.where(cut, places, places[-1])[:, ::-1], axis=1)[:, ::-1]
        left, right = mass - mass[rows, before], mass[rows, after] - mass
        with np.errstate(divide="ignore", invalid="ignore"):
            gap = (moment - moment[rows, before]) / left - (moment[rows, after] - moment) / right
            gain = np.where(cut, -1, left * right / (left + right) * gap**2)
        cut[rows[:, 0], gain.argmax(axis=1)] = True
    levels = np.empty_like(order)
    np.put_along_axis(levels, order, np.cumsum(cut[:, :-1], axis=1) - 1, 1)
    return levels


def found(each: Fit, groups: int) -> Model:
    """The model with the best ``groups`` groups."""
    return Model(each.model.design, each.model.form, split(each, groups)[0])


@dataclass(frozen=True, eq=False, kw_only=True)
class SearchRatio(Ratio):
    """A ratio of found groupings. Every data set has its own groups found afresh."""

    by_cohort: Model

    @classmethod
    def further(cls, each: Fit, groups: int) -> SearchRatio:
        """``groups`` groups against one fewer."""
        return cls(found(each, groups - 1), found(each, groups), by_cohort=each.model)

    @classmethod
    def distinct(cls, each: Fit) -> SearchRatio:
        """Two groups against a continuous spread of cohorts, which could be cut anywhere."""
        return cls(found(each, 1), found(each, 2), each.model, by_cohort=each.model)

    def __call__(self, ys: np.ndarray) -> np.ndarray:
        each = self.by_cohort.fit_each(ys)
        reduced, full = (m.rss(ys, split(each, m.count)) for m in (self.reduced, self.full))
        return self.of_sums(reduced, full, each.rss if self.each else 0.0)
