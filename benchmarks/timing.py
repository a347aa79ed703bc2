"""What the benchmarks share. Each module has ``measure()``, which yields ``Measurement``s."""

import json
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass
from pathlib import Path
from typing import Any

DATA = Path(__file__).resolve().parents[2] / "shared" / "data"


@dataclass(frozen=True)
class Measurement:
    """One figure, as a row of a Markdown table."""

    what: str
    value: float
    unit: str

    def __str__(self) -> str:
        return f"| {self.what} | {float(f'{self.value:.3g}'):,g} {self.unit} |"


def seconds(work: Callable[[], object], repeats: int = 3) -> float:
    """The median time of ``work``, after one run to compile and warm it."""
    work()
    times = []
    for _ in range(repeats):
        started = time.perf_counter()
        work()
        times.append(time.perf_counter() - started)
    return statistics.median(times)


def command(*arguments: object, **how: Any) -> tuple[float, float]:
    """Seconds and peak megabytes of one ``yearclass`` command; the memory is NaN off Linux."""
    started = time.perf_counter()
    line = [sys.executable, "-m", "yearclass", *map(str, arguments)]
    quiet = subprocess.DEVNULL
    with (
        subprocess.Popen(line, stdout=quiet, stderr=quiet, **how) as process,
        ThreadPoolExecutor(1) as pool,
    ):
        ended, peak = pool.submit(process.wait), float("nan")
        while wait([ended], 0.05).not_done:  # Seldom, so as to leave the cores to the command.
            peak = _peak_megabytes(process.pid) or peak
        status = ended.result()
    if status:
        raise subprocess.CalledProcessError(status, line)
    return time.perf_counter() - started, peak


def from_new(*arguments: object, runs: int) -> list[float]:
    """Seconds of each run of a command, in an empty folder. The first finds nothing compiled.

    It also makes Matplotlib's list of fonts, as on a new install.
    """
    with tempfile.TemporaryDirectory() as folder:
        caches = {name: str(Path(folder, name)) for name in ("NUMBA_CACHE_DIR", "MPLCONFIGDIR")}
        return [
            command(*arguments, env=os.environ | caches, cwd=tempfile.mkdtemp(dir=folder))[0]
            for _ in range(runs)
        ]


def _peak_megabytes(pid: int) -> float | None:
    try:
        status = Path(os.sep, "proc", str(pid), "status").read_text()
        return int(status.split("VmHWM:")[1].split()[0]) * 1024 / 1e6
    except (OSError, IndexError):
        return None


def in_r(code: str, given: dict[str, object], package: str = "minpack.lm") -> dict | None:
    """Run R ``code``, which reads the list ``given`` and ends in a list; ``None`` without R.

    ``package`` is loaded. Arrays arrive as vectors and matrices, and results return as lists.
    """
    rscript = shutil.which("Rscript")
    start = f"library({package}); library(jsonlite)"
    if not rscript or subprocess.run([rscript, "-e", start], capture_output=True).returncode:
        print(f"Skipped: the comparison with R needs Rscript, {package} and jsonlite.")
        return None
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "given.json").write_text(json.dumps(given, default=lambda a: a.tolist()))
        Path(folder, "run.R").write_text(
            f'{start}\ngiven <- fromJSON("given.json")\nfound <- local({{{code}}})\n'
            'write_json(found, "found.json", digits = NA, auto_unbox = TRUE)\n'
        )
        subprocess.run([rscript, "run.R"], cwd=folder, check=True)
        return json.loads(Path(folder, "found.json").read_text())
