"""Bradford (1992): every table and quoted figure, computed afresh."""

import numpy as np

from yearclass.engine.runner import Runner
from yearclass.papers import bradford_model, bradford_plaice, bradford_regression, bradford_text
from yearclass.papers.bradford_figures import charts
from yearclass.papers.bradford_model import TRIALS, YEARS, cycle
from yearclass.papers.comparison import Reproduction
from yearclass.recruitment import published
from yearclass.recruitment.predictability import simulation
from yearclass.recruitment.predictability import tables as predicted
from yearclass.recruitment.variability import tables as fitted
from yearclass.recruitment.variability.data import read_estimates
from yearclass.recruitment.variability.model import fit_line

__all__ = ["CAPTIONS", "charts", "reproduction"]

CAPTIONS = {
    "bradford_plaice": "An inference, not an erratum, and not counted: Bradford's plaice from his "
    "printed inputs, and from two that were altered with his answers in view. Mertz & Myers used "
    "the printed inputs, and so does predictability.",
    "bradford_table_2": "Bradford's Table 2: the variance of log egg production, and of log "
    "recruitment as observed, beside ours for each version of his model. DI and DD are without "
    "and with density dependence, and COV links the stages.",
    "bradford_points": "Bradford's appendix (Figure 1), with the variance that our line gives.",
    "bradford_line": "The line refitted to his appendix, with 95% intervals for the line and for "
    "one estimate.",
    "bradford_cases": "True R² in his sixteen models (Figures 2-4), with a survey CV of 50%, and "
    "the median sample R² of 10 years.",
    "bradford_short_series": "Sample R² from 10 years of linked cod (Figure 5), exact and "
    "simulated. p compares the two.",
    "bradford_early_period": "R² for cod against the length of the early larval period (Figure 6).",
}


def reproduction(runner: Runner) -> Reproduction:
    """His regression, Table 3, quoted figures and sensitivity analyses, beside ours."""
    estimates = read_estimates(None)
    line = fit_line(estimates.points)
    regression = fitted.tables(estimates, line)
    cases, table_3 = bradford_model.cases(), list(bradford_model.table_3())
    plain, linked = cycle("cod", "DI"), cycle("cod", "DI-COV").model()
    trials = simulation.sample_correlations(linked, YEARS, TRIALS, runner)
    early_larvae = published.STAGES.index("early larvae")
    lengths = predicted.length_sensitivity(published.STAGES, plain, early_larvae)
    moved_line = predicted.line_sensitivity(published.STAGES, plain, line)
    apart = [abs(i.computed / i.published - 1) for i in table_3 if i.item.endswith("V(Nr)")]
    return Reproduction(
        items=[
            *bradford_regression.items(regression),
            *bradford_text.of_life_tables(),
            *table_3,
            *bradford_text.of_cases(cases),
            *bradford_text.of_short_series(),
            *bradford_text.of_sensitivity(moved_line, lengths),
        ],
        finding=(
            "His model was simulated, from inputs that he printed rounded. The variances of log "
            f"recruitment in his Table 3 are within {np.nanmax(apart):.0%} of our exact ones where "
            f"the model is feasible, and his appendix gives a slope of {line.slope:.3f}, against "
            f"his {published.SLOPE}. Several disagreements have no established cause. Most of "
            f"those for plaice vanish with an egg stage of {bradford_plaice.egg_days():g} days and "
            f"a juvenile mortality of {bradford_plaice.juvenile_mortality():.2g}, but that is an "
            "inference from his answers, and they still count as disagreements."
        ),
        methods=(
            f"{published.BRADFORD}: the regression was refitted to his appendix, and his sixteen "
            "models were solved exactly from his Tables 1 and 2 and his printed line. Tolerances "
            "are half of the last printed digit, plus two standard errors of his 1,000 trials "
            "where he simulated; counts must match. Linked plaice cannot have his density "
            "dependence of 0.3, and enters the counts and figures at the strongest feasible."
        ),
        tables={
            "bradford_plaice": bradford_plaice.table(),
            "bradford_table_2": bradford_model.table_2(),
            "bradford_points": regression["points"],
            "bradford_line": regression["line"],
            "bradford_cases": cases,
            "bradford_short_series": predicted.short_series(
                published.STAGES, linked, YEARS, trials
            ),
            "bradford_early_period": lengths,
        },
    )
