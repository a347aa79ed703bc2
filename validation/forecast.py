"""Error and coverage of the default forecast and of RCT3, on simulated and real stocks.

python validation/forecast.py [simulated] [cases] [reach] [real]
"""

import sys
from pathlib import Path

import numpy as np
import pandas as pd
from forecast_stocks import CASES, TRAITS, simulate

import yearclass
from yearclass.io.read import read_table
from yearclass.recruitment.forecast import rct3
from yearclass.recruitment.forecast.declaration import METHODS
from yearclass.recruitment.forecast.hindcast import LEAST_SCORED, Hindcast, rms
from yearclass.recruitment.forecast.outcome import shortfall
from yearclass.recruitment.forecast.stock import Stock
from yearclass.stock.column import Column

DATA = Path(__file__).resolve().parents[2] / "shared" / "data"
SEEDS = range(10_000, 11_500)
"""The model was chosen on seeds under 1,000."""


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
    row["Error, default / RCT3"] = f"{ratio:.3f} ± {ratio * logs.sem():.3f}"
    row["Error, default / mean"] = f"{np.exp(np.log(stocks.default / stocks['mean']).mean()):.3f}"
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


def cases(replicates=400):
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


def real_series():
    """The rule for choosing real series, which was fixed before any result was seen.

    Every file in alaska and rct3, with its surveys. Then in each Lowestoft fleet with two ages or
    more, the third age (or else the last): once from the fleet's own younger ages, and once from
    every index in the file that sees the year class earlier, if there are others.
    """
    seine = ["larval_cpue", "seine_age0_mean"]
    yield "table", "Gulf of Alaska pollock", "alaska/pollock.csv", {"index": [*seine, "trawl_age0"]}
    yield "table", "Gulf of Alaska cod", "alaska/cod.csv", {"index": seine}
    yield "table", "Mackerel", "rct3/mackerel_input.txt", {"logged": "IBTS.index"}
    yield "table", "Saithe", "rct3/saithe_input.txt", {}
    yield "table", "Twelve surveys", "rct3/twelve_surveys.csv", {}
    for path in sorted(DATA.glob("lowestoft/*/*")):
        if path.name not in ("survey.dat", "fleet.txt"):
            continue
        table = read_table(path)
        cells = pd.DataFrame({name: table.numbers(name) for name in ("age", "timing", "abundance")})
        cells = cells.assign(survey=table.text("survey")).dropna()
        for survey, own in cells.groupby("survey", sort=False):
            if len(ages := np.unique(own.age)[:3]) < 2:
                continue
            target = {"recruits": f"{survey} age {ages[-1]:.0f}"}
            name = f"{path.parent.name}: {target['recruits']}"
            yield "own", name, path, target | {"index": survey}
            earlier = cells.age + cells.timing < ages[-1] + own.timing.iloc[0]
            if cells.survey[earlier].nunique() > 1:
                yield "every", name, path, target


def real():
    rows = []
    for kind, name, path, options in real_series():
        try:
            result = yearclass.forecast(DATA / path, hindcast=True, **options)
        except yearclass.InputError as error:
            print(f"\nLeft out, {name}: {error}")
            continue
        scores = result.tables["skill"].set_index(["measure", "method"])
        n, estimates = scores.n["rmse", "default"], scores.estimate
        row = {"kind": kind, "name": name, "surveys": len(result.settings["index"]), "n": n}
        for method in METHODS:
            row[method] = estimates["rmse", method]
            row[f"{method}_held"] = round(n * estimates["coverage", method])
        rows.append(row | {"mean": estimates["rmse", "historic mean"]})
    stocks = pd.DataFrame(rows)
    main, enough = stocks.kind != "every", stocks.n >= LEAST_SCORED
    groups = {
        "main set": main,
        f"main set, {LEAST_SCORED} or more hindcasts": main & enough,
        "from every fleet": ~main,
        f"from every fleet, {LEAST_SCORED} or more hindcasts": ~main & enough,
        "both sets": stocks.n > 0,
    }
    show("Real series, pooled", [pooled(name, stocks[mask]) for name, mask in groups.items()])
    for title, mask in (("The main set", main), ("From every fleet", ~main)):
        show(title, [_stock_row(stock) for stock in stocks[mask].to_dict("records")])


def _stock_row(stock):
    return {
        "Series": stock["name"],
        "Indices": stock["surveys"],
        "Hindcasts": stock["n"],
        "Default": f"{stock['default']:.3f}",
        "RCT3": f"{stock['rct3']:.3f}",
        "Mean": f"{stock['mean']:.3f}",
        "Default / RCT3": f"{stock['default'] / stock['rct3']:.2f}",
        "Held, default": stock["default_held"],
        "Held, RCT3": stock["rct3_held"],
    }


if __name__ == "__main__":
    for study in (simulated, cases, reach, real):
        if study is real and not DATA.is_dir():
            print("\nThe real series were skipped: they are not at ../shared/data.")
        elif study.__name__ in sys.argv[1:] or len(sys.argv) == 1:
            study()
