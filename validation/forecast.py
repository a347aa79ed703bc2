"""Error and coverage of the default forecast and of RCT3, on real and simulated stocks.

python validation/forecast.py [real] [constants] [simulated] [cases] [reach]
"""

import sys
from dataclasses import replace
from functools import cache
from pathlib import Path
from unittest.mock import patch

import numpy as np
import pandas as pd
from forecast_stocks import CASES, TRAITS, simulate

from yearclass.io.choices import ReadOptions
from yearclass.recruitment.forecast import pooling, rct3, recalibration
from yearclass.recruitment.forecast.data import assemble
from yearclass.recruitment.forecast.declaration import METHODS
from yearclass.recruitment.forecast.hindcast import LEAST_SCORED, Hindcast, rms
from yearclass.recruitment.forecast.outcome import shortfall
from yearclass.recruitment.forecast.stock import Stock
from yearclass.stock.choice import Choice
from yearclass.stock.column import Column
from yearclass.stock.series import load_series

DATA = Path(__file__).resolve().parents[2] / "shared" / "data"
SEEDS = range(10_000, 10_600)
"""The model was chosen on seeds under 1,000."""
UNSETTLED = 3
"""An assessment's last year classes are little more than its surveys, and are not scored."""
TABLES = {
    "alaska/pollock.csv": {"index": ["larval_cpue", "seine_age0_mean", "trawl_age0"]},
    "alaska/cod.csv": {"index": ["larval_cpue", "seine_age0_mean"]},
    "rct3/mackerel_input.txt": {"logged": "IBTS.index"},
    "rct3/saithe_input.txt": {},
    "rct3/twelve_surveys.csv": {},
}
CONSTANTS = {
    pooling: (
        "_PRIOR_Z", "_STOCK_WEIGHT", "_SURVEY_WEIGHT", "_SURVEY_TAILS", "_PRIOR_PAIRS",
        "_SHARED_ERROR", "_SHARED_WEIGHT", "_ERROR_TAILS",
    ),
    recalibration: ("_SLOPE_SD", "_LOG_SCALE_SD"),
}  # fmt: skip


def show(title, rows):
    print(f"\n### {title}\n\n| {' | '.join(rows[0])} |\n|{' --- |' * len(rows[0])}")
    for row in rows:
        print(f"| {' | '.join(map(str, row.values()))} |", flush=True)


def stock_of(recruits, indices, errors=None):
    columns = tuple(
        Column(str(j), values, errors=None if errors is None else errors[:, j])
        for j, values in enumerate(indices.T)
    )
    years, order = np.arange(recruits.size), tuple(range(len(columns)))
    return Stock(years, Column("recruits", recruits), columns, order, rct3.Options())


def score(hindcast, allowed=None):
    row = {"n": hindcast.rows.size, "mean": rms(hindcast.mean_errors)}
    for method in METHODS:
        run = hindcast.run(method, allowed)
        row |= {method: run.rmse, f"{method}_held": run.covered.sum()}
    return row


def share(hits, trials=1):
    """A pooled percentage, with its standard error between stocks."""
    trials = trials * np.ones(len(hits))
    rate = hits.sum() / trials.sum()
    return f"{100 * rate:.1f} ± {100 * (hits - rate * trials).sem() / trials.mean():.1f}"


def coverage(stocks):
    return {
        f"Coverage, {label} (%)": share(stocks[f"{method}_held"], stocks.n)
        for method, label in zip(METHODS, ("default", "RCT3"), strict=True)
    }


def pooled(name, stocks):
    """A row for several stocks. Ratios of error are geometric means."""
    logs = np.log(stocks.default / stocks.rct3)
    row = {"Stocks": name, "Number": len(stocks), "Forecasts": f"{stocks.n.sum():,}"}
    ratio = np.exp(logs.mean())
    row["Error, default / RCT3"] = f"{ratio:.2f} ± {ratio * logs.sem():.2f}"
    row["Error, default / mean"] = f"{np.exp(np.log(stocks.default / stocks['mean']).mean()):.2f}"
    return row | coverage(stocks)


def simulated():
    stocks = pd.DataFrame(
        score(Hindcast(stock_of(stock.recruits, stock.indices, stock.errors)), stock.arrived)
        | {"surveys": stock.arrived.sum(), "traits": stock.traits}
        for stock in map(simulate, SEEDS)
    )
    groups = {
        "all": stocks.n > 0,
        "1 survey": stocks.surveys == 1,
        "2-4 surveys": stocks.surveys.between(2, 4),
        "5-10 surveys": stocks.surveys.between(5, 10),
        "11-16 surveys": stocks.surveys > 10,
        "under 20 year classes": stocks.n < 10,
    } | {trait: np.array([trait in traits for traits in stocks.traits]) for trait in TRAITS}
    show("Simulated stocks", [pooled(name, stocks[mask]) for name, mask in groups.items()])


