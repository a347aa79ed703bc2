"""An effect in natural units: size at one age, after a high year rather than a low one."""

import math
from dataclasses import dataclass

import numpy as np

from yearclass.growth.data import GrowthData
from yearclass.growth.model import Fit

_POOR_AND_GOOD = (0.1, 0.9)
_USUAL_AGE = 5


def reference_age(ages: np.ndarray) -> int:
    """Age 5, or the nearest of ``ages``."""
    return int(min(ages, key=lambda age: abs(age - _USUAL_AGE)))


@dataclass(frozen=True)
class Contrast:
    """An effect at ``good`` rather than ``poor``, for fish of ``age`` and their ``usual`` size.

    ``steps`` is that difference in standard deviations, and ``lifetime`` the years of growth, less
    what is forgotten, that reach this age. ``usual`` is on the scale fitted.
    """

    age: int
    poor: float
    good: float
    steps: float
    usual: float
    lifetime: float
    cube_root: bool

    @classmethod
    def of(cls, data: GrowthData, full: Fit, j: int) -> "Contrast":
        """From the 10th to the 90th percentile of effect ``j``."""
        frame, present = data.problem.frame, data.problem.present
        ages = data.problem.ages
        age = reference_age(ages[ages >= frame.first_age])
        place, seen = age - frame.youngest, data.values[j, data.used]
        poor, good = np.quantile(seen, _POOR_AND_GOOD)
        if poor == good:  # A rare event, coded 0 and 1.
            poor, good = seen.min(), seen.max()
        return cls(
            age,
            poor,
            good,
            steps=(good - poor) / data.scale[j],
            usual=full.fitted[present[:, place], place].mean(),
            lifetime=sum(math.exp(-full.k * back) for back in range(age - frame.first_age + 1)),
            cube_root=data.sizes.cube_root,
        )

    @property
    def size(self) -> float:
        """The usual size, in the unit of the data."""
        return self.usual**3 if self.cube_root else self.usual

    @property
    def slope(self) -> float:
        """The change in the unit of the data for a small change on the scale fitted."""
        return 3 * self.usual**2 if self.cube_root else 1.0

    def one_year(self, gains: np.ndarray) -> np.ndarray:
        """The difference in size after one year. For weights, (u + d/2)^3 - (u - d/2)^3."""
        change = gains * self.steps
        return self.slope * change + change**3 / 4 if self.cube_root else change

    def sustained(self, gains: np.ndarray) -> np.ndarray:
        """The difference in size if every year of life is so."""
        return self.one_year(self.lifetime * gains)
