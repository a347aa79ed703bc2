"""The checks of ``predictability``."""

import numpy as np
import pandas as pd

from yearclass.recruitment import published
from yearclass.recruitment.predictability.assumptions import Assumptions
from yearclass.recruitment.predictability.tables import first_past
from yearclass.result import CAUTION, NOTE, SERIOUS, Check
from yearclass.words import counted, listing, number, p_value

# Past these a life table is more likely in the wrong units than real: the CV of a mortality, the
# sd of log recruitment, and the total mortality from egg to recruit.
_MOST_CV, _MOST_SD, _MOST_DEATHS = 1.5, 2.5, 30.0
_FALSE_ALARMS = 0.001


def checks(assumed: Assumptions, found: dict[str, pd.DataFrame], trials: int) -> list[Check]:
    """Every check that applies to these assumptions."""
    made = [_recruitment(assumed, found["recruitment"].sd_log_recruitment.iloc[0])]
    if not np.isnan(assumed.table.variance).all():
        made.append(_own_variances(assumed, found["mortality"]))
    elif assumed.table.unread:
        message = (
            f"{listing(assumed.table.unread)} was not used, so every variance comes from the "
            f"{assumed.rule_name} rule. If it is the spread of daily mortality between years, name "
            "it with --column sd=NAME, or as variance or cv."
        )
        made.append(Check("own_variances", False, message, SERIOUS))
    if assumed.cycle.by_rule.any():
        made.append(_range(assumed))
    if assumed.cycle.links.any() or (assumed.table.links is not None and not assumed.table.species):
        made.append(_links(assumed))
    if assumed.cycle.density_dependence:
        made.append(_density(assumed, found["recruitment"].largest_density_dependence.iloc[0]))
    if "line_sensitivity" in found:
        made.append(_line_sensitivity(found["line_sensitivity"]))
    if "length_sensitivity" in found:
        made.append(_length_sensitivity(found["length_sensitivity"]))
    if "uncertainty" in found:
        made.append(_draws(found["uncertainty"], trials))
    return [*made, _monte_carlo(found["short_series"], trials)]


def _recruitment(assumed: Assumptions, sd: float) -> Check:
    finding = f"The model gives log recruitment an SD of {number(sd, 2)}"
    deaths = assumed.cycle.mortality @ assumed.cycle.days
    if assumed.table.species:
        seen = published.SPECIES[assumed.table.species].recruitment_variance ** 0.5
        finding += f", against {number(seen, 2)} in the stocks of Bradford's Table 2"
        if not 0.5 <= sd / seen <= 2:
            remedy = "--density-dependence, or a smaller" if sd > seen else "--linked, or a larger"
            return Check(
                "recruitment_variability",
                False,
                f"{finding}. That is over a factor of two apart, so these variances do not "
                "describe those stocks, and the correlations with numbers of recruits suffer most. "
                f"Try {remedy} --mortality-cv.",
                CAUTION,
            )
    elif sd > _MOST_SD or deaths > _MOST_DEATHS:
        return Check(
            "recruitment_variability",
            False,
            f"Total mortality is {number(deaths)} (usually 8 to 11) and log recruitment has an SD "
            f"of {number(sd, 2)} (seldom over 1.5), which may describe no real fish. Check that "
            "mortality is per day.",
            SERIOUS,
        )
    return Check("recruitment_variability", True, f"{finding}.")


def _own_variances(assumed: Assumptions, mortality: pd.DataFrame) -> Check:
    own, ruled = mortality[~assumed.cycle.by_rule], mortality[assumed.cycle.by_rule]
    if own.empty:
        return Check(
            "own_variances",
            False,
            f"The life table gives variances, but --variance {assumed.rule_name} replaced them "
            "all. Drop --variance to use them.",
            NOTE,
        )
    if (wild := own[own.cv > _MOST_CV]).size:
        return Check(
            "own_variances",
            False,
            f"The life table gives mortality a CV of {number(wild.cv.max())} in "
            f"{wild.stage[wild.cv.idxmax()]}, so it would often be negative. Check that the column "
            "describes daily mortality, and is not in percent.",
            SERIOUS,
        )
    text = f"The life table's own variances were used for {listing(own.stage)}"
    if ruled.empty:
        return Check("own_variances", True, f"{text}.")
    return Check(
        "own_variances",
        False,
        f"{text}. It has none for {listing(ruled.stage)}, where the {assumed.rule_name} rule "
        "stands in. A measured variance includes survey error, which inflates that stage's "
        "importance. Fill the gaps, or pass --measurement-error.",
    )


