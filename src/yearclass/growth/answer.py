"""The findings and the headline of a growth result."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from yearclass.findings import CANNOT_TELL, NOT_SHOWN, YES, Answer, Finding
from yearclass.growth.comparison import GLS, Comparison
from yearclass.growth.data import GrowthData
from yearclass.growth.estimate import LEAST_RELIABILITY, Estimate
from yearclass.growth.inference import Inference
from yearclass.growth.units import Contrast, reference_age
from yearclass.words import listing

_LEAST_REACHED = 0.6
_MOST_NAMED = 3
_MOST_EXPLAINED = 4


@dataclass(frozen=True)
class Stated:
    """One effect, ready to be put in words. Without a known ``unit``, sizes are in percent."""

    name: str
    compared: Comparison
    contrast: Contrast
    unit: str

    @property
    def measure(self) -> str:
        return "weight" if self.contrast.cube_root else "size"

    @property
    def verdict(self) -> Answer:
        compared, answer = self.compared, self.compared.answer
        if answer.shown:
            return YES
        change = self.change(answer)
        if math.isnan(change.high - change.low):
            return CANNOT_TELL
        # Another treatment of the trend shows an effect, of a size that this one leaves open.
        rival = compared.across_trend[1] if compared.across_trend else answer
        rival = compared.other if compared.is_time else rival
        return CANNOT_TELL if rival.shown and answer.admits(rival) else NOT_SHOWN

    def finding(self, brief: bool) -> Finding:
        found = self.change(self.compared.answer)
        if math.isnan(found.low) and math.isnan(found.high):
            found = replace(found, estimate=math.nan)
        years = "late vs early year" if self.compared.is_time else "high vs low year"
        unit = f"{found.unit} at age {self.contrast.age}"
        return replace(found, answer=self.verdict, unit=unit if brief else f"{unit}, {years}")

    def change(self, estimate: Estimate, sustained: bool = False) -> Finding:
        """The difference in size that an estimate implies, in the bare unit."""
        convert = self.contrast.sustained if sustained else self.contrast.one_year
        changes = convert(np.array([estimate.gain, estimate.low, estimate.high]))
        # No fish gains or loses more than its whole size, so a number beyond that says nothing.
        changes[~(np.abs(changes) < self.contrast.size)] = math.nan
        if estimate.reliability < LEAST_RELIABILITY:
            changes[0] = math.nan
        value, low, high = changes.tolist() if self.unit else 100 * changes / self.contrast.size
        return Finding(self.name, "", value, low, high, self.unit or "%", estimate.p)


def stated(data: GrowthData, found: Inference, compared: Sequence[Comparison]) -> list[Stated]:
    """Each effect with its natural units."""
    return [
        Stated(effect.text, one, Contrast.of(data, found.full, j), data.sizes.unit)
        for j, (effect, one) in enumerate(zip(data.effects, compared, strict=True))
    ]


def levels_off(found: Inference) -> bool:
    """Whether the fish come near enough to an asymptote for it to be estimated."""
    fit = found.full
    largest = fit.fitted[fit.problem.present].max()
    bounded = fit.grows and math.isfinite(found.curve["linf"][1])
    return bounded and largest >= _LEAST_REACHED * fit.linf > 0


def bare(finding: Finding) -> str:
    """The estimate and its unit, without the interval."""
    if not finding.value:
        return "an unknown amount"
    return f"{finding.value}{'' if finding.unit == '%' else ' '}{finding.unit}"


def answer(
    data: GrowthData, found: Inference, effects: Sequence[Stated]
) -> tuple[str, list[Finding]]:
    """The headline and the findings."""
    if not effects:
        return _curve(data, found)
    headline = _one_effect(effects[0]) if len(effects) == 1 else _several_effects(effects)
    return headline, [one.finding(brief=len(effects) > _MOST_EXPLAINED) for one in effects]


def _curve(data: GrowthData, found: Inference) -> tuple[str, list[Finding]]:
    frame, sizes = data.problem.frame, data.sizes
    age = reference_age(data.problem.ages)
    power, measure = (3, "weight") if sizes.cube_root else (1, "size")

    def size(question: str, *values: float) -> Finding:
        value, low, high = (x**power if x > 0 else math.nan for x in values)
        return Finding(question, "", value, low, high, sizes.unit)

    at_age = size(f"{measure} at age {age}", *found.uncertainty.size(age - frame.youngest))
    unit = "" if sizes.unit else ", in the unit of the file,"
    opening = f"Fish reach a mean {measure} of {bare(at_age).strip()}{unit} at age {age}"
    limit = f"asymptotic {measure}"
    if not levels_off(found):
        headline = f"{opening}, and these data cannot tell at what {measure} they level off."
        return headline, [at_age, Finding(limit, CANNOT_TELL)]
    largest = size(limit, found.full.linf, *found.curve["linf"])
    rate = Finding("growth coefficient k", "", found.full.k, *found.curve["k"], "per year")
    return f"{opening}, and level off towards {bare(largest).strip()}.", [at_age, largest, rate]


def _one_effect(one: Stated) -> str:
    change, compared = one.change(one.compared.answer), one.compared
    years = "a late year rather than an early one"
    if not compared.is_time:
        years = "a high year rather than a low one"
    changes = f"{years} changes {one.measure} at age {one.contrast.age} by"
    if one.verdict == YES:
        size = f": {changes} {bare(change)}" if change.value else ""
        return f"Growth is {_direction(one)}{size}{_proviso([one])}."
    if one.verdict == NOT_SHOWN:
        limits = replace(change, estimate=math.nan).size
        return f"These data do not show {_subject(one)}: {changes} {limits}."
    if compared.is_time:
        return "These data cannot tell a steady trend in growth from a slow drift in size."
    if compared.across_trend:
        return f"These data cannot tell {_subject(one)} from a trend over the years."
    return f"These data cannot tell whether {one.name} affects growth."


def _subject(one: Stated) -> str:
    if one.compared.is_time:
        return "a trend in growth over the years"
    return f"an effect of {one.name} on growth"


def _direction(one: Stated) -> str:
    way = "faster" if one.compared.answer.gain > 0 else "slower"
    if one.compared.is_time and one.name.casefold() == "year":
        return f"{way} in later years"
    return f"{way} when {one.name} is higher"


def _proviso(shown: Sequence[Stated]) -> str:
    """Said when least squares shows an effect that a trend could explain."""
    doubted = any(one.compared.across_trend and one.compared.method != GLS for one in shown)
    return ", but a trend over the years could explain that" if doubted else ""


def _several_effects(effects: Sequence[Stated]) -> str:
    shown = [one for one in effects if one.verdict == YES]
    rest = [one.name for one in effects if one.verdict != YES]
    if not shown:
        named = listing(rest, "or") if len(rest) <= _MOST_NAMED else "any of the covariates"
        return f"These data do not show an effect of {named} on growth."
    opening = "Growth varies with several of the covariates"
    if len(shown) <= _MOST_NAMED:
        opening = f"Growth is {listing(map(_direction, shown))}"
    named = listing(rest, "or") if len(effects) <= _MOST_NAMED or len(rest) == 1 else "the others"
    closing = f"; these data do not show an effect of {named}" if rest else ""
    return f"{opening}{_proviso(shown)}{closing}."
