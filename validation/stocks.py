"""Every command on every real stock and climate file, unedited.

Lists each refusal or fault, each answer of over 160 words, and each headline with a number that its
findings lack.

Run from the checkout: python validation/stocks.py [COMMAND ...]
"""

import sys
import traceback
from collections import Counter, defaultdict
from functools import partial
from pathlib import Path
from statistics import median

import yearclass
from yearclass.engine import progress

sys.path.append(str(Path(__file__).resolve().parents[1] / "tests"))

from support import numbers_not_found, words_printed

MOST_WORDS = 160
QUICK = {"resamples": 99, "workers": 1}
"""Neither reading nor the length of an answer needs many resamples."""
FEW = {"replicates": 100, "workers": 1}


def runs(stock, climate):
    """What to run on one stock, by the form of its input."""
    surveys, recruits, weights = (stock / f"{n}.csv" for n in ("surveys", "recruits", "weights"))
    power = partial(yearclass.stages_power, **FEW)
    recruitment = {
        "stages": yearclass.compare_stages,
        "forecast": yearclass.forecast,
        "power stages": power,
    }
    for name, function in recruitment.items():
        yield f"{name} surveys.csv", partial(function, surveys)
        if recruits.exists():
            yield f"{name} recruits.csv --tuning", partial(function, recruits, tuning=surveys)
    yield "surveys surveys.csv", partial(yearclass.fit_surveys, surveys)
    yield "survival surveys.csv", partial(yearclass.fit_survival, surveys, **QUICK)
    yield "power survival surveys.csv", partial(yearclass.survival_power, surveys, **FEW)
    search = {"covariates": climate, **QUICK}
    yield "drivers survival", partial(yearclass.survival_drivers, surveys, **search)
    if recruits.exists():
        yield "drivers recruitment", partial(yearclass.recruitment_drivers, recruits, **search)
    if weights.exists():
        yield "drivers growth", partial(yearclass.growth_drivers, weights, **search)
        amo = {"covariates": climate[0], "effect": "amo"}
        yield "power growth weights.csv", partial(yearclass.growth_power, weights, **amo, **FEW)
        growth = partial(yearclass.fit_growth, weights, **QUICK)
        yield "growth weights.csv", growth
        yield "sizes weights.csv", partial(yearclass.forecast_sizes, weights)
        for path in climate:
            effect = path.stem.split("_")[0]
            name = f"growth weights.csv --covariates {path.name} --effect {effect}"
            yield name, partial(growth, covariates=path, effect=effect)


def main(data, only):
    progress.set_quiet(True)
    climate, tried, words = sorted((data / "climate").iterdir()), Counter(), defaultdict(list)
    for stock in sorted(path for path in (data / "stocks").iterdir() if path.is_dir()):
        print(stock.name, file=sys.stderr)
        for name, run in runs(stock, climate):
            if only and not name.startswith(only):
                continue
            tried[name] += 1
            try:
                result = run()
            except yearclass.YearclassError as error:
                print(f"{stock.name}, {name}: {error}", flush=True)
                continue
            except Exception:
                print(f"{stock.name}, {name}: {traceback.format_exc()}", flush=True)
                continue
            words[name].append(count := words_printed(result))
            if (lacking := numbers_not_found(result)) or count > MOST_WORDS:
                print(f"{stock.name}, {name}: {count} words; lacks {lacking}\n{result}", flush=True)
    for name, count in tried.items():
        printed = words[name] or [0]
        print(
            f"{len(words[name]):3} of {count:3} ran, in {median(printed):.0f} words and at most "
            f"{max(printed)}: {name}"
        )


if __name__ == "__main__":
    main(Path("../shared/data"), tuple(sys.argv[1:]))
