"""The cohort model's estimates, and the indices themselves, as tidy tables."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import pandas as pd

from yearclass.cohort import SurveyFit
from yearclass.cohort.answers import Z
from yearclass.cohort.drift import Drift
from yearclass.cohort.named import Named
from yearclass.surveys import consistency

UNSEPARATED = "hard to tell from mortality"
_ESTIMATED = {
    "errors": "survey age years zeros sd low high own cruise slow note",
    "year_classes": "year_class estimate low high se above_average last_age",
    "determination": "age r2 low high note",
    "worth": "survey year_class se se_without se_halved",
    "cruises": "survey year estimate low high reads",
    "drift": "survey other years estimate low high p p_all",
    "ratios": "survey other year ratio line",
}


def tables(named: Named, fit: SurveyFit | None) -> dict[str, pd.DataFrame]:
    """Every table of the result. Without a fit, those of the model have no rows."""
    indices = _indices(named, fit)
    made = {name: pd.DataFrame(columns=columns.split()) for name, columns in _ESTIMATED.items()}
    if fit is not None:
        made |= {
            "errors": _errors(named, fit),
            "year_classes": _year_classes(fit),
            "determination": _determination(fit),
            "worth": _worth(named, fit),
            "cruises": _cruises(named, fit),
        }
        if fit.drifts:
            pairs = [_gaining(pair) for pair in fit.drifts]
            made |= {"drift": _drift(named, pairs), "ratios": _ratios(named, pairs)}
    return made | {
        "consistency": consistency.within_surveys(indices),
        "agreement": consistency.between_surveys(indices),
        "catch_curves": consistency.catch_curves(indices),
        "indices": indices,
    }


def _factors(estimate: np.ndarray, se: np.ndarray) -> dict[str, np.ndarray]:
    logs = {"estimate": estimate, "low": estimate - Z * se, "high": estimate + Z * se}
    return {name: np.exp(values) for name, values in logs.items()}


def _indices(named: Named, fit: SurveyFit | None) -> pd.DataFrame:
    data = named.indices
    fitted, residual = np.full((2, data.age.size), np.nan)
    if fit is not None:
        fitted[fit.residuals.row] = np.exp(fit.residuals.fitted)
        residual[fit.residuals.row] = fit.residuals.standardised
    rows = pd.DataFrame(
        {
            "survey": named.names[data.survey],
            "year": data.year,
            "age": data.age,
            "year_class": data.year_class,
            "abundance": named.abundance,
        }
    )
    return consistency.standardised(rows).assign(fitted=fitted, residual=residual)


def _errors(named: Named, fit: SurveyFit) -> pd.DataFrame:
    errors, series = fit.errors, named.indices.series
    notes = np.select(
        [~errors.identified, series.many_zeros[series.used]], [UNSEPARATED, "many zeros"], ""
    )
    return pd.DataFrame(
        {
            "survey": named.names[errors.survey],
            "age": errors.age,
            "years": series.years[series.used],
            "zeros": series.zeros[series.used],
            "sd": errors.sd,
            "low": errors.low,
            "high": errors.high,
            "own": errors.own,
            "cruise": errors.cruise,
            "slow": errors.wander,
            "note": notes,
        }
    )


def _year_classes(fit: SurveyFit) -> pd.DataFrame:
    strength, seen = fit.strengths(), fit.indices.take(fit.rows)
    return pd.DataFrame(
        {
            "year_class": strength.year_class,
            **_factors(strength.estimate, strength.se),
            "se": strength.se,
            "above_average": strength.above_average,
            "last_age": pd.Series(seen.age).groupby(seen.year_class).max().to_numpy(),
        }
    )


def _determination(fit: SurveyFit) -> pd.DataFrame:
    found = fit.determination
    limits = {"r2": found.estimate, "low": found.low, "high": found.high}
    note = np.where(found.identified, "", "hard to tell from survey error")
    return pd.DataFrame({"age": found.age, **limits, "note": note})


def _worth(named: Named, fit: SurveyFit) -> pd.DataFrame:
    worth = fit.worth
    return pd.DataFrame(
        {
            "survey": named.names[worth.survey].repeat(worth.year_class.size),
            "year_class": np.tile(worth.year_class, worth.survey.size),
            "se": np.tile(worth.now, worth.survey.size),
            "se_without": worth.without.ravel(),
            "se_halved": worth.halved.ravel(),
        }
    )


def _cruises(named: Named, fit: SurveyFit) -> pd.DataFrame:
    """In a survey of one age, a cruise's effect is the same thing as that age's own error."""
    cruises = fit.cruises
    several_ages = np.bincount(fit.errors.survey)[cruises.survey] > 1
    return pd.DataFrame(
        {
            "survey": named.names[cruises.survey],
            "year": cruises.year,
            **_factors(cruises.estimate, cruises.se),
            "reads": np.select([~cruises.clear, cruises.estimate > 0], ["", "high"], "low"),
        }
    )[several_ages]


def _gaining(pair: Drift) -> Drift:
    """The pair with the survey that gains on the other first."""
    if pair.estimate >= 0:
        return pair
    return replace(
        pair,
        survey=pair.other,
        other=pair.survey,
        estimate=-pair.estimate,
        low=-pair.high,
        high=-pair.low,
        log_ratio=-pair.log_ratio,
    )


def _drift(named: Named, pairs: list[Drift]) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "survey": named.names[pair.survey],
            "other": named.names[pair.other],
            "years": pair.year.size,
            "estimate": np.exp(pair.estimate),
            "low": np.exp(pair.low),
            "high": np.exp(pair.high),
            "p": pair.p,
            "p_all": pair.p_all,
        }
        for pair in pairs
    )


def _ratios(named: Named, pairs: list[Drift]) -> pd.DataFrame:
    return pd.concat(
        pd.DataFrame(
            {
                "survey": named.names[pair.survey],
                "other": named.names[pair.other],
                "year": pair.year,
                "ratio": np.exp(pair.log_ratio),
                "line": np.exp(
                    pair.log_ratio.mean() + pair.estimate * (pair.year - pair.year.mean()) / 10
                ),
            }
        )
        for pair in pairs
    )