def reach():
    """Forecasts that no hindcast makes: from a short history, or several year classes ahead."""
    rows = []
    for known, ahead in ((3, 1), (5, 1), (7, 1), (10, 1), (10, 3)):
        target, scores = known + ahead - 1, []
        for stock in map(simulate, SEEDS):
            recruits = np.where(np.arange(stock.recruits.size) < known, stock.recruits, np.nan)
            short, row = stock_of(recruits, stock.indices, stock.errors), {"n": 1}
            for method in METHODS:
                made, truth = short.forecast(target, method, stock.arrived), stock.recruits[target]
                row[f"{method}_held"] = made.low <= truth <= made.high
            scores.append(row)
        rows.append({"Year classes known": known, "Ahead": ahead} | coverage(pd.DataFrame(scores)))
    show("Short histories", rows)


def cases(replicates=150):
    """One difficulty at a time, with the skill's interval and the warning of useless surveys."""
    rows = []
    for name, case in CASES.items():
        rng, scores = np.random.default_rng(0), []
        for _ in range(replicates):
            hindcast = Hindcast(stock_of(*case.draw(rng)))
            skill = hindcast.skill(hindcast.run("default"))
            short = shortfall(hindcast, "default")
            warning = {"warned": bool(short), "serious": bool(short and short.grave)}
            scores.append(score(hindcast) | skill._asdict() | warning)
        stocks = pd.DataFrame(scores)
        truth = 1 - np.sum(stocks.default**2) / np.sum(stocks["mean"] ** 2)
        held = (stocks.low <= truth) & (truth <= stocks.high)
        skill = {"Stocks": name, "True skill": f"{truth:.2f}"}
        skill |= {"Its interval held (%)": share(held), "Warned (%)": share(stocks.warned)}
        skill["Seriously (%)"] = share(stocks.serious)
        rows.append((pooled(name, stocks), skill))
    show("One difficulty at a time", [row[0] for row in rows])
    show("The skill and its warning", [row[1] for row in rows])


def read(data, tuning=None, index=None, logged=None):
    """A stock as `forecast` reads it."""
    series = load_series(data, tuning, Choice.of(None, index, logged, None, None), ReadOptions())
    return assemble(series, [], rct3.Options())[0]


def settled(stock):
    values = stock.recruits.values.copy()
    values[stock.earlier(values.size)[-UNSETTLED:]] = np.nan
    return replace(stock, recruits=replace(stock.recruits, values=values))


@cache
def real_stocks():
    """Every real series that there is, by what is forecast and then by name."""
    return {
        "a survey's older age": {
            path.parent.name: read(path) for path in sorted(DATA.glob("stocks/*/surveys.csv"))
        },
        "an assessment's recruits": {
            path.parent.name: settled(read(path, path.with_name("surveys.csv")))
            for path in sorted(DATA.glob("stocks/*/recruits.csv"))
        },
        "tables by year class": {name: read(DATA / name, **how) for name, how in TABLES.items()},
    }


def real():
    scores = []
    for kind, stocks in real_stocks().items():
        for name, stock in stocks.items():
            hindcast = Hindcast(stock)
            row = {"kind": kind, "name": name, "indices": len(stock.indices)}
            skilful = hindcast.rows.size and hindcast.skill(hindcast.run("default")).low > 0
            scores.append(row | score(hindcast) | {"skilful": bool(skilful)})
    every = pd.DataFrame(scores)
    stocks = every[every.n >= LEAST_SCORED]
    groups = {kind: stocks.kind == kind for kind in real_stocks()} | {
        "all": stocks.n > 0,
        "1-3 indices": stocks.indices <= 3,
        "4 or more indices": stocks.indices > 3,
    }
    show("Real series", [pooled(name, stocks[mask]) for name, mask in groups.items()])
    print(f"\nToo short to score: {', '.join(every.name.drop(stocks.index))}.")
    print(f"The default has less error than RCT3 in {np.sum(stocks.default < stocks.rct3)},")
    print(f"and is shown to beat the historic mean in {stocks.skilful.sum()}.")
    print(every.to_string(index=False, float_format="{:.3f}".format))


def constants():
    """The default method on every third real series, with each constant halved and doubled."""
    every = [stock for stocks in real_stocks().values() for stock in stocks.values()]
    stocks = [stock for stock in every if Hindcast(stock).rows.size >= LEAST_SCORED][::3]

    def scores():
        runs = [Hindcast(stock).run("default") for stock in stocks]
        error = np.exp(np.mean(np.log([run.rmse for run in runs])))
        return error, np.concatenate([run.covered for run in runs]).mean()

    (usual, held), rows = scores(), []
    for module, names in CONSTANTS.items():
        for name in names:
            row = {"Constant": name, "Value": getattr(module, name)}
            for change, factor in (("halved", 0.5), ("doubled", 2)):
                with patch.object(module, name, factor * row["Value"]):
                    error, covered = scores()
                row |= {f"Error, {change}": f"{error / usual:.3f}", change: f"{covered:.1%}"}
            rows.append(row)
    show(f"Constants, on {len(stocks)} series whose coverage is {held:.1%}", rows)


if __name__ == "__main__":
    for study in (real, constants, simulated, cases, reach):
        if study in (real, constants) and not DATA.is_dir():
            print("\nThe real series were skipped: they are not at ../shared/data.")
        elif study.__name__ in sys.argv[1:] or len(sys.argv) == 1:
            study()
