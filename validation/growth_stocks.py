"""`growth` and `power growth` on real tables of size at age, with simulated covariates.

    python validation/growth_stocks.py [false|planted|precision]

The tables are read from ../shared/data. A covariate is simulated, and either left unrelated to the
sizes or planted in them. Each is tested by the functions that give `fit_growth` its answer, and the
first of every kind is also passed to `fit_growth` itself, which must agree.
"""

import math
import sys
from dataclasses import dataclass, replace
from functools import cache, cached_property
from pathlib import Path

import numpy as np
import pandas as pd

import yearclass
from growth import ar1
from yearclass.engine.inference import resampled_p
from yearclass.engine.runner import Runner
from yearclass.growth import comparison, model, randomization
from yearclass.growth.data import Request, load
from yearclass.growth.power import checks, setup
from yearclass.growth.power.trial import Trial

DATA = Path(__file__).resolve().parents[2] / "shared" / "data"
UNRELATED, PLANTED, RESAMPLES = 300, 150, 399
PERCENT, PERSISTENCE = 4, 0.6
ERRORS = (0.5, 0.8)
LOWESTOFT = ("nea-haddock/sw.dat", "nscod/sw.dat", "nsherring/west_raw.txt", "nsplaice/west.txt")
CLIMATE = ("pdo.dat", "amo.data", "nao_djfm.txt", "npgo.csv")


@dataclass
class Stock:
    name: str
    path: Path
    options: dict

    @cached_property
    def data(self):
        """The table as `growth` loads it, with a covariate that is there to be replaced."""
        years = np.arange(1850, 2050)
        covariates = pd.DataFrame({"year": years, "x": np.sin(years)})
        return load(self.path, Request(covariates=covariates, effect="x", **self.options))

    @cached_property
    def plain(self):
        return model.fit(self.data.problem.keeping([]))

    @cached_property
    def gain(self):
        """A year's growth when the asymptote is higher by PERCENT."""
        return PERCENT / 100 * self.plain.pace

    def rng(self, purpose):
        return np.random.default_rng([*self.name.encode(), *purpose.encode()])

    def standardised(self, x):
        return model.standardise(x, self.data.used, centre=True)

    def planted(self, x):
        """The sizes with an effect of `x`, grown cohort by cohort."""
        problem, frame = self.data.problem, self.data.problem.frame
        sizes, q = problem.sizes.copy(), math.exp(-self.plain.k)
        for place in range(max(frame.skip, 0), frame.ages):
            for back in range(place - frame.skip + 1):
                sizes[:, place] += self.gain * q**back * x[frame.lead - back : frame.span - back]
        return np.where(problem.present, sizes, 0)

    def with_covariate(self, x, sizes=None, error=0.0):
        series, scale = self.standardised(x[None])
        problem = replace(self.data.problem, series=series)
        problem = problem if sizes is None else replace(problem, sizes=sizes)
        return replace(self.data, problem=problem, scale=scale, errors=np.full(series.shape, error))

    def as_files(self, data):
        """The arguments with which `fit_growth` reads the same data."""
        problem, cube_root = data.problem, data.sizes.cube_root
        row, place = np.nonzero(problem.present)
        sizes = pd.DataFrame({"year": data.first_year + row, "age": problem.frame.youngest + place})
        sizes["size"] = problem.sizes[problem.present] ** (3 if cube_root else 1)
        if data.sizes.counted:
            sizes["n"] = problem.weights[problem.present]
        columns = {"year": data.covariates.years, "x": problem.series[0] * data.scale[0]}
        if data.errors.any():
            columns["x_se"] = data.errors[0]
        covariates = pd.DataFrame(columns)[data.used]
        return {"data": sizes, "covariates": covariates, "effect": "x", "cube_root": cube_root}


def stocks():
    weights = {"cube_root": True}
    found = [Stock(f.parent.name, f, weights) for f in sorted(DATA.glob("stocks/*/weights.csv"))]
    found += [Stock(name.split("/")[0], DATA / "lowestoft" / name, weights) for name in LOWESTOFT]
    return [
        *found,
        Stock("bering-cod", DATA / "bering-cod/length_at_age.csv", {"ages": "1-8"}),
        Stock("barents-cod", DATA / "barents-cod/weight_at_age.csv", weights | {"ages": "3-10"}),
    ]


