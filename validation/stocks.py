"""Every command on every real stock and climate file, unedited. Lists each refusal.

Run from the checkout: python validation/stocks.py [FOLDER], with the real data in FOLDER.
"""

import sys
from collections import Counter
from functools import partial
from pathlib import Path

import yearclass
from yearclass.engine import progress

QUICK = {"resamples": 19, "workers": 1}
"""Whether a command runs does not depend on how many resamples it makes."""


def runs(stock, climate):
    """What to run on one stock, by the form of its input."""
    surveys, recruits, weights = (stock / f"{n}.csv" for n in ("surveys", "recruits", "weights"))
    power = partial(yearclass.stages_power, replicates=100, workers=1, effect_size=0.5, years=20)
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
    if weights.exists():
        growth = partial(yearclass.fit_growth, weights, **QUICK)
        yield "growth weights.csv", growth
        yield "sizes weights.csv", partial(yearclass.forecast_sizes, weights)
        for path in climate:
            effect = path.stem.split("_")[0]
            name = f"growth weights.csv --covariates {path.name} --effect {effect}"
            yield name, partial(growth, covariates=path, effect=effect)


def main(data):
    progress.set_quiet(True)
    climate, tried, ran = sorted((data / "climate").iterdir()), Counter(), Counter()
    for stock in sorted(path for path in (data / "stocks").iterdir() if path.is_dir()):
        for name, run in runs(stock, climate):
            tried[name] += 1
            try:
                run()
            except yearclass.YearclassError as error:
                print(f"{stock.name}, {name}: {error}", flush=True)
            else:
                ran[name] += 1
    for name, count in tried.items():
        print(f"{ran[name]:3} of {count:3} ran: {name}")


if __name__ == "__main__":
    main(Path(sys.argv[1] if sys.argv[1:] else "../shared/data"))
