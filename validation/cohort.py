"""Error rates, power and coverage of the cohort model, on simulated twins of the real stocks.

    python validation/cohort.py run FILE [CASE ...]     simulate, writing a line to FILE a twin
    python validation/cohort.py report FILE ...         the tables of docs/validation/cohort.md
    python validation/cohort.py stocks                  the answers for the real stocks

Each twin has its own seed, so cases can be run apart and reported together. The verdicts are
those of ``SurvivalFit`` and ``SurveyFit``, which `survival` and `surveys` print.
"""

import json
import sys
import zlib
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd
from cohort_twins import STOCKS, Stock, Truth, Twin, read
from scipy.stats import chi2

from yearclass.cohort import SurveyFit, SurvivalFit

VARYING = (0.4, 0.4, 0.4)


def verdicts(stock: Stock, truth: Truth, twin: Twin, rng: np.random.Generator) -> dict:
    """The three answers about survival, and whether their limits hold the truth."""
    fit = SurvivalFit(twin.indices, *stock.span)
    differs, dependence = fit.differs, fit.density_dependence
    first, other, _ = truth.mortality
    spread = np.sqrt(first**2 + (fit.to_age - fit.from_age - 1) * other**2)
    found = {
        "differs": differs.answer,
        "dependence": dependence.answer,
        "trend": fit.trend.answer,
        "converged": fit.converged,
        "unwarned yes": differs.answer == "yes" and not fit.only_slowly,
    }
    true = twin.at(fit.year_classes, fit.to_age) - twin.at(fit.year_classes, fit.from_age)
    if fit.estimable and true.any() and not truth.through_year:
        relative = fit.relative
        limits = "relative, shown" if differs.answer == "yes" else "relative, widened"
        found[limits] = _share(relative.low, true, relative.high)
    if fit.tracked and not truth.through_year:
        found["slope"] = dependence.low <= truth.slope <= dependence.high
        if truth.slope == 1 and not (truth.trend or truth.lasting):
            found["SD of survival"] = differs.low <= spread <= differs.high
    return found


def contrasts(stock: Stock, truth: Truth, twin: Twin, rng: np.random.Generator) -> dict:
    """Tests of things that have no effect."""
    fit = SurvivalFit(twin.indices, *stock.span)
    years = fit.year_classes.tolist()
    scattered = fit.groups(dict(zip(years, rng.permutation(len(years)) % 2, strict=True)))
    halves = fit.groups({year: int(year > np.median(years)) for year in years})
    score = fit.score()
    x = rng.standard_normal(score.years.size)
    return {
        "groups at random": scattered.verdict.answer == "yes",
        "early against late": halves.verdict.answer == "yes",
        "covariate": (x @ score.score) ** 2 / (x @ score.information @ x) > chi2.isf(0.05, 1),
    }


def surveys(stock: Stock, truth: Truth, twin: Twin, rng: np.random.Generator) -> dict:
    """The share of each kind of limit that holds the truth."""
    fit = SurveyFit(twin.indices)
    errors, strengths, r2 = fit.errors, fit.strengths(), fit.determination
    true = twin.at(strengths.year_class, fit.final_age)
    found = {
        "survey error": _share(errors.low, stock.fit.errors.sd, errors.high),
        "year class": _share(strengths.low, true, strengths.high),
        "newest three": _share(strengths.low[-3:], true[-3:], strengths.high[-3:]),
        "converged": fit.converged,
    }
    if r2.identified.any():
        steps = np.maximum(np.append(r2.age, fit.final_age) - stock.span[0], 0)
        variance = stock.fit.parameters["strength"] + steps * truth.mortality[0] ** 2
        parts = r2.low, variance[:-1] / variance[-1], r2.high + 1e-9
        found["R2"] = _share(*(each[r2.identified] for each in parts))
    if fit.drifts and truth.errors == "plain":
        found["drift"] = any(each.p_all <= 0.05 for each in fit.drifts)
    return found


def _share(low: np.ndarray, true: np.ndarray, high: np.ndarray) -> float:
    return float(np.mean((low <= true) & (true <= high)))


@dataclass(frozen=True)
class Case:
    """What is measured, on how many twins of each stock, and what is true of them."""

    measure: Callable[[Stock, Truth, Twin, np.random.Generator], dict]
    twins: int
    truth: Truth


