"""Whole commands on real stocks, from Python's start: on a new install, and once compiled."""

from collections.abc import Iterator
from statistics import median

from timing import DATA, Measurement, from_new

COD, BERING = DATA / "stocks" / "cod-ns", DATA / "bering-cod"
GROWTH = (
    *(BERING / "length_at_age.csv", "--covariates", BERING / "covariates.csv", "--ages", "1-8"),
    *("--effect", "walleye_pollock_biomass_kt/pacific_cod_biomass_kt", "--effect", "bottom_temp_c"),
)
POLLOCK = (DATA / "alaska" / "pollock.csv", "--recruits", "recruits_age1_millions")
COMMANDS = {
    "`predictability --species cod`": ("predictability", "--species", "cod"),
    "`stages`, Gulf of Alaska pollock": ("stages", *POLLOCK),
    "`surveys`, North Sea cod": ("surveys", COD / "surveys.csv"),
    "`survival`, North Sea cod": ("survival", COD / "surveys.csv"),
    "`sizes`, North Sea cod": ("sizes", COD / "weights.csv"),
    "`growth`, Bering Sea cod, two effects": ("growth", *GROWTH),
    "`drivers growth`, Bering Sea cod": ("drivers", "growth", *GROWTH[:5]),
    "`power growth`, Bering Sea cod": ("power", "growth", *GROWTH, "--test", "bottom_temp_c"),
}


def measure() -> Iterator[Measurement]:
    yield Measurement("`--help`", median(from_new("--help", runs=5)), "s")
    if not DATA.is_dir():
        print("Skipped: the whole commands need the real data at ../shared/data.")
        return
    for what, arguments in COMMANDS.items():
        first, *later = from_new(*arguments, runs=4)
        yield Measurement(f"{what}, first run", first, "s")
        yield Measurement(f"{what}, later", median(later), "s")
        first, second = from_new(*arguments, "--out", "report", runs=2)
        yield Measurement(f"{what}, with --out, first run", first, "s")
        yield Measurement(f"{what}, with --out, later", second, "s")
