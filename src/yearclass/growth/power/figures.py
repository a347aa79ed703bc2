"""The presentation of power for growth."""

from yearclass.growth.figures import NOISE_CAPTION
from yearclass.power.figures import CAPTIONS, PowerCharts
from yearclass.report.layout import Layout

LAYOUT = Layout(
    title="Could an effect on growth be detected, and what would it take?",
    captions=CAPTIONS
    | {
        "noise": f"The noise simulated. {NOISE_CAPTION}",
        "covariates": "The covariates simulated. A lognormal's mean and SD are those of its log.",
    },
    key_tables=("power",),
    charts=PowerCharts(
        levers={
            "effect_size": "Effect (% of the asymptote per SD of the covariate)",
            "years": "Years",
            "aged": "Fish aged",
            "covariate_cv": "Covariate CV",
        },
        statistic="Weighted residual sum of squares",
        histograms="Residuals of simulated data sets fitted with the actual covariate and with a "
        "random one, at the effect size in the answers, as in Shelton, Fahrig & Millar. Much of "
        "the overlap is luck between data sets, which a test within each one removes.",
    ),
)
