"""The tables of ``predictability``."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from yearclass.engine.runner import MOST_FAILED
from yearclass.recruitment import published, sampling
from yearclass.recruitment.predictability import sensitivity, simulation
from yearclass.recruitment.predictability.assumptions import Assumptions
from yearclass.recruitment.predictability.data import EGGS
from yearclass.recruitment.predictability.model import Model, raw_both, raw_recruitment
from yearclass.recruitment.predictability.variances import LifeCycle
from yearclass.recruitment.variability.model import Line

QUANTILES = {"low": 0.025, "quartile_1": 0.25, "median": 0.5, "quartile_3": 0.75, "high": 0.975}
SIGNIFICANT = "significant"


def stages(names: Sequence[str], days: np.ndarray, model: Model, years: int) -> pd.DataFrame:
    """A row for the eggs spawned, then one for the end of each stage."""
    r = model.r_abundance
    return pd.DataFrame(
        {
            "stage": [EGGS, *names],
            "day": np.append(0, days.cumsum()),
            "sd_mortality": np.append(np.nan, np.sqrt(model.variances)),
            "sd_log_abundance": model.sd_abundance,
            "r_mortality": np.append(np.nan, model.r_mortality),
            "r_abundance": r,
            "r2": r**2,
            **_sample_range(r, years),
        }
    )


def first_past(r2: np.ndarray, threshold: float) -> int | None:
    """The first row whose R^2 passes the threshold, the recruits themselves aside."""
    past = np.flatnonzero(r2[:-1] > threshold)
    return int(past[0]) if past.size else None


def thresholds(by_stage: pd.DataFrame) -> pd.DataFrame:
    """The first stage to pass each threshold; empty cells where none does before recruitment."""
    rows = []
    for threshold in published.THRESHOLDS:
        first = first_past(by_stage.r2.to_numpy(), threshold)
        row = {"stage": None, "day": np.nan, "r2": np.nan}
        rows.append({"threshold": threshold, **(row if first is None else by_stage.iloc[first])})
    return pd.DataFrame(rows)[["threshold", "stage", "day", "r2"]]


def mortality(assumed: Assumptions, model: Model) -> pd.DataFrame:
    """The life table as used, and how well each stage's mortality predicts recruitment."""
    cycle, r2 = assumed.cycle, model.r_mortality**2
    variance = cycle.observed - cycle.error
    surveyed = model.variances + 2 * model.survey_variance  # Mertz & Myers' eq. 3, times T^2.
    return pd.DataFrame(
        {
            "stage": assumed.table.stages,
            "mortality": cycle.mortality,
            "days": cycle.days,
            "source": np.where(cycle.by_rule, assumed.rule_name, "life table"),
            "variance": variance,
            "error_variance": cycle.error,
            "cv": np.sqrt(variance) / np.where(cycle.mortality > 0, cycle.mortality, np.nan),
            "link": np.append(np.nan, cycle.links),
            "r2": r2,
            "r2_surveyed": r2 * model.variances / np.where(surveyed > 0, surveyed, 1),
        }
    )


def recruitment(model: Model) -> pd.DataFrame:
    """One row on the variability of recruitment, and on density dependence."""
    return pd.DataFrame(
        {
            "sd_log_recruitment": [model.sd_abundance[-1]],
            "variance_log_recruitment": model.sd_abundance[-1] ** 2,
            "density_independent_variance": float(model.independent_sd**2),
            "largest_density_dependence": model.largest_density_dependence,
        }
    )


def raw_scale(names: Sequence[str], model: Model) -> pd.DataFrame:
    """Correlations with recruitment itself, not its log."""
    sd = model.sd_abundance[-1]
    return pd.DataFrame(
        {
            "stage": [EGGS, *names],
            "r_mortality": np.append(np.nan, raw_recruitment(model.r_mortality, sd)),
            "r_log_abundance": raw_recruitment(model.r_abundance, sd),
            "r_abundance": raw_both(model.r_abundance, sd, model.sd_index),
        }
    )


