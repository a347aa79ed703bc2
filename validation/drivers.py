"""`drivers` on real stocks against a climate moved in time, and on simulated stocks.

    python validation/drivers.py [real|null|planted|hidden|catchability] ...

The real data are read from ../shared/data. Every verdict is that of `Inquiry`, which gives the
commands theirs. A response's null series are made once and serve for all its climates. The first
trial of each real stock's kind is also put to the public function, which must agree.
"""

import sys
from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd
from scipy import stats
from scipy.signal import lfilter

import yearclass
from yearclass.drivers import growth, recruitment, survival
from yearclass.drivers.candidates import gather, windows
from yearclass.drivers.declaration import WINDOWS
from yearclass.drivers.inquiry import Inquiry
from yearclass.drivers.search import Search
from yearclass.drivers.subject import response_since
from yearclass.io.read import read_table
from yearclass.stock.covariates import Covariates

DATA = Path(__file__).resolve().parents[2] / "shared" / "data"
CLIMATE = ("pdo.dat", "amo.data", "nao_djfm.txt")
"""The NPGO starts in 1950, too late to be moved by 50 years."""
RESAMPLES, YEARS, FIRST = 399, 35, 1985
FILES = {"recruitment": "recruits.csv", "survival": "surveys.csv", "growth": "weights.csv"}
SUBJECTS = {
    "recruitment": lambda table: recruitment.subject(table, None, None, None, None),
    "survival": lambda table: survival.subject(table, survival.Request(), False),
    "growth": lambda table: growth.subject(table, growth.Request()),
}
SPAN = np.arange(FIRST - 12, FIRST + YEARS + 1)
"""The years of a simulated environment."""


@cache
def sources():
    return [Covariates(read_table(DATA / "climate" / name)) for name in CLIMATE]


@cache
def by_default(lags):
    return gather(sources(), None, windows(WINDOWS), lags)


@cache
def the_174():
    """PDO and AMO at 3 lags, in seasons of 1, 3 and 6 months within the calendar year."""
    seasons = [season for season in windows([1, 3, 6]) if season.first <= season.last]
    return gather(sources()[:2], None, seasons, [0, 1, 2])


def moved(candidates, years):
    return replace(candidates, first_year=candidates.first_year + int(years))


def prepared(of, data, seed):
    subject = SUBJECTS[of](read_table(data))
    return subject, Search(response_since(subject, None), RESAMPLES, seed)


def rate(by_response):
    """A share, with a standard error that treats each response's trials as one cluster."""
    shares = 100 * np.array([np.mean(trials) for trials in by_response])
    return f"{shares.mean():.1f}% ± {shares.std(ddof=1) / np.sqrt(shares.size):.1f}"


def real():
    print("| Response | Stocks | Trials | Best alone has p ≤ 0.05 | Passes | Driver claimed |")
    for of, file in FILES.items():
        trials = []
        for seed, path in enumerate(sorted(DATA.glob(f"stocks/*/{file}"))):
            subject, search = prepared(of, path, seed)
            candidates = by_default(tuple(subject.lags))
            shifts = range(50, int(subject.whole.years[0]) - 1866)
            made = [Inquiry.of(subject, search, moved(candidates, shift)) for shift in shifts]
            if not trials:
                agrees(of, path, made[0])
            trials.append(
                np.array(
                    [
                        (i.outcome.p[i.best] <= 0.05, i.outcome.found, i.answer == "yes")
                        for i in made
                    ]
                )
            )
        shares = " | ".join(rate([each[:, j] for each in trials]) for j in range(3))
        print(f"| {of} | {len(trials)} | {sum(map(len, trials))} | {shares} |", flush=True)


def agrees(of, path, inquiry):
    frames = [source.frame() for source in sources()]
    frames = [
        frame.assign(year=frame.year + 50).drop(columns="se").dropna(axis=1) for frame in frames
    ]
    function = getattr(yearclass, f"{of}_drivers")
    result = function(path, covariates=frames, resamples=RESAMPLES, hindcast=False)
    assert result.tables["findings"].answer[0] == inquiry.answer
    assert result.tables["candidates"].p_search[0] == inquiry.outcome.p_search[inquiry.best]


def ar1(rng, persistence):
    drawn = rng.normal(size=SPAN.size + 100)
    return lfilter([np.sqrt(1 - persistence**2)], [1, -persistence], drawn)[100:]


