"""The tables of a growth result."""

import math

import numpy as np
import pandas as pd

from yearclass.growth.data import GrowthData
from yearclass.growth.inference import Inference
from yearclass.growth.noise import SHARED, Noise

_POOR_AND_GOOD = (0.1, 0.9)


def tables(data: GrowthData, found: Inference) -> dict[str, pd.DataFrame]:
    """Every table, by name."""
    return {
        "parameters": _parameters(data, found),
        "tests": _tests(data, found),
        "effects": _natural_units(data, found),
        "models": _models(data, found),
        "noise": noise_table(found.noise),
        "cells": _cells(data, found),
        "covariates": _covariates(data),
    }


def noise_table(noise: Noise) -> pd.DataFrame:
    """The noise, a row a source."""
    sources = ["fish", "cell", *SHARED]
    sds = [getattr(noise, source) for source in sources]
    persistence = [
        p if sd > 1e-6 else np.nan for p, sd in zip(noise.persistence, sds[2:], strict=True)
    ]
    return pd.DataFrame(
        {"source": sources, "sd": sds, "autocorrelation": [np.nan, np.nan, *persistence]}
    )


def _parameters(data: GrowthData, found: Inference) -> pd.DataFrame:
    rows = [(term, getattr(found.full, term), *ends) for term, ends in found.curve.items()]
    rows += [
        (effect.text, test.estimate, *test.interval)
        for effect, test in zip(data.effects, found.effects, strict=True)
    ]
    return pd.DataFrame(rows, columns=["term", "estimate", "low", "high"])


def _tests(data: GrowthData, found: Inference) -> pd.DataFrame:
    rows = []
    for effect, test in zip(data.effects, found.effects, strict=True):
        explained = max(test.without.rss - found.full.rss, 0)
        share = explained / found.plain.rss if test.share else 0.0
        replaced = "numerator" if effect.split(data.effects) else "whole"
        rows.append((effect.text, test.p, test.p_se, share, test.share, replaced, test.failed))
    columns = ["effect", "p", "p_se", "share_explained", "statistic", "replaced", "failed"]
    return pd.DataFrame(rows, columns=columns)


def _natural_units(data: GrowthData, found: Inference) -> pd.DataFrame:
    """Each effect as a difference in size, at age 5 or the nearest age that it reaches."""
    frame, full = data.problem.frame, found.full
    ages = frame.youngest + np.flatnonzero(data.problem.present.any(axis=0))
    rows = []
    for j, (effect, test) in enumerate(zip(data.effects, found.effects, strict=True)):
        age = min(ages[ages >= frame.first_age], key=lambda age: abs(age - 5))
        place = age - frame.youngest
        usual = full.fitted[data.problem.present[:, place], place].mean()
        seen = data.values[j, data.used]
        poor, good = np.quantile(seen, _POOR_AND_GOOD)
        if poor == good:  # A rare event, coded 0 and 1.
            poor, good = seen.min(), seen.max()
        lifetime = sum(math.exp(-full.k * back) for back in range(age - frame.first_age + 1))
        steps = np.array([test.gain, *test.gain_interval]) * (good - poor) / data.scale[j]
        changes = np.concatenate([steps, lifetime * steps])
        if data.sizes.cube_root:
            changes = 3 * usual**2 * changes + changes**3 / 4
        per_sd = 100 * data.scale[j] * np.array([test.estimate, *test.interval])
        rows.append((effect.text, age, poor, good, *changes, *per_sd))
    measures = ("one_year", "sustained", "percent_per_sd")
    columns = [name + end for name in measures for end in ("", "_low", "_high")]
    return pd.DataFrame(rows, columns=["effect", "age", "from", "to", *columns])


def _models(data: GrowthData, found: Inference) -> pd.DataFrame:
    fits = {"plain": found.plain} | ({"full": found.full} if data.effects else {})
    if len(data.effects) > 1:
        pairs = zip(data.effects, found.effects, strict=True)
        fits |= {f"without {effect.text}": test.without for effect, test in pairs}
    n = int(data.problem.present.sum())
    rows = [(name, n, len(fit.linear) + 1, fit.rss) for name, fit in fits.items()]
    return pd.DataFrame(rows, columns=["model", "n", "parameters", "rss"])


def _cells(data: GrowthData, found: Inference) -> pd.DataFrame:
    problem, present = data.problem, data.problem.present
    row, place = np.nonzero(present)
    return pd.DataFrame(
        {
            "year": data.first_year + row,
            "age": problem.frame.youngest + place,
            "n": problem.weights[present] if data.sizes.counted else np.nan,
            "observed": problem.sizes[present],
            "fitted": found.full.fitted[present],
            "plain": found.plain.fitted[present],
            "residual": found.full.residuals,
        }
    )


def _covariates(data: GrowthData) -> pd.DataFrame:
    rows = []
    if data.covariates is not None:
        for effect, values in zip(data.effects, data.values, strict=True):
            filled = np.any([data.covariates.filled[name] for name in effect.columns], axis=0)
            rows += [
                (effect.text, data.covariates.years[t], values[t], filled[t])
                for t in np.flatnonzero(data.used)
            ]
    return pd.DataFrame(rows, columns=["effect", "year", "value", "filled"])
