"""``predictability``: what a life table says of each stage as a predictor of recruitment."""

from collections.abc import Mapping, Sequence
from concurrent.futures import Executor

from yearclass import findings
from yearclass.declare.public import public
from yearclass.engine.runner import open_runner
from yearclass.io.choices import ReadOptions
from yearclass.io.read import Source
from yearclass.recruitment.predictability import assumptions, simulation, tables
from yearclass.recruitment.predictability.answer import answer
from yearclass.recruitment.predictability.checks import checks
from yearclass.recruitment.predictability.data import life_table_of
from yearclass.recruitment.predictability.declaration import ANALYSIS
from yearclass.recruitment.predictability.figures import LAYOUT
from yearclass.recruitment.predictability.summary import methods, summary
from yearclass.report.result import Result


@public(ANALYSIS)
def predictability(
    life_table: Source | None = None,
    *,
    species: str | None = None,
    variance: str | None = None,
    mortality_cv: float | None = None,
    measurement_error: float | None = None,
    samples: int | None = None,
    variability: Source | Result | None = None,
    egg_variance: float | None = None,
    linked: bool = False,
    link: float | Sequence[float] | str | None = None,
    density_dependence: float = 0.0,
    survey_cv: float = 0.0,
    years: int = 10,
    proxy: Mapping[str, float] | Sequence[str] | None = None,
    early_stage: str | None = None,
    sheet: str | None = None,
    where: Mapping[str, str] | Sequence[str] | None = None,
    column: Mapping[str, str] | Sequence[str] | None = None,
    missing: str | float | Sequence[str | float] | None = None,
    header_row: int | None = None,
    seed: int = 0,
    resamples: int = 1000,
    workers: int | None = None,
    scheduler: str | None = None,
    executor: Executor | None = None,
    title: str | None = None,
    label: Mapping[str, str] | Sequence[str] | None = None,
) -> Result:
    """How well could each stage predict recruitment?

    Give a ``species`` (cod, herring, anchovy or plaice), or a ``life_table`` with a row for each
    ``stage`` in order, its daily ``mortality`` and its ``days``. It may add the ``variance``,
    ``sd`` or ``cv`` of daily mortality, and each stage's ``link`` to the one before.

    ``variance`` is the rule for the variance of mortality, and overrides the table's own:
    ``mertz-myers`` (the default, a CV of ``mortality_cv``), ``bradford``, or ``fitted`` (to his
    appendix, or to ``variability``: a table or a result of ``fit_variability``).
    ``measurement_error`` is the sd of the log abundances, ``samples`` of them, from which those
    variances were estimated.

    ``linked`` correlates neighbouring stages, and ``link`` sets how much. ``density_dependence``
    (0 to 1) acts in the last stage. ``survey_cv`` is the error of the survey in mind, and
    ``years`` its length. ``proxy`` maps a stage to the correlation of an environmental variable
    with its mortality. ``early_stage`` is the one whose length is varied.
    """
    table = life_table_of(
        life_table, species, ReadOptions(sheet, where, column, missing, header_row)
    )
    assumed = assumptions.assume(
        table,
        variance=variance,
        mortality_cv=mortality_cv,
        measurement_error=measurement_error,
        samples=samples,
        variability=variability,
        egg_variance=egg_variance,
        linked=linked,
        link=link,
        density_dependence=density_dependence,
        survey_cv=survey_cv,
    )
    proxies = assumptions.proxies(table, proxy)
    early = assumptions.early_position(table, early_stage)

    names, cycle, model = table.stages, assumed.cycle, assumed.cycle.model()
    found = {"stages": tables.stages(names, cycle.days, model, years)}
    found["thresholds"] = tables.thresholds(found["stages"])
    if proxies:
        found["proxies"] = tables.proxies(names, model, proxies, years)
    with open_runner(seed, workers, scheduler, executor) as runner:
        trials = simulation.sample_correlations(model, years, resamples, runner)
        if assumed.rule_name == assumptions.FITTED and cycle.by_rule.any():
            drawn = simulation.uncertain_r2(cycle, assumed.line, resamples, runner)
            found["uncertainty"] = tables.uncertainty(found["stages"], drawn, resamples)
    found["mortality"] = tables.mortality(assumed, model)
    found["recruitment"] = tables.recruitment(model)
    found["raw_scale"] = tables.raw_scale(names, model)
    found["short_series"] = tables.short_series(names, model, years, trials)
    if cycle.by_rule.any():
        found["line_sensitivity"] = tables.line_sensitivity(names, cycle, assumed.line)
    if early is not None:
        found["length_sensitivity"] = tables.length_sensitivity(names, cycle, early)

    readings = [table.reading, None if variability is None else assumed.estimates.reading]
    headline, rows = answer(assumed, found, years)
    return Result(
        analysis="predictability",
        headline=headline,
        summary=summary(found, years),
        methods=methods(assumed, years, resamples, runner.seed),
        settings={
            "species": table.species,
            "variance": assumed.rule_name if cycle.by_rule.any() else None,
            "mortality_cv": assumed.mortality_cv if cycle.by_rule.any() else None,
            "measurement_error": measurement_error,
            "samples": None if measurement_error is None else cycle.rule.samples,
            "egg_variance": cycle.egg_variance,
            "linked": cycle.links.any(),
            "link": cycle.links if cycle.links.any() else None,
            "density_dependence": cycle.density_dependence,
            "survey_cv": cycle.survey_cv,
            "years": years,
            "proxy": {names[i]: r for i, r in proxies.items()},
            "early_stage": None if early is None else names[early],
            "sheet": sheet,
            "where": where,
            "column": column,
            "seed": runner.seed,
            "resamples": resamples,
        },
        tables={"findings": findings.table(rows), **found},
        checks=checks(assumed, found, resamples),
        inputs=[reading for reading in readings if reading],
        draws={f"r_abundance_{row}": trials[:, row] for row in range(len(names))},
        _layout=LAYOUT,
    )