def simulated(of, rng, environment):
    """35 years of data in which a series over SPAN, in SDs, acts. Also the effect of one SD."""
    years = FIRST + np.arange(YEARS)
    if of == "recruitment":
        logs = 10 + 0.6 * environment[years - SPAN[0]]
        return pd.DataFrame({"year_class": years, "recruits": np.exp(logs)}), 0.6
    rows = []
    if of == "survival":  # Two surveys of ages 1-4, each with cruise effects.
        cruise = rng.normal(0, 0.1, (2, SPAN.size))
        for born in SPAN[:-5]:
            level = 8 + rng.normal(0, 0.8)
            for age in range(1, 5):
                place = born + age - SPAN[0]
                seen = np.exp(level + cruise[:, place] + rng.normal(0, 0.2, 2))
                rows += [(s, born + age, age, 0.2, v) for s, v in zip("AB", seen, strict=True)]
                level += -0.5 + 0.3 * environment[place] + rng.normal(0, 0.1)
        table = pd.DataFrame(rows, columns=["survey", "year", "age", "timing", "abundance"])
        return table[table.year.between(FIRST, years[-1] + 1)], 0.3
    sampled = rng.normal(0, 0.005, SPAN.size)
    for born in SPAN[:-2]:  # Lengths at ages 1-8, with effects of cohort and of the year's sample.
        length = 20 + rng.normal(0, 0.5)
        for age in range(1, min(9, SPAN[-1] - born)):
            place = born + age - SPAN[0]
            rows.append((born + age, age, length * (1 + sampled[place] + rng.normal(0, 0.01))))
            length += 0.2 * (100 - length) + (age >= 2) * environment[place + 1]
    table = pd.DataFrame(rows, columns=["year", "age", "length"])
    table = table[table.year.isin(years)]
    return table, 100 / table[table.age == 5].length.mean()


def some_climate(rng):
    """The 174 candidates, from a random stretch of the real climate."""
    return moved(the_174(), rng.integers(0, SPAN[0] - 1859))


def trend(rng, years):
    """A rise or fall of 3 SDs in 35 years."""
    return rng.choice([-3, 3]) * (years - FIRST) / YEARS


def shift(rng, years):
    """A step of 2 SDs, up or down, at least 8 years from either end."""
    return rng.choice([-2, 2]) * (years >= FIRST + rng.integers(8, YEARS - 7))


