"""Whether mean sizes by year and age look like what they were taken for."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from yearclass.errors import InputError
from yearclass.stock.doubts import Doubt
from yearclass.words import number

_CHANGE_OF_UNIT = 5
_WIDEST_LENGTHS = 12
"""Fish seldom grow to more than so many times their length at age 1."""
_SHORTEST = 3
"""Old fish that measure less than this, in any usual unit, were weighed in kg."""


def require_one_unit(means: pd.DataFrame, file: str) -> None:
    """Refuse a leap from one year to the next at most ages. ``means`` has a row for each year."""
    changes = means.map(np.log).diff().iloc[1:]
    for before, (after, change) in zip(means.index, changes.iterrows(), strict=False):
        if change.count() > 2 and (factor := np.exp(abs(change.median()))) > _CHANGE_OF_UNIT:
            raise InputError(
                f"In {file}, sizes change {number(factor, 2)}-fold from {before} to {after}, as "
                "if the unit changed. Give every year in one unit."
            )


def doubts(means: pd.DataFrame, unnamed_lengths: bool) -> Iterator[Doubt]:
    """About age 0, and about values under no name that are to be fitted as lengths."""
    usual = means.median()
    older = usual[usual.index > 0]
    if older.size < 2 or older.iloc[-1] < older.iloc[0]:
        return
    if 0 in usual.index and usual[0] > 1.2 * older.iloc[0]:
        yield Doubt(
            f"Fish of age 0 are larger than those of age {older.index[0]}. If 0 marks fish that "
            f"were not aged, pass --ages {older.index[0]}-{older.index[-1]}."
        )
    if unnamed_lengths and (older.max() > _WIDEST_LENGTHS * older.min() or older.max() < _SHORTEST):
        yield Doubt(
            "The values have no name and were fitted as lengths, but look like weights. If they "
            "are, pass --cube-root."
        )
