"""Tables that hold each year's shares at age, which look like abundance and are not."""

import numpy as np
import pandas as pd

_TOTALS = (1, 100, 1000)
_ROUNDING = 0.025
_LEAST_YEARS = 3


def of_proportions(surveys: np.ndarray, years: np.ndarray, values: np.ndarray) -> list[str]:
    """The surveys whose ages sum to 1, 100 or 1,000 in nearly every year."""
    each = pd.Series(values).groupby([surveys, years]).agg(["sum", "count"])
    totals = each["sum"][(each["count"] > 1) & (each["sum"] > 0)]
    return [
        str(name)
        for name, own in totals.groupby(level=0)
        if any(_are_shares(own.to_numpy() / total) for total in _TOTALS)
    ]


def _are_shares(sums: np.ndarray) -> bool:
    """Sums of 1; or, over many years, a little under 1, as when the plus group has been cut off."""
    if sums.size >= _LEAST_YEARS and np.mean(np.abs(sums - 1) <= _ROUNDING) >= 0.9:
        return True
    return bool(sums.size >= 10 and sums.max() <= 1 + _ROUNDING and np.median(sums) >= 0.9)