def same_shift(rng, years):
    """The step in one year in every series: a coincidence that only other data could expose."""
    return rng.choice([-2, 2]) * (years >= FIRST + YEARS // 2)


def steady(rng, years):
    return np.zeros(years.size)


def changed(candidates, rng, change):
    """Each of the two covariates with a change of its own."""
    years = candidates.first_year + np.arange(candidates.series.shape[1])
    added = np.repeat([change(rng, years) for _ in range(2)], len(candidates.series) // 2, axis=0)
    spread = np.nanstd(candidates.series, axis=1, keepdims=True)
    return replace(candidates, series=candidates.series + spread * added)


def null():
    print("| Response | Persistence | In both it and the covariates | Trials | Driver claimed |")
    mixed = (0.0, 0.3, 0.6)
    cases = [("recruitment", (phi,), steady, 400) for phi in (*mixed, 0.9)]
    cases += [("recruitment", mixed, change, 250) for change in (trend, shift, same_shift)]
    cases += [
        (of, mixed, c, 150 if c is steady else 60)
        for of in ("survival", "growth")
        for c in (steady, trend, shift)
    ]
    for case, (of, persistences, change, count) in enumerate(cases):
        rng, claimed = np.random.default_rng([1, case]), []
        climates_each = 5 if of == "recruitment" else 16
        for seed in range(count):
            environment = ar1(rng, persistences[seed % len(persistences)]) + change(rng, SPAN)
            subject, search = prepared(of, simulated(of, rng, environment)[0], seed)
            climates = [changed(some_climate(rng), rng, change) for _ in range(climates_each)]
            claimed.append([Inquiry.of(subject, search, c).answer == "yes" for c in climates])
        named = ", ".join(map(str, persistences))
        print(
            f"| {of} | {named} | {change.__name__} | {count * climates_each} | {rate(claimed)} |",
            flush=True,
        )


def plain_p(years, logs, candidates):
    """The least p of an ordinary correlation with log recruitment, over all candidates."""
    r, df = np.abs(np.corrcoef(logs, candidates.over(years))[0, 1:]).max(), years.size - 2
    return 2 * stats.t.sf(r * np.sqrt(df / (1 - r**2)), df)


def plain_levels():
    """The p that ordinary correlation reaches in 5% of searches: of real stocks, and of AR(1)."""
    rng, years = np.random.default_rng(2), FIRST + np.arange(YEARS)
    stocks = [
        SUBJECTS["recruitment"](read_table(p)).whole for p in DATA.glob("stocks/*/recruits.csv")
    ]
    of_stocks = [
        plain_p(stock.years, stock.values, moved(the_174(), by))
        for stock in stocks
        for by in range(50, int(stock.years[0]) - 1866)
    ]
    of_ar1 = [
        plain_p(years, ar1(rng, phi)[:YEARS], some_climate(rng)) for phi in (0, 0.3, 0.6) * 700
    ]
    return np.quantile(of_stocks, 0.05), np.quantile(of_ar1, 0.05)


def planted_trial(of, rng, r, persistence, seed):
    candidates, true = some_climate(rng), rng.integers(174)
    x = candidates.over(SPAN)[true]
    seen = x[(SPAN >= FIRST) & (SPAN < FIRST + YEARS)]
    environment = r * (x - seen.mean()) / seen.std() + np.sqrt(1 - r**2) * ar1(rng, persistence)
    data, per_sd = simulated(of, rng, environment)
    inquiry = Inquiry.of(*prepared(of, data, seed), candidates)
    outcome, best = inquiry.outcome, inquiry.best
    # Sizes are compared from a low year to a high one, as they are reported.
    scale = inquiry.steps[best] / (r * per_sd / seen.std() * inquiry.steps[true])
    low, high = np.sort(np.sign(outcome.effect[best]) * np.array(outcome.limits)[:, best] * scale)
    return {
        "found": inquiry.answer == "yes",
        "holm": stats.chi2.sf(outcome.fits.statistic[best], 1) <= 0.05 / inquiry.count,
        "plain": plain_p(inquiry.response.years, inquiry.response.values, candidates),
        "raw": abs(outcome.fits.effect[best]) * scale,
        "corrected": abs(outcome.effect[best]) * scale,
        "covered": low <= 1 <= high,
        "named": true == best or inquiry.rivals[true],
        "hidden": inquiry.hidden_r,
    }


def planted():
    levels = plain_levels()
    print("Holm's levels for 5% false findings, on stocks and on AR(1):", 174 * np.array(levels))
    print(
        "| Response | r | Persistence | Trials | Found | Holm | Holm, ordinary | Size, raw | "
        "corrected | Limits hold it | Named | r said to be detectable |"
    )
    cases = [("recruitment", r, phi, 400) for r, phi in ((0.7, 0), (0.7, 0.5), (0.5, 0))]
    cases += [(of, 0.7, 0, 150) for of in ("survival", "growth")]
    for case, (of, r, persistence, count) in enumerate(cases):
        rng = np.random.default_rng([3, case])
        trials = pd.DataFrame(planted_trial(of, rng, r, persistence, s) for s in range(count))
        found = trials[trials.found].mean()
        plain = ", ".join(
            f"{np.mean(trials.plain <= p):.0%}" for p in levels if of == "recruitment"
        )
        print(
            f"| {of} | {r} | {persistence} | {count} | {trials.found.mean():.0%} | "
            f"{trials.holm.mean():.0%} | {plain} | {found.raw:.2f} | {found.corrected:.2f} | "
            f"{found.covered:.0%} | {found.named:.0%} | {trials.hidden.mean():.2f} |",
            flush=True,
        )


def hidden():
    """Add a driver of the size that a search said it could have missed, and search again."""
    print("| Response | Trials | Found at the size that could have hidden |")
    for case, (of, count) in enumerate({"recruitment": 200, "survival": 60, "growth": 60}.items()):
        rng, found = np.random.default_rng([4, case]), []
        for seed in range(count):
            candidates, true, noise = some_climate(rng), rng.integers(174), ar1(rng, 0.3)
            data, per_sd = simulated(of, np.random.default_rng(seed), noise)
            first, x = (
                Inquiry.of(*prepared(of, data, seed), candidates),
                candidates.over(SPAN)[true],
            )
            added = first.hidden / first.steps[true] / per_sd * (x - x.mean())
            data, _ = simulated(of, np.random.default_rng(seed), noise + added)
            found.append(Inquiry.of(*prepared(of, data, seed), candidates).answer == "yes")
        print(f"| {of} | {count} | {rate(found)} |", flush=True)


def catchability():
    """A covariate moves every index by 0.4 per SD, and leaves survival alone."""
    rng, trials = np.random.default_rng(5), []
    for seed in range(200):
        candidates, data = some_climate(rng), simulated("survival", rng, ar1(rng, 0.3) / 2)[0]
        x = candidates.over(data.year.to_numpy())[rng.integers(174)]
        data = data.assign(abundance=data.abundance * np.exp(0.4 * x / x.std()))
        inquiry = Inquiry.of(*prepared("survival", data, seed), candidates)
        trials.append((inquiry.outcome.found, inquiry.answer == "yes"))
    passes, claimed = map(rate, np.transpose(trials))
    print(f"A driver of catchability passes in {passes}, and is claimed for survival in {claimed}.")


if __name__ == "__main__":
    studies = {study.__name__: study for study in (real, null, planted, hidden, catchability)}
    for name in sys.argv[1:] or studies:
        studies[name]()
