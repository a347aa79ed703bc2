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
from yearclass.growth import model, randomization
from yearclass.growth.data import Request, load
from yearclass.growth.estimate import LEAST_RELIABILITY
from yearclass.growth.evidence import by_least_squares as least_squares_evidence
from yearclass.growth.gls.effect import Tested
from yearclass.growth.power import checks, setup
from yearclass.growth.power.trial import Trial

DATA = Path(__file__).resolve().parents[2] / "shared" / "data"
UNRELATED, PLANTED, RESAMPLES = 100, 50, 199
PERCENT, PERSISTENCE = 4, 0.6
ERRORS = (0.5, 0.8)
LOWESTOFT = ("nea-haddock/sw.dat", "nscod/sw.dat", "nsherring/west_raw.txt", "nsplaice/west.txt")
CLIMATE = ("pdo.dat", "amo.data", "nao_djfm.txt")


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


def agreed(stock, data, found, seed):
    """`found`, once its interval agrees with its p-value, and the first with `fit_growth`."""
    assert found.shown == (found.low > 0 or found.high < 0) == (found.p < 0.05)
    if seed == 0:
        result = yearclass.fit_growth(**stock.as_files(data), resamples=RESAMPLES, workers=1)
        assert abs(result.tables["findings"].p[0] - found.p) < 2.5 / RESAMPLES, stock.name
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
    tables = [yearclass.read(DATA / "climate" / file, "covariates") for file in CLIMATE]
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
        # The p-value rests on the fit without the covariate, which is the same for all of them.
        null = Tested(stock.data, 0, Runner(0), RESAMPLES).null
        for i, (kind, draw) in enumerate(UNRELATED_KINDS.items()):
            rng = stock.rng(kind)
            for seed in range(i * UNRELATED, (i + 1) * UNRELATED):
                data = stock.with_covariate(draw(rng, stock.data.used.size))
                found = Tested(data, 0, Runner(seed), RESAMPLES).against(null)
                old = by_least_squares(data, stock.plain, seed) if seed % 4 == 0 else np.nan
                rows.append((kind, stock.name, agreed(stock, data, found, seed).shown, old))
    table = pd.DataFrame(rows, columns=["kind", "stock", "Default", "Least squares"])
    rates = table.astype({"Least squares": float}).groupby(["kind", "stock"], sort=False).mean()
    by_kind = rates.groupby("kind", sort=False)
    show(by_kind.mean().assign(**{"Default, worst table": by_kind.Default.max()}))


def _planted(stock):
    rng, rows = stock.rng("planted"), []
    for seed in range(PLANTED):
        x = stock.standardised(ar1(rng, stock.data.used.size, PERSISTENCE))[0]
        sizes = stock.planted(x)
        for error in (0, ERRORS[seed % len(ERRORS)]):
            data = stock.with_covariate(x + error * rng.normal(size=x.size), sizes, float(error))
            tested = Tested(data, 0, Runner(seed), RESAMPLES)
            found, truth = agreed(stock, data, tested.answer(), seed), stock.gain * data.scale[0]
            row = {
                "stock": stock.name,
                "error": error,
                "Default": found.shown,
                "Covered": found.low <= truth <= found.high,
                "One limit only": math.isinf(found.high - found.low),
                "Estimate / truth": found.gain / truth,
                "Uncorrected": found.gain / truth * max(found.reliability, LEAST_RELIABILITY),
            }
            if not error:
                row["Least squares"] = by_least_squares(data, tested.without, seed)
            rows.append(row)
    return pd.DataFrame(rows).set_index(["error", "stock"]).astype(float)


def _predicted(stock):
    """Power from the real table and a covariate like those planted, averaged over two."""
    rng, powers = stock.rng("predicted"), []
    for seed in range(2):
        data = stock.with_covariate(ar1(rng, stock.data.used.size, PERSISTENCE))
        design = {"effect_size": PERCENT, "replicates": 150, "seed": seed, "workers": 1}
        result = yearclass.growth_power(**stock.as_files(data), **design)
        powers.append(result.tables["power"].power[0])
    return np.mean(powers)


def planted():
    found = pd.concat(map(_planted, stocks()))
    by_error = found.groupby("error")
    medians = by_error[["Estimate / truth", "Uncorrected"]].median()
    show(by_error[["Covered", "One limit only"]].mean().join(medians))
    power = found.loc[0].groupby("stock", sort=False)[["Least squares", "Default"]].mean()
    power["Predicted"] = [_predicted(stock) for stock in stocks()]
    gap = 100 * (power.Predicted - power.Default)
    power.loc["Mean"] = mean = power.mean()
    show(power, "{:.0%}")
    print(f"Default over least squares: {mean.Default / mean['Least squares']:.2f}")
    print(f"Predicted less found: {gap.mean():.1f} points; mean absolute {gap.abs().mean():.1f}")


def _least_squares_margin(data):
    """Half the interval of least squares, for one unit of the covariate."""
    tested = Tested(data, 0, Runner(0), RESAMPLES)
    found = tested.against(least_squares_evidence(tested.without), trend=False)
    return (found.high - found.low) / 2 / data.scale[0]


def _least_squares_ratios(stock, request):
    """That margin on the data and on simulated data, over what the simulation implies."""
    made, data = (
        setup.from_data(stock.path, request, "least-squares", Runner(0)),
        load(stock.path, request),
    )
    scenario = replace(made.scenario, coefficients=0.01 / made.scale)
    shares = Runner(0).run("", Trial(scenario, 0, 1, np.array([0.5])), 250, reason="").values[:, 1]
    implied = 1.96 * shares.std() * scenario.coefficients[0] * scenario.pace
    sample = scenario.simulate(stock.rng(request.effect), 1)
    series, scale = model.standardise(scenario.series(sample.columns)[0], data.used, centre=True)
    problem = replace(data.problem, sizes=sample.sizes[0], series=series)
    simulated = replace(data, problem=problem, scale=scale)
    return {
        "Least squares": _least_squares_margin(data) / implied,
        "Least squares, on its own simulated data": _least_squares_margin(simulated) / implied,
    }


def precision():
    """The width of the interval on real covariates, over that which the simulation implies."""
    rows = []
    for stock in stocks():
        for file in CLIMATE[::2]:
            path = DATA / "climate" / file
            request = Request(covariates=path, effect=path.stem, **stock.options)
            made = setup.from_data(stock.path, request, "gls", Runner(0))
            ratio = checks.width_ratio(made, 0, stock.rng("precision"))
            rows.append({"Default": ratio} | _least_squares_ratios(stock, request))
    ratios = pd.DataFrame(rows)
    table = ratios.quantile([0, 0.05, 0.5, 0.95, 1]).T
    table.columns = ["Least", "5%", "Median", "95%", "Greatest"]
    table["Share off by over 1.5"] = (np.log(ratios).abs() > np.log(1.5)).mean()
    show(table, "{:.2f}")


STUDIES = {"false": false, "planted": planted, "precision": precision}

if __name__ == "__main__":
    for study in sys.argv[1:] or STUDIES:
        STUDIES[study]()
