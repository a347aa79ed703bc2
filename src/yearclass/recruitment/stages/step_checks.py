"""The checks on key factors and density dependence. None bears on whether an index predicts."""

import pandas as pd

from yearclass.recruitment.stages import findings
from yearclass.recruitment.stages.findings import named
from yearclass.recruitment.stages.tables import key_stages
from yearclass.result import NOTE, Check
from yearclass.stock.series import Series

_ENOUGH_YEARS = 10


def step_checks(series: Series, found: dict[str, pd.DataFrame]) -> list[Check]:
    """Whether the indices can be taken as successive stages of the same fish."""
    return [
        _order(series, found["correlations"]),
        _key_factors(series),
        _survey_error(found["density_dependence"]),
    ]


def _order(series: Series, correlations: pd.DataFrame) -> Check:
    names, worse = correlations["index"], findings.out_of_order(correlations)
    order = "Key factors and density dependence take the indices as successive stages"
    if findings.same_age(series.ages):
        fault = "some of them are surveys of the same age"
    elif worse.size:
        early, late = worse[0]
        fault = f"{names[late]} predicts clearly worse than {names[early]}, which comes before it"
    else:
        text = f"{order}, in the order {named(names)}. Repeat --index to set another."
        return Check("stage_order", True, text)
    return Check(
        "stage_order",
        False,
        f"{order}, but {fault}. If they are not successive stages, those two tables mean nothing. "
        "Repeat --index with one index for each stage, youngest first.",
        NOTE,
    )


def _key_factors(series: Series) -> Check:
    kept, complete = key_stages(series)
    names = [one.name for one in kept]
    dropped = [one.name for one in series.indices if one.name not in names]
    text = f"Key-factor shares rest on the {complete.sum()} year classes that every stage has"
    if not dropped and complete.sum() >= _ENOUGH_YEARS:
        return Check("key_factors", True, f"{text}.")
    if dropped:
        text += f", leaving out {named(dropped)} because too few years are shared"
    text += ", so they are a rough guide. Name fewer, longer series with --index."
    return Check("key_factors", False, text, NOTE)


def _survey_error(density: pd.DataFrame) -> Check:
    unfitted = density.uncorrected.isna()
    partial = (density.n_se > 0) & (density.n_se < density.n) & density.slope.notna()
    faults = {
        "No standard errors were given for {}. Survey error flattens a slope just as density "
        "dependence does, so the two cannot be told apart there. Add each index's standard error "
        "or CV.": named(density.earlier[~unfitted & (density.n_se == 0)]),
        "Some year classes of {} have no standard error, and were given the average.": named(
            density.earlier[partial]
        ),
        "The stated errors of {} could account for all its variation, so no slope is given. Check "
        "that they are in the index's units.": named(
            density.earlier[~unfitted & density.slope.isna()]
        ),
        "There is no slope from {}, because they share too few year classes or do not vary in "
        "them. Name overlapping series with --index.": findings.steps(density[unfitted]),
    }
    sentences = [text.format(names) for text, names in faults.items() if names]
    if not sentences:
        return Check("survey_error", True, "Every slope is corrected for its stated survey error.")
    return Check("survey_error", False, " ".join(sentences), NOTE)
