"""The stages to study: from the user's series, from a life table, or as stated."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from yearclass import options
from yearclass.errors import InputError
from yearclass.io.read import read_table
from yearclass.recruitment.columns import reading_check
from yearclass.recruitment.correlation import persistence
from yearclass.recruitment.power.trial import Stage
from yearclass.recruitment.predictability.assumptions import assume
from yearclass.recruitment.predictability.data import EGGS, life_table_of
from yearclass.recruitment.series import read_series
from yearclass.recruitment.stages.data import Pair, with_recruits
from yearclass.result import Check, Reading
from yearclass.words import listing

LARGEST_R = 0.999
_MOST_PERSISTENT, _MOST_ERROR = 0.9, 0.9
_OF_DATA = ("recruits", "index", "logged")
_OF_THEORY = ("life_table", "species", "variance", "linked", "density_dependence")


@dataclass(frozen=True)
class Setup:
    """The stages, and where they came from."""

    stages: Sequence[Stage]
    origin: str
    inputs: Sequence[Reading] = field(default_factory=list)
    checks: Sequence[Check] = ()


def setup(given: Mapping[str, Any]) -> Setup:
    """From whichever of data, a life table or neither is among a function's arguments."""
    if given["data"] is not None:
        _refuse(given, (*_OF_THEORY, "sd"), "a FILE of series")
        made = _from_data(given)
    elif given["life_table"] is not None or given["species"] is not None:
        _refuse(given, (*_OF_DATA, "sd"), "a life table")
        made = _from_life_table(given)
    else:
        _refuse(given, (*_OF_DATA, *_OF_THEORY), "no FILE, --species or --life-table")
        sd = options.checked("sd", 1 if given["sd"] is None else given["sd"])
        made = Setup([Stage("the index", sd)], "The stage's spread was as stated.")
    if given["autocorrelation"] is None:
        return made
    phi = options.checked("autocorrelation", given["autocorrelation"])
    return replace(made, stages=[replace(one, persistence=(phi, phi)) for one in made.stages])


def _refuse(given: Mapping[str, Any], names: Sequence[str], source: str) -> None:
    if idle := [f"--{name.replace('_', '-')}" for name in names if given[name]]:
        raise InputError(f"{listing(idle)} cannot be used with {source}. Leave that out.")


def _from_data(given: Mapping[str, Any]) -> Setup:
    needs = [given["recruits"] or "recruits"]
    table = read_table(given["data"], given["sheet"], given["where"], given["column"], needs=needs)
    series = read_series(table, given["recruits"], given["index"], given["logged"])
    stages = [_observed(pair) for pair in with_recruits(table, series)]
    origin = (
        "Each index's length, spread and autocorrelation were taken from the data, and its CV from "
        "its standard errors. Where it has none, --survey-cv is added to the error that it has."
    )
    return Setup(stages, origin, [table.reading()], [reading_check(series.doubts)])


def _observed(pair: Pair) -> Stage:
    index, recruits, years = pair.arrays
    errors, variance = pair.earlier.log_variances[pair.used], index.var(ddof=1)
    error = 0.0 if np.isnan(errors).all() else min(np.nanmean(errors), _MOST_ERROR * variance)
    reliability = 1 - error / variance
    # A short series shows too little autocorrelation, by about (1 + 3 phi) / n (Kendall, 1954).
    own, other = (
        (phi := persistence(x, years)) + (1 + 3 * phi) / pair.n for x in (index, recruits)
    )
    return Stage(
        pair.earlier.name,
        math.sqrt(variance - error),
        tuple(np.clip([own / reliability, other], 0, _MOST_PERSISTENT).tolist()),
        float(f"{math.sqrt(math.expm1(error)):.2g}"),
        pair.n,
        fitted=min(abs(float(pair.correlation.r)) / math.sqrt(reliability), LARGEST_R),
    )


def _from_life_table(given: Mapping[str, Any]) -> Setup:
    table = life_table_of(
        *(given[k] for k in ("life_table", "species", "sheet", "where", "column"))
    )
    model = assume(table, **{name: given[name] for name in _OF_THEORY[2:]}).cycle.model()
    names = [EGGS, *table.stages[:-1]]  # The last stage ends at recruitment itself.
    stages = [
        Stage(name, float(sd), expected=min(round(abs(float(r)), 3), LARGEST_R))
        for name, sd, r in zip(names, model.sd_abundance, model.r_abundance, strict=False)
        if sd > 0 and abs(r) >= 0.001
    ]
    if not stages:
        raise InputError(
            "In this life table no stage before recruitment varies with it, so there is nothing "
            "to detect. Add an earlier stage, or give --effect-size without a life table."
        )
    origin = (
        "The spread of abundance at the end of each stage, and its correlation with recruitment, "
        "were those that `predictability` gives for the life table (Bradford 1992; Mertz & Myers "
        "1995)."
    )
    return Setup(stages, origin, [table.reading] if table.reading else [])
