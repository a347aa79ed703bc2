"""The paper's two extra-sum-of-squares tables, and the simplest model that passes them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from yearclass.survival import clusters
from yearclass.survival.bootstrap import Ratio, group_ratio
from yearclass.survival.design import Design
from yearclass.survival.model import (
    AGE_DEPENDENT,
    CONSTANT,
    LEAST_DF,
    SEPARATE,
    Fit,
    Model,
    richest_form,
)
from yearclass.survival.procedure import Outcome, Procedure

MISFIT_BELOW = 0.01
LEAST_TO_SEARCH = 5
"""Groups are sought among no fewer cohorts than this."""

_FOUND_NAMES = {2: ("found high", "found low"), 3: ("found high", "found middle", "found low")}


@dataclass(frozen=True, eq=False)
class Levels:
    """One way to share mortality among cohorts: ``one``, ``groups``, ``found`` or ``each``."""

    kind: str
    names: Sequence[str]
    level: np.ndarray
    grouping: str = ""

    @classmethod
    def one(cls, design: Design) -> Levels:
        """All cohorts alike."""
        return cls("one", ["all"], np.zeros(design.years.size, int))

    @classmethod
    def each(cls, design: Design) -> Levels:
        """A level for each cohort."""
        return cls("each", [str(year) for year in design.years], np.arange(design.years.size))

    @classmethod
    def found(cls, model: Model) -> Levels:
        """The groups that a search gave."""
        if model.count == 1:
            return cls.one(model.design)
        return cls("found", _FOUND_NAMES[model.count], model.level, str(model.count))

    @property
    def key(self) -> tuple[str, str]:
        """What identifies these levels, whichever cohorts are left out."""
        return self.kind, self.grouping

    def take(self, cohorts: np.ndarray) -> Levels:
        """For the cohorts where ``cohorts`` is true. A level left empty is dropped."""
        kept, level = np.unique(self.level[cohorts], return_inverse=True)
        return replace(self, names=[self.names[g] for g in kept], level=level)


@dataclass(frozen=True, eq=False)
class Row:
    """A test, and the levels of its two models.

    ``question`` is ``levels`` for the paper's Table 1 and ``age`` for its Table 2; ``groups`` for
    groups against one level; ``found`` and ``distinct`` for the search; ``noisy start`` for one
    level against each cohort with less trust in the first surveys.
    """

    question: str
    reduced: Levels
    full: Levels
    outcome: Outcome


@dataclass(frozen=True)
class Choice:
    """The simplest adequate model, and any simpler one that only the residual check refused."""

    levels: Levels
    form: int
    overruled: Sequence[tuple[Levels, int]]


def find(rows: Sequence[Row], question: str, **wanted: object) -> Outcome | None:
    """The first test of a question with this ``reduced`` or ``full`` key, or reduced ``form``."""
    for row in rows:
        has = {"reduced": row.reduced.key, "full": row.full.key}
        facts: dict[str, object] = {**has, "form": row.outcome.ratio.reduced.form}
        if row.question == question and all(facts[name] == value for name, value in wanted.items()):
            return row.outcome
    return None


def compare_levels(
    procedure: Procedure, design: Design, y: np.ndarray, groupings: Sequence[Levels]
) -> list[Row]:
    """One level and each grouping against a level for each cohort; each grouping against one."""
    form, one, each = richest_form(design), Levels.one(design), Levels.each(design)
    full = Model.each(design, form)
    asked = [
        ("levels", levels, each, Ratio(Model(design, form, levels.level), full))
        for levels in (one, *groupings)
    ]
    asked += [("groups", one, levels, group_ratio(design, levels.level)) for levels in groupings]
    return [
        Row(question, reduced, fuller, procedure.test(ratio, y))
        for question, reduced, fuller, ratio in asked
        if ratio.testable
    ]


def compare_forms(procedure: Procedure, design: Design, y: np.ndarray, levels: Levels) -> list[Row]:
    """Models 4 and 6 against Model 5; or Model 4 against Model 6, if Model 5 is out of reach."""
    constant, curved, separate = (
        Model(design, form, levels.level) for form in (CONSTANT, AGE_DEPENDENT, SEPARATE)
    )
    ratios = [Ratio(constant, separate), Ratio(curved, separate)]
    if not all(ratio.testable for ratio in ratios):
        ratios = [Ratio(constant, curved)]
    return [Row("age", levels, levels, procedure.test(r, y)) for r in ratios if r.testable]


def choose(
    procedure: Procedure, design: Design, y: np.ndarray, groupings: Sequence[Levels]
) -> tuple[list[Row], Choice]:
    """Settle the levels first and the form of mortality second, as the paper does."""
    rows, form = compare_levels(procedure, design, y, groupings), richest_form(design)
    refused = {r.reduced.key for r in rows if r.outcome.rejects}
    ordered = sorted(groupings, key=lambda levels: len(levels.names))
    passing = [levels for levels in (Levels.one(design), *ordered) if levels.key not in refused]
    if not passing or find(rows, "levels") is not None:
        passing.append(Levels.each(design))
    (levels, _), overruled = _simplest(procedure, design, y, [(one, form) for one in passing])
    by_age = compare_forms(procedure, design, y, levels)
    forms = [row.outcome.ratio.reduced.form for row in by_age if not row.outcome.rejects]
    forms.append(by_age[0].outcome.ratio.full.form if by_age else form)
    (_, form), more = _simplest(procedure, design, y, [(levels, form) for form in forms])
    return rows + by_age, Choice(levels, form, overruled + more)


def _simplest(
    procedure: Procedure, design: Design, y: np.ndarray, passing: list[tuple[Levels, int]]
) -> tuple[tuple[Levels, int], list[tuple[Levels, int]]]:
    """The first whose residuals pass too, and those before it. If none does, the first."""
    for place, (levels, form) in enumerate(passing):
        if not procedure.fit(Model(design, form, levels.level), y).misfit_p < MISFIT_BELOW:
            return passing[place], passing[:place]
    return passing[0], []


def search(procedure: Procedure, each: Fit, y: np.ndarray) -> tuple[list[Row], Levels | None]:
    """Split the cohorts for as long as a split is significant. Returns the groups, if any."""
    model, rows, groups = each.model, [], None
    if model.count < LEAST_TO_SEARCH or model.df < LEAST_DF:
        return [], None
    for count in range(2, clusters.MOST_GROUPS + 1):
        ratio = clusters.SearchRatio.further(each, count)
        if not ratio.testable:
            break
        ends = Levels.found(ratio.reduced), Levels.found(ratio.full)
        rows.append(Row("found", *ends, procedure.test(ratio, y)))
        if not rows[-1].outcome.rejects:
            break
        groups = ends[1]
    distinct = clusters.SearchRatio.distinct(each)
    if groups is not None and distinct.testable:
        rows.append(Row("distinct", rows[0].reduced, rows[0].full, procedure.test(distinct, y)))
    return rows, groups
