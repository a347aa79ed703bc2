"""Forecasts of size at age against the three-year mean, on real tables and simulated stocks.

    python validation/sizes.py [first] [second] [simulated]

The real tables are put in alphabetical order and dealt alternately into two halves. The method's
form and priors were chosen on the first half alone.
"""

import sys
from pathlib import Path

import numpy as np
import pandas as pd

import yearclass

DATA = Path(__file__).resolve().parents[2] / "shared" / "data"
AHEAD = (1, 2, 3)
SIMULATED_STOCKS = 30


def real_tables() -> dict[str, pd.DataFrame]:
    """Weight by year and age. Ages 1-2 of Barents cod are mostly constants."""
    tables = {path.parent.name: pd.read_csv(path) for path in DATA.glob("stocks/*/weights.csv")}
    barents = pd.read_csv(DATA / "barents-cod" / "weight_at_age.csv").query("age >= 3")
    tables["barents-cod"] = barents.assign(weight=barents["weight_kg"])[["year", "age", "weight"]]
    bering = pd.read_csv(DATA / "bering-cod" / "length_at_age.csv")
    bering = bering.assign(weight=bering["mean_weight_g"])
    tables["bering-cod"] = bering[["year", "age", "weight", "n"]].dropna()
    return dict(sorted(tables.items()))


def scores(rows: pd.DataFrame, other: pd.Series) -> dict[str, float]:
    """Errors as a share of those of the ``other`` forecasts, and the coverage, at each range."""
    found = {}
    for ahead in AHEAD:
        at = (rows["ahead"] == ahead).to_numpy()
        own, seen = rows[at], rows["observed"].to_numpy()[at]
        error, theirs = (np.log(seen / each.to_numpy()[at]) for each in (rows["size"], other))
        found[f"rms {ahead}"] = np.sqrt(np.mean(error**2) / np.mean(theirs**2))
        found[f"absolute {ahead}"] = np.abs(error).mean() / np.abs(theirs).mean()
        found[f"held {ahead}"] = 100 * own["observed"].between(own["low"], own["high"]).mean()
    return found


def hindcast_scores(result: yearclass.Result, against: str = "recent mean") -> dict[str, float]:
    """The scores of a result's own hindcast."""
    methods = dict(list(result.tables["hindcast"].groupby("method")))
    return scores(methods["default"], methods[against]["size"])


def from_short_windows(table: pd.DataFrame, length: int) -> tuple[dict[str, float], float]:
    """Scores from six windows cut out of a table, and the coverage of the mean over ages."""
    years, parts, held = np.unique(table["year"]), [], []
    for start in np.linspace(0, years.size - length - len(AHEAD), 6).astype(int):
        window = years[start : start + length]
        made = yearclass.forecast_sizes(table[table["year"].isin(window)]).tables
        rows = made["forecasts"].merge(table.rename(columns={"weight": "observed"}))
        parts.append(rows.assign(ahead=rows["year"] - window[-1]))
        first, change = rows[rows["year"] == window[-1] + 1], made["change"].iloc[0]
        if len(first) == made["forecasts"]["age"].nunique():
            seen = 100 * np.expm1(np.log(first["observed"] / first["recent_mean"]).mean())
            held.append(change["low"] <= seen <= change["high"])
    rows = pd.concat(parts)
    return scores(rows, rows["recent_mean"]), 100 * np.mean(held) if held else np.nan