def by_default(stock, data, null, seed):
    found = comparison.against(null, data, 0, Runner(seed), RESAMPLES)
    assert found.shown == (found.low > 0 or found.high < 0) == (found.p < 0.05)
    if seed == 0:
        result = yearclass.fit_growth(**stock.as_files(data), resamples=RESAMPLES, workers=1)
        assert abs(result.tables["findings"].p[0] - found.p) < 1.5 / RESAMPLES, stock.name
    return found


def by_least_squares(data, without, seed):
    null = randomization.whole_null(data.problem.series[None], 0, data.used, as_published=False)
    task = randomization.NullShares(data.problem, null, without.rss)
    draws = Runner(seed).run("testing an effect", task, RESAMPLES, reason="")
    return resampled_p(task.shares(data.problem.series)[0], draws.values)[0] <= 0.05


def show(table, form="{:.1%}"):
    print(f"| | {' | '.join(map(str, table.columns))} |\n" + "| --- " * (table.shape[1] + 1) + "|")
    for name, row in table.iterrows():
        print(f"| {name} | {' | '.join(form.format(value) for value in row)} |", flush=True)


@cache
def _climate():
    """The long indices, as annual means."""
    tables = [yearclass.read(DATA / "climate" / file, "covariates") for file in CLIMATE[:3]]
    return [table.groupby("year").value.mean().dropna().to_numpy() for table in tables]


def _real_index(rng, n):
    """A stretch of a real index, from years drawn at random and run backwards."""
    index = _climate()[rng.integers(3)]
    return index[::-1][rng.integers(index.size - n) :][:n]


UNRELATED_KINDS = {
    "Autocorrelation 0": lambda rng, n: ar1(rng, n, 0),
    "Autocorrelation 0.6": lambda rng, n: ar1(rng, n, 0.6),
    "Autocorrelation 0.9": lambda rng, n: ar1(rng, n, 0.9),
    "A trend of 4 SD": lambda rng, n: ar1(rng, n, 0.6) + np.linspace(-2, 2, n),
    "A real climate index, displaced": _real_index,
    "A random walk": lambda rng, n: rng.normal(size=n).cumsum(),
    "A step of 2 SD": lambda rng, n: (
        ar1(rng, n, 0.3) + 2 * (np.arange(n) > rng.uniform(0.2, 0.8) * n)
    ),
}


def false():
    rows = []
    for stock in stocks():
        null = comparison.null_fit(stock.data, 0, stock.plain)
        for kind, draw in UNRELATED_KINDS.items():
            rng = stock.rng(kind)
            for seed in range(UNRELATED):
                data = stock.with_covariate(draw(rng, stock.data.used.size))
                old = by_least_squares(data, stock.plain, seed) if seed % 3 == 0 else np.nan
                rows.append((kind, stock.name, by_default(stock, data, null, seed).shown, old))
    table = pd.DataFrame(rows, columns=["kind", "stock", "Default", "Least squares"])
    rates = table.astype({"Least squares": float}).groupby(["kind", "stock"], sort=False).mean()
    by_kind = rates.groupby("kind", sort=False)
    show(by_kind.mean().assign(**{"Default, worst table": by_kind.Default.max()}))


def _planted(stock):
    rng, rows = stock.rng("planted"), []
    for seed in range(PLANTED):
        x = stock.standardised(ar1(rng, stock.data.used.size, PERSISTENCE))[0]
        data = stock.with_covariate(x, stock.planted(x))
        without = model.fit(data.problem.keeping([]))
        null = comparison.null_fit(data, 0, without)
        found = by_default(stock, data, null, seed)
        row = {"Default": found.shown, "Least squares": by_least_squares(data, without, seed)}
        row |= {("covered", 0): found.low <= stock.gain <= found.high}
        row |= {("recovered", 0): found.gain / stock.gain}
        for error in ERRORS:
            seen = stock.with_covariate(
                x + error * rng.normal(size=x.size), data.problem.sizes, error
            )
            found, truth = by_default(stock, seen, null, seed), stock.gain * seen.scale[0]
            row["covered", error] = found.low <= truth <= found.high
            row["recovered", error] = found.gain / truth
            row["uncorrected", error] = found.gain / truth * max(found.reliability, 0.2)
            row["unbounded", error] = math.isinf(found.high - found.low)
        rows.append(row)
    return pd.DataFrame(rows).astype(float)


