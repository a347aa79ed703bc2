"""Power analyses on simulated stocks, once compiled."""

import statistics
from collections.abc import Iterator

from timing import Measurement, command, seconds

import yearclass

GRID = (
    "power growth --effect capelin/cod --effect temperature --test capelin/cod "
    "--parameter linf=103 --parameter a=0.9 --parameter k=0.115 --parameter temperature=0.3 "
    "--covariate capelin=25,15,0.5 --covariate cod=1,0.3,0.5 --covariate temperature=0,0.35,0.5 "
    "--noise cell=2.2 --noise year=0.5 --noise cohort=0.5 --ages 1-12 --aged 60 "
    "--effect-size 0,2,4,6,8 --years 12,20,28,36 --resamples 199 --replicates"
)


def measure() -> Iterator[Measurement]:
    runs = seconds(lambda: yearclass.reproduce("shelton", workers=2))
    yield Measurement("Shelton, Fahrig & Millar's 12 runs x 1,000 replicates", runs, "s")
    grid = GRID.split()
    command(*grid, 20)
    took, memory = command(*grid, 1000, "--workers", 2)
    what = "`power growth`, 20 designs x 1,000 replicates x 199 resamples"
    yield Measurement(what, took, "s")
    yield Measurement(f"{what}, peak memory", memory, "MB")
    # In turn, three times, since a shared machine's speed drifts from minute to minute.
    pairs = [[command(*grid, 3000, "--workers", n)[0] for n in (1, 2)] for _ in range(3)]
    gain = statistics.median(one / two for one, two in pairs)
    yield Measurement("The same at 3,000 replicates, speed on two cores against one", gain, "times")
    command("power", "survival", "--replicates", 20)
    yield Measurement("`power survival`, defaults", command("power", "survival")[0], "s")
    took = command("power", "stages", "--species", "cod")[0]
    yield Measurement("`power stages --species cod`", took, "s")
