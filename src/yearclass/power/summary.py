"""The answers of a power analysis, in words."""

import math
from collections.abc import Sequence

from yearclass.power.answers import Answers
from yearclass.power.headline import effect_words
from yearclass.power.question import Goal
from yearclass.result import CAUTION, SERIOUS, Check
from yearclass.words import counted, listing, number, percent

_MOST_SHRINKAGE = 0.05
_AMPLE = 0.95
_MOST_PARAGRAPHS = 5
_TESTED = (
    "Each test is at a significance level (alpha) of {:g}. The ranges show only the error of "
    "simulation, and not any doubt about the noise that was simulated."
)


def paragraphs(found: Sequence[Answers], goal: Goal) -> list[str]:
    """For each effect, what the headline leaves out: the design, and what to spend on."""
    if len(found) > _MOST_PARAGRAPHS:
        return [f"{_TESTED.format(goal.alpha)} The tables give the figures for each effect."]
    each = [_paragraph(one, goal, headlined=len(found) == 1) for one in found]
    return [*each, _TESTED.format(goal.alpha)]


def _paragraph(found: Answers, goal: Goal, headlined: bool) -> str:
    question, focus = found.question, found.focus
    design = listing(v.words(focus[v.name]) for v in question.levers[1:] if focus[v.name])
    sentences = [f"The design simulated for {question.subject} has {design}."]
    if not found.sized:
        return sentences[0]
    if found.stated or not headlined:
        sentences.append(_detectable(found, goal))
    sentences.append(_in_natural_units(found))
    if not found.stated or not headlined:
        sentences.append(_power(found, goal))
    if found.at_longest is not None:
        size = effect_words(question, focus[question.effect.name])
        sentences.append(
            f"For {size}, no series within reach will do: even "
            f"{question.length.words(question.length.reach)} would give only "
            f"{percent(found.at_longest.power)} power."
        )
    if found.at_focus.power < _AMPLE:
        sentences.append(_best_lever(found))
    sentences += [_shrinkage(found), _cheapest(found, goal), _best_alpha(found)]
    return " ".join(filter(None, sentences))


def _detectable(found: Answers, goal: Goal) -> str:
    question, size, power = found.question, found.detectable.value, percent(goal.target)
    if math.isnan(size):
        largest = effect_words(question, question.effect.reach)
        return f"It does not reach {power} power for any effect up to {largest}."
    size = size if question.log_ratio else float(f"{size:.2g}")
    return (
        f"The smallest effect that it detects with {power} power is {effect_words(question, size)}."
    )


def _in_natural_units(found: Answers) -> str:
    gloss, size = found.question.gloss, found.detectable.value
    if gloss is None or math.isnan(size):
        return ""
    return f"The smallest detectable effect amounts to {gloss(size)}."


def _power(found: Answers, goal: Goal) -> str:
    question = found.question
    size = effect_words(question, found.focus[question.effect.name])
    text = f"If the effect is {size}, it is detected {percent(found.at_focus.power)} of the time"
    if math.isnan(found.needed.value):
        return f"{text}."
    needed = question.length.words(found.needed.value)
    needed = f"{needed} or fewer" if math.isnan(found.needed.low) else f"about {needed}"
    return f"{text}, and {percent(goal.target)} power takes {needed}."


def _best_lever(found: Answers) -> str:
    levers = found.tables["levers"].iloc[1:].sort_values("power", ascending=False, kind="stable")
    if len(levers) < 2:
        return ""
    gains = listing(f"{percent(row.power)} with {row.change}" for row in levers.itertuples())
    best, second, *_ = levers.itertuples()
    if best.power <= found.at_focus.high:
        return f"No single change to the design clearly helps: power would be {gains}."
    if second.high >= best.power:
        return f"Power would be {gains}. The first two are too close to rank."
    return f"Power would be {gains}, so the first of those changes buys the most."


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
    opening = f"With {cause}, the" if cause else "The"
    return f"{opening} estimate averages {percent(row.recovered)} of the true effect."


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
        f"{counted(failed, 'simulated data set')} could not be tested, so power was counted among "
        f"the rest. The power table counts them by design. {found[0].question.reason}",
        CAUTION,
    )


def observed_power(asked: bool) -> Check:
    """A warning against power at the fitted effect."""
    if not asked:
        return Check("observed_power", True, "Power is for stated effects, not the fitted one.")
    return Check(
        "observed_power",
        False,
        "Power at the fitted effect only restates the p-value, so it is low whenever the test was "
        "not significant. Give --effect-size a size that would matter to the stock.",
        SERIOUS,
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
