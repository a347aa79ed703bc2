"""The answer and the methods paragraph of ``predictability``."""

import pandas as pd

from yearclass.recruitment import published
from yearclass.recruitment.predictability import tables
from yearclass.recruitment.predictability.assumptions import BRADFORD, MERTZ_MYERS, Assumptions
from yearclass.words import listing, number, percent


def summary(assumed: Assumptions, found: dict[str, pd.DataFrame], years: int) -> str:
    """When year-class strength is set, and what a short series would show of that."""
    stages = found["stages"]
    r2 = stages.r2.to_numpy()
    first, useful = (tables.first_past(r2, threshold) for threshold in published.THRESHOLDS)
    shown = int(r2[:-1].argmax()) if first is None else first
    paragraphs = [_verdict(assumed, stages, first, useful, shown)]
    if r2[shown] > 0:
        paragraphs.append(_in_practice(found, shown, years))
    if "uncertainty" in found:
        paragraphs.append(_uncertainty(found["uncertainty"], stages.stage[shown]))
    if "proxies" in found:
        paragraphs.append(" ".join(_proxy(row, years) for _, row in found["proxies"].iterrows()))
    return "\n".join(filter(None, paragraphs))


def _when(stages: pd.DataFrame, row: int) -> str:
    if row == 0:
        return "spawning"
    return f"the end of '{stages.stage[row]}' (day {number(stages.day[row])})"


def _verdict(
    assumed: Assumptions, stages: pd.DataFrame, first: int | None, useful: int | None, shown: int
) -> str:
    subject = f"For {assumed.table.species or 'this life table'}"
    cv, value = assumed.cycle.survey_cv, f"R^2 = {_r2(stages.r2[shown])}"
    # Survey error lowers what an index shows, without changing when the year class is set.
    if cv and first is None:
        text = f"{subject}, no survey with a CV of {number(cv)} explains half the variance of "
        text += f"log recruitment. The best is at {_when(stages, shown)}, with {value}."
    elif cv:
        text = f"{subject}, a survey with a CV of {number(cv)} first explains over half the "
        text += f"variance of log recruitment at {_when(stages, shown)}, with {value}."
    elif first is None:
        text = f"{subject}, year-class strength is not set (R^2 above 0.5) until the last stage, "
        text += f"'{stages.stage.iloc[-1]}'. Abundance before it gives at most {value}."
    else:
        text = f"{subject}, year-class strength is set (R^2 above 0.5) by {_when(stages, shown)}, "
        text += f"when log abundance predicts log recruitment with {value}."
    if useful is None:
        return f"{text} No stage before recruitment reaches the 0.8 that management needs."
    if useful == first:
        return f"{text} That also passes the 0.8 that management needs."
    return (
        f"{text} The 0.8 that management needs is passed at {_when(stages, useful)}, with "
        f"R^2 = {_r2(stages.r2[useful])}."
    )


def _r2(value: float) -> str:
    """With a third decimal where two would read as a threshold."""
    return f"{value:.3f}" if round(value, 2) in published.THRESHOLDS else f"{value:.2f}"


def _in_practice(found: dict[str, pd.DataFrame], shown: int, years: int) -> str:
    row, mortality = found["stages"].iloc[shown], found["mortality"]
    best, raw = mortality.iloc[mortality.r2.argmax()], found["raw_scale"].iloc[shown]
    return (
        f"From {years} years of data, the sample R^2 for '{row.stage}' would fall anywhere from "
        f"{row.r2_low:.2f} to {row.r2_high:.2f} (95% of series). For numbers of recruits, not "
        f"their log, the true R^2 is {raw.r_log_abundance**2:.2f} from log abundance and "
        f"{raw.r_abundance**2:.2f} from abundance itself. "
        "An environmental variable that acts through one stage's mortality can reach at most "
        f"R^2 = {best.r2:.2f} ('{best.stage}')."
    )


def _uncertainty(table: pd.DataFrame, stage: str) -> str:
    line, stock = (row for row in table[table.stage == stage].itertuples())
    if pd.isna(line.low):
        return ""
    text = (
        f"Uncertainty in the variance-mean line puts the true R^2 for '{stage}' at "
        f"{line.low:.2f} to {line.high:.2f} (95%)."
    )
    if pd.isna(stock.low):
        return text
    wider = f"{stock.low:.2f} to {stock.high:.2f}"
    return f"{text} With one stock's scatter about the line, it is {wider}."


def _proxy(row: pd.Series, years: int) -> str:
    return (
        f"A proxy that correlates at {number(row.correlation)} with mortality in '{row.stage}' has "
        f"R^2 = {row.r2:.2f} with log recruitment, and would be significant in "
        f"{percent(row.significant)} of {years}-year series."
    )


def methods(assumed: Assumptions, years: int, trials: int, seed: int) -> str:
    """What was done, for a paper."""
    cycle, species = assumed.cycle, assumed.table.species
    source = f"his Table 1 for {species}" if species else "the life table given"
    links = "Stages were independent."
    if cycle.links.any():
        links = (
            f"Neighbouring stages' mortalities correlated at {listing(map(number, cycle.links))}."
        )
    sentences = [
        "Log recruitment was modelled as log egg production less the total mortality of each "
        f"stage, all normal, after {published.MERTZ_MYERS} and {published.BRADFORD}, with the "
        f"stages of {source}.",
        _variances(assumed),
        f"The variance of log egg production was {number(cycle.egg_variance)}.",
        links,
        f"The last stage had density dependence of strength {number(cycle.density_dependence)}, "
        "with its total mortality keeping its variance." * bool(cycle.density_dependence),
        f"Surveys had a CV of {number(cycle.survey_cv)}, adding ln(1 + CV^2) to the variance of "
        "each log index." * bool(cycle.survey_cv),
        "Correlations were read exactly from the covariance matrix, and put on the raw scale by "
        f"Mertz & Myers' eqs. 21-23. The spread of sample R^2 over {years} independent years is "
        f"from its exact distribution, checked by {trials:,} simulated series (seed {seed}). The "
        "thresholds of 0.5 and 0.8, and the two sensitivity analyses, are Bradford's.",
    ]
    return " ".join(filter(None, sentences))


def _variances(assumed: Assumptions) -> str:
    cycle, rule = assumed.cycle, assumed.cycle.rule
    line = f"ln Var(M) = {number(rule.intercept, 4)} + {number(rule.slope, 4)} ln M"
    if assumed.rule_name == MERTZ_MYERS:
        ruled = f"from a CV of {assumed.mortality_cv:g} (Mertz & Myers' eq. 27)"
    elif assumed.rule_name == BRADFORD:
        ruled = f"from Bradford's line, {line}"
    else:
        ruled = (
            f"from the line {line}, fitted to {assumed.line.n} estimates, whose uncertainty was "
            "carried into R^2 by drawing its coefficients from their t distribution"
        )
    sources = ["from the life table"] * (not cycle.by_rule.all()) + [ruled] * bool(
        cycle.by_rule.any()
    )
    text = f"Variances of daily mortality came {', or else '.join(sources)}."
    if rule.measurement_error:
        text += (
            f" They were corrected for an error of sd {number(rule.measurement_error)} in each of "
            f"{rule.samples} log abundances (Mertz & Myers' eqs. 3, 4 and 25)."
        )
    return text
