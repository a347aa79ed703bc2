"""What kind of series a covariate is."""

from collections.abc import Sequence

import numpy as np

from yearclass.stock.covariate import has_true_zero
from yearclass.stock.effects import Effect, Product


def is_amount(name: str, values: np.ndarray, effects: Sequence[Effect]) -> bool:
    """Whether a column is a quantity with a true zero, unlike a temperature or an anomaly."""
    divisors = [c for effect in effects for c in Product(effect.product.below).columns]
    must_be = name in divisors or any(name in effect.product.in_logs for effect in effects)
    return bool((values > 0).all()) and (must_be or has_true_zero(name))


def is_line(values: np.ndarray, times: np.ndarray) -> bool:
    """Whether a series is a straight line in time, as the year itself is."""
    return bool(np.ptp(values)) and np.corrcoef(times, values)[0, 1] ** 2 > 1 - 1e-9
