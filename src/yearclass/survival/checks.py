"""Whether the fitted models can be trusted, and for what."""

from __future__ import annotations

import numpy as np
import pandas as pd
from scipy.special import bdtr

from yearclass.engine.runner import MOST_FAILED
from yearclass.result import Check
from yearclass.survival import relations, selection
from yearclass.survival.findings import Findings
from yearclass.survival.model import AGE_DEPENDENT, CONSTANT, LEAST_DF, SEPARATE, richest_form
from yearclass.survival.noise import SurveyError
from yearclass.survival.procedure import ALPHA
from yearclass.survival.rise import Rise
from yearclass.survival.selection import Levels
from yearclass.words import counted, listing, number, p_value, percent, spans

_UNEQUAL_Z = 2.6
_OUTLIER = 4.0
_WORSE = 1.1


def describe(levels: Levels, form: int) -> str:
    """A model in words."""
    mortality = {
        CONSTANT: "constant mortality",
        AGE_DEPENDENT: "age-dependent mortality",
        SEPARATE: "a separate mortality curve",
    }[form]
    named = f" of the grouping {levels.grouping!r}" if levels.grouping else ""
    shared = {"one": "all cohorts alike", "each": "by cohort", "found": "by found group"}
    return f"{mortality}, {shared.get(levels.kind, f'by group{named}')} (Model {form})"


def checks(found: Findings, rise: Rise, scores: pd.DataFrame) -> list[Check]:
    """The checks on the fit. Those on the table come with the observations."""
    declining = f"{rise.rising} of {rise.followed} cohorts rose after their first survey."
    remedy = " Use --ages to start where the survey catches the fish fully."
    made = [
        Check(
            "rising_cohorts",
            not rise.finding,
            rise.finding + remedy if rise.finding else declining,
        ),
        _late(found),
        _extrapolated(found),
        _identified(found),
        _shape(found),
        _residuals(found),
        *_late_mortality(found),
        *_errors(found),
        *_first_survey(found),
        *_predictions(scores.set_index("measure")),
        _enough(found),
        _replicates(found),
    ]
    return [*made, _published()] if found.published else made


def _late(found: Findings) -> Check:
    years, start = found.design.years, number(found.ages[0])
    if not found.late.any():
        return Check("late_cohorts", True, f"Every cohort was first seen near age {start}.")
    role = (
        "The answer is drawn from the others alone. The tables of models and of single cohorts "
        "come from fits to all, so their figures can differ from it."
    )
    if found.core.years.size == years.size:
        role = "Too few others remain to test alone, so the tests compare later mortality too."
    late = years[found.late]
    return Check(
        "late_cohorts",
        False,
        f"{counted(late.size, 'cohort')} ({listing(late, most=20)}) had no survey until age "
        f"{number(found.design.first_age[found.late].min())} or later, so survival from age "
        f"{start} would be an extrapolation, and is withheld for them. {role} For survival from "
        "a later age, use --from-age.",
    )


def _extrapolated(found: Findings) -> Check:
    end, oldest = number(found.ages[1]), found.core.age.max()
    if found.one.short[0]:
        return Check(
            "extrapolation",
            False,
            f"No cohort is followed from the start past age {number(oldest)}, so survival to age "
            f"{end} is an extrapolation, and its limits assume the curve. Lower --to-age.",
        )
    if (short := found.design.years[found.each.short & ~found.late]).size:
        return Check(
            "extrapolation",
            False,
            f"{counted(short.size, 'cohort')} ({spans(short)}) had no survey near age {end}. "
            "Survival to that age assumes the later mortality of the others, and is marked as "
            "extrapolated. Lower --to-age to avoid that.",
        )
    return Check("extrapolation", True, f"Every cohort was followed to about age {end}.")


