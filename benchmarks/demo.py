"""The demo, first with nothing compiled and then again."""

import os
import statistics
import tempfile
from collections.abc import Iterator
from pathlib import Path

from timing import Measurement, command, show


def measure() -> Iterator[Measurement]:
    with tempfile.TemporaryDirectory() as folder:
        caches = {name: str(Path(folder, name)) for name in ("NUMBA_CACHE_DIR", "MPLCONFIGDIR")}
        first, *later = (
            command("demo", Path(folder, str(i)), environment=os.environ | caches)[0]
            for i in range(4)
        )
    yield Measurement("`yearclass demo`, first run, compiling included", first, "s", at_most=60)
    yield Measurement("`yearclass demo`, later runs", statistics.median(later), "s", at_most=15)


if __name__ == "__main__":
    show(measure())
