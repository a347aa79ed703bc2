"""The presentation of power for survival."""

from yearclass.power.figures import CAPTIONS, PowerCharts
from yearclass.report import references
from yearclass.report.layout import Layout

LAYOUT = Layout(
    title="Could a difference in survival be detected, and what would it take?",
    captions=CAPTIONS
    | {
        "stock": "The stock simulated: mortality a year at the youngest age (m0) and at length "
        "(mr), the shape of its decline, the SD of total mortality between the cohorts of a "
        "group, and the share of error variance common to a cruise. The cohort model "
        "needs only the last two."
    },
    references=(references.DE_BARROS_TORESEN, references.MYERS_CADIGAN),
    key_tables=("power",),
    charts=PowerCharts(
        levers={
            "effect_size": "Difference in total mortality (log of the ratio of survival)",
            "cohorts": "Cohorts",
            "surveys": "Surveys a cohort",
            "survey_cv": "Survey CV",
        },
        statistic="F ratio of two groups against one level",
        histograms="The F ratio of simulated data sets with the actual difference, at the effect "
        "size in the answers, and with random differences only. The overlap is what hides it.",
    ),
)
