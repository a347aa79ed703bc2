"""A scenario from the user's data, or from stated parameters."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from yearclass import limits, options
from yearclass.cohort import Verdict
from yearclass.cohort.stretch import Stretch
from yearclass.errors import InputError
from yearclass.io.read import Source
from yearclass.power.question import Named, Numbers, counts, named_numbers
from yearclass.result import NOTE, Check, Reading
from yearclass.stock.surveyed import Surveyed
from yearclass.survival.bootstrap import KEEP_MISFIT_BELOW, noise_about
from yearclass.survival.data import rows_left_out
from yearclass.survival.design import Design
from yearclass.survival.method import Basis
from yearclass.survival.model import LEAST_DF, Model, richest_form
from yearclass.survival.power.scenario import Scenario, halves, rounded_cv
from yearclass.survival.power.yearly import Yearly
from yearclass.survival.relative.checks import of_the_data
from yearclass.survival.relative.comparison import Comparison
from yearclass.survival.request import Loaded, Request
from yearclass.survival.selection import Levels
from yearclass.words import listing

MOST_SURVEYS = 50
_HERRING = {"m0": 4.6, "mr": 0.4, "shape": 3.0}
_AGES, _COHORTS, _SURVEYS, _CV = (0.4, 3.0), 10, 5, 0.3


@dataclass(frozen=True)
class Setup:
    """A scenario, and where it came from. ``fitted`` is the difference between given groups."""

    scenario: Scenario | Yearly
    fitted: float | None = None
    checks: Sequence[Check] = field(default_factory=list)
    inputs: Sequence[Reading] = field(default_factory=list)
    differs: Verdict | None = None
    """The cohort model's SD of survival between year classes, with its limits."""


def from_data(data: Source, request: Request) -> Setup:
    """The design and noise, for the method that gives ``survival``'s answer on these data."""
    surveyed = request.surveyed(data)
    if Basis.of(surveyed.rows, request) is Basis.YEARLY:
        return _of_the_cohort_model(surveyed, request)
    return _of_the_curve(request.observe(surveyed), request)


def _of_the_cohort_model(surveyed: Surveyed, request: Request) -> Setup:
    compared = Comparison.of(surveyed, request)
    fit, groupings = compared.fit, compared.groupings
    _require_two_groups(request, groupings)
    levels = (
        groupings[0] if groupings else Levels("groups", ["", ""], halves(fit.year_classes.size))
    )
    if (contrast := compared.contrast(levels)) is None:
        raise InputError(
            "The two groups were not seen by the same surveys at the same ages, so their survival "
            "cannot be compared. Choose other groups with --group."
        )
    stretch = Stretch(fit.indices.take(fit.rows), fit.from_age, fit.to_age)
    return Setup(
        Yearly.of(stretch, levels.level, contrast.solution),
        contrast.verdict.estimate if groupings else None,
        [*of_the_data(compared, surveyed, request), *_of_the_file(surveyed)],
        [surveyed.rows.table.reading()],
        fit.differs,
    )


def _of_the_file(surveyed: Surveyed) -> list[Check]:
    """The checks that the mortality curve makes too. Whole ages need no date within the year."""
    return [
        *(replace(check, severity=NOTE) for check in surveyed.checks if check.name == "ages"),
        rows_left_out(surveyed.missing, surveyed.plus, once=np.empty(0)),
        Check("catchability", True, "Each survey has its own catchability at each age."),
    ]


def _require_two_groups(request: Request, groupings: Sequence[Levels]) -> None:
    if request.group and [len(levels.names) for levels in groupings] != [2]:
        raise InputError(
            "Power is for two groups, both with cohorts seen from the youngest age. Give one "
            "grouping of two, or leave out --group to split the cohorts evenly."
        )


def _of_the_curve(loaded: Loaded, request: Request) -> Setup:
    """The curve and noise of the cohorts that decide its tests."""
    design, y, groupings = loaded.deciding()
    _require_two_groups(request, groupings)
    form, count = richest_form(design), design.years.size
    known = groupings[0].level if groupings else np.zeros(count, int)
    fit, each = Model(design, form, known).fit(y), Model.each(design, form).fit(y)
    finest = each if each.model.df >= LEAST_DF else fit
    # A misfit by age that all cohorts share is not survey error, and the test allows for it.
    noise = noise_about(fit, each, by_age=finest.misfit_p < KEEP_MISFIT_BELOW)
    error = noise.surveys
    log_variance = error.variance * error.relative(design).mean()
    scenario = Scenario(
        design,
        known if groupings else halves(count),
        loaded.span,
        float(finest.shape),
        float(np.average(finest.early, weights=finest.information + 1e-300)),
        float(finest.late[0]),
        rounded_cv(log_variance),
        cruise=error.shared,
        by_age=error.age_slope,
    )
    variance = noise.cohorts.variance(error.variance) if noise.cohorts else 0.0
    scenario = replace(scenario, spread=math.sqrt(variance) * float(scenario.loss(finest.shape)))
    fitted = float(np.ptp(fit.early) * scenario.loss(fit.shape)) if groupings else None
    return Setup(scenario, fitted, loaded.seen.checks, [loaded.reading])


def from_statement(request: Request, parameter: Named, survey_counts: Numbers) -> Setup:
    """A balanced survey of a stock like de Barros & Toresen's, unless ``--parameter`` differs."""
    of_a_file = {
        "--abundance": request.abundance,
        "--survey": request.survey,
        "--timing": request.timing is not None,
        "--hatch": request.hatch,
        "--group": request.group,
        "--sheet": request.reading.sheet,
        "--where": request.reading.where,
        "--column": request.reading.column,
    }
    if idle := [flag for flag, value in of_a_file.items() if value]:
        raise InputError(f"{listing(idle)} can only describe a FILE. Give one, or leave that out.")
    if request.from_age is not None:
        raise InputError("Without a FILE, survival runs from the first age of --ages. Set that.")
    stated = _HERRING | named_numbers("--parameter", parameter, list(_HERRING), 0)
    youngest, oldest = options.age_range("--ages", request.ages or _AGES)
    if not 0 < youngest < oldest <= limits.AGE_SPAN:
        raise InputError(
            "Without data, --ages gives the years from hatching to the first and the last survey, "
            f"above 0 and at most {limits.AGE_SPAN}, as in 0.4-3."
        )
    surveys = [*counts("--surveys", survey_counts, 2, MOST_SURVEYS), _SURVEYS][0]
    design = Design.balanced(_COHORTS, np.linspace(youngest, oldest, int(surveys)))
    shape = options.real("--parameter shape", stated["shape"], 0.1, 10)
    first, last = (options.real(f"--parameter {m}", stated[m], 0, 1e3) for m in ("m0", "mr"))
    span = request.span(design)
    return Setup(Scenario(design, halves(_COHORTS), span, shape, first - last, last, _CV))


def with_noise(scenario: Scenario | Yearly, given: Any) -> Scenario | Yearly:
    """The scenario with each source named in ``--noise`` replaced."""
    stated = named_numbers("--noise", given, ["cohort", "cruise"], 0)
    return replace(
        scenario,
        spread=options.real("--noise cohort", stated.get("cohort", scenario.spread), 0, 100),
        cruise=options.real("--noise cruise", stated.get("cruise", scenario.cruise), 0, 0.99),
    )
