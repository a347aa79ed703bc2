"""Whether the mortality curve fits, and whether its tests and predictions can be trusted."""

from __future__ import annotations

import numpy as np
import pandas as pd
from scipy.special import bdtr

from yearclass.engine.runner import MOST_FAILED
from yearclass.findings import ALPHA
from yearclass.result import CAUTION, NOTE, SERIOUS, Check
from yearclass.survival import selection
from yearclass.survival.investigation import Investigation
from yearclass.survival.model import AGE_DEPENDENT, LEAST_DF, SEPARATE
from yearclass.survival.noise import SurveyError
from yearclass.survival.tables import describe
from yearclass.words import listing, number, p_value, percent

_UNEQUAL_Z = 2.6
_OUTLIER = 4.0
_WORSE = 1.1


def checks(found: Investigation, scores: pd.DataFrame) -> list[Check]:
    """The checks on the fitted curves. ``scores`` is the table of the predictions' scores."""
    return [
        _shape(found),
        _residuals(found),
        *_late_mortality(found),
        *_errors(found),
        *_first_survey(found),
        *_predictions(scores.set_index("measure")),
        _replicates(found),
    ]


def _shape(found: Investigation) -> Check:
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
        NOTE,
    )


def _residuals(found: Investigation) -> Check:
    choice, p = found.choice, found.chosen.misfit_p
    if p < selection.MISFIT_BELOW:
        return Check(
            "residuals_by_age",
            False,
            f"The curve misses the same ages in every cohort ({p_value(p)}), usually because "
            "catchability changes with age. The survival that it gives may be off by more than "
            "its limits. Look at its residuals, and try narrower --ages.",
            CAUTION,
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


def _late_mortality(found: Investigation) -> list[Check]:
    if selection.find(found.tests, "age", form=AGE_DEPENDENT) is None:
        return []
    if found.choice.form != SEPARATE:
        return [Check("late_mortality", True, "The curves fit with one late mortality for all.")]
    message = (
        "The curves fit better with a late mortality for each level (Model 5). The survival of "
        "single cohorts, any groups found and the predictions assume one for all, and may be off "
        "by more than their limits. If fishing or migration is the cause, use --ages to stop "
        "before it starts."
    )
    return [Check("late_mortality", False, message, CAUTION)]


def _errors(found: Investigation) -> list[Check]:
    fit = found.each.fit if found.each.fit.model.df >= LEAST_DF else found.one.fit
    error, design = SurveyError.of(fit), fit.model.design
    spread = Check(
        "unequal_error", True, "The scatter about the curve has no clear trend with age."
    )
    if abs(error.trend.z) > _UNEQUAL_Z:
        direction = "grows" if error.trend.z > 0 else "falls"
        allowed = "take no account of that" if found.published else "allow for that"
        spread = Check(
            "unequal_error",
            False,
            f"The scatter about the curve {direction} with age. The tests and limits {allowed}, "
            "but the noisy ages have too much weight in the fit. A cv column would weight them.",
            CAUTION if found.published else NOTE,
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
    return [spread, Check("outliers", sizes[worst] <= _OUTLIER, outlier, CAUTION)]


def _first_survey(found: Investigation) -> list[Check]:
    """Error in a cohort's first survey passes for early mortality, and for density dependence."""
    test, doubts = selection.find(found.tests, "noisy start"), []
    differ = found.difference_test
    # Such error is blind to groups that were chosen beforehand, so they bear out a difference.
    borne_out = any(row.outcome.rejects for row in found.tests if row.question == "groups")
    if test is not None and not test.rejects and not borne_out:
        doubts.append("the differences between cohorts" if differ and differ.rejects else "groups")
    density = found.relations.initial if found.relations else None
    if density is not None and density.p <= ALPHA and density.estimate < 0:
        doubts.append("the density dependence")
    if doubts:
        message = (
            f"If each cohort's first survey is noisier than assumed, that alone could give "
            f"{listing(doubts)} that the curve shows. A cv column, or a second survey of that age, "
            "would settle it."
        )
        return [Check("first_survey", False, message, CAUTION if doubts == ["groups"] else SERIOUS)]
    if test is None:
        return []
    message = (
        "If each cohort's first survey is taken to be twice as noisy, the F test between cohorts "
        f"gives {p_value(test.p)}."
    )
    if not test.rejects:
        message += " Such error would not make your groups differ."
    return [Check("first_survey", True, message)]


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
        message = f"The limits of the predictions held for {held} of {count} cohorts."
        return [Check("predictions", True, message)]
    message = (
        f"On cohorts left out of the fit, the predictions {listing(faults)}. Do not rely on them. "
        "Raise --first-surveys, or fit one survey and fewer ages with --survey and --ages."
    )
    return [Check("predictions", False, message, CAUTION)]


def _replicates(found: Investigation) -> Check:
    failed, tried = np.sum([(0, 0), *found.procedure.runs], axis=0).tolist()
    if not failed:
        return Check("failed_replicates", True, f"All {tried:,} bootstrap replicates were fitted.")
    sentences = [
        f"{failed:,} of {tried:,} bootstrap replicates could not be fitted. They are left out, "
        "which may narrow the limits."
    ]
    if bare := [
        describe(estimate.levels, estimate.fit.model.form)
        for estimate in found.estimates
        if estimate.draws is None and estimate.fit.model.df >= LEAST_DF
    ]:
        sentences.append(
            f"Over {percent(MOST_FAILED)} failed for {listing(bare)}, so no limits are given."
        )
    message = " ".join([*sentences, found.procedure.reason])
    return Check("failed_replicates", False, message, CAUTION)