def proxies(
    names: Sequence[str], model: Model, given: dict[int, float], years: int
) -> pd.DataFrame:
    """Environmental variables that bear on recruitment only through one stage's mortality."""
    positions, correlation = list(given), np.array(list(given.values()))
    r = correlation * model.r_mortality[positions] + 0.0
    return pd.DataFrame(
        {
            "stage": [names[i] for i in positions],
            "correlation": correlation,
            "r": r,
            "r2": r**2,
            **_sample_range(r, years),
            "r_raw": raw_recruitment(r, model.sd_abundance[-1]),
            "significant": sampling.chance_significant(r, years),
        }
    )


def short_series(
    names: Sequence[str], model: Model, years: int, trials: np.ndarray
) -> pd.DataFrame:
    """The spread of sample R^2, exact and simulated. ``p`` tests the one against the other."""
    rho, r2, count = np.append(model.r_abundance, model.r_mortality), trials**2, len(trials)
    labels = {
        "stage": [EGGS, *names, *names],
        "predictor": ["abundance"] * (len(names) + 1) + ["mortality"] * len(names),
    }
    columns = {}
    for statistic, share in QUANTILES.items():
        exact = sampling.r2_quantile(share, rho, years)
        p = simulation.chance_of_count(np.sum(r2 <= exact, 0), count, np.array(share))
        columns[statistic] = exact, *simulation.quantile(r2, share), p
    exact = np.clip(sampling.chance_significant(rho, years), 0, 1)
    hits = np.sum(r2 > sampling.critical_r(years) ** 2, axis=0)
    error = np.sqrt(exact * (1 - exact) / count)
    p = simulation.chance_of_count(hits, count, exact)
    columns[SIGNIFICANT] = exact, hits / count, error, p
    heads = ("exact", "simulated", "mc_error", "p")
    table = pd.concat(
        pd.DataFrame({**labels, "statistic": statistic, **dict(zip(heads, values, strict=True))})
        for statistic, values in columns.items()
    ).sort_index(kind="stable")
    # A perfect correlation, such as recruitment's with itself, has no spread.
    return table[np.abs(rho[table.index]) < 1 - 1e-9]


def line_sensitivity(names: Sequence[str], cycle: LifeCycle, line: Line) -> pd.DataFrame:
    """Each R^2 with the variance-mean line at its 95% limits."""
    base = {"stage": [EGGS, *names], "r2": cycle.model().r_abundance ** 2}
    return pd.DataFrame(base | sensitivity.to_line(cycle, line))


def length_sensitivity(names: Sequence[str], cycle: LifeCycle, stage: int) -> pd.DataFrame:
    """R^2 against the length of one stage."""
    table = pd.DataFrame(sensitivity.to_length(cycle, stage))
    table.insert(0, "stage", names[stage])
    return table


def uncertainty(by_stage: pd.DataFrame, draws: list[np.ndarray], count: int) -> pd.DataFrame:
    """95% intervals of each true R^2; withheld where over a tenth of the draws were infeasible."""
    blocks = []
    for source, r2 in zip(("line", "line and scatter"), draws, strict=True):
        block = by_stage[["stage", "r2"]].assign(source=source, failed=count - len(r2))
        for end in ("low", "high"):
            block[end] = block[f"{end}_mc_error"] = np.nan
            if count - len(r2) <= MOST_FAILED * count:
                block[end], block[f"{end}_mc_error"] = simulation.quantile(r2, QUANTILES[end])
        blocks.append(block)
    columns = ["stage", "source", "r2", "low", "high", "low_mc_error", "high_mc_error", "failed"]
    return pd.concat(blocks)[columns]


def _sample_range(r: np.ndarray, years: int) -> dict[str, np.ndarray]:
    return {f"r2_{end}": sampling.r2_quantile(QUANTILES[end], r, years) for end in ("low", "high")}
