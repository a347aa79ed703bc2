"""What power for survival says of the stock that it simulates."""

import math

import pandas as pd

from yearclass.cohort import Verdict
from yearclass.findings import CANNOT_TELL, YES
from yearclass.result import CAUTION, SERIOUS, Check
from yearclass.survival.method import COHORT_MODEL, MORTALITY_CURVE
from yearclass.survival.power.question import POOL_A_REPLICATE
from yearclass.survival.power.scenario import Scenario
from yearclass.survival.power.yearly import Yearly
from yearclass.words import number

_LEAST_SPREAD = 0.001


def opening(scenario: Scenario | Yearly) -> str:
    """Which of the two tests of ``survival`` is simulated."""
    method = COHORT_MODEL if isinstance(scenario, Yearly) else MORTALITY_CURVE
    return f"The test is that of the {method}, which `survival` uses for surveys of this design."


def stock(scenario: Scenario | Yearly) -> pd.DataFrame:
    """What was simulated. The cohort model has no mortality curve."""
    values = dict.fromkeys(("m0", "mr", "shape"), math.nan)
    if isinstance(scenario, Scenario):
        values = {
            "m0": scenario.early + scenario.late,
            "mr": scenario.late,
            "shape": scenario.shape,
        }
    values |= {"cohort": scenario.spread, "cruise": scenario.cruise}
    return pd.DataFrame({"term": list(values), "value": list(values.values())})


def cohort_spread(scenario: Scenario | Yearly, ungrouped: bool, differs: Verdict | None) -> Check:
    """Whether the cohorts of a group differ, as real ones do, and by a known amount."""
    if differs is not None and differs.answer != YES and differs.high > scenario.spread:
        message = (
            f"The SD of total mortality between cohorts is simulated as {scenario.spread:.2f}, but "
            f"the surveys allow up to {differs.high:.2f}, which would lower the power. Compare "
            f"with --noise cohort={differs.high:.2f}."
        )
        grave = differs.answer == CANNOT_TELL or scenario.spread < _LEAST_SPREAD
        return Check("cohort_spread", False, message, SERIOUS if grave else CAUTION)
    if scenario.spread < _LEAST_SPREAD:
        return Check(
            "cohort_spread",
            False,
            "The simulated cohorts of a group all have the same mortality, which flatters any "
            "design. Add the SD of total mortality between them, as in --noise cohort=0.5.",
            SERIOUS,
        )
    message = (
        "Total mortality varies between the cohorts of a group with an SD of "
        f"{number(scenario.spread, 2)}, which no survey can reduce."
    )
    if ungrouped:
        message += (
            " No groups were given, so that includes any real difference between groups, and errs "
            "towards too little power."
        )
    return Check("cohort_spread", True, message)


def methods(scenario: Scenario | Yearly, from_data: bool, grouped: bool) -> str:
    """What was simulated and tested, for a report's methods section."""
    groups = "the two groups given" if grouped else "two equal groups, mixed in time"
    if isinstance(scenario, Yearly):
        return (
            f"We found the power of the cohort model's test between {groups}. The model was fitted "
            "to the data, which gave each survey's error at each age and the spread between "
            "cohorts. The standard error of the difference in each design followed from those "
            "variances, and the test's statistic was drawn from its noncentral t distribution. "
            "Another CV, or another number of surveys, scaled all the error variances alike, and a "
            "longer series repeated the present one."
        )
    origin = (
        "The ages, weights, curve, survey error (by age and by cruise) and spread between cohorts "
        "were taken from the fit to the cohorts seen from the youngest age. Longer series repeat "
        "those cohorts' surveys, and another number of surveys follows each cohort's own ages."
        if from_data
        else "The curve and noise were as stated, and surveys were spread evenly over the ages."
    )
    return (
        "Log abundance was simulated from de Barros & Toresen's Model 6, with lognormal errors, "
        f"for {groups}, that differ in early "
        f"mortality. {origin} Each data set got the test of groups against one level that "
        "`survival` runs, in which cohorts are the replicates. The data sets of a design took "
        f"their resamples from one pool of {POOL_A_REPLICATE} bootstrap draws for each, which "
        "adds up to a tenth to the Monte Carlo error shown."
    )
