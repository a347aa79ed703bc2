"""Every benchmark, as one Markdown table.

    python benchmarks/run.py [NAME ...]

A comparison stops the run if the programs' answers differ.
"""

import os
import platform
import sys
from importlib import import_module
from importlib.metadata import version

NAMES = [
    "commands",
    "demo",
    "reading",
    "power",
    "cohort",
    "drivers",
    "forecast",
    "sizes",
    "growth",
    "survival",
    "explorer",
]

if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - set(NAMES):
        sys.exit(f"There is no benchmark {unknown.pop()!r}. Choose from {', '.join(NAMES)}.")
    os.environ["OPENBLAS_NUM_THREADS"] = "1"  # Before NumPy loads, so that one core means one.
    libraries = ", ".join(f"{name} {version(name)}" for name in ("numpy", "scipy", "numba"))
    print(
        f"{os.cpu_count()} {platform.machine()} cores, Python {sys.version.split()[0]}, {libraries}"
    )
    print("\n| What | Measured |\n| --- | --- |")
    for name in sys.argv[1:] or NAMES:
        for measurement in import_module(name).measure():
            print(measurement, flush=True)
