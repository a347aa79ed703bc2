"""The headline and the findings of ``compare_stages``."""

import pandas as pd

from yearclass.findings import ALPHA, CANNOT_TELL, CORRELATION, NOT_SHOWN, YES, Answer, Finding
from yearclass.recruitment import published
from yearclass.recruitment.stages import findings, tables
from yearclass.stock.series import Series

_MOST_ROWS = 4
_USEFUL: dict[str, tuple[Answer, str]] = {
    tables.ABOVE: (YES, "close enough for management if they are measured independently"),
    tables.BELOW: (NOT_SHOWN, "which is not close enough for management"),
    tables.UNDECIDED: (CANNOT_TELL, "which may or may not be close enough for management"),
}


def answer(series: Series, found: dict[str, pd.DataFrame]) -> tuple[str, list[Finding]]:
    """The headline, and the findings that it quotes."""
    recruits, correlations = series.recruits.name, found["correlations"]
    best, *others = (row for _, row in findings.shown(correlations, _MOST_ROWS).iterrows())
    rows = [_predicts(best, recruits), *(_predicts(row, "it") for row in others)]
    figures = f"r = {rows[0].value} ({rows[0].interval})"
    if len(rows) < len(correlations):
        count = int(findings.significant(correlations).sum())
        rows.append(Finding(f"indices that predict it, of {len(correlations)}", estimate=count))
    if best.p_adjusted >= ALPHA:
        return _no_predictor(recruits, correlations, figures), rows
    how = "" if len(correlations) == 1 else " most closely"
    if best.r < 0:
        how += " and inversely" if how else " inversely"
    headline = f"{best['index']} predicts {recruits}{how}, with {figures}"
    # A survey's own error caps every R^2, so the threshold for management does not apply to one.
    if series.from_survey:
        return f"{headline}.", rows
    thresholds = found["thresholds"].set_index(["index", "threshold"])
    useful = thresholds.loc[(best["index"], published.USEFUL)]
    verdict, clause = _USEFUL[useful.verdict]
    question = f"best is enough for management (R² > {published.USEFUL})"
    rows.append(Finding(question, verdict, useful.r2, useful.r2_low, useful.r2_high))
    return f"{headline}, {clause}.", rows


def _verdict(row: pd.Series) -> Answer:
    """An index that is not shown to predict may yet do so, if its R^2 could be over a half."""
    if row.p_adjusted < ALPHA:
        return YES
    return CANNOT_TELL if max(row.low**2, row.high**2) > published.SET else NOT_SHOWN


def _predicts(row: pd.Series, what: str) -> Finding:
    question = f"{row['index']} predicts {what}"
    return Finding(question, _verdict(row), row.r, row.low, row.high, CORRELATION, row.p_adjusted)


def _no_predictor(recruits: str, correlations: pd.DataFrame, figures: str) -> str:
    best = findings.best(correlations)
    unsure = _verdict(best) == CANNOT_TELL
    chance = ", which could be chance among the indices tried" if best.p < ALPHA else ""
    if len(correlations) == 1:
        if unsure:
            opening = f"These data cannot tell whether {best['index']} predicts {recruits}"
        else:
            opening = f"{best['index']} is not shown to predict {recruits}"
        return f"{opening}: it has {figures}{chance}."
    if unsure:
        opening = f"These data cannot tell whether any index predicts {recruits}"
    else:
        opening = f"No index is shown to predict {recruits}"
    return f"{opening}: the closest is {best['index']}, with {figures}{chance}."
