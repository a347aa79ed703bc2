"""The options that every power analysis takes."""

from yearclass import limits
from yearclass.declare import common, kinds
from yearclass.declare.model import Option

WITHOUT_DATA, ASSUMPTIONS = "Without data", "Costs and assumptions"
GRID = kinds.numbers(0, 1e9)


def effect_size(meaning: str) -> Option:
    """The sizes of effect to study. The word ``fitted`` stands for the one in the data."""
    return Option("effect_size", kinds.VALUES, f"{meaning} Or: fitted.", "X,Y")


def cost(units: str) -> Option:
    """Prices, for the cheapest design and the best alpha."""
    text = f"The cost of a {units}, false-alarm or miss."
    return Option("cost", kinds.PAIRS, text, "NAME=X", group=ASSUMPTIONS)


YEARS = Option("years", GRID, "Years of data. The first value is the design as it stands.", "X,Y")
OF_THE_GOAL = (
    Option("target", kinds.real(0, 1, strict=True), "The power to aim for.", "P", default=0.8),
    Option("alpha", kinds.numbers(0, 0.5), "The test's level.", "X,Y", 0.05, ASSUMPTIONS),
)
REPLICATES = Option(
    "replicates",
    kinds.whole(20, limits.REPLICATES),
    "Simulated data sets for each design.",
    "N",
    default=1000,
    group=common.RUNNING,
)
