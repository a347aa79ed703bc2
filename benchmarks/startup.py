"""How long the quick commands take, from a cold interpreter to the answer."""

import statistics
from collections.abc import Iterator

from timing import DATA, Measurement, command, show


def _median(*arguments: object) -> float:
    command(*arguments)
    return statistics.median(command(*arguments)[0] for _ in range(5))


def measure() -> Iterator[Measurement]:
    """The median of five runs of each command."""
    yield Measurement("`yearclass --help`", _median("--help"), "s", at_most=0.5)
    cod = _median("predictability", "--species", "cod")
    yield Measurement("`yearclass predictability --species cod`", cod, "s", at_most=2)
    if (pollock := DATA / "alaska" / "pollock.csv").exists():
        took = _median("stages", pollock, "--recruits", "recruits_age1_millions")
        yield Measurement("`yearclass stages`, pollock", took, "s")


if __name__ == "__main__":
    show(measure())
