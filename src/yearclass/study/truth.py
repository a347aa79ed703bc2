"""The true values of the demo's simulated data, beside their estimates."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd

from yearclass import findings
from yearclass.report.result import Result
from yearclass.study import haddock, haddock_files, simulated

# For each analysis: its table, the column that names a row, and the column of the estimate.
_ESTIMATES = {
    "simulated-stages": ("correlations", "index", "r"),
    "simulated-forecast": ("forecasts", "year_class", "recruits"),
    "simulated-survival": ("survival", "level", "estimate"),
    "simulated-growth": ("parameters", "term", "estimate"),
}

Row = tuple[str, float, float, float, float]
"""A quantity, its true value, and its estimate with the two limits."""


def of_the_haddock(parts: Mapping[str, Result]) -> pd.DataFrame:
    """The answers for the haddock."""
    compared = {"surveys": _errors, "forecast": _recruits, "survival": _survival, "growth": _growth}
    return _table(
        (name, *row)
        for question, rows in compared.items()
        if (name := f"{haddock.NAME}-{question}") in parts
        for row in rows(parts[name])
    )


def of_the_other_files(parts: Mapping[str, Result]) -> pd.DataFrame:
    """The correlations, forecasts, mortality curve and growth curve of the small examples."""
    recruits = simulated.year_classes().set_index("year_class").recruits
    effects = {"capelin/cod": simulated.PREY_EFFECT, "temperature": simulated.TEMPERATURE_EFFECT}
    truths: list[tuple[str, Mapping[Any, Any]]] = [
        ("correlation of {}", simulated.true_correlations()),
        ("recruits of {}", recruits.to_dict()),
        ("survival to age 3, {}", {g: simulated.true_survival(g) for g in ("high", "low")}),
        ("{}", {"linf": simulated.LINF, "a": simulated.A, "k": simulated.K} | effects),
    ]
    pairs = zip(_ESTIMATES.items(), truths, strict=True)
    return _table(
        (name, words.format(row[key]), float(true[row[key]]), row[value], row["low"], row["high"])
        for (name, (table, key, value)), (words, true) in pairs
        if name in parts
        for row in parts[name].tables[table].to_dict("records")
        if row[key] in true
    )


def _table(rows: Iterator[tuple[Any, ...]]) -> pd.DataFrame:
    table = pd.DataFrame(rows, columns=["name", "quantity", "true", "estimate", "low", "high"])
    return table.assign(covered=(table.low <= table.true) & (table.true <= table.high))


def _errors(result: Result) -> Iterator[Row]:
    """At age 1, which every fleet catches in such numbers that counting adds little error."""
    errors = result.tables["errors"].query("age == 1").set_index("survey").to_dict("index")
    for fleet in haddock_files.FLEETS:
        true = np.hypot(fleet.cruise_error, fleet.own_error[1 - fleet.first_age])
        row = errors[fleet.name]
        yield f"error of {fleet.name} at age 1", true, row["sd"], row["low"], row["high"]


def _recruits(result: Result) -> Iterator[Row]:
    coming = haddock.coming_recruits()
    for row in result.tables["forecasts"].to_dict("records"):
        true = coming[row["year_class"]]
        yield f"recruits of {row['year_class']}", true, row["recruits"], row["low"], row["high"]


def _survival(result: Result) -> Iterator[Row]:
    """The variances of the winters before recruitment add up."""
    spread = np.exp(np.linalg.norm(haddock.WINTER_SD[: haddock.RECRUIT_AGE]))
    truths = {
        "survival differs": ("factor by which survival differs", spread),
        "density dependence": ("slope of density dependence", 1.0),
    }
    for found in findings.of(result):
        if found.question in truths:
            yield *truths[found.question], found.estimate, found.low, found.high


def _growth(result: Result) -> Iterator[Row]:
    """A year's growth changes by Linf x effect x (high - low) x (1 - exp(-k))."""
    for row in result.tables["estimates"].query("answer").to_dict("records"):
        change = haddock.GROWTH_EFFECTS[row["effect"]] * (row["to"] - row["from"])
        true = haddock.LINF * change * -np.expm1(-haddock.K)
        estimates = row["one_year"], row["one_year_low"], row["one_year_high"]
        yield f"cm gained in a year of high {row['effect']}", true, *estimates