def _range(assumed: Assumptions) -> Check:
    known, used = assumed.estimates.points.mortality, assumed.cycle.mortality
    outside = assumed.cycle.by_rule & ((used < known.min()) | (used > known.max()))
    span = f"{number(known.min())} to {number(known.max())} a day behind the variance rule"
    if not outside.any():
        return Check("mortality_range", True, f"Mortalities lie within the {span}.")
    stages = np.array(assumed.table.stages)[outside]
    named = listing(f"{s} ({number(m)})" for s, m in zip(stages, used[outside], strict=True))
    return Check(
        "mortality_range",
        False,
        f"Mortality in {named} lies outside the {span}, so its variance is an extrapolation. "
        "Check the units, or add a variance column to the life table.",
    )


def _links(assumed: Assumptions) -> Check:
    values = listing(map(number, assumed.cycle.links))
    if assumed.links_assumed:
        return Check(
            "links",
            False,
            f"The correlations between neighbouring stages ({values}) were borrowed from "
            "Bradford's guesses, and they raise the early stages' R² a good deal. State your own "
            "with --link.",
            SERIOUS,
        )
    if not assumed.cycle.links.any() and np.any(assumed.table.links):
        return Check(
            "links",
            False,
            "The life table has a link column, but the stages were taken as independent. Pass "
            "--linked to use it.",
            CAUTION,
        )
    return Check("links", True, f"Neighbouring stages' mortalities correlate at {values}.")


def _density(assumed: Assumptions, most: float) -> Check:
    strength = assumed.cycle.density_dependence
    finding = f"Density dependence is {number(strength)}, and at most {number(most)} is feasible"
    if most == 1 or strength <= 0.9 * most:
        return Check("density_dependence", True, f"{finding}.")
    return Check(
        "density_dependence",
        False,
        f"{finding}. So near the limit, density sets most of the last stage's mortality, and "
        "small changes of input move R² a long way. Compare a weaker --density-dependence.",
    )


def _line_sensitivity(table: pd.DataFrame) -> Check:
    moved = table.drop(columns=["stage", "r2"])
    sound = moved.dropna(axis=1)
    change = np.abs(sound.to_numpy() - table[["r2"]].to_numpy()).max(initial=0)
    finding = f"At the 95% limits of the variance-mean line, R² moves by up to {change:.2f}"
    variants = [table.r2.to_numpy(), *sound.to_numpy().T]
    changed = [
        threshold
        for threshold in published.THRESHOLDS
        if len({first_past(r2, threshold) for r2 in variants}) > 1
    ]
    faults = [f"the first stage to pass {listing(changed, 'or')} changes"] if changed else []
    if lost := moved.shape[1] - sound.shape[1]:
        faults.append(f"the model is infeasible at {lost} of the 4 limits")
    if not faults:
        return Check("line_sensitivity", True, f"{finding}, and no verdict changes.")
    return Check(
        "line_sensitivity",
        False,
        f"{finding}, and {listing(faults)}. Treat that verdict as uncertain.",
        SERIOUS if published.SET in changed else CAUTION,
    )


def _length_sensitivity(table: pd.DataFrame) -> Check:
    sound = table.dropna()
    finding = (
        f"If {table.stage[0]} lasts {number(sound.days.min())} to {number(sound.days.max())} "
        f"days, R² at its end is {sound.r2.min():.2f} to {sound.r2.max():.2f}"
    )
    if len(sound) < len(table):
        finding += f" ({len(table) - len(sound)} of {len(table)} lengths were infeasible)"
    crossed = [t for t in published.THRESHOLDS if sound.r2.min() <= t < sound.r2.max()]
    if not crossed:
        return Check("length_sensitivity", True, f"{finding}.")
    return Check(
        "length_sensitivity",
        False,
        f"{finding}, on both sides of {listing(crossed)}. The verdict on that stage depends on "
        "where it is taken to end: see the length_sensitivity table before timing a survey.",
    )


def _draws(table: pd.DataFrame, count: int) -> Check:
    failed = table.groupby("source").failed.first()
    if not failed.any():
        return Check("line_draws", True, f"All {count:,} draws of the fitted line were feasible.")
    counts = listing(f"{n:,} for the {source}" for source, n in failed.items())
    return Check(
        "line_draws",
        False,
        f"Of {count:,} draws, some gave a negative variance or an infeasible density dependence: "
        f"{counts}. The intervals leave those out, and are withheld where they pass 10%. Lower "
        "--density-dependence or --measurement-error for complete ones.",
    )


def _monte_carlo(table: pd.DataFrame, trials: int) -> Check:
    p = min(table.p.min() * len(table), 1)
    what = f"{counted(trials, 'simulated series', 'simulated series')} and the exact distribution"
    if p >= _FALSE_ALARMS:
        return Check("monte_carlo", True, f"{what} agree on all {len(table)} figures of sample R².")
    return Check(
        "monte_carlo",
        False,
        f"{what} of sample R² disagree ({p_value(p)}), which chance does once in 1,000 runs. If "
        "another --seed does the same, distrust r2_low and r2_high, and please report it.",
        SERIOUS,
    )
