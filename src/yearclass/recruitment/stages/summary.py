"""The summary and the methods paragraph of ``compare_stages``."""

import pandas as pd

from yearclass.findings import ALPHA, Finding
from yearclass.recruitment import published
from yearclass.recruitment.stages import findings, tables
from yearclass.recruitment.stages.findings import named
from yearclass.stock.series import Series
from yearclass.words import counted, listing

_MOST_STAGES = 6
"""Past this many indices, the steps between them are left to the tables."""


def summary(series: Series, found: dict[str, pd.DataFrame], tried: int) -> str:
    """What the headline leaves out: the other indices, and the steps between them."""
    correlations = found["correlations"]
    basis = " ".join([_basis(correlations, tried), *_others_carried(found)])
    paragraphs = [basis, _strength_set(found["thresholds"])]
    if series.from_survey:
        paragraphs[-1] += (
            f" However, {series.recruits.name} is itself a survey, whose own error lowers every "
            "correlation, so the indices may follow the true year classes better than this."
        )
    # An index that falls as recruitment rises is no earlier stage of the same fish.
    inverse = (correlations.r < 0) & findings.significant(correlations)
    in_order = not findings.out_of_order(correlations).size and not findings.same_age(series.ages)
    if in_order and not inverse.any() and len(correlations) <= _MOST_STAGES:
        steps = f"{_key_factor(found['key_factors'])} {_density(found['density_dependence'])}"
        if logged := listing(one.name for one in series.indices if one.logged):
            steps = f"What follows holds only if {logged} is log abundance. {steps}"
        paragraphs.append(steps)
    return "\n".join(paragraphs)


def _basis(correlations: pd.DataFrame, tried: int) -> str:
    best = findings.best(correlations)
    allowed = f" and for the {tried} indices tried" if tried > 1 else ""
    text = (
        f"The correlation of {best['index']} with recruitment is between logs, over {best.n} year "
        f"classes. Intervals are 95%. The p-values allow for runs of good and poor years{allowed}."
    )
    rest = findings.ranked(correlations).iloc[1:]
    least = min(abs(best.low), abs(best.high))
    rivals = rest["index"][findings.significant(rest) & (rest.r.abs() >= least)]
    if best.p_adjusted < ALPHA and len(rivals):
        text += f" It is not clearly a better predictor than {named(rivals)}."
    return text


def _others_carried(found: dict[str, pd.DataFrame]) -> list[str]:
    """The lesser predictors that rest on a few years. A warning speaks for the best one."""
    correlations, carried = found["correlations"], findings.carried(found["influence"])
    lesser = findings.ranked(correlations[findings.significant(correlations)])["index"].iloc[1:]
    rows = carried[carried["index"].isin(lesser)].head(findings.MOST_NAMED)
    return [findings.rests_on(row["index"], row) for _, row in rows.iterrows()]


def _strength_set(thresholds: pd.DataFrame) -> str:
    rows = thresholds[thresholds.threshold == published.SET]
    sentences = [
        "Year-class strength is taken to be set once an index explains over half the variance of "
        "log recruitment."
    ]
    for verdict, words in (
        (tables.ABOVE, "That is clearly so for {}."),
        (tables.BELOW, "It is clearly not so for {}."),
        (tables.UNDECIDED, "The data cannot tell for {}."),
    ):
        if len(names := rows["index"][rows.verdict == verdict]):
            sentences.append(words.format(named(names)))
    return " ".join(sentences)


def _key_factor(shares: pd.DataFrame) -> str:
    top = shares.loc[shares.share.idxmax()]
    lead = "Taking the indices as successive stages, the" if len(shares) > 2 else "The"
    if top.low <= 0:
        return f"{lead} key factor is not clear: even the largest share may be zero."
    clear = (shares.high.drop(index=top.name) < top.low).all()
    share = Finding("", "", 100 * top.share, 100 * top.low, 100 * top.high, "%")
    text = (
        f"{lead} key factor {'is' if clear else 'is not clear, but is most likely'} {top.term}. "
        f"It accounts for {share.size} of the variance of log recruitment in {top.n} year classes."
    )
    if top.share >= 1.005:
        text += " A share can pass 100% where another stage damps it."
    return text


def _density(density: pd.DataFrame) -> str:
    if density.p.isna().all():
        return "Density dependence could not be tested."
    flat = density[(density.p_adjusted < ALPHA) & (density.slope < 1)]
    corrected, uncorrected = flat[flat.n_se > 0], flat[flat.n_se == 0]
    sentences = [
        f"From {row.earlier} to {row.later}, the slope between logs is "
        f"{Finding('', '', row.slope, row.low, row.high).size} after correcting for survey error. "
        "A slope below 1 points to density dependence, unless the stated errors are too small."
        for row in corrected.itertuples()
    ]
    if len(uncorrected):
        sentences.append(
            f"From {findings.steps(uncorrected)}, the slope between logs is below 1, but without "
            "standard errors that may be survey error and not density dependence."
        )
    return " ".join(sentences) or "No step between stages shows clear density dependence."


def methods(series: Series, tried: int) -> str:
    """What was done, for a paper."""
    logged = [one.name for one in (*series.indices, series.recruits) if one.logged]
    already = f" ({listing(logged)} as given)" if logged else ""
    return (
        f"Each index was correlated with {series.recruits.name} on natural logs{already}, over "
        "the year classes with both; zeros were left out. Autocorrelation was allowed for by the "
        "effective sample size n* of Pyper & Peterman (1998), with lags up to n/5 and n* at most "
        "n. Tests and 95% intervals use the distribution of r for n* normal pairs: Student's t for "
        "a true correlation of zero, and a beta approximation otherwise. P-values were adjusted by "
        f"Holm's method for {counted(tried, 'index', 'indices')}; intervals are for each index "
        f"alone. The R² thresholds of 0.5 and 0.8 are those of {published.BRADFORD}. Each "
        "correlation was recomputed without its last, and its most influential, one to three year "
        "classes, and about linear trends. Key-factor shares are the slopes on log recruitment of "
        "the first log index and of each later log survival, and sum to 1. Density dependence is "
        f"a slope below 1 of one log stage on the one before, as in {published.MERTZ_MYERS}. Where "
        "standard errors were given, the mean of ln(1 + CV^2) was taken from the earlier stage's "
        "variance, and the interval is Fieller's."
    )
