"""Runs the whole analysis on arrays, and holds what it finds."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from yearclass.engine.inference import resampled_p
from yearclass.survival import relations, selection
from yearclass.survival.bootstrap import noisy_start_ratio
from yearclass.survival.design import Design
from yearclass.survival.estimate import Estimate
from yearclass.survival.model import (
    AGE_DEPENDENT,
    CONSTANT,
    LEAST_DF,
    SEPARATE,
    Fit,
    Model,
    richest_form,
)
from yearclass.survival.mortality import Curves
from yearclass.survival.prediction import Prediction, predict
from yearclass.survival.procedure import MOST_FOR_BANDS, Outcome, Procedure, Published
from yearclass.survival.selection import Choice, Levels, Row


@dataclass(frozen=True)
class Relations:
    """Survival against initial abundance and over time."""

    cohorts: int
    initial: relations.Slope
    trend: relations.Slope
    persistence: float
    """The correlation between the survival of successive cohorts."""
    persistence_p: float
    persistence_p_error: float


@dataclass(frozen=True, eq=False)
class Investigation:
    """Everything that the tables, the checks and the summary are made from."""

    design: Design
    y: np.ndarray
    ages: tuple[float, float]
    late: np.ndarray
    """The cohorts first seen too old to say anything of their early mortality."""
    core: Design
    """The cohorts that decide the answer: all but the late ones, if enough remain."""
    groupings: Sequence[Levels]
    """The user's, of all cohorts."""
    tests: Sequence[Row]
    tests_of_all: Sequence[Row]
    """The paper's tables again with the late cohorts, if there are any."""
    choice: Choice
    chosen: Fit
    fits: Sequence[tuple[Levels, Fit]]
    one: Estimate
    groups: Sequence[Estimate]
    each: Estimate
    core_each: Estimate
    """A level for each of the deciding cohorts, in a fit that the late ones have no part in."""
    relations: Relations | None
    predictions: Sequence[Prediction]
    predicted_levels: Levels
    procedure: Procedure

    @property
    def published(self) -> bool:
        """Whether the paper's own procedure was followed."""
        return isinstance(self.procedure, Published)

    @property
    def difference_test(self) -> Outcome | None:
        """Of one level against a level for each cohort, if the data allow it."""
        return selection.find(self.tests, "levels", reduced=self.one.levels.key)

    @property
    def core_y(self) -> np.ndarray:
        """The log abundances of ``core``."""
        return self.y[np.isin(self.design.year_class, self.core.years)]

    @property
    def estimates(self) -> list[Estimate]:
        """From the coarsest levels to the finest."""
        return [self.one, *self.groups, self.each]

    @cached_property
    def average(self) -> tuple[Curves, Curves | None]:
        """The mean curve of the cohorts under the selected levels, and its refits.

        Where poor cohorts vanish from the surveys early, the one-level fit would flatten with age.
        """
        deciding = self.one, *self.groups, self.core_each
        best = next(e for e in deciding if e.levels.key == self.choice.levels.key)
        followed = ~best.late & ~best.short
        weights = np.bincount(best.levels.level) * (followed if followed.any() else ~best.late)
        return best.fit.curves.average(weights), best.draws and best.draws.average(weights)