def _identified(found: Findings) -> Check:
    design, reasons = found.design, []
    if richest_form(found.core) == CONSTANT:
        reasons.append(
            "The surveys span too few ages to show a change in mortality, so the age-dependent "
            "model is reduced to the constant one."
        )
    elif not found.one.fit.model.has_shape:
        reasons.append(
            "There are too few distinct ages to estimate the shape of the curve for all cohorts "
            "together. It is fixed at 1, which changes no fitted value, but survival to an age "
            "between the surveys depends on it."
        )
    if design.years.size > 1 and found.each.fit.model.df < LEAST_DF:
        reasons.append(
            f"A level for each cohort leaves under {LEAST_DF} degrees of freedom, so cohorts' own "
            "survival has no interval, and survey error cannot be told from real differences."
        )
    tested = [row.outcome.ratio.full.form for row in found.tests if row.question == "age"]
    if tested == [AGE_DEPENDENT] and found.choice.levels.kind != "one":
        reasons.append(
            "Model 5 has too many parameters for these data, so constant mortality is tested "
            "against Model 6."
        )
    if not reasons:
        return Check("identifiability", True, "The data can identify every model that is reported.")
    return Check(
        "identifiability", False, " ".join([*reasons, "Surveys at more ages would settle this."])
    )


def _shape(found: Findings) -> Check:
    bound = [estimate for estimate in found.estimates if estimate.fit.on_bound]
    if not bound:
        return Check("shape_on_bound", True, "No estimated shape lies on a bound of 0.1 or 10.")
    cases = (f"{number(e.fit.shape)} for {describe(e.levels, e.fit.model.form)}" for e in bound[:2])
    return Check(
        "shape_on_bound",
        False,
        f"The shape lies on a bound of its search: {listing(cases)}. The data do not pin it down, "
        "so do not quote the shape, M_0 or M_R. Survival from one surveyed age to another is "
        "little affected.",
    )


def _residuals(found: Findings) -> Check:
    choice, p = found.choice, found.chosen.misfit_p
    if p < selection.MISFIT_BELOW:
        return Check(
            "residuals_by_age",
            False,
            f"The residuals of the selected model share a pattern by age ({p_value(p)}), and no "
            "fuller model removes it. Catchability that changes with age is the usual cause. Tests "
            "between cohorts allow for it, but survival at an age may be off by more than its "
            "limits. Look at the residual figure, and try narrower --ages.",
        )
    message = (
        f"The selected model's residuals show no pattern by age ({p_value(p)})."
        if p >= 0
        else "The data are too few to test the selected model's residuals for a pattern by age."
    )
    if choice.overruled:
        refused = listing(describe(*model) for model in choice.overruled)
        message += f" The F test accepted {refused}, but its residuals did show one."
    return Check("residuals_by_age", True, message)


def _late_mortality(found: Findings) -> list[Check]:
    if selection.find(found.tests, "age", form=AGE_DEPENDENT) is None:
        return []
    if found.choice.form != SEPARATE:
        return [Check("late_mortality", True, "One late mortality serves for all cohorts.")]
    message = (
        "Cohorts differ in late mortality as well as early (Model 5). The survival of single "
        "cohorts, its relations, any groups found and the predictions assume one late mortality, "
        "and may be off by more than their limits. Fishing or migration is the usual cause: use "
        "--ages to stop before it starts."
    )
    return [Check("late_mortality", False, message)]


def _errors(found: Findings) -> list[Check]:
    fit = found.each.fit if found.each.fit.model.df >= LEAST_DF else found.one.fit
    error, design = SurveyError.of(fit), fit.model.design
    direction = "grows" if error.trend.z > 0 else "falls"
    spread = Check("unequal_error", True, "Survey error shows no clear trend with age.")
    if abs(error.trend.z) > _UNEQUAL_Z:
        allowed = "takes no account of that" if found.published else "follows that trend"
        spread = Check(
            "unequal_error",
            False,
            f"Survey error {direction} with age (z = {number(error.trend.z, 2)}). The bootstrap "
            f"{allowed}, and the fit gives the noisy ages too much weight. Supply a cv column.",
        )
    freedom = np.maximum(1 - fit.projection.leverage, 0.05)
    sizes = np.abs(fit.residuals) * np.sqrt(fit.weights / freedom / error.variance)
    worst = int(sizes.argmax())
    outlier = (
        f"The largest residual is {number(sizes[worst], 2)} standard deviations, for the "
        f"{design.year_class[worst]} cohort at age {number(design.age[worst])}."
    )
    if sizes[worst] > _OUTLIER:
        outlier += " It may pull the fit. Check that value, or give it a low quality weight."
    return [spread, Check("outliers", sizes[worst] <= _OUTLIER, outlier)]


