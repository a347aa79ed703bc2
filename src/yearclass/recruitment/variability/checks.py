"""The checks of ``fit_variability``."""

import numpy as np
import pandas as pd

from yearclass.findings import ALPHA
from yearclass.recruitment.variability import tables
from yearclass.recruitment.variability.data import Estimates
from yearclass.recruitment.variability.model import Line
from yearclass.result import CAUTION, NOTE, SERIOUS, Check
from yearclass.words import counted, number, p_value


def checks(estimates: Estimates, line: Line, found: dict[str, pd.DataFrame]) -> list[Check]:
    """Every check that the table's columns allow."""
    tests = found["tests"].set_index(["data", "comparison", "term"]).p.to_dict()
    made = [_rows(estimates), _weights(estimates), _range(estimates)]
    for name, comparison, noun in (
        ("stage_differences", tables.ALL_STAGES, "stage"),
        ("habitats_alike", tables.HABITATS, "habitat"),
    ):
        if noun in estimates.labels and np.unique(estimates.labels[noun]).size > 1:
            rows, means = (tests.get((d, comparison, "line")) for d in (tables.ROWS, tables.MEANS))
            made.append(_alike(name, noun, rows, means))
    if (p := tests.get((tables.ROWS, tables.YEARS, "slope"))) is not None:
        made.append(_years(p))
    if len(fits := found["fits"][found["fits"].data == tables.MEANS]):
        made.append(_repeats(line, fits.iloc[0]))
    return made


def _rows(estimates: Estimates) -> Check:
    used = estimates.points.years.size
    if not estimates.gaps + estimates.zeros:
        return Check("rows_used", True, f"All {used} rows were used: none has a zero or a gap.")
    return Check(
        "rows_used",
        False,
        f"{counted(estimates.gaps, 'row')} with a gap and {estimates.zeros:,} with a zero were "
        f"left out, and {used:,} used. Leaving out variances that were rounded to zero raises the "
        "line. Supply the values to more decimals if you can.",
        CAUTION if estimates.zeros else NOTE,
    )


def _weights(estimates: Estimates) -> Check:
    if estimates.weighted:
        return Check("weights", True, "Each row is weighted by the square root of its years.")
    return Check(
        "weights",
        False,
        "No column gives the number of years behind each variance, so all rows count alike, and a "
        "variance from 2 years as much as one from 20. Add a column named years.",
    )


def _range(estimates: Estimates) -> Check:
    low, high = estimates.points.mortality.min(), estimates.points.mortality.max()
    finding = f"Mortality runs from {number(low)} to {number(high)} a day"
    if high >= 10 * low:
        return Check("range", True, f"{finding}; the line holds within that range.")
    return Check(
        "range",
        False,
        f"{finding}, under the tenfold range that most life tables span, so using the line for "
        "one would be an extrapolation. Add stages with higher or lower mortality.",
    )


def _alike(name: str, noun: str, p: float | None, p_of_means: float | None) -> Check:
    """A difference is serious unless it may come from counting some species many times."""
    if p is None:
        return Check(
            name,
            False,
            f"The {noun}s could not be compared: there are too few rows of each, or no scatter. "
            f"One line is assumed for all. Add rows, or merge {noun}s.",
            NOTE,
        )
    if p >= ALPHA:
        return Check(name, True, f"No difference between {noun}s is evident ({p_value(p)}).")
    return Check(
        name,
        False,
        f"The {noun}s do not share one line ({p_value(p)}), so the overall fit misstates the "
        f"variance of some. Fit one alone with --where {noun}=NAME.",
        SERIOUS if p_of_means is None or p_of_means < ALPHA else CAUTION,
    )


def _years(p: float) -> Check:
    if p >= ALPHA:
        return Check("years", True, f"Variance does not follow a study's length ({p_value(p)}).")
    return Check(
        "years",
        False,
        f"At a given mean, variance changes with the number of years behind it ({p_value(p)}), "
        "so the line depends on the mix of studies. The log of a variance from 2 or 3 years runs "
        "low: refit without the shortest studies.",
    )


def _repeats(line: Line, means: pd.Series) -> Check:
    finding = (
        f"With one mean for each of {means.n} species and stages, the slope is "
        f"{number(means.slope)}, against {number(line.slope)} from all rows"
    )
    if abs(means.slope - line.slope) <= line.t * line.slope_error:
        return Check("repeated_species", True, f"{finding}.")
    return Check(
        "repeated_species",
        False,
        f"{finding}, so a few much-studied species steer the line. Prefer the fit to the means, "
        "in the fits table.",
        SERIOUS,
    )
