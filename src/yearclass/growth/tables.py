"""The tables of a growth result."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from yearclass.growth.comparison import GLS, LEAST_SQUARES, Comparison
from yearclass.growth.data import GrowthData
from yearclass.growth.inference import Inference
from yearclass.growth.model import Fit
from yearclass.growth.noise import SHARED, Noise
from yearclass.growth.units import Contrast

_MEASURES = ("one_year", "sustained", "percent_per_sd")
_NATURAL = ["age", "from", "to", *(m + end for m in _MEASURES for end in ("", "_low", "_high"))]


def tables(
    data: GrowthData, found: Inference, compared: Sequence[Comparison]
) -> dict[str, pd.DataFrame]:
    """Every table but the findings, by name."""
    return {
        "estimates": _estimates(data, found.full, compared),
        "yearly_growth": _yearly_growth(data, found.full, compared),
        "gls_noise": _gls_noise(data, compared),
        "parameters": _parameters(data, found),
        "tests": _tests(data, found),
        "effects": _natural_units(data, found),
        "models": _models(data, found),
        "noise": noise_table(found.noise),
        "cells": _cells(data, found),
        "covariates": _covariates(data),
    }


def noise_table(noise: Noise, drift: bool = False) -> pd.DataFrame:
    """The noise, a row a source."""
    rows = [("fish", noise.fish, np.nan), ("cell", noise.cell, np.nan)]
    for source, persistence in zip(SHARED, noise.persistence, strict=True):
        sd = getattr(noise, source)
        rows.append((source, sd, persistence if sd > 1e-6 else np.nan))
    if drift:
        rows.append(("drift", noise.drift, np.nan))
    return pd.DataFrame(rows, columns=["source", "sd", "autocorrelation"])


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
    rows = []
    for j, (effect, test) in enumerate(zip(data.effects, found.effects, strict=True)):
        per_sd = 100 * data.scale[j] * np.array([test.estimate, *test.interval])
        gains = np.array([test.gain, *test.gain_interval])
        rows.append((effect.text, *_changes(Contrast.of(data, found.full, j), gains), *per_sd))
    return pd.DataFrame(rows, columns=["effect", *_NATURAL])


def _changes(contrast: Contrast, gains: np.ndarray) -> list[float]:
    ends = [contrast.age, contrast.poor, contrast.good]
    return [*ends, *contrast.one_year(gains), *contrast.sustained(gains)]


def _estimates(data: GrowthData, full: Fit, compared: Sequence[Comparison]) -> pd.DataFrame:
    rows = []
    for j, (effect, one) in enumerate(zip(data.effects, compared, strict=True)):
        contrast = Contrast.of(data, full, j)
        versions = []
        for method, pair in ((GLS, one.gls), (LEAST_SQUARES, one.least_squares)):
            if not one.is_time:  # An effect of year is itself the trend, so its pair is one fit.
                versions.append((method, True, pair.with_trend))
            versions.append((method, False, pair.without_trend))
        for method, trend, found in versions:
            gains = np.array([found.gain, found.low, found.high])
            sizes = [*_changes(contrast, gains), *(100 * gains / full.pace)]
            test = [found.p, found.p_se, found.statistic, found.reliability]
            rows.append((effect.text, method, trend, found is one.answer, *sizes, *test))
    about = ["effect", "method", "trend", "answer"]
    return pd.DataFrame(rows, columns=[*about, *_NATURAL, "p", "p_se", "statistic", "reliability"])


def _yearly_growth(data: GrowthData, full: Fit, compared: Sequence[Comparison]) -> pd.DataFrame:
    rows = []
    for j, (effect, one) in enumerate(zip(data.effects, compared, strict=True)):
        assert data.covariates is not None
        growth, weight = one.evidence.by_year(data.problem.series[j], data.used)
        growth *= Contrast.of(data, full, j).slope
        years, values = data.covariates.years[data.used], data.values[j, data.used]
        rows += [(effect.text, *row) for row in zip(years, values, growth, weight, strict=True)]
    return pd.DataFrame(rows, columns=["effect", "year", "value", "growth", "weight"])


def _gls_noise(data: GrowthData, compared: Sequence[Comparison]) -> pd.DataFrame:
    rows = [
        (effect.text, *row)
        for effect, one in zip(data.effects, compared, strict=True)
        for row in noise_table(one.noise, drift=True).itertuples(index=False)
    ]
    return pd.DataFrame(rows, columns=["effect", "source", "sd", "autocorrelation"])


def _models(data: GrowthData, found: Inference) -> pd.DataFrame:
    fits = {"plain": found.plain} | ({"full": found.full} if data.effects else {})
    if len(data.effects) > 1:
        pairs = zip(data.effects, found.effects, strict=True)
        fits |= {f"without {effect.text}": test.without for effect, test in pairs}
    n = int(data.problem.present.sum())
    rows = [(name, n, fit.jacobian().shape[1], fit.rss) for name, fit in fits.items()]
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
