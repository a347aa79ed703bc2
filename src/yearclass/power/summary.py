"""The answers of a power analysis, in words."""

import math
from collections.abc import Sequence

from yearclass.power.answers import Answers
from yearclass.power.question import Goal
from yearclass.power.trials import Crossing
from yearclass.result import Check
from yearclass.words import counted, listing, number, percent

_MOST_SHRINKAGE = 0.05
_AMPLE = 0.95


def paragraph(found: Answers, goal: Goal) -> str:
    """What could be detected, what it would take, and what to spend on."""
    question, focus = found.question, found.focus
    design = listing(v.words(focus[v.name]) for v in question.levers[1:] if focus[v.name])
    at = found.at_focus
    chance = f"{percent(at.power)} ({percent(at.low)} to {percent(at.high)})"
    if not focus[question.effect.name]:
        return (
            f"With {design}, the test finds {question.subject} that is not there in {chance} of "
            f"simulated data sets, at alpha {goal.alpha:g}."
        )
    sentences = [
        f"With {design}, {_detectable(found, goal)}",
        f"For {question.effect.words(focus[question.effect.name])}, power is {chance}"
        f"{_needed(found, goal)}",
        _best_lever(found) if at.power < _AMPLE else "",
        _shrinkage(found),
        _cheapest(found, goal),
        _best_alpha(found),
    ]
    return " ".join(filter(None, sentences))


def _within(crossing: Crossing, digits: int) -> str:
    low, high = number(crossing.low, digits), number(crossing.high, digits)
    return "" if math.isnan(crossing.low) or low == high else f" (Monte Carlo range {low}-{high})"


def _detectable(found: Answers, goal: Goal) -> str:
    question, size = found.question, found.detectable.value
    power = f"{percent(goal.target)} power at alpha {goal.alpha:g}"
    if math.isnan(size):
        largest = question.effect.words(question.effect.reach)
        return f"{question.subject} could not be detected with {power}, even at {largest}."
    size = float(f"{size:.2g}")
    gloss = f", which is {question.gloss(size)}" if question.gloss else ""
    return (
        f"{question.subject} could be detected with {power} from {question.effect.words(size)} "
        f"up{_within(found.detectable, 2)}{gloss}."
    )


def _needed(found: Answers, goal: Goal) -> str:
    length = found.question.length
    if found.at_longest is not None:
        return (
            f", and no series within reach will do: even {length.words(length.reach)} would give "
            f"{percent(found.at_longest.power)}."
        )
    fewer = " or fewer" if math.isnan(found.needed.low) else ""
    needed = f"{length.words(found.needed.value)}{fewer}{_within(found.needed, 3)}"
    return f"; {percent(goal.target)} takes {needed}."


def _best_lever(found: Answers) -> str:
    levers = found.tables["levers"].iloc[1:].sort_values("power", ascending=False, kind="stable")
    gains = listing(f"{percent(row.power)} with {row.change}" for row in levers.itertuples())
    if len(levers) < 2:
        return ""
    if levers.power.iloc[0] <= found.at_focus.high:
        return f"No single change raises that by more than Monte Carlo error: {gains}."
    best, *rest = levers.itertuples()
    others = listing(f"{percent(row.power)} with {row.change}" for row in rest)
    tie = ", though its lead is within Monte Carlo error" if rest[0].high >= best.power else ""
    return (
        f"Going to {best.change} buys the most: {percent(best.power)} power, against {others}{tie}."
    )


def _shrinkage(found: Answers) -> str:
    """Said of the noisiest design in the grid, at the largest effect, where it is best known."""
    question, table = found.question, found.tables["power"]
    errors = [lever for lever in question.others if lever.shrinks]
    rows = table[table[question.length.name] == found.focus[question.length.name]]
    for lever in (question.effect, *errors):
        rows = rows[rows[lever.name] == max(lever.values)]
    row = rows.iloc[0]
    if not errors or abs(1 - row.recovered) < max(_MOST_SHRINKAGE, 2 * row.recovered_se):
        return ""
    cause = listing(lever.words(row[lever.name]) for lever in errors if row[lever.name])
    return (
        f"{f'With {cause}, the' if cause else 'The'} estimate averages {percent(row.recovered)} "
        f"of the true effect (Monte Carlo error {percent(row.recovered_se)})."
    )


def _cheapest(found: Answers, goal: Goal) -> str:
    if "costs" not in found.tables:
        return ""
    best = found.tables["costs"].iloc[0]
    if math.isnan(best.cost):
        return f"No design that was tried reaches {percent(goal.target)} at any cost."
    design = listing(v.words(best[v.name]) for v in found.question.levers[1:] if best[v.name])
    tried = len(found.tables["costs"])
    which = f"The cheapest of {tried} designs tried" if tried > 1 else "The one design tried"
    return f"{which} reaches the target with {design}, and costs {number(best.cost)}."


def _best_alpha(found: Answers) -> str:
    if "alphas" not in found.tables:
        return ""
    table = found.tables["alphas"]
    best = table.loc[table.expected_cost.idxmin()]
    edge = " (the end of the range tried)" if best.alpha in table.alpha.iloc[[0, -1]].values else ""
    return (
        "If that effect is as likely to exist as not, the expected cost of error is least at "
        f"alpha {best.alpha:g}{edge}, where power is {percent(best.power)}."
    )


def failures(found: Sequence[Answers]) -> Check:
    """The count of failed replicates, over every design in the grid."""
    tables = [one.tables["power"] for one in found]
    failed = sum(int(table.failed[table.alpha == table.alpha.min()].sum()) for table in tables)
    if not failed:
        return Check("failed_replicates", True, "Every simulated data set was fitted and tested.")
    return Check(
        "failed_replicates",
        False,
        f"{counted(failed, 'simulated data set')} could not be tested, and power is among the "
        f"rest; the power table counts them by design. {found[0].question.reason}",
    )


def observed_power(asked: bool) -> Check:
    """A warning against power at the fitted effect."""
    if not asked:
        return Check("observed_power", True, "Power is for stated effects, not the fitted one.")
    return Check(
        "observed_power",
        False,
        "Power at the fitted effect says little: it restates the p-value, so it is low whenever "
        "the test was not significant, whatever the truth. Read the smallest detectable effect, "
        "or give --effect-size as a size that would matter to the stock.",
    )


def methods(goal: Goal, seed: int) -> str:
    """The sentences that every power analysis's methods end with."""
    resamples = f" Each test had {goal.resamples:,} resamples." if goal.resamples else ""
    return (
        f"Power is the share of {goal.replicates:,} simulated data sets (seed {seed}) in which the "
        f"test rejected, with an exact 95% binomial interval.{resamples} The smallest detectable "
        "effect and the length needed were bracketed by further simulation and interpolated on the "
        "probit scale. The intervals cover Monte Carlo error only, and take the simulated system "
        "as true."
    )
