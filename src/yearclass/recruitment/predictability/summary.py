"""The summary and the methods paragraph of ``predictability``."""

import pandas as pd

from yearclass.recruitment import published
from yearclass.recruitment.predictability.answer import headlined
from yearclass.recruitment.predictability.assumptions import BRADFORD, MERTZ_MYERS, Assumptions
from yearclass.words import listing, number, percent


def summary(found: dict[str, pd.DataFrame], years: int) -> str:
    """How to read the answer, and what it means for numbers of fish and for the environment."""
    stages = found["stages"]
    shown = headlined(stages)
    row = stages.iloc[shown]
    paragraphs = [
        "R² is the share of the variance of log recruitment that log abundance explains. "
        f"{_thresholds(found['thresholds'])} These figures follow from the life table alone. A "
        f"real series of {years} years gives an R² that is partly luck: for '{row.stage}', 95% of "
        f"such series would give {row.r2_low:.2f} to {row.r2_high:.2f}."
    ]
    if row.r2 > 0:
        paragraphs.append(_in_practice(found, shown))
    if "uncertainty" in found:
        paragraphs.append(_uncertainty(found["uncertainty"], row.stage))
    if "proxies" in found:
        paragraphs.append(" ".join(_proxy(row, years) for _, row in found["proxies"].iterrows()))
    return "\n".join(filter(None, paragraphs))


def _thresholds(table: pd.DataFrame) -> str:
    meanings = {
        published.SET: f"half ({published.SET})",
        published.USEFUL: f"the {published.USEFUL} that management needs",
    }
    sentences = []
    for row in table.itertuples():
        meaning = meanings[row.threshold]
        if pd.isna(row.day):
            sentences.append(f"No stage before recruitment passes {meaning}.")
            break
        when = f"by the end of '{row.stage}' (day {number(row.day)})" if row.day else "at spawning"
        sentences.append(f"It passes {meaning} {when}.")
    return " ".join(sentences)


def _in_practice(found: dict[str, pd.DataFrame], shown: int) -> str:
    mortality, raw = found["mortality"], found["raw_scale"].iloc[shown]
    best = mortality.iloc[mortality.r2.argmax()]
    return (
        "A catch limit needs numbers of recruits and not their log. For those, the R² of "
        f"'{raw.stage}' is {raw.r_log_abundance**2:.2f} from log abundance, and "
        f"{raw.r_abundance**2:.2f} from abundance itself. An environmental variable that acts "
        f"through one stage's mortality can reach an R² of {best.r2:.2f} at most, by way of "
        f"'{best.stage}'."
    )


def _uncertainty(table: pd.DataFrame, stage: str) -> str:
    line = table[table.stage == stage].iloc[0]
    if pd.isna(line.low):
        return ""
    return (
        "Doubt about the fitted variance-mean line alone puts the true R² for "
        f"'{stage}' between {line.low:.2f} and {line.high:.2f} (95%), and the verdicts allow for "
        "that. The range among stocks is wider, because stocks scatter about the line."
    )


def _proxy(row: pd.Series, years: int) -> str:
    return (
        f"A proxy that correlates at {number(row.correlation)} with mortality in '{row.stage}' "
        f"would be significant in {percent(row.significant)} of {years}-year series."
    )


def methods(assumed: Assumptions, years: int, trials: int, seed: int) -> str:
    """What was done, for a paper."""
    cycle, species = assumed.cycle, assumed.table.species
    source = f"Bradford's Table 1 for {species}" if species else "the life table given"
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
    ]
    if cycle.density_dependence:
        sentences.append(
            f"The last stage had density dependence of strength "
            f"{number(cycle.density_dependence)}, with its total mortality keeping its variance."
        )
    if cycle.survey_cv:
        sentences.append(
            f"Surveys had a CV of {number(cycle.survey_cv)}, adding ln(1 + CV²) to the variance of "
            "each log index."
        )
    sentences.append(
        "Correlations were read exactly from the covariance matrix, and put on the raw scale by "
        f"Mertz & Myers' eqs. 21-23. The spread of sample R² over {years} independent years is "
        f"from its exact distribution, checked by {trials:,} simulated series (seed {seed}). The "
        "thresholds of 0.5 and 0.8, and the two sensitivity analyses, are Bradford's."
    )
    return " ".join(sentences)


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
            "carried into R² by drawing its coefficients from their t distribution"
        )
    source = ruled
    if not cycle.by_rule.any():
        source = "from the life table"
    elif not cycle.by_rule.all():
        source = f"from the life table, or else {ruled}"
    text = f"Variances of daily mortality came {source}."
    if rule.measurement_error:
        text += (
            f" They were corrected for an error of sd {number(rule.measurement_error)} in each of "
            f"{rule.samples} log abundances (Mertz & Myers' eqs. 3, 4 and 25)."
        )
    return text
