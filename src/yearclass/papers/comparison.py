"""A published figure beside ours."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd


@dataclass(frozen=True)
class Item:
    """One published number. ``note`` gives the reason for a disagreement that is understood."""

    item: str
    published: float
    computed: float
    tolerance: float
    note: str = ""

    @property
    def agrees(self) -> bool:
        """Whether ours lies within the tolerance. A figure that cannot be computed does not."""
        return bool(abs(self.computed - self.published) <= self.tolerance + 1e-12)


@dataclass(frozen=True)
class Reproduction:
    """All that is reproduced of one paper."""

    items: Sequence[Item]
    methods: str
    finding: str = ""
    """What the reader should know beyond the count of agreements."""
    tables: Mapping[str, pd.DataFrame] = field(default_factory=dict)
    draws: Mapping[str, np.ndarray] = field(default_factory=dict)