def _predicted(stock):
    """Power from the real table and a covariate like those planted, averaged over three."""
    rng, powers = stock.rng("predicted"), []
    for seed in range(3):
        data = stock.with_covariate(ar1(rng, stock.data.used.size, PERSISTENCE))
        design = {"effect_size": PERCENT, "replicates": 100, "seed": seed, "workers": 1}
        result = yearclass.growth_power(**stock.as_files(data), **design)
        powers.append(result.tables["power"].power[0])
    return np.mean(powers)


def planted():
    found = {stock.name: _planted(stock) for stock in stocks()}
    power = pd.DataFrame({name: rows.iloc[:, :2].mean() for name, rows in found.items()}).T
    power["Predicted"] = [_predicted(stock) for stock in stocks()]
    gap = (power.Predicted - power.Default).abs()
    power.loc["Mean"] = mean = power.mean()
    show(power, "{:.0%}")
    print(f"Default over least squares: {mean.Default / mean['Least squares']:.2f}")
    print(f"Predicted less found: {100 * (mean.Predicted - mean.Default):.1f} points;", end=" ")
    print(f"mean absolute {100 * gap.mean():.1f}, largest {100 * gap.max():.0f}")
    every = pd.concat(found.values())
    rows = {
        f"Stated error of {error} SD": {
            "Covered": every[("covered", error)].mean(),
            "Covered, worst table": min(rows[("covered", error)].mean() for rows in found.values()),
            "Median estimate / truth": every[("recovered", error)].median(),
            "Uncorrected": every[("uncorrected" if error else "recovered", error)].median(),
            "One limit only": every[("unbounded", error)].mean() if error else 0.0,
        }
        for error in (0, *ERRORS)
    }
    show(pd.DataFrame(rows).T)


def _least_squares_ratio(stock, arguments):
    """The interval of least squares, over the spread of its estimates in its simulated data."""
    made = setup.from_data(stock.path, Request(**arguments), "least-squares", Runner(0))
    found = yearclass.fit_growth(stock.path, **arguments, resamples=RESAMPLES, workers=1)
    row = found.tables["estimates"].query("method == 'least-squares' and not trend").iloc[0]
    scenario = replace(made.scenario, coefficients=0.01 / made.scale)
    estimates = Runner(0).run("", Trial(scenario, 0, 1, np.array([0.5])), 300, reason="").values
    return (row.percent_per_sd_high - row.percent_per_sd_low) / 2 / (1.96 * estimates[:, 1].std())


def precision():
    """The width of the interval on real covariates, over that which the simulation implies."""
    rows = []
    for stock in stocks():
        for file in CLIMATE:
            path = DATA / "climate" / file
            arguments = stock.options | {"covariates": path, "effect": path.stem}
            made = setup.from_data(stock.path, Request(**arguments), "gls", Runner(0))
            ratio = checks.width_ratio(made, 0, stock.rng("precision"))
            rows.append({"Default": ratio, "Least squares": _least_squares_ratio(stock, arguments)})
    ratios = pd.DataFrame(rows)
    table = ratios.quantile([0, 0.05, 0.5, 0.95, 1]).T
    table.columns = ["Least", "5%", "Median", "95%", "Greatest"]
    show(
        table.assign(**{"Share off by over 1.5": (np.log(ratios).abs() > np.log(1.5)).mean()}),
        "{:.2f}",
    )


STUDIES = {"false": false, "planted": planted, "precision": precision}

if __name__ == "__main__":
    for study in sys.argv[1:] or STUDIES:
        STUDIES[study]()
