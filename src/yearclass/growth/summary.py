"""The answer and the methods of a growth result, in words."""

import math
from typing import Any

import pandas as pd

from yearclass.growth.data import GrowthData, Request
from yearclass.growth.inference import Inference
from yearclass.growth.model import K_BOUNDS
from yearclass.words import counted, listing, number, p_value, percent

ALPHA = 0.05


def answer(data: GrowthData, found: Inference, tables: dict[str, pd.DataFrame]) -> str:
    """The verdict on every effect, then each in natural units, then the curve."""
    tests, natural = tables["tests"].to_dict("records"), tables["effects"].to_dict("records")
    unit = f" {data.sizes.unit}" if data.sizes.unit else f" (in units of {data.sizes.column})"
    paragraphs = [_verdict(tests, natural)] if tests else []
    paragraphs += [_effect(test, row, unit) for test, row in zip(tests, natural, strict=True)]
    return "\n".join([*paragraphs, _curve(data, found)])


def _verdict(tests: list[dict[str, Any]], natural: list[dict[str, Any]]) -> str:
    named = {True: list[str](), False: list[str]()}
    for test, row in zip(tests, natural, strict=True):
        shown, low, high = test["p"] <= ALPHA, row["one_year_low"], row["one_year_high"]
        way = f"{'faster' if row['one_year'] > 0 else 'slower'} when it is higher"
        way += "" if low * high > 0 else ", though its interval takes in zero"
        named[shown].append(f"{test['effect']} ({p_value(test['p'])}{f'; {way}' * shown})")
    sentences = []
    if named[True]:
        sentences.append(f"Growth varies with {listing(named[True])}.")
    if named[False]:
        sentences.append(
            f"These data do not show an effect of {listing(named[False], 'or')}. That does not "
            "rule one out: `yearclass power growth` says how large a one they could have shown."
        )
    close = [test["effect"] for test in tests if abs(test["p"] - ALPHA) < 2 * test["p_se"]]
    if close:
        sentences.append(
            f"For {listing(close)}, p is within Monte Carlo error of {ALPHA}; raise --resamples."
        )
    return " ".join(sentences)


def _effect(test: dict[str, Any], row: dict[str, Any], unit: str) -> str:
    change, low, high = (row[f"one_year{end}"] for end in ("", "_low", "_high"))
    text = (
        f"A year with {row['effect']} at {number(row['to'])} rather than {number(row['from'])} "
        f"changes size at age {row['age']} by an estimated {_signed(change)}{unit} (95% interval "
        f"{_signed(low)} to {_signed(high)}), or by {_signed(row['sustained'])}{unit} if every "
        f"year is so. It explains {percent(test['share_explained'])} of the plain curve's residual."
    )
    if test["replaced"] == "numerator":
        text += " Its p-value asks whether the numerator matters, given the denominator"
        if test["p"] > ALPHA and low * high > 0:
            text += "; the ratio does follow growth, but its denominator may be the reason"
        elif test["p"] <= ALPHA and not low * high > 0:
            text += "; the interval is for the whole ratio, so the two can disagree"
        text += "."
    return text


def _signed(value: float) -> str:
    return f"{'+' if value > 0 else ''}{number(value, 2)}"


def _curve(data: GrowthData, found: Inference) -> str:
    fit, present = found.full, data.problem.present
    unit = f" {data.sizes.unit}" if data.sizes.unit else ""
    if data.sizes.cube_root:
        unit = f" (the cube root of {data.sizes.column})"
    low, high = found.curve["linf"]
    ends = f"{number(low)} to {number(high)}" if math.isfinite(high) else "without an upper end"
    text = (
        f"The curve has Linf = {number(fit.linf)}{unit} (95% interval {ends}) and k = "
        f"{number(fit.k)} a year, from {int(present.sum())} means over "
        f"{counted(int(present.any(axis=1).sum()), 'year')}."
    )
    if len(data.effects) > 1 and any(test.share for test in found.effects):
        share = 1 - fit.rss / found.plain.rss
        text += f" Together the effects explain {percent(share)} of the plain curve's residual."
    return text


def methods(data: GrowthData, request: Request, resamples: int, seed: int) -> str:
    """A paragraph for a paper."""
    size = (
        f"The cube root of mean {data.sizes.column}" if data.sizes.cube_root else data.sizes.column
    )
    weights = "weighted by the number aged" if data.sizes.counted else "with equal weights"
    text = (
        f"{size} was fitted by least squares, {weights}, with the von Bertalanffy curve "
        f"L = Linf (1 - a exp(-k t)). k was searched from {K_BOUNDS[0]:g} to {K_BOUNDS[1]:g} and "
        "the other parameters solved exactly. Intervals for Linf, a and k allow for noise by "
        "fish, cell, year and cohort and for unexplained growth, estimated by restricted maximum "
        "likelihood."
    )
    if not data.effects:
        return text
    null = (
        "shuffled across years, as in the paper"
        if request.as_published
        else "replaced by AR(1) surrogates that keep its autocorrelation and its regression on "
        "the other effects"
    )
    return (
        f"{text} From age {request.first_age}, each cohort grew towards Linf (1 + sum of effect x "
        f"covariate), with covariates lagged {counted(request.lag, 'year')} and "
        f"{'not centred' if request.as_published else 'centred on the years used'}: the model of "
        "Millar & Myers (1990) as used by Shelton, Fahrig & Millar (Uncertainty associated with "
        "cod-capelin interactions: how much is too much?), whose b is minus our effect. Each "
        f"effect was tested, given the others, by refitting {resamples:,} times (seed {seed}) with "
        f"its series, or a ratio's numerator, {null}. Its 95% interval holds the values that a "
        "surrogate test of the whole series does not reject. Natural units compare the 10th and "
        "90th percentiles of each effect."
    )