def _first_survey(found: Findings) -> list[Check]:
    test = selection.find(found.tests, "noisy start")
    if test is None:
        return []
    supposing = "were each cohort's first survey twice as noisy as assumed"
    if test.rejects:
        return [
            Check(
                "first_survey", True, f"Cohorts would still differ {supposing} ({p_value(test.p)})."
            )
        ]
    message = (
        f"Cohorts would not clearly differ {supposing} ({p_value(test.p)}). Error in that survey "
        "looks just like early mortality, so the difference, and any groups found, may be survey "
        "error. Supply a cv column, or test groups chosen beforehand with --group."
    )
    return [Check("first_survey", False, message)]


def _predictions(scores: pd.DataFrame) -> list[Check]:
    if "log error" not in scores.index:
        return []
    error, count = scores.loc["log error"], int(scores.cohorts["coverage"])
    held, faults = round(scores.value["coverage"] * count), []
    if error.value > _WORSE * error.baseline + 0.01:
        faults.append("did worse than the first survey with average survival")
    if bdtr(held, count, 0.95) < ALPHA:
        faults.append(f"had limits that held for only {held} of {count}")
    if not faults:
        return [Check("predictions", True, f"The limits held for {held} of {count} cohorts.")]
    message = (
        f"On cohorts left out of the fit, the predictions {listing(faults)}. Do not rely on them. "
        "Raise --first-surveys, or fit one survey and fewer ages with --survey and --ages."
    )
    return [Check("predictions", False, message)]


def _enough(found: Findings) -> Check:
    count, reasons = int(np.sum(~found.late)), []
    if count < relations.LEAST_COHORTS and not found.published:
        reasons.append(
            f"Only {counted(count, 'cohort')} can be followed from the start, and it takes "
            f"{relations.LEAST_COHORTS} to find groups, relate survival to abundance or predict."
        )
    tested = [row for row in found.tests if row.question == "groups"]
    if not found.published and any(row.outcome.ratio.each is None for row in tested):
        reasons.append(
            "No group has two cohorts, so the groups are judged against survey error alone, and "
            "the result speaks of these cohorts only."
        )
    if not reasons:
        return Check("few_cohorts", True, f"{counted(count, 'cohort')} can be compared.")
    return Check("few_cohorts", False, " ".join([*reasons, "Add cohorts if you can."]))


def _replicates(found: Findings) -> Check:
    failed, tried = np.sum([(0, 0), *found.procedure.runs], axis=0).tolist()
    if not failed:
        return Check("failed_replicates", True, f"All {tried:,} bootstrap replicates were fitted.")
    bare = [
        describe(estimate.levels, estimate.fit.model.form)
        for estimate in found.estimates
        if estimate.draws is None and estimate.fit.model.df >= LEAST_DF
    ]
    withheld = f"Over {percent(MOST_FAILED)} failed for {listing(bare)}, so no limits are given. "
    return Check(
        "failed_replicates",
        False,
        f"{failed:,} of {tried:,} bootstrap replicates could not be fitted. They are left out, "
        f"which may narrow the limits. {withheld * bool(bare)}{found.procedure.reason}",
    )


def _published() -> Check:
    return Check(
        "as_published",
        False,
        "The published weights, ln^2(E + 1), depend on the unit of abundance, so these results "
        "change if the unit does. Resampling within cohorts also rejects a true null hypothesis "
        "too often. Use this to compare with the paper, and leave out --as-published for advice.",
    )
