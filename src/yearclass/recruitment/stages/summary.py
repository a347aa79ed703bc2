"""The answer and the methods paragraph of ``compare_stages``."""

import pandas as pd

from yearclass.recruitment import published
from yearclass.recruitment.stages import findings, tables
from yearclass.recruitment.stages.findings import ALPHA
from yearclass.stock.series import Series
from yearclass.words import counted, listing, p_value

_MOST_NAMED = 4


def summary(series: Series, found: dict[str, pd.DataFrame], tried: int) -> str:
    """Which index predicts recruitment, how surely, and what that rests on."""
    correlations = found["correlations"]
    answer = f"{_answer(series.recruits.name, correlations, tried)} {_cautions(found)}"
    paragraphs = [answer.strip(), _thresholds(found["thresholds"])]
    # An index that falls as recruitment rises is no earlier stage of the same fish.
    inverse = (correlations.r < 0) & (correlations.p_adjusted < ALPHA)
    if not findings.out_of_order(correlations).size and not inverse.any():
        steps = f"{_key_factor(found['key_factors'])} {_density(found['density_dependence'])}"
        if logged := listing(one.name for one in series.indices if one.logged):
            steps = f"What follows holds only if {logged} is log abundance. {steps}"
        paragraphs.append(steps)
    return "\n".join(filter(None, paragraphs))


def _answer(recruits: str, correlations: pd.DataFrame, tried: int) -> str:
    best, alone = findings.best(correlations), len(correlations) == 1
    allowing = f", allowing for {tried} indices tried" if tried > 1 else ""
    figures = (
        f"r = {best.r:.2f} between logs (95% interval {best.low:.2f} to {best.high:.2f}; "
        f"{best.n} year classes; {p_value(best.p_adjusted)}{allowing})"
    )
    if best.p_adjusted >= ALPHA:
        if alone:
            return f"{best['index']} is not shown to predict {recruits}: {figures}."
        return (
            f"No index is shown to predict {recruits}. The strongest is {best['index']}: {figures}."
        )
    how = ("" if alone else " best") + (", but inversely" if best.r < 0 else "")
    text = f"{best['index']} predicts {recruits}{how}: {figures}."
    rest = correlations.drop(index=best.name).sort_values("r2", ascending=False)
    for label, rows in (
        ("Also significant", rest[rest.p_adjusted < ALPHA]),
        ("Not shown to predict it", rest[rest.p_adjusted >= ALPHA]),
    ):
        if len(rows):
            each = (f"{row['index']} (r = {row.r:.2f})" for _, row in rows.iterrows())
            text += f" {label}: {listing(each, most=_MOST_NAMED)}."
    return text


def _cautions(found: dict[str, pd.DataFrame]) -> str:
    correlations, carried = found["correlations"], findings.carried(found["influence"])
    # An index that is not shown to predict has no result to qualify; the check still names it.
    carried = carried[carried["index"].isin(correlations["index"][correlations.p_adjusted < ALPHA])]
    sentences = [findings.rests_on(carried.head(_MOST_NAMED))]
    if len(carried) > _MOST_NAMED:
        sentences.append(f"A few years also carry {listing(carried['index'][_MOST_NAMED:])}.")
    if len(shared := findings.shared_trends(found["trends"])):
        names = listing(shared["index"], most=_MOST_NAMED)
        sentences.append(f"Recruitment shares a trend with {names}, which can mislead.")
    return " ".join(filter(None, sentences))


def _thresholds(table: pd.DataFrame) -> str:
    sentences = []
    meanings = ("year-class strength is set", "useful to management")
    for threshold, meaning in zip(published.THRESHOLDS, meanings, strict=True):
        rows = table[table.threshold == threshold]
        clauses = [
            words.format(listing(names, most=_MOST_NAMED), "is" if len(names) == 1 else "are")
            for verdict, words in (
                (tables.ABOVE, "{} {} above it"),
                (tables.BELOW, "{} {} below it"),
                (tables.UNDECIDED, "the data cannot tell for {}"),
            )
            if len(names := rows["index"][rows.verdict == verdict])
        ]
        sentences.append(f"Against an R^2 of {threshold} ({meaning}), {'; '.join(clauses)}.")
    return " ".join(sentences)


def _key_factor(shares: pd.DataFrame) -> str:
    top = shares.loc[shares.share.idxmax()]
    lead = "Taking the indices as successive stages, the" if len(shares) > 2 else "The"
    if top.low <= 0:
        return f"{lead} key factor is not clear: even the largest share may be zero."
    clear = (shares.high.drop(index=top.name) < top.low).all()
    damped = " A share passes 100% where another stage damps it." * bool(top.share >= 1.005)
    return (
        f"{lead} key factor {'is' if clear else 'is not clear; the likeliest is'} {top.term}, with "
        f"{top.share:.0%} of the variance of log recruitment (95% interval {top.low:.0%} to "
        f"{top.high:.0%}; {top.n} year classes).{damped}"
    )


def _density(density: pd.DataFrame) -> str:
    if density.p.isna().all():
        return "Density dependence could not be tested."
    flat = density[(density.p_adjusted < ALPHA) & (density.slope < 1)]
    corrected, uncorrected = flat[flat.n_se > 0], flat[flat.n_se == 0]
    sentences = [
        f"From {row.earlier} to {row.later} the slope between logs is {row.slope:.2f} "
        f"({row.low:.2f} to {row.high:.2f}) after correcting for survey error. Being below 1, it "
        "points to density dependence, unless the stated errors are too small."
        for row in corrected.head(_MOST_NAMED).itertuples()
    ]
    if len(uncorrected):
        sentences.append(
            f"From {findings.steps(uncorrected)} the slope between logs is below 1, but without "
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
        "effective sample size n* of Pyper & Peterman, with lags up to n/5 and n* at most n. Tests "
        "and 95% intervals use the distribution of r for n* normal pairs: Student's t for a true "
        "correlation of zero, and a beta approximation otherwise. P-values were adjusted by Holm's "
        f"method for {counted(tried, 'index', 'indices')}; intervals are for each index alone. The "
        f"R^2 thresholds of 0.5 and 0.8 are those of {published.BRADFORD}. Each correlation was "
        "recomputed without its last, and its most influential, one to three year classes, and "
        "about linear trends. Key-factor shares are the slopes on log recruitment of the first log "
        "index and of each later log survival, and sum to 1. Density dependence is a slope below "
        f"1 of one log stage on the one before, as in {published.MERTZ_MYERS}. Where standard "
        "errors were given, the mean of ln(1 + CV^2) was taken from the earlier stage's variance, "
        "and the interval is Fieller's."
    )
