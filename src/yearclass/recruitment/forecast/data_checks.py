"""The checks on the survey values behind a forecast."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from yearclass.recruitment.forecast import model, rct3
from yearclass.recruitment.forecast.outcome import Outcome
from yearclass.recruitment.forecast.tables import UNSEEN
from yearclass.result import CAUTION, NOTE, SERIOUS, Check, Severity
from yearclass.words import listing, number, percent, spans

_SMALL = 5
"""Below this typical value, the 1 that RCT3 adds before taking logs is no longer negligible."""
_FAR, _WILD = 1.0, 3.0
"""A new record is ordinary. It is serious if it passes the old one by ``_FAR`` standard deviations
in a survey that has weight, or by ``_WILD`` in any survey, as when its units have changed."""
_WEIGHTY = 0.15
"""The share of a forecast from which one survey can move it materially."""


def data_checks(found: Outcome) -> list[Check]:
    """Whether the values are such as the calibration can be trusted with."""
    return [
        _range(found),
        _surveys_used(found),
        _direction(found),
        _zeros_and_gaps(found),
        *_rct3(found),
    ]


@dataclass(frozen=True)
class _Beyond:
    """An index outside its past range, by ``distance`` standard deviations of its logs."""

    year_class: int
    distance: float
    weight: float
    words: str

    @property
    def matters(self) -> bool:
        return self.distance > (_FAR if self.weight >= _WEIGHTY else _WILD)


def _beyond(found: Outcome) -> Iterator[_Beyond]:
    stock, weights = found.stock, found.surveys.set_index(["year_class", "survey"]).weight.to_dict()
    for forecast in found.forecasts:
        row = stock.row(forecast.year_class)
        rows = stock.earlier(row)
        if found.method == "rct3":
            rows = rows[rct3.taper(rows, row, stock.options) > 0]
        else:
            rows = rows[-model.MEMORY :]
        logs = stock.index_logs(np.append(rows, row))
        for j in np.flatnonzero(forecast.used):
            past, value = stock.values[rows, j], stock.values[row, j]
            low, high = np.nanmin(past), np.nanmax(past)
            if not low <= value <= high:
                gap = np.nanmin(np.abs(logs[:-1, j] - logs[-1, j]))
                words = (
                    f"{stock.names[j]} is {number(value)} for {forecast.year_class} (past range "
                    f"{number(low)} to {number(high)})"
                )
                spread = max(np.nanstd(logs[:-1, j]), 1e-9)
                weight = weights[forecast.year_class, stock.names[j]]
                yield _Beyond(forecast.year_class, gap / spread, weight, words)


def _range(found: Outcome) -> Check:
    outside = sorted(_beyond(found), key=lambda one: -one.distance)
    if not outside:
        return Check("index_range", True, "Every index used lies within its past range.")
    listed = [forecast.year_class for forecast in found.listed]
    if far := [one for one in outside if one.matters and one.year_class in listed]:
        more = " and the others outside their range" if len(outside) > 1 else ""
        text = f"{far[0].words}. That forecast extrapolates far, so check this value{more}."
        return Check("index_range", False, text, SERIOUS)
    each = listing((one.words for one in outside), most=4)
    text = f"{each}. A forecast extrapolates there, so check the data for those years."
    return Check("index_range", False, text, CAUTION)


def _surveys_used(found: Outcome) -> Check:
    table, problems = found.surveys, []
    unused = table[~table.note.isin(["", UNSEEN, "given no weight"])]
    if len(unused):
        reasons = (
            f"{name} for {spans(rows.year_class)} ({note})"
            for (name, note), rows in unused.groupby(["survey", "note"], sort=False)
        )
        problems.append(f"Some surveys could not be calibrated: {listing(reasons, most=6)}.")
    if blind := [f.year_class for f in found.forecasts if not f.used.any()]:
        problems.append(f"No survey informs the forecast of {spans(blind)}.")
    if not problems:
        return Check("surveys_used", True, "Every survey with a value and a weight was used.")
    advice = "A survey needs a value for the year class, and 3 earlier ones that differ."
    return Check("surveys_used", False, " ".join([*problems, advice]), CAUTION if blind else NOTE)


def _direction(found: Outcome) -> Check:
    table = found.surveys
    falling = table.slope < 0 if found.method == "rct3" else table.r < 0
    weights = table[falling].dropna(subset="weight").groupby("survey", sort=False).weight.max()
    if weights.empty:
        return Check("direction", True, "Every index used rises with recruitment.")
    # A logged column may be a temperature, which is free to work either way.
    logged = [index.name for index in found.stock.indices if index.logged]
    weighty = weights.drop(logged, errors="ignore").max() >= _WEIGHTY
    return Check(
        "direction",
        False,
        f"Recruitment has tended to fall as {listing(weights.index, most=2)} rose, yet such an "
        f"index has up to {percent(max(weights.max(), 0))} of the weight. Check the alignment of "
        "year classes, or choose others with --index.",
        SERIOUS if weighty else CAUTION,
    )


def _zeros_and_gaps(found: Outcome) -> Check:
    stock, zeros, gaps = found.stock, {}, []
    for column in (stock.recruits, *stock.indices):
        known = np.flatnonzero(~np.isnan(column.values))
        if not column.logged and (count := int(np.sum(column.values == 0))):
            zeros[column.name] = f"{count} in {column.name}"
        if known.size and (count := int(np.ptp(known) + 1 - known.size)):
            gaps.append(f"{count} in {column.name}")
    gap = f" Gaps were not filled: {listing(gaps, most=6)}." if gaps else ""
    if not zeros:
        return Check("zeros_and_gaps", True, f"There are no zeros.{gap}")
    in_use = np.concatenate([stock.values[stock.row(f.year_class), f.used] for f in found.listed])
    severity: Severity = CAUTION if (in_use == 0).any() else NOTE
    rule = "half of the series' smallest value" if found.method == "default" else "ln(0 + 1)"
    if stock.recruits.name in zeros and not found.from_survey:
        zeros, gap, severity = {stock.recruits.name: zeros[stock.recruits.name]}, "", SERIOUS
    return Check(
        "zeros_and_gaps",
        False,
        f"Zeros have no logarithm, and were taken as {rule}: {listing(zeros.values(), most=6)}. If "
        f"a zero means that nothing was measured, write NA instead.{gap}",
        severity,
    )


def _rct3(found: Outcome) -> Iterator[Check]:
    stock = found.stock
    if found.method != "rct3" and not found.shown:
        if stock.options != rct3.Options():
            yield Check(
                "rct3_options",
                False,
                "RCT3's options were given, but this forecast is by the default method, which "
                "ignores them. Add --method rct3, or --hindcast to see both.",
                SERIOUS,
            )
        return
    small = [
        column.name
        for column in (stock.recruits, *stock.indices)
        if not column.logged
        and (positive := column.values[column.values > 0]).size
        and np.median(positive) < _SMALL
    ]
    if not small:
        yield Check("rct3_units", True, "The values are large beside the 1 that RCT3 adds to them.")
        return
    in_use = {stock.recruits.name, *(n for f in found.forecasts for n in stock.names[f.used])}
    yield Check(
        "rct3_units",
        False,
        f"RCT3's result depends on the units here. It adds 1 before taking logs, and values of "
        f"{listing(small, most=2)} are mostly under {_SMALL}. Rescale them, or name logs with "
        "--logged.",
        SERIOUS if found.method == "rct3" and in_use & set(small) else CAUTION,
    )
