"""The options of ``predictability``, checked and turned into a life cycle."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from yearclass import options
from yearclass.errors import InputError
from yearclass.io.read import Source
from yearclass.recruitment import published
from yearclass.recruitment.options import RULES
from yearclass.recruitment.predictability.data import LifeTable
from yearclass.recruitment.predictability.variances import LifeCycle, Rule
from yearclass.recruitment.variability.data import Estimates, read_estimates
from yearclass.recruitment.variability.model import Line, fit_line
from yearclass.result import Record
from yearclass.words import counted, listing, number

MERTZ_MYERS, BRADFORD, FITTED = RULES
_ASSUMED_LINK = 0.25
"""The weaker of Bradford's two links, for a life table whose stages are not his four."""


@dataclass(frozen=True)
class Assumptions:
    """A life cycle, and where each part of it came from."""

    table: LifeTable
    cycle: LifeCycle
    rule_name: str
    estimates: Estimates
    line: Line
    """Fitted to ``estimates``, which are Bradford's unless the user gave their own."""
    links_assumed: bool

    @property
    def mortality_cv(self) -> float | None:
        """The CV of Mertz & Myers' rule, if that is the rule."""
        cv = round(float(np.exp(self.cycle.rule.intercept / 2)), 12)
        return cv if self.rule_name == MERTZ_MYERS else None


def assume(
    table: LifeTable,
    *,
    variance: str | None = None,
    mortality_cv: float | None = None,
    measurement_error: float | None = None,
    samples: int | None = None,
    variability: Source | Record | None = None,
    egg_variance: float | None = None,
    linked: bool = False,
    link: float | Sequence[float] | str | None = None,
    density_dependence: float = 0.0,
    survey_cv: float = 0.0,
) -> Assumptions:
    """The options as ``predictability`` takes them. A model that cannot exist is refused."""
    own = table.variance if variance is None else np.full(table.days.size, np.nan)
    corrects_rule = measurement_error is not None and bool(np.isnan(own).any())
    name = _rule_name(variance, mortality_cv, corrects_rule, variability is not None)
    if samples is not None and measurement_error is None:
        raise InputError("--samples belongs to --measurement-error. Give both or neither.")
    error = measurement_error or 0.0
    count = 2 if samples is None else samples
    estimates = read_estimates(_points(variability))
    line = fit_line(estimates.points)
    if name == MERTZ_MYERS:
        cv = published.MORTALITY_CV if mortality_cv is None else mortality_cv
        rule = Rule.mertz_myers(cv)
    elif name == FITTED:
        rule = Rule(line.intercept, line.slope)
    else:
        rule = Rule.corrected(error) if corrects_rule else Rule.bradford()
    if egg_variance is None:
        known = table.species is not None and name != MERTZ_MYERS
        egg_variance = published.SPECIES[str(table.species)].egg_variance if known else 0.0
    links, links_assumed = _links(table, linked, link)
    cycle = LifeCycle(
        table.mortality,
        table.days,
        own,
        replace(rule, measurement_error=error, samples=count),
        links,
        egg_variance,
        density_dependence,
        survey_cv,
    )
    _require_feasible(table, cycle)
    return Assumptions(table, cycle, name, estimates, line, links_assumed)


def proxies(
    table: LifeTable, proxy: Mapping[str, float] | Sequence[str] | None
) -> dict[int, float]:
    """The correlation of each proxy with its stage's mortality, by the stage's position."""
    found = {}
    for stage, value in options.named_values("--proxy", proxy).items():
        numbers = options.number_list(f"--proxy for {stage}", value)
        one = numbers[0] if len(numbers) == 1 else value
        found[table.position("--proxy", stage)] = options.real(f"--proxy for {stage}", one, -1, 1)
    return found


def early_position(table: LifeTable, name: str | None) -> int | None:
    """The stage whose length is varied: as named, else the first called early, else the second."""
    last = len(table.stages) - 1
    if name is None:
        early = (i for i, stage in enumerate(table.stages[:-1]) if "early" in stage.casefold())
        return next(early, min(1, last - 1) if last else None)
    if (position := table.position("--early-stage", name)) == last:
        raise InputError(
            f"--early-stage is {name!r}, the last stage, which has no later one to trade days "
            "with. Name an earlier stage."
        )
    return position


def _points(variability: Source | Record | None) -> Source | None:
    if not isinstance(variability, Record):
        return variability
    if variability.analysis != "variability":
        raise InputError(
            f"variability is a result of {variability.analysis}. Give a result of fit_variability, "
            "or a table of means and variances."
        )
    return variability.tables["points"]


def _rule_name(variance: str | None, cv: float | None, corrected: bool, fitted: bool) -> str:
    if variance:
        name = variance
    elif fitted:
        name = FITTED
    else:
        name = BRADFORD if corrected else MERTZ_MYERS
    if fitted and name != FITTED:
        raise InputError(f"--variability replaces the rule of --variance {name}. Drop one of them.")
    if corrected and name == MERTZ_MYERS:
        raise InputError(
            "The mertz-myers rule already allows for measurement error. Drop --measurement-error, "
            "or pass --variance bradford to correct his line."
        )
    if cv is not None and name != MERTZ_MYERS:
        raise InputError(
            f"--mortality-cv belongs to the mertz-myers rule, and the rule here is {name}. Drop it."
        )
    return name


def _links(
    table: LifeTable, linked: bool, link: float | Sequence[float] | str | None
) -> tuple[np.ndarray, bool]:
    """The correlation of each pair of neighbouring stages, and whether those had to be guessed."""
    joins = len(table.stages) - 1
    # One at a time, since a list of links may well repeat a value.
    parts = [
        p for v in options.several(link) for p in (v.split(",") if isinstance(v, str) else [v])
    ]
    given = [
        options.real("--link", r, -1, 1) for p in parts for r in options.number_list("--link", p)
    ]
    if given and len(given) not in (1, joins):
        raise InputError(
            f"--link has {counted(len(given), 'value')}, but the stages make "
            f"{counted(joins, 'neighbouring pair')}. Give one value for each pair, or one for all."
        )
    if given or not linked:
        return np.resize(given or 0.0, joins), False
    if table.links is not None:
        return table.links, False
    if joins == len(published.DEMERSAL_LINKS):
        return np.array(published.DEMERSAL_LINKS), True
    return np.full(joins, _ASSUMED_LINK), joins > 0


def _require_feasible(table: LifeTable, cycle: LifeCycle) -> None:
    if (negative := cycle.error > cycle.observed).any():
        error = cycle.rule.measurement_error
        most = error * np.sqrt(np.min(cycle.observed[negative] / cycle.error[negative]))
        raise InputError(
            f"--measurement-error {number(error)} would explain more than all the variance of "
            f"mortality in {listing(np.array(table.stages)[negative])}: the corrected variance is "
            f"negative. The largest feasible value is {_rounded_down(most)}."
        )
    model = cycle.model()
    if np.isnan(model.independent_sd):
        raise InputError(
            f"--density-dependence {number(cycle.density_dependence)} is infeasible: by itself it "
            f"would make mortality in {table.stages[-1]} vary more than it does in all (variance "
            f"{number(model.variances[-1])}). The largest feasible value is "
            f"{_rounded_down(model.largest_density_dependence)}."
        )
    if model.sd_abundance[-1] < 1e-9:
        raise InputError(
            "Recruitment does not vary in this model, so there is nothing to predict. Give at "
            "least one stage a mortality and a variance above zero."
        )


def _rounded_down(limit: float) -> str:
    """So that the value offered is itself feasible."""
    return f"{np.floor(limit * 1000) / 1000:g}"
