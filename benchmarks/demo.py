"""The demo, first with nothing compiled and then again."""

from collections.abc import Iterator
from statistics import median

from timing import Measurement, from_new


def measure() -> Iterator[Measurement]:
    first, *later = from_new("demo", runs=4)
    yield Measurement("`demo`, first run", first, "s")
    yield Measurement("`demo`, later", median(later), "s")
