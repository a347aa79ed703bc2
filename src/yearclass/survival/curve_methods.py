"""How the mortality curve was fitted and tested, in words for a report."""

from yearclass.survival import prediction
from yearclass.survival.investigation import Investigation
from yearclass.survival.procedure import MOST_FOR_BANDS
from yearclass.words import counted


def methods(found: Investigation, weighting: str, surveys: int) -> str:
    """What was done, for a report's methods section."""
    design, resamples = found.design, found.procedure.resamples
    bands, seed = min(resamples, MOST_FOR_BANDS), found.procedure.runner.seed
    model = (
        f"We fitted the models of de Barros & Toresen to {design.n:,} abundance estimates of "
        f"{counted(design.years.size, 'cohort')}, with an initial abundance for each. Mortality "
        "was constant (their Model 4) or M(t) = M_R + (M_0 - M_R) (t / t0)^-shape, with M_0 (Model "
        "6) or both M_0 and M_R (Model 5) by level. The shape was searched from 0.1 to 10 and the "
        "other parameters solved exactly. Levels, and then the form of mortality, were chosen by "
        "extra-sum-of-squares F tests at 5% (Bates & Watts 1988) and a test of residuals by age at "
        f"1%. Rows had {'equal weight' if weighting == 'equal' else f'weights from {weighting}'}."
    )
    if found.published:
        return (
            f"{model}\nAs published, the residual was ln(N + 1) - ln(E + 1) and its weight was "
            "multiplied by ln^2(E + 1); we took the local minimum near the lognormal fit. Tests "
            f"followed their Appendix A with {resamples:,} resamples and limits their Appendix B "
            f"with {bands:,}: residuals were centred by cohort, inflated, rescaled, and resampled "
            f"within cohorts with balance (Gleason 1988). The seed was {seed}."
        )
    return (
        f"{model}\nErrors were lognormal. P-values came from {resamples:,} bootstrap resamples "
        "under the reduced model (Hall & Wilson 1991), of residuals corrected for leverage and "
        "pooled over cohorts, keeping the error shared within a cruise, any trend in error with "
        "age and, between levels, any misfit by age. Groups were tested against the variation "
        "among their cohorts. A search for groups was repeated in every resample. Limits are "
        f"percentiles of {bands:,} refits, allowing for the variation among a level's cohorts and "
        "for doubt about the variances. The slope on initial abundance was corrected for shared "
        f"error by moments. Predictions used each cohort's first {counted(surveys, 'survey')} and "
        f"{prediction.DRAWS} refits to the other cohorts, in at most {prediction.MOST_FOLDS} "
        f"folds. The seed was {seed}."
    )
