"""The presentation of power for growth."""

from yearclass.growth.figures import NOISE_CAPTION
from yearclass.power.figures import CAPTIONS, PowerCharts
from yearclass.report import references
from yearclass.report.layout import DATA, Chart, Layout
from yearclass.result import Record

_LEVERS = {
    "effect_size": "Effect (% of the asymptote per SD of the covariate)",
    "years": "Years",
    "aged": "Fish aged",
    "covariate_cv": "Covariate CV",
}
_BY_GLS = PowerCharts(
    _LEVERS,
    statistic="Variation explained (chi-square)",
    histograms="How much the actual covariate explains in simulated data sets, and how much a "
    "random one does, at the effect size in the answers. The overlap is what hides the effect.",
)
_BY_LEAST_SQUARES = PowerCharts(
    _LEVERS,
    statistic="Weighted residual sum of squares",
    histograms="Residuals of simulated data sets fitted with the actual covariate and with a "
    "random one, at the effect size in the answers, as in Shelton, Fahrig & Millar. Much of "
    "the overlap is luck between data sets, which a test within each one removes.",
)


def _charts(record: Record) -> list[Chart]:
    return (_BY_GLS if record.settings.get("method") == "gls" else _BY_LEAST_SQUARES)(record)


def _places(record: Record) -> dict[str, str]:
    return {"noise": DATA, "covariates": DATA}


LAYOUT = Layout(
    title="Could an effect on growth be detected, and what would it take?",
    captions=CAPTIONS
    | {
        "noise": f"The noise simulated, for a typical age. {NOISE_CAPTION} Any drift is a year's "
        "step of a random walk.",
        "covariates": "The covariates simulated. A lognormal's mean and SD are those of its log.",
    },
    key_tables=("power",),
    charts=_charts,
    places=_places,
    references=(references.SHELTON,),
)
