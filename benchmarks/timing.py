"""What the benchmarks share. Each module has ``measure()``, which yields ``Measurement``s."""

import json
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass
from pathlib import Path

DATA = Path(__file__).resolve().parents[2] / "shared" / "data"


@dataclass(frozen=True)
class Measurement:
    """One figure, with its target if it has one."""

    what: str
    value: float
    unit: str
    at_most: float | None = None
    at_least: float | None = None

    def __str__(self) -> str:
        target = ""
        if self.at_most is not None:
            target = (
                f"at most {self.at_most:g}: {'met' if self.value <= self.at_most else 'MISSED'}"
            )
        if self.at_least is not None:
            met = self.value >= self.at_least
            target = f"at least {self.at_least:g}: {'met' if met else 'MISSED'}"
        return f"| {self.what} | {float(f'{self.value:.3g}'):g} {self.unit} | {target} |"


def seconds(work: Callable[[], object], repeats: int = 3) -> float:
    """The median time of ``work``, after one run to compile and warm it."""
    work()
    times = []
    for _ in range(repeats):
        started = time.perf_counter()
        work()
        times.append(time.perf_counter() - started)
    return statistics.median(times)


def command(*arguments: object, environment: dict[str, str] | None = None) -> tuple[float, float]:
    """Seconds and peak megabytes of one ``yearclass`` command; the memory is NaN off Linux."""
    started = time.perf_counter()
    line = [sys.executable, "-m", "yearclass", *map(str, arguments)]
    quiet = subprocess.DEVNULL
    with (
        subprocess.Popen(line, stdout=quiet, stderr=quiet, env=environment) as process,
        ThreadPoolExecutor(1) as pool,
    ):
        ended, peak = pool.submit(process.wait), float("nan")
        while wait([ended], 0.05).not_done:  # Seldom, so as to leave the cores to the command.
            peak = _peak_megabytes(process.pid) or peak
        status = ended.result()
    if status:
        raise subprocess.CalledProcessError(status, line)
    return time.perf_counter() - started, peak


def median_seconds(*arguments: object) -> float:
    """The median of five runs of one ``yearclass`` command, after one to warm it."""
    command(*arguments)
    return statistics.median(command(*arguments)[0] for _ in range(5))


def _peak_megabytes(pid: int) -> float | None:
    try:
        status = Path(os.sep, "proc", str(pid), "status").read_text()
        return int(status.split("VmHWM:")[1].split()[0]) * 1024 / 1e6
    except (OSError, IndexError):
        return None


def show(measurements: Iterable[Measurement]) -> None:
    """Print rows of a Markdown table."""
    for measurement in measurements:
        print(measurement, flush=True)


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
