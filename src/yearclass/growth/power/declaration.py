"""``power growth``."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from yearclass.declare import common, kinds
from yearclass.declare.model import PLANNING, Analysis, Option
from yearclass.growth.declaration import OF_THE_DATA
from yearclass.power import options as power

_CVS = replace(kinds.VALUES, in_study=float | str | Sequence[float | str] | Mapping[str, float])

ANALYSIS = Analysis(
    command="power growth",
    function="growth_power",
    package=__package__,
    topic=PLANNING,
    question="How large an effect on growth could I detect?",
    argument=Option("data", kinds.FILE, "Sizes, as for growth.", "FILE"),
    follows="growth",
    options=(
        power.effect_size("Percent change of the asymptote per SD of the covariate."),
        power.YEARS,
        Option("aged", power.GRID, "Fish aged per age and year, on average.", "X,Y"),
        Option("covariate_cv", _CVS, "Error added to every covariate, or NAME=CV.", "X,Y"),
        Option("test", kinds.TEXTS, "Study only this effect.", "EXPR"),
        *power.OF_THE_GOAL,
        power.cost("year, fish, covariate"),
        Option(
            "noise",
            kinds.PAIRS,
            "Set the noise by fish, cell, year, cohort, growth or drift; or its autocorrelation.",
            "NAME=X",
            group=power.ASSUMPTIONS,
        ),
        Option(
            "match_rss",
            kinds.real(0, 1e100, strict=True),
            "Solve for the added error that gives this mean residual sum of squares.",
            "RSS",
            group=power.ASSUMPTIONS,
        ),
        Option(
            "parameter",
            kinds.PAIRS,
            "linf, k, a, or an effect as typed.",
            "NAME=X",
            group=power.WITHOUT_DATA,
        ),
        Option(
            "covariate",
            kinds.PAIRS,
            "A covariate's mean, SD and autocorrelation.",
            "NAME=M,SD[,R]",
            group=power.WITHOUT_DATA,
        ),
        *OF_THE_DATA,
        power.REPLICATES,
        common.resamples(199),
        *common.OF_RUNNING,
        *common.OF_OUTPUT,
    ),
)
