"""The rows in which cohorts can be followed from age to age."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from yearclass.errors import InputError
from yearclass.result import SERIOUS, Check
from yearclass.stock.abundance import EVERY_AGE, Abundance, proportions_text
from yearclass.stock.timing import timed


@dataclass(frozen=True, eq=False)
class Surveyed:
    """Rows that each have a year class, an exact age and an abundance, which may be zero."""

    rows: Abundance
    checks: Sequence[Check]
    """On the timing, and on any survey that was left out for holding proportions."""
    plus: int
    missing: int
    """How many rows were left out, as a plus group and for a missing value."""
    year_classes: np.ndarray
    """All that are in the table, used or not."""


def surveyed(
    every: Abundance,
    surveys: Sequence[str] = (),
    ages: tuple[float, float] = EVERY_AGE,
    timing: float | None = None,
    hatch: tuple[int, int] | None = None,
) -> Surveyed:
    """The usable rows of the ``surveys`` and ``ages``. Proportions at age are not among them."""
    rows, timing_check = timed(every.chosen(surveys), timing, hatch)
    rows, checks = rows.chosen(ages=ages), [timing_check]
    shares = np.isin(rows.survey, rows.proportions)
    if shares.size and shares.all():
        raise InputError(
            f"{proportions_text(rows)} They cannot show survival, since one strong year class "
            "lowers the share of every other. Multiply them by each year's total index."
        )
    if shares.any():
        message = (
            f"{proportions_text(rows)} They were left out. Multiply them by each year's total."
        )
        checks.append(Check("proportions", False, message, SERIOUS))
        rows = rows.without(shares, "proportions at age")
    absent = np.isnan(rows.stated_age + rows.year_class + rows.value)
    present = np.unique(every.year_class[~np.isnan(every.year_class)]).astype(int)
    plus, missing = int(np.sum(rows.plus & ~absent)), int(np.sum(~rows.plus & absent))
    return Surveyed(rows.usable(), checks, plus, missing, present)
