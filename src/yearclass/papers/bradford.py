"""Bradford (1992): every table and quoted figure, computed afresh."""

import numpy as np
import pandas as pd

from yearclass.engine.runner import Runner
from yearclass.papers import bradford_model, bradford_regression
from yearclass.papers.bradford_figures import charts
from yearclass.papers.bradford_model import ROUNDING, TRIALS, YEARS, cycle, r2_error
from yearclass.papers.claims import claim
from yearclass.papers.comparison import Item, Reproduction
from yearclass.recruitment import published, sampling
from yearclass.recruitment.predictability import simulation
from yearclass.recruitment.predictability import tables as predicted
from yearclass.recruitment.variability import tables as fitted
from yearclass.recruitment.variability.data import read_estimates
from yearclass.recruitment.variability.model import fit_line

__all__ = ["CAPTIONS", "charts", "reproduction"]

CAPTIONS = {
    "bradford_table_2": "Bradford's Table 2: the variance of log egg production, and of log "
    "recruitment as observed, beside ours for each version of his model.",
    "bradford_points": "Bradford's appendix (Figure 1), with the variance that our line gives.",
    "bradford_line": "The line refitted to his appendix, with 95% intervals for the line and for "
    "one estimate.",
    "bradford_cases": "True R² in his sixteen models (Figures 2-4), with a survey CV of 50%, and "
    "the median sample R² of 10 years.",
    "bradford_short_series": "Sample R² from 10 years of linked cod (Figure 5), exact and "
    "simulated. p compares the two.",
    "bradford_early_period": "R² for cod against the length of the early larval period (Figure 6).",
}

_YOUNG_LARVAE, _METAMORPHS = 2, 3


