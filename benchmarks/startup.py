"""How long the quick commands take, from a cold interpreter to the answer."""

from collections.abc import Iterator

from timing import DATA, Measurement, median_seconds, show


def measure() -> Iterator[Measurement]:
    """The median of five runs of each command."""
    yield Measurement("`yearclass --help`", median_seconds("--help"), "s", at_most=0.5)
    cod = median_seconds("predictability", "--species", "cod")
    yield Measurement("`yearclass predictability --species cod`", cod, "s", at_most=2)
    if (pollock := DATA / "alaska" / "pollock.csv").exists():
        took = median_seconds("stages", pollock, "--recruits", "recruits_age1_millions")
        yield Measurement("`yearclass stages`, pollock", took, "s")


if __name__ == "__main__":
    show(measure())
