"""Stops a resampling test once its verdict is certain."""

import numpy as np

from yearclass.engine.compiled import inlined


@inlined
def certain_p(hits: int, done: int, total: int, alphas: np.ndarray) -> float:
    """A p-value on the same side of every alpha as the finished test's will be; else NaN."""
    least, most = (1 + hits) / (1 + total), (1 + hits + total - done) / (1 + total)
    for alpha in alphas:
        if least <= alpha < most:
            return np.nan
    return most