def reproduction(runner: Runner) -> Reproduction:
    """His regression, Table 3, quoted figures and sensitivity analyses, beside ours."""
    estimates = read_estimates(None)
    line = fit_line(estimates.points)
    regression = fitted.tables(estimates, line)
    cases, table_3 = bradford_model.cases(), bradford_model.table_3()
    plain, linked = cycle("cod", "DI"), cycle("cod", "DI-COV").model()
    trials = simulation.sample_correlations(linked, YEARS, TRIALS, runner)
    lengths = predicted.length_sensitivity(published.STAGES, plain, 1)
    apart = [abs(i.computed / i.published - 1) for i in table_3 if i.item.endswith("V(Nr)")]
    return Reproduction(
        items=[
            *bradford_regression.items(regression),
            *_life_tables(),
            *table_3,
            *bradford_model.quoted(cases),
            *_short_series(),
            *_sensitivity(predicted.line_sensitivity(published.STAGES, plain, line), lengths),
        ],
        finding=(
            "His model was simulated, from inputs that he printed rounded; the variances of log "
            f"recruitment in his Table 3 are within {np.nanmax(apart):.0%} of our exact ones where "
            f"the model is feasible. His appendix gives a slope of {line.coefficients[1]:.3f}, "
            f"against his {published.SLOPE}."
        ),
        methods=(
            f"{published.BRADFORD}: the regression was refitted to his appendix, and his sixteen "
            "models were solved exactly from his Tables 1 and 2 and his printed line. Tolerances "
            "are half of the last printed digit, plus two standard errors of his 1,000 trials "
            "where he simulated; counts must match. Linked plaice cannot have his density "
            "dependence of 0.3, and enters the counts and figures at the strongest feasible."
        ),
        tables={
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


def _life_tables() -> list[Item]:
    tables = published.SPECIES
    dead = [-np.expm1(-np.dot(t.mortality[:2], t.days[:2])) for t in tables.values()]
    split = [t for name, t in tables.items() if name != "anchovy"]  # Its rates were measured.
    ratios = [t.mortality[1] / t.mortality[2] for t in split]
    doubled = [t.mortality[1] / np.average(t.mortality[1:3], weights=t.days[1:3]) for t in split]
    variances = bradford_model.table_2()
    excess = variances.di.mean() / variances.observed.mean()
    return [
        Item("Table 1: share dead by the 10-day larval stage", 0.93, np.mean(dead), ROUNDING),
        Item("Table 1: early over mean larval mortality", 2, float(np.mean(doubled)), 0.05),
        # "About 2.5 times" is read as rounded to the nearest half.
        Item("Table 1: early over late larval mortality", 2.5, float(np.mean(ratios)), 0.25),
        claim("Table 2: model over observed recruitment variance exceeds 1", excess > 1, excess),
    ]


def _short_series() -> list[Item]:
    r, later = cycle("cod", "DI-COV").model().r_abundance[[_YOUNG_LARVAE, _METAMORPHS]]
    passed = float(1 - sampling.r2_cdf(published.SET, later, YEARS))
    made = []
    for end, share, printed in (("lower", 0.025, 0.07), ("upper", 0.975, 0.86)):
        step = 2 * np.sqrt(share * (1 - share) / TRIALS)
        low, ours, high = sampling.r2_quantile(share + step * np.array([-1, 0, 1]), r, YEARS)
        text = f"Figure 5: {end} 95% limit of sample R^2, young larvae"
        made.append(Item(text, printed, ours, ROUNDING + (high - low) / 2))
    missed = float(1 - sampling.chance_significant(r, YEARS))
    plaice = np.array([cycle("plaice", v).model().r_abundance[:2] for v in ("DI", "DI-COV", "DD")])
    spawned, hatched = sampling.r2_quantile(0.975, plaice.max(axis=0), YEARS)
    return [
        *made,
        Item(
            "Figure 5: least significant R^2",
            0.40,
            float(sampling.critical_r(YEARS) ** 2),
            ROUNDING,
        ),
        claim(
            "Figure 5: young larvae are not significant in over 30% of series",
            missed > 0.3,
            missed,
            f"His 1,000 trials put an error of {2 * np.sqrt(missed * (1 - missed) / TRIALS):.3f} "
            "on this share (two standard errors), which covers the difference.",
        ),
        claim("Figure 5: metamorphs nearly always (over 90%) pass 0.5", passed > 0.9, passed),
        claim(
            "An R^2 of 0.7 for plaice eggs lies within the 95% range",
            spawned >= 0.7,
            spawned,
            "That is the upper limit for eggs spawned. He may have meant the end of the egg stage, "
            f"where it is {hatched:.2f}.",
        ),
    ]


def _sensitivity(line: pd.DataFrame, lengths: pd.DataFrame) -> list[Item]:
    made = []
    for row, name in ((_YOUNG_LARVAE, "young larvae"), (_METAMORPHS, "metamorphs")):
        r2 = line.iloc[row]
        tolerance = ROUNDING + np.sqrt(2) * r2_error(r2.r2)
        made += [
            Item(f"Slope at its {end} limit: change in R^2, {name}", printed, ours, tolerance)
            for end, printed, ours in (
                ("upper", 0.05, r2.slope_high - r2.r2),
                ("lower", -0.05, r2.slope_low - r2.r2),
            )
        ]
    for end, column, sign in (("lower", "intercept_low", 1), ("upper", "intercept_high", -1)):
        changes = (line[column] - line.r2)[:-1]
        for size, printed, row in (
            ("least", 0.01, changes.abs().idxmin()),
            ("greatest", 0.04, changes.abs().idxmax()),
        ):
            text = f"Intercept at its {end} limit: {size} change in R^2"
            tolerance = ROUNDING + np.sqrt(2) * r2_error(line.r2[row])
            made.append(Item(text, sign * printed, changes[row], tolerance))
    before, after = lengths.r2.iloc[[len(lengths) // 2, -1]]
    tolerance = ROUNDING + np.hypot(r2_error(before), r2_error(after))
    return [*made, Item("Figure 6: gain in R^2 from 5 more days", 0.21, after - before, tolerance)]
