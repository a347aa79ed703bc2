"""Whether the covariates helped, and what was assumed of the values that were not given."""

from collections.abc import Iterator

from yearclass.result import CAUTION, NOTE, SERIOUS, Check, Severity
from yearclass.sizes import hindcast
from yearclass.sizes.answer import Tables
from yearclass.sizes.data import SizeData
from yearclass.words import spans


def covariate_checks(data: SizeData, made: Tables) -> Iterator[Check]:
    """The checks of a forecast that has effects."""
    skill, ahead = made["skill"], len(made["change"])
    next_year = made["covariates"].groupby("effect").nth(-ahead)
    if "ratio_no_covariates" in skill and skill["years"].iloc[0] >= hindcast.FEWEST_YEARS:
        helped = skill["ratio_no_covariates"].iloc[0] < 1
        message = "Past forecasts were better with the covariates than without."
        if not helped:
            advice = "Leave out --effect."
            if next_year["given"].any() and next_year["year"].max() > data.years[-1]:
                advice = "They lacked the coming year's values, though, which this one has."
            message = f"Past forecasts were no better with the covariates. {advice}"
        yield Check("covariates_help", helped, message, SERIOUS)
    for effect, rows in made["covariates"].groupby("effect", sort=False):
        before, to_come = rows[:-ahead], rows[-ahead:]
        if len(gaps := before["year"][~before["given"]]):
            message = (
                f"{effect} has no value for {spans(gaps)}, so it was estimated from other years, "
                "which weakens its effect. Add those years."
            )
            yield Check("covariate_gaps", False, message)
        known = to_come[to_come["given"]]
        said = []
        if len(known):
            said.append(f"{effect} in {spans(known['year'])} was taken as certain.")
        if len(unknown := to_come["year"][~to_come["given"]]):
            said.append(
                f"{effect} in {spans(unknown)} was forecast, which the intervals allow for."
            )
        seen = before["value"][before["given"]]
        outside = not known["value"].between(seen.min(), seen.max()).all()
        if outside:
            said = [said[0], "It lies outside the range fitted, where its effect may differ."]
        later = known["year"].max() > data.years[-1]
        severity: Severity = SERIOUS if outside else CAUTION if later else NOTE
        yield Check("future_covariates", False, " ".join(said), severity)
