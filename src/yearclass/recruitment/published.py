"""The inputs that Bradford (1992) and Mertz & Myers (1995) printed."""

from dataclasses import dataclass
from importlib.resources import files

BRADFORD = "Bradford (1992, Fishery Bulletin 90:439-453)"
MERTZ_MYERS = "Mertz & Myers (1995, Fishery Bulletin 93:657-665)"

INTERCEPT, SLOPE = -1.893, 2.231
"""Bradford's line: ln Var(M) = INTERCEPT + SLOPE ln M, for daily mortality M."""

MORTALITY_CV = 0.2
"""Mertz & Myers' eq. 27."""

SET, USEFUL = 0.5, 0.8
THRESHOLDS = (SET, USEFUL)
"""The R^2 past which year-class strength is set, and past which a forecast helps management."""

STAGES = ("egg", "early larvae", "late larvae", "juveniles")


@dataclass(frozen=True)
class Species:
    """A row of Bradford's Tables 1 and 2, and the correlations that he assumed between stages."""

    mortality: tuple[float, ...]
    days: tuple[float, ...]
    links: tuple[float, ...]
    egg_variance: float
    recruitment_variance: float


DEMERSAL_LINKS, PELAGIC_LINKS = (0.25, 0.5, 0.0), (0.25, 0.5, 0.25)

SPECIES = {
    "cod": Species((0.061, 0.160, 0.063, 0.010), (18, 10, 46, 291), DEMERSAL_LINKS, 0.075, 0.40),
    "herring": Species((0.050, 0.080, 0.034, 0.015), (21, 10, 70, 264), PELAGIC_LINKS, 0.081, 1.92),
    "anchovy": Species((0.250, 0.160, 0.050, 0.012), (7, 10, 79, 269), PELAGIC_LINKS, 0.282, 1.91),
    "plaice": Species((0.068, 0.104, 0.045, 0.008), (38, 10, 77, 245), DEMERSAL_LINKS, 0.055, 0.14),
}

APPENDIX = files("yearclass.recruitment") / "bradford_appendix.csv"
"""Bradford's 97 means and variances of daily mortality, with the study behind each."""
