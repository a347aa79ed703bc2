"""The checks of ``compare_stages``.

A fault is serious only where it touches the index that the headline names as a predictor.
"""

import numpy as np
import pandas as pd

from yearclass.findings import ALPHA
from yearclass.recruitment.correlation import COPY, persistence
from yearclass.recruitment.stages import findings
from yearclass.recruitment.stages.data import Pair
from yearclass.recruitment.stages.findings import named
from yearclass.recruitment.stages.model import residual
from yearclass.recruitment.stages.step_checks import step_checks
from yearclass.result import CAUTION, NOTE, SERIOUS, Check, Severity
from yearclass.stock.doubts import reading_check
from yearclass.stock.series import Series
from yearclass.words import counted, p_value, spans

_MOST_PERSISTENCE = 0.6
_MOST_ZEROS = 0.25
"""The share of a series' values that can be left out as zeros before r describes something else."""


def checks(
    series: Series, pairs: list[Pair], found: dict[str, pd.DataFrame], tried: int
) -> list[Check]:
    """Every check, the gravest first."""
    correlations = found["correlations"]
    predictors = list(findings.ranked(correlations[findings.significant(correlations)])["index"])
    headlined = findings.best(correlations)["index"]
    return [
        reading_check(series.doubts),
        _independent(correlations),
        _influence(found["influence"], predictors),
        _trend(found["trends"], predictors),
        _zeros(found["series"], [headlined, series.recruits.name]),
        autocorrelation(pairs, headlined),
        _several(correlations, tried),
        _gaps(series, found["series"]),
        *step_checks(series, found),
    ]


def _influence(influence: pd.DataFrame, predictors: list[str]) -> Check:
    carried = findings.carried(influence).set_index("index")
    if carried.empty:
        text = "No significant correlation rests on the last few year classes, or on a few others."
        return Check("influential_years", True, text)
    carried_predictors = [name for name in predictors if name in carried.index]
    first, *others = dict.fromkeys([*carried_predictors, *carried.index])
    row, severity = carried.loc[first], _severity([first], predictors)
    text = findings.rests_on(first, row)
    if len(others) == 1:
        other = carried.loc[others[0]]
        text += f" Likewise {others[0]} goes from {other.r:.2f} to {other.r_without:.2f}."
    elif others:
        text += f" A few years also carry {len(others)} other indices."
    return Check(
        "influential_years", False, f"{text} Check those years, and report both figures.", severity
    )


def _severity(faulty: list[str], predictors: list[str]) -> Severity:
    """By whether a fault is in the headline's predictor, in another, or in no predictor."""
    if predictors and predictors[0] in faulty:
        return SERIOUS
    return CAUTION if set(faulty) & set(predictors) else NOTE


def _trend(trends: pd.DataFrame, predictors: list[str]) -> Check:
    shared = findings.shared_trends(trends).set_index("index")
    if shared.empty:
        text = "No trend shared with recruitment affects a correlation."
        return Check("shared_trend", True, text)
    # The trend makes the result if what is left could be nothing, or explains under half as much.
    lost = (shared.low * shared.high <= 0) | (shared.r_detrended**2 < shared.r**2 / 2)
    severity = _severity(list(shared.index[lost]), predictors)
    rows = shared.loc[predictors[:1]] if severity == SERIOUS else shared
    changes = named(
        f"from {row.r:.2f} to {row.r_detrended:.2f} for {row.Index}" for row in rows.itertuples()
    )
    return Check(
        "shared_trend",
        False,
        f"Without a trend shared with recruitment, r goes {changes}. Any two trends correlate, so "
        "judge prediction from year to year by the second figure.",
        severity,
    )


def _several(correlations: pd.DataFrame, tried: int) -> Check:
    lost = correlations[(correlations.p < ALPHA) & ~findings.significant(correlations)]
    indices = counted(tried, "index", "indices")
    if lost.empty:
        text = f"Allowing for {indices} tried changes no verdict. If you tried more, pass --tried."
        return Check("several_indices", True, text)
    each = named(f"{row['index']} ({p_value(row.p_adjusted)})" for _, row in lost.iterrows())
    return Check(
        "several_indices",
        False,
        f"Tested alone, {each} would be significant, but chance could pick that out from among "
        f"{indices}. The verdicts allow for this. Test again on new year classes.",
        NOTE,
    )


def autocorrelation(pairs: list[Pair], headlined: str = "") -> Check:
    """Whether any pair swings too slowly for its interval to be trusted."""
    slow = [pair for pair in pairs if _swings_slowly(pair)]
    if not slow:
        return Check("autocorrelation", True, "Autocorrelation is mild enough to be allowed for.")
    names = [pair.earlier.name for pair in slow]
    worst = min(slow, key=lambda pair: float(pair.correlation.size) / pair.n)
    text = f"Neighbouring year classes are much alike in {named(names)}, or in recruitment."
    if worst.correlation.size < worst.n - 1:
        text += (
            f" The {worst.n} year classes of {worst.earlier.name} are worth "
            f"{worst.correlation.size:.0f} independent ones."
        )
    text += (
        " The p-values allow for that, but the intervals can be too narrow, so treat a verdict on "
        "an R² of 0.5 or 0.8 as provisional."
    )
    return Check("autocorrelation", False, text, CAUTION if headlined in names else NOTE)


def _swings_slowly(pair: Pair) -> bool:
    x, y, years = pair.arrays
    lagged = max(persistence(v, years) for v in (x, y, residual(x, y), residual(y, x)))
    return bool(pair.correlation.size < pair.n / 2 or lagged > _MOST_PERSISTENCE)


def _independent(correlations: pd.DataFrame) -> Check:
    copies = correlations["index"][correlations.r.abs() > COPY]
    if copies.empty:
        return Check(
            "shared_source",
            True,
            "No index is a copy of recruitment. If the recruits come from an assessment tuned to "
            "these surveys, the correlations still flatter them.",
        )
    return Check(
        "shared_source",
        False,
        f"The correlation passes {COPY} for {named(copies)}, which no survey achieves. One series "
        "was probably computed from the other. Name the independent surveys with --index.",
        SERIOUS,
    )


def _zeros(counts: pd.DataFrame, headlined: list[str]) -> Check:
    some = counts[counts.zeros > 0]
    if some.empty:
        return Check("zeros", True, "No series has a zero.")
    own = some[some.series.isin(headlined)]
    severity: Severity = CAUTION if len(own) else NOTE
    if len(many := own[own.zeros > _MOST_ZEROS * own["values"]]):
        some, severity = many, SERIOUS
    each = named(f"{row.series} has {counted(row.zeros, 'zero')}" for row in some.itertuples())
    return Check(
        "zeros",
        False,
        f"{each}. Zeros have no logarithm, so year classes that may be the weakest were left out. "
        "Compare the rank correlation in the series table, which keeps them.",
        severity,
    )


def _gaps(series: Series, counts: pd.DataFrame) -> Check:
    years = series.year_classes
    absent = np.setdiff1d(np.arange(years[0], years[-1]), years)
    faults = [f"{r.series} has {counted(r.gaps, 'gap')}" for r in counts.itertuples() if r.gaps]
    if absent.size:
        faults.append(f"the file has no row for {spans(absent)}")
    if not faults:
        return Check("gaps", True, f"Every series has all {years.size} year classes.")
    return Check(
        "gaps",
        False,
        f"In {years.size} year classes, {named(faults)}. Each correlation describes only the year "
        "classes that both of its series have. Before ranking indices, run again on years that "
        "they share.",
        NOTE,
    )
