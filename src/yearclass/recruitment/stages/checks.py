"""The checks of ``compare_stages``."""

import numpy as np
import pandas as pd

from yearclass.recruitment.correlation import COPY, persistence
from yearclass.recruitment.stages import findings
from yearclass.recruitment.stages.data import Pair
from yearclass.recruitment.stages.findings import ALPHA
from yearclass.recruitment.stages.model import residual
from yearclass.recruitment.stages.tables import key_stages
from yearclass.result import Check
from yearclass.stock.doubts import reading_check
from yearclass.stock.series import Series
from yearclass.words import counted, listing, p_value, spans

_ENOUGH_YEARS = 10
_MOST_PERSISTENCE = 0.6


def checks(
    series: Series, pairs: list[Pair], found: dict[str, pd.DataFrame], tried: int
) -> list[Check]:
    """Every check, the gravest first."""
    correlations = found["correlations"]
    return [
        reading_check(series.doubts),
        _influence(found["influence"]),
        _trend(found["trends"]),
        _several(correlations, tried),
        autocorrelation(pairs),
        _independent(correlations),
        _zeros(found["series"]),
        _gaps(series, found["series"]),
        _order(correlations),
        _key_factors(series),
        _survey_error(found["density_dependence"]),
    ]


def _influence(influence: pd.DataFrame) -> Check:
    carried = findings.carried(influence)
    if carried.empty:
        text = "No significant correlation rests on the last few year classes, or on a few others."
        return Check("influential_years", True, text)
    late = " The latest recruitment estimates are often the least certain."
    return Check(
        "influential_years",
        False,
        f"A few year classes carry the correlation of {listing(carried['index'])}, which may "
        f"therefore fail in ordinary years.{late * bool((carried.omitted == 'last').any())} Check "
        f"the data for {listing(dict.fromkeys(carried.year_classes), 'and for')}, and quote r "
        "with and without them, from the influence table.",
    )


def _trend(trends: pd.DataFrame) -> Check:
    shared = findings.shared_trends(trends)
    if shared.empty:
        return Check(
            "shared_trend", True, "No trend shared with recruitment affects a correlation."
        )
    changes = listing(
        f"from {row.r:.2f} to {row.r_detrended:.2f} for {row['index']}"
        for _, row in shared.iterrows()
    )
    return Check(
        "shared_trend",
        False,
        f"Recruitment shares a trend over time with {listing(shared['index'])}, and two trends "
        f"correlate whether or not one causes the other. Without the trends, r goes {changes}. "
        "Go by the trends table for year-to-year prediction.",
    )


def _several(correlations: pd.DataFrame, tried: int) -> Check:
    lost = correlations[(correlations.p < ALPHA) & (correlations.p_adjusted >= ALPHA)]
    indices = counted(tried, "index", "indices")
    if lost.empty:
        text = f"Allowing for {indices} tried changes no verdict. If you tried more, pass --tried."
        return Check("several_indices", True, text)
    each = listing(f"{row['index']} ({p_value(row.p_adjusted)})" for _, row in lost.iterrows())
    return Check(
        "several_indices",
        False,
        f"Significant alone, but not once {indices} have been tried: {each}. Chance could have "
        "picked it out. Quote p_adjusted, and test again on new year classes.",
    )


def autocorrelation(pairs: list[Pair]) -> Check:
    """Whether any pair swings too slowly for its interval to be trusted."""
    faults = []
    for pair in pairs:
        x, y, years = pair.arrays
        lagged = max(persistence(v, years) for v in (x, y, residual(x, y), residual(y, x)))
        if pair.correlation.size < pair.n / 2:
            faults.append(
                f"the {pair.n} year classes of {pair.earlier.name} are worth only "
                f"{pair.correlation.size:.0f} independent ones"
            )
        elif lagged > _MOST_PERSISTENCE:
            faults.append(
                f"autocorrelation reaches {lagged:.2f} for {pair.earlier.name} or its recruits"
            )
    if not faults:
        return Check("autocorrelation", True, "Autocorrelation is mild enough to be allowed for.")
    return Check(
        "autocorrelation",
        False,
        f"Neighbouring year classes are much alike: {listing(faults)}. The p-values allow for "
        "that, but with such slow swings the intervals can be too narrow. Treat a verdict on 0.5 "
        "or 0.8 as provisional until the series spans more swings.",
    )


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
        f"The correlation passes {COPY} for {listing(copies)}, which no survey achieves. One "
        "series was probably computed from the other, so it says nothing of prediction. Name the "
        "independent surveys with --index.",
    )


def _zeros(counts: pd.DataFrame) -> Check:
    some = counts[counts.zeros > 0]
    if some.empty:
        return Check("zeros", True, "No series has a zero.")
    each = listing(f"{row.series} has {counted(row.zeros, 'zero')}" for row in some.itertuples())
    return Check(
        "zeros",
        False,
        f"{each}. A zero has no logarithm, so those year classes were left out, and they may be "
        "the weakest. Compare r with r_rank in the series table, which keeps them.",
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
        f"In {years.size} year classes, {listing(faults)}. Each correlation uses the year classes "
        "that both of its series have, and describes only those. Before ranking indices, run "
        "again on years that they share.",
    )


def _order(correlations: pd.DataFrame) -> Check:
    names, worse = correlations["index"], findings.out_of_order(correlations)
    order = f"Key factors and density dependence take the stages in the order {listing(names)}"
    if not worse.size:
        return Check("stage_order", True, f"{order}. Repeat --index to set another.")
    early, late = worse[0]
    return Check(
        "stage_order",
        False,
        f"{order}, but {names[late]} predicts clearly worse than {names[early]}, as a later stage "
        "should not. If these are not successive stages, those two tables mean nothing. Repeat "
        "--index with one index a stage, youngest first.",
    )


def _key_factors(series: Series) -> Check:
    kept, complete = key_stages(series)
    names = [one.name for one in kept]
    dropped = [one.name for one in series.indices if one.name not in names]
    text = f"Key-factor shares rest on the {complete.sum()} year classes that every stage has"
    if not dropped and complete.sum() >= _ENOUGH_YEARS:
        return Check("key_factors", True, f"{text}.")
    if dropped:
        text += f", leaving out {listing(dropped)} for want of shared years"
    return Check(
        "key_factors",
        False,
        f"{text}, so they are a rough guide. Name fewer, longer series with --index.",
    )


def _survey_error(density: pd.DataFrame) -> Check:
    unfitted = density.uncorrected.isna()
    partial = (density.n_se > 0) & (density.n_se < density.n) & density.slope.notna()
    faults = {
        "No standard errors were given for {}. Survey error flattens a slope just as density "
        "dependence does, so the two cannot be told apart there. Add a column INDEX_se.": listing(
            density.earlier[~unfitted & (density.n_se == 0)]
        ),
        "Some year classes of {} have no standard error, and were given the average.": listing(
            density.earlier[partial]
        ),
        "The stated errors of {} could account for all its variation, so no slope is given. Check "
        "that they are in the index's units.": listing(
            density.earlier[~unfitted & density.slope.isna()]
        ),
        "There is no slope from {}: too few shared year classes, or no variation in them. Name "
        "overlapping series with --index.": findings.steps(density[unfitted]),
    }
    sentences = [text.format(names) for text, names in faults.items() if names]
    if not sentences:
        return Check("survey_error", True, "Every slope is corrected for its stated survey error.")
    return Check("survey_error", False, " ".join(sentences))