def investigate(
    design: Design,
    y: np.ndarray,
    groupings: Sequence[Levels],
    ages: tuple[float, float],
    first_surveys: int,
    procedure: Procedure,
) -> Investigation:
    """Fit, test, choose, estimate and predict."""
    kept = deciding(design, ages[0])
    core, core_y = design.take(kept[design.cohort]), y[kept[design.cohort]]
    core_groupings = [g for g in (g.take(kept) for g in groupings) if len(g.names) > 1]
    tests, choice = selection.choose(procedure, core, core_y, core_groupings)
    one, each = Levels.one(design), Levels.each(design)
    best = next(g for g in (one, *groupings, each) if g.key == choice.levels.key)
    tests_of_all = []
    if not kept.all():
        tests_of_all = selection.compare_levels(procedure, design, y, groupings)
        tests_of_all += selection.compare_forms(procedure, design, y, best)

    def estimate(levels: Levels, design: Design, y: np.ndarray) -> Estimate:
        separate = levels.kind == "groups" and levels.key == best.key and choice.form == SEPARATE
        model = Model(design, SEPARATE if separate else richest_form(design), levels.level)
        if model.df < LEAST_DF:
            model = replace(model, form=CONSTANT)
        fit = procedure.fit(model, y)
        return Estimate(levels, fit, procedure.draw(fit, y) if model.df >= LEAST_DF else None, ages)

    fits = [
        (levels, procedure.fit(Model(design, form, levels.level), y))
        for levels in (one, *groupings, each)
        for form in _forms_shown(levels, best)
    ]
    groups = [  # A group of late cohorts alone stays in, to be shown as withheld.
        estimate(g.take(kept), core, core_y)
        if len(g.take(kept).names) == len(g.names)
        else estimate(g, design, y)
        for g in groupings
    ]
    by_cohort = estimate(each, design, y)
    core_each = by_cohort if kept.all() else estimate(Levels.each(core), core, core_y)
    predicted = next(iter(core_groupings), Levels.one(core))
    if choice.levels.kind == "groups":
        predicted = choice.levels
    predictions = []
    if not isinstance(procedure, Published):
        form = richest_form(core)
        if not groupings:
            searches, found = selection.search(
                procedure, Model.each(core, form).fit(core_y), core_y
            )
            tests += searches
            if found is not None:
                groups, predicted = [estimate(found, core, core_y)], found
        model, searched = Model(core, form, predicted.level), predicted.kind == "found"
        differ = selection.find(tests, "levels", reduced=one.key)
        if differ is not None and (differ.rejects or searched):
            again = procedure.test(noisy_start_ratio(core), core_y)
            tests.append(Row("noisy start", Levels.one(core), Levels.each(core), again))
        predictions = predict(
            model, core_y, ages[1], first_surveys, procedure.runner, searched=searched
        )
    return Investigation(
        design=design,
        y=y,
        ages=ages,
        late=design.late(ages[0]),
        core=core,
        groupings=groupings,
        tests=tests,
        tests_of_all=tests_of_all,
        choice=choice,
        chosen=procedure.fit(Model(core, choice.form, choice.levels.level), core_y),
        fits=fits,
        one=estimate(Levels.one(core), core, core_y),
        groups=groups,
        each=by_cohort,
        core_each=core_each,
        relations=None if isinstance(procedure, Published) else _relations(core_each, procedure),
        predictions=predictions,
        predicted_levels=predicted,
        procedure=procedure,
    )


def _forms_shown(levels: Levels, best: Levels) -> tuple[int, ...]:
    """Separate curves are fitted to the user's groups, and to single cohorts once chosen."""
    if levels.kind == "groups" or (levels.kind == "each" and levels is best):
        return CONSTANT, AGE_DEPENDENT, SEPARATE
    return CONSTANT, AGE_DEPENDENT


def deciding(design: Design, start: float) -> np.ndarray:
    """The cohorts seen from age ``start``; or all, if those alone cannot be compared."""
    late = design.late(start)
    if late.any() and np.sum(~late) > 1:
        core = design.take(~late[design.cohort])
        if Model.one(core, richest_form(core)).df >= LEAST_DF:
            return ~late
    return np.ones(late.size, bool)


def _relations(each: Estimate, procedure: Procedure) -> Relations | None:
    seen = np.flatnonzero(~each.late)
    if each.draws is None or seen.size < relations.LEAST_COHORTS:
        return None
    cohorts = relations.Cohorts.of(each.fit.curves, each.draws, seen, each.ages)
    order = np.arange(seen.size)
    orders = np.tile(order, (min(procedure.resamples, MOST_FOR_BANDS), 1))
    shuffled = cohorts.persistence(procedure.runner.rng("persistence").permuted(orders, axis=1))
    observed = float(cohorts.persistence(order))
    return Relations(
        seen.size,
        cohorts.against_initial(),
        cohorts.over_time(),
        observed,
        *resampled_p(observed, shuffled),
    )
