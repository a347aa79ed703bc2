"""Growth as the search takes it: the growth model's score for a yearly series."""

from dataclasses import replace

import numpy as np

from yearclass.drivers.response import Response
from yearclass.drivers.statistic import FEWEST_YEARS
from yearclass.drivers.subject import Subject
from yearclass.errors import InputError
from yearclass.growth import model
from yearclass.growth.data import Request, from_tables
from yearclass.growth.gls.null import fit_null
from yearclass.growth.units import reference_age
from yearclass.io.table import Table
from yearclass.words import counted


def subject(table: Table, request: Request) -> Subject:
    """A year's growth, as a percentage of the usual size at one age."""
    data = from_tables([table], request)
    problem, frame, sizes = data.problem, data.problem.frame, data.sizes
    ages = frame.youngest + np.flatnonzero(problem.present.any(axis=0))
    if ages.max() < frame.first_age:
        raise InputError(
            f"No usable fish are aged {frame.first_age} or more, where the environment starts to "
            "act. Lower --first-age, or widen --ages."
        )
    age = reference_age(ages[ages >= frame.first_age])
    place = age - frame.youngest
    # A weight is the cube of what is fitted, and so changes by three times the percentage.
    one_percent = problem.sizes[problem.present[:, place], place].mean() / 100
    if sizes.cube_root:
        one_percent /= 3
    years = data.first_year + np.arange(frame.years)
    surveyed = problem.present.any(axis=1)

    def between(first: float, last: float) -> Response | None:
        rows = np.flatnonzero((years >= first) & (years <= last) & surveyed)
        if rows.size < FEWEST_YEARS:
            return None
        kept = slice(rows[0], rows[-1] + 1)
        part = replace(frame, years=years[kept].size)
        cut = model.Problem(
            part, problem.sizes[kept], problem.weights[kept], np.zeros((0, part.span))
        )
        if cut.present.any(axis=0).sum() < 3 or not part.needed(cut.present).any():
            return None
        null = fit_null(model.fit(cut), sizes.counted)
        acting = years[rows[0]] - part.lead + np.arange(part.span)
        # Growth before the first year is still carried by the fish, but is no later evidence.
        score, information = null.score * one_percent, null.information * one_percent**2
        response = Response.of_score(acting, score, information)
        return replace(response, fixed=response.held(response.years < first))

    if (whole := between(-np.inf, np.inf)) is None:
        raise InputError(
            f"{table.name} has sizes for {counted(int(surveyed.sum()), 'year')}, but a test needs "
            f"{FEWEST_YEARS}. Add years."
        )
    measure = "weight" if sizes.cube_root else "size"
    return Subject(
        of="growth",
        noun="growth",
        whole=whole,
        between=between,
        lags=range(2),
        lags_mean="A lag counts years back from the year in which size was measured. The default "
        "covers lag 0, which suits an autumn survey, and lag 1, which suits a winter one.",
        origin="",
        model=f"Growth came from the model of Shelton, Fahrig & Millar (1991) for "
        f"{'the cube root of ' if sizes.cube_root else ''}{sizes.column}, with a mean and a trend "
        "for each age, and noise shared by years and by cohorts. A covariate acted on each year's "
        f"growth from age {frame.first_age}, and was carried along the cohort. Its effect is the "
        f"change that one year makes to {measure} at age {age}.",
        unit=f"% of {measure} at age {age}",
        checks=data.checks,
        settings={"size": sizes.column, "cube_root": sizes.cube_root},
    )
