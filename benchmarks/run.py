"""Every benchmark, as one Markdown table.

    python benchmarks/run.py [NAME ...]

A comparison stops the run if the programs' answers differ.
"""

import os
import platform
import sys
from importlib import import_module
from importlib.metadata import version

from timing import show

NAMES = [
    "growth",
    "sizes",
    "drivers",
    "survival",
    "surveys",
    "cohort",
    "power",
    "forecast",
    "reading",
    "explorer",
    "startup",
    "demo",
]

if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - set(NAMES):
        sys.exit(f"There is no benchmark {unknown.pop()!r}. Choose from {', '.join(NAMES)}.")
    os.environ["OPENBLAS_NUM_THREADS"] = "1"  # Before NumPy loads, so that one core means one.
    libraries = ", ".join(f"{name} {version(name)}" for name in ("numpy", "scipy", "numba"))
    print(
        f"{os.cpu_count()} {platform.machine()} cores, Python {sys.version.split()[0]}, {libraries}"
    )
    print("\n| What | Measured | Target |\n| --- | --- | --- |")
    for name in sys.argv[1:] or NAMES:
        show(import_module(name).measure())
