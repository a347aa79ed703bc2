"""``surveys`` and ``survival`` on a real stock, from a cold interpreter to the answer."""

from collections.abc import Iterator

from timing import DATA, Measurement, median_seconds, show


def measure() -> Iterator[Measurement]:
    """North Sea cod has two surveys, seven ages and 40 years; plaice has six, ten and 49."""
    for stock, at_most in (("cod-ns", 5), ("ple-ns", None)):
        if not (path := DATA / "stocks" / stock / "surveys.csv").exists():
            continue
        for name in ("surveys", "survival"):
            took = median_seconds(name, path)
            yield Measurement(f"`yearclass {name}`, {stock}", took, "s", at_most=at_most)


if __name__ == "__main__":
    show(measure())