CASES = {
    "identical": Case(verdicts, 23, Truth()),
    "identical, no wander": Case(verdicts, 23, Truth(errors="plain")),
    "identical, heavy tails": Case(verdicts, 5, Truth(errors="heavy")),
    "identical, real errors shuffled": Case(verdicts, 4, Truth(errors="shuffled")),
    "identical, real errors reversed": Case(verdicts, 4, Truth(errors="reversed")),
    "identical, small counts": Case(verdicts, 4, Truth(errors="counts")),
    "identical, CVs understated": Case(verdicts, 2, Truth(errors="stated")),
    "identical, CVs of 0.2 beside the error": Case(verdicts, 2, Truth(errors="token")),
    "identical, but varying at older ages": Case(verdicts, 2, Truth((0, 0, 0.4))),
    "identical, selectivity drifts": Case(verdicts, 3, Truth(selectivity=0.3)),
    "identical, selectivity drifts in all surveys": Case(
        verdicts, 4, Truth(selectivity=0.3, shared_selectivity=True)
    ),
    "SD 0.4": Case(verdicts, 10, Truth(VARYING)),
    "SD 0.4, after the first step": Case(verdicts, 2, Truth((0, 0.4, 0.4))),
    "SD 0.4, through the year": Case(verdicts, 2, Truth(VARYING, through_year=True)),
    "SD 0.4, small counts": Case(verdicts, 2, Truth(VARYING, errors="counts")),
    "SD 0.2": Case(verdicts, 4, Truth((0.2, 0.2, 0.2))),
    "SD 0.25, slow and shared by ages": Case(verdicts, 2, Truth(lasting=0.25)),
    "trend of 0.4": Case(verdicts, 2, Truth(trend=0.4)),
    "slope 0.6": Case(verdicts, 2, Truth(slope=0.6)),
    "slope 0.6, CVs understated": Case(verdicts, 2, Truth(slope=0.6, errors="stated")),
    "contrasts, identical": Case(contrasts, 6, Truth()),
    "contrasts, SD 0.4": Case(contrasts, 2, Truth(VARYING)),
    "surveys, identical": Case(surveys, 3, Truth()),
    "surveys, no wander": Case(surveys, 3, Truth(errors="plain")),
    "surveys, SD 0.4": Case(surveys, 3, Truth(VARYING)),
}


def names() -> list[str]:
    return sorted(path.parent.name for path in STOCKS.glob("*/surveys.csv"))


def run(path: Path, cases: list[str]) -> None:
    stocks = [Stock(name) for name in names()]
    with path.open("x", buffering=1) as file:
        for name in cases or CASES:
            case = CASES[name]
            for number, stock in ((n, each) for n in range(case.twins) for each in stocks):
                rng = np.random.default_rng([zlib.crc32(f"{name} {stock.name}".encode()), number])
                twin = stock.twin(case.truth, rng)
                while twin.indices.shortfall(survival=True):  # Small counts can be nearly all zero.
                    twin = stock.twin(case.truth, rng)
                row = {"case": name, "stock": stock.name, "twin": number}
                row |= case.measure(stock, case.truth, twin, rng)
                print(json.dumps(row, default=lambda value: value.item()), file=file)


def report(paths: list[Path]) -> None:
    rows = pd.concat([pd.read_json(path, lines=True) for path in paths], ignore_index=True)
    shares = rows.drop(columns=["case", "stock", "twin"])
    for question in {"differs", "dependence", "trend"} & set(rows):
        answers = shares.pop(question)
        for answer in ("yes", "cannot tell"):
            shares[f"{question}: {answer}"] = (answers == answer).where(answers.notna())
    table = 100 * shares.astype(float).groupby(rows.case, sort=False).mean().sort_index(axis=1)
    table.insert(0, "twins", rows.case.value_counts())
    table["twins widened"] = rows.groupby("case").count().get("relative, widened")
    for measure in (verdicts, contrasts, surveys):
        its = [name for name in table.index if CASES[name].measure is measure]
        if its:
            print(table.loc[its].dropna(axis=1, how="all").round(1).to_string(), end="\n\n")


def stocks() -> None:
    rows = {}
    for name in names():
        fit = SurvivalFit(read(name))
        asked = {"differs": fit.differs, "dependence": fit.density_dependence, "trend": fit.trend}
        rows[name] = {key: str(each.reason or each.answer) for key, each in asked.items()}
    table = pd.DataFrame.from_dict(rows, orient="index")
    print(table.to_string(), table.apply(pd.Series.value_counts).fillna(0).astype(int), sep="\n\n")


if __name__ == "__main__":
    if not STOCKS.is_dir():
        sys.exit("The real survey data are not at ../shared/data.")
    match sys.argv[1:]:
        case ["run", file, *_] if Path(file).exists():
            sys.exit(f"{file} exists already. Name a new file.")
        case ["run", file, *cases] if set(cases) <= set(CASES):
            run(Path(file), cases)
        case ["report", *files] if files:
            report([Path(file) for file in files])
        case ["stocks"]:
            stocks()
        case _:
            sys.exit(f"{__doc__}\nThe cases are: {'; '.join(CASES)}.")
