"""The headline and the findings of ``predictability``."""

from collections.abc import Iterator

import pandas as pd

from yearclass.findings import CANNOT_TELL, NOT_SHOWN, YES, Answer, Finding
from yearclass.recruitment import published
from yearclass.recruitment.predictability.assumptions import Assumptions
from yearclass.recruitment.predictability.tables import first_past
from yearclass.words import number

_MOST_PROXIES = 2


def answer(
    assumed: Assumptions, found: dict[str, pd.DataFrame], years: int
) -> tuple[str, list[Finding]]:
    """The headline, and the findings that it quotes."""
    stage = found["stages"].iloc[headlined(found["stages"])]
    question = f"R² of {stage.stage} (day {number(stage.day)}), and {years}-year range"
    r2 = Finding(question, "", stage.r2, stage.r2_low, stage.r2_high)
    rows = [
        _passes(found, published.SET, "a stage explains half the variation"),
        _passes(found, published.USEFUL, "one is close enough for management"),
        r2,
        *_for_one_stock(found, stage.stage),
        *_proxies(found),
    ]
    return _headline(assumed, found, r2.value), rows


def headlined(stages: pd.DataFrame) -> int:
    """The row of the first stage to set year-class strength, or else of the nearest to it."""
    r2 = stages.r2.to_numpy()
    first = first_past(r2, published.SET)
    return int(r2[:-1].argmax()) if first is None else first


def _headline(assumed: Assumptions, found: dict[str, pd.DataFrame], r2: str) -> str:
    stages = found["stages"]
    row, (low, high) = headlined(stages), _limits(found)
    when = f"day {number(stages.day[row])}, the end of '{stages.stage[row]}'" if row else "spawning"
    subject = f"For {assumed.table.species or 'this life table'}"
    passed = stages.r2[row] > published.SET
    # Survey error lowers what an index shows, without changing when the year class is set.
    if assumed.cycle.survey_cv and passed:
        return (
            f"{subject}, a survey with this CV first explains half the variation in recruitment at "
            f"{when}, with R² = {r2}."
        )
    if assumed.cycle.survey_cv:
        return (
            f"{subject}, no survey with this CV explains half the variation in recruitment: the "
            f"best, at {when}, has R² = {r2}."
        )
    hedge = "probably " if low[row] <= published.SET < high[row] else ""
    if passed:
        return (
            f"{subject}, year-class strength is {hedge}set by {when}, when abundance predicts "
            f"recruitment with R² = {r2}."
        )
    return (
        f"{subject}, year-class strength is {hedge}not set until the last stage: earlier abundance "
        f"predicts recruitment with R² = {r2} at best."
    )


def _limits(found: dict[str, pd.DataFrame]) -> tuple[pd.Series, pd.Series]:
    """The limits of each stage's true R^2, which differ only where the line was fitted."""
    if "uncertainty" not in found:
        return found["stages"].r2, found["stages"].r2
    line = found["uncertainty"].iloc[: len(found["stages"])].reset_index()
    return line.low.fillna(0), line.high.fillna(1)


def _passes(found: dict[str, pd.DataFrame], threshold: float, question: str) -> Finding:
    """Whether any stage before recruitment passes a threshold, and at what age the first does."""
    stages = found["stages"]
    low, high = _limits(found)
    verdict: Answer = CANNOT_TELL
    if (low.iloc[:-1] > threshold).any():
        verdict = YES
    elif (high.iloc[:-1] <= threshold).all():
        verdict = NOT_SHOWN
    question = f"{question} (R² over {threshold})"
    if (first := first_past(stages.r2.to_numpy(), threshold)) is None:
        return Finding(question, verdict)
    return Finding(question, verdict, stages.day[first], unit="days from spawning")


def _for_one_stock(found: dict[str, pd.DataFrame], stage: str) -> Iterator[Finding]:
    if "uncertainty" in found:
        table = found["uncertainty"]
        row = table[table.stage == stage].iloc[-1]
        if pd.notna(row.low):
            yield Finding("its true value, and range among stocks", "", row.r2, row.low, row.high)


def _proxies(found: dict[str, pd.DataFrame]) -> Iterator[Finding]:
    if "proxies" in found:
        for row in found["proxies"].nlargest(_MOST_PROXIES, "r2").itertuples():
            question = f"R² of the proxy for {row.stage}"
            yield Finding(question, "", row.r2, row.r2_low, row.r2_high)