def simulate(rng: np.random.Generator, effect: float) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Von Bertalanffy weights whose asymptote follows last year's prey, and much else.

    length[t, a] = length[t - 1, a - 1] + (asymptote[t] - length[t - 1, a - 1]) (1 - exp(-k))
    """
    years, ages, burn = 30, 6, 10
    prey, unseen = rng.standard_normal((2, years + burn))
    for t in range(1, years + burn):
        prey[t] = 0.5 * prey[t - 1] + np.sqrt(0.75) * prey[t]
    drift = np.cumsum(rng.normal(0, 0.01, years + burn))
    asymptote = 100 * np.exp(effect * np.roll(prey, 1) + 0.03 * unseen + drift)
    length = np.full((years + burn, ages + 1), 5.0)
    for t in range(1, years + burn):
        length[t, 1:] = length[t - 1, :-1] + (asymptote[t] - length[t - 1, :-1]) * 0.2
    aged = rng.integers(5, 100, (years, ages))
    error = rng.standard_t(5, aged.shape) * 0.2 / np.sqrt(aged) + rng.normal(0, 0.02, (years, 1))
    year, age = np.meshgrid(1990 + np.arange(years), 1 + np.arange(ages), indexing="ij")
    weight = 1e-5 * length[burn:, 1:] ** 3 * np.exp(error)
    columns = {"year": year, "age": age, "weight": weight, "n": aged}
    sizes = pd.DataFrame({name: values.ravel() for name, values in columns.items()})
    return sizes, pd.DataFrame({"year": 1990 + np.arange(-burn, years), "prey": prey})


def show(title: str, rows: dict[str, pd.DataFrame]) -> None:
    """A Markdown table of the mean of each group of scores, with its standard error."""
    print(f"\n| {title} | Error at 1, 2 and 3 years | Absolute error | Coverage (%) |")
    print("| --- | --- | --- | --- |")
    for name, found in rows.items():
        cells = []
        for score, places in (("rms", 3), ("absolute", 3), ("held", 1)):
            part = found[[f"{score} {ahead}" for ahead in AHEAD]]
            doubt = f" (±{part.sem().max():.{places}f})" if len(part) > 1 else ""
            places -= len(part) == 1
            cells.append(", ".join(f"{mean:.{places}f}" for mean in part.mean()) + doubt)
        print(f"| {name} | {' | '.join(cells)} |", flush=True)


def real(half: str) -> None:
    """The hindcast of each table of one half, and forecasts from short parts of them."""
    tables = dict(list(real_tables().items())[("first", "second").index(half) :: 2])
    results = {name: yearclass.forecast_sizes(t, hindcast=True) for name, t in tables.items()}
    found = pd.DataFrame({name: hindcast_scores(result) for name, result in results.items()}).T
    show(f"The {half} half", {"Mean": found} | {name: found.loc[[name]] for name in tables})
    short = {n: [from_short_windows(table, n) for table in tables.values()] for n in (5, 9)}
    show("Years given", {str(n): pd.DataFrame([s for s, _ in each]) for n, each in short.items()})
    held = np.nanmean([share for each in short.values() for _, share in each])
    print(f"\nThe interval of the change over all ages held {held:.0f}% of those, a year ahead.")


def simulated() -> None:
    """Errors with a covariate as a share of those without it."""
    cases = {
        "Strong, and known a year early": (0.1, 1),
        "Strong, and yet to be seen": (0.1, 0),
        "Useless": (0.0, 1),
    }
    rows, verdicts = {}, {}
    for name, (effect, lag) in cases.items():
        results = []
        for seed in range(SIMULATED_STOCKS):
            sizes, prey = simulate(np.random.default_rng(seed), effect)
            prey["year"] += 1 - lag
            prey = prey[prey["year"] <= sizes["year"].max()]
            options = {"covariates": prey, "effect": "prey", "lag": lag, "hindcast": True}
            results.append(yearclass.forecast_sizes(sizes, **options))
        rows[name] = pd.DataFrame([hindcast_scores(each, "no covariates") for each in results])
        verdicts[name] = sum(
            each.tables["findings"]["answer"].iloc[-1] == "yes" for each in results
        )
    show("Simulated covariate", rows)
    print(f"\nStocks, of {SIMULATED_STOCKS}, in which the covariate was said to help: {verdicts}")


if __name__ == "__main__":
    for part in sys.argv[1:] or ["first", "second", "simulated"]:
        if part == "simulated":
            simulated()
        else:
            real(part)
