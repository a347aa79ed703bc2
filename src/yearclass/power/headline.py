"""The headline and the findings of a power analysis."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import astuple, replace

import pandas as pd

from yearclass.findings import FACTOR, Finding
from yearclass.power.answers import Answers
from yearclass.power.question import Goal, Question
from yearclass.power.trials import Power
from yearclass.words import number, percent

_MOST_ROWS = 5


def answer(found: Sequence[Answers], goal: Goal) -> tuple[str, list[Finding]]:
    """The headline, and the findings that it quotes."""
    if len(found) == 1:
        return _headline(found[0], goal), list(_findings(found[0], goal))
    if not all(one.sized for one in found):
        found = sorted(found, key=lambda one: -one.at_focus.power)
        rows = [
            replace(_power(one), question=f"false alarms: {one.question.name}") for one in found
        ]
        headline = f"With no effect, no test gave false alarms over {rows[0].value}% of the time."
        return headline, _first_few(rows)
    if all(one.stated for one in found):
        found = sorted(found, key=lambda one: _rank(one.needed.value))
        rows = [_needed(one, f"to detect {one.question.name}") for one in found]
        headline = _soonest(found[0], goal)
    else:
        found = sorted(found, key=lambda one: _rank(one.detectable.value))
        rows = [_detectable(one, f"smallest detectable: {one.question.name}") for one in found]
        headline = _most_sensitive(found[0], goal)
    return headline, [*_first_few(rows), _target(goal)]


def _first_few(rows: list[Finding]) -> list[Finding]:
    if len(rows) <= _MOST_ROWS:
        return rows
    kept = rows[: _MOST_ROWS - 1]
    return [*kept, Finding("others, in the answers table", estimate=len(rows) - len(kept))]


def effect_words(question: Question, size: float) -> str:
    """An effect size as the user would say it."""
    if question.log_ratio:
        return f"{number(math.exp(size), 3 if size < 0.3 else 2)}-fold"
    return question.effect.words(size)


def _rank(value: float) -> float:
    return math.inf if math.isnan(value) else value


def _length(found: Answers) -> str:
    length = found.question.length
    return length.words(found.focus[length.name])


def _size(found: Answers) -> str:
    return effect_words(found.question, found.focus[found.question.effect.name])


def _headline(found: Answers, goal: Goal) -> str:
    opening, chance = f"With {_length(found)}, {found.question.subject}", _power(found).value
    if not found.sized:
        return f"{opening} that is not there would be found {chance}% of the time."
    if found.stated:
        return (
            f"{opening} ({_size(found)}) would be detected {chance}% of the time, and "
            f"{percent(goal.target)} power would take {_time_needed(found)}."
        )
    if math.isnan(found.detectable.value):
        return f"{opening} could not be detected with {percent(goal.target)} power, however large."
    return (
        f"{opening} could be detected with {percent(goal.target)} power if it were at least "
        f"{_least_size(found)}."
    )


def _soonest(found: Answers, goal: Goal) -> str:
    power = f"{percent(goal.target)} power"
    if math.isnan(found.needed.value):
        return f"None of these effects could be detected with {power} in {_reach(found)}."
    return (
        f"The quickest to detect is {found.question.subject}, which would take "
        f"{_time_needed(found)} for {power}."
    )


def _most_sensitive(found: Answers, goal: Goal) -> str:
    power = f"{percent(goal.target)} power"
    if math.isnan(found.detectable.value):
        return f"None of these effects could be detected with {power}, however large."
    return (
        f"The easiest to detect is {found.question.subject}, which would have to be at least "
        f"{_least_size(found)} for {power}."
    )


def _reach(found: Answers) -> str:
    return found.question.length.words(found.question.length.reach)


def _time_needed(found: Answers) -> str:
    if math.isnan(found.needed.value):
        return f"more than {_reach(found)}"
    needed = found.question.length.phrase.format(_needed(found, "").value)
    return f"{needed} or fewer" if math.isnan(found.needed.low) else needed


def _least_size(found: Answers) -> str:
    value = _detectable(found, "").value
    if found.question.log_ratio:
        return f"{value}-fold"
    return found.question.effect.phrase.format(value)


def _findings(found: Answers, goal: Goal) -> Iterator[Finding]:
    power = f"{percent(goal.target)} power"
    if not found.sized:
        yield replace(_power(found), question=f"false alarms with {_length(found)}")
        return
    yield _detectable(found, f"smallest effect for {power}, with {_length(found)}")
    yield _power(found)
    yield _needed(found, f"needed for {power} at that size ({found.question.name})")
    if "costs" in found.tables:
        yield from _cheapest(found)
    elif len(changes := found.tables["levers"].iloc[1:]) and found.at_focus.power < goal.target:
        best = changes.loc[changes.power.idxmax()]
        yield _in_percent(f"power with {best.change}", best)
    if "alphas" in found.tables:
        alphas = found.tables["alphas"]
        best_alpha = 100 * alphas.alpha[alphas.expected_cost.idxmin()]
        yield Finding("alpha with the least cost of error", estimate=round(best_alpha, 9), unit="%")


def _target(goal: Goal) -> Finding:
    return Finding("power required", estimate=round(100 * goal.target, 9), unit="%")


def _power(found: Answers) -> Finding:
    return _in_percent(f"power for {_size(found)}", found.at_focus)


def _in_percent(text: str, at: Power | pd.Series) -> Finding:
    return Finding(text, "", 100 * at.power, 100 * at.low, 100 * at.high, "%")


def _detectable(found: Answers, text: str) -> Finding:
    question, sizes = found.question, astuple(found.detectable)
    if math.isnan(found.detectable.value):
        sizes = (math.nan, question.effect.reach, math.nan)
    if question.log_ratio:
        size, low, high = map(math.exp, sizes)
        return Finding(text, "", size, low, high, FACTOR)
    size, low, high = sizes
    return Finding(text, "", size, low, high, question.effect.unit)


def _needed(found: Answers, text: str) -> Finding:
    length, needed = found.question.length, found.needed
    if math.isnan(needed.value):
        return Finding(text, low=length.reach, unit=length.unit)
    if math.isnan(needed.low):
        return Finding(text, "", needed.value, high=needed.value, unit=length.unit)
    return Finding(text, "", needed.value, needed.low, needed.high, length.unit)


def _cheapest(found: Answers) -> Iterator[Finding]:
    best = found.tables["costs"].iloc[0]
    if math.isnan(best.cost):
        return
    yield Finding("cheapest design: cost", estimate=best.cost)
    for lever in found.question.levers[1:]:
        if best[lever.name]:
            name = lever.name.replace("_cv", " CV").replace("aged", "fish aged")
            yield Finding(f"cheapest design: {name}", estimate=best[lever.name])
