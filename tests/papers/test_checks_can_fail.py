"""Each check that ``reproduce`` counts is lost when the model is wrong."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from yearclass import reproduce
from yearclass.engine.runner import Runner
from yearclass.papers import (
    bradford,
    de_barros_toresen,
    mertz_myers,
    mertz_myers_tables,
    shelton,
    shelton_power,
)
from yearclass.papers import de_barros_toresen_stand_in as stand_in
from yearclass.recruitment import sampling
from yearclass.recruitment.predictability import sensitivity, variances
from yearclass.recruitment.predictability.model import Model
from yearclass.recruitment.predictability.variances import LifeCycle
from yearclass.recruitment.variability.model import Points


def altered(**changes):
    """A fault in every life cycle's model. Each change is a function of the right value."""

    def fault(patch):
        def wrong(*arguments):
            right = Model(*arguments)
            return replace(right, **{k: f(getattr(right, k)) for k, f in changes.items()})

        patch.setattr(variances, "Model", wrong)

    return fault


def setting(owner, name, value):
    return lambda patch: patch.setattr(owner, name, value)


def scaled(*factors):
    return altered(variances=lambda right: right * factors)


def no_raw_scale(patch):
    for module in (mertz_myers, mertz_myers_tables):
        patch.setattr(module, "raw_recruitment", lambda r, sd: np.asarray(r))
        patch.setattr(module, "raw_both", lambda r, sd, sd_index: np.asarray(r))


def one_sided(n, alpha=0.05, two_sided=sampling.critical_r):
    return two_sided(n, 2 * alpha)


def unmoved_line(cycle, line, moved=sensitivity.to_line):
    return dict.fromkeys(moved(cycle, line), cycle.model().r_abundance ** 2)


OF_BOTH = {
    "eggs vary half as much again": scaled(1.5, 1, 1, 1),
    "early larvae vary half as much": scaled(1, 0.5, 1, 1),
    "juveniles vary half as much again": scaled(1, 1, 1, 1.5),
    "no density dependence": altered(density_dependence=lambda right: 0.0),
}
FAULTS = {
    bradford: {
        **OF_BOTH,
        "no links": altered(links=np.zeros_like),
        "egg production is fixed": altered(egg_variance=lambda right: 0.0),
        "a one-sided test": setting(sampling, "critical_r", one_sided),
        "the line is never moved": setting(sensitivity, "to_line", unmoved_line),
        "no stage is lengthened": setting(LifeCycle, "with_length", lambda self, stage, days: self),
        "no weights": setting(Points, "weights", property(lambda self: np.ones_like(self.x))),
    },
    mertz_myers: {
        **OF_BOTH,
        "no raw scale": no_raw_scale,
        "half the measurement error": setting(variances, "_TWO_OVER_MT_SQUARED", 0.21),
        "the error of a mean, not of a slope": setting(
            mertz_myers, "error_variance", lambda sd, days, samples=2: sd**2 / samples
        ),
    },
}


def agreeing(items):
    return {item.item for item in items if item.kind == "independent" and item.agrees}


@pytest.mark.parametrize("paper", FAULTS, ids=["bradford", "mertz-myers"])
def test_every_fault_loses_an_agreement_and_every_agreement_is_lost_to_a_fault(paper):
    def verdicts():
        return {item.item: item for item in paper.reproduction(Runner(0)).items}

    counted = agreeing(verdicts().values())
    never_lost = set(counted)
    for name, fault in FAULTS[paper].items():
        with pytest.MonkeyPatch.context() as patch:
            fault(patch)
            wrong = verdicts()
        lost = {item for item in counted if not wrong[item].agrees}
        assert lost, name
        never_lost -= lost
    assert counted
    assert never_lost == set()


def test_a_model_with_a_second_catchability_loses_every_parameter_count(monkeypatch):
    assert len(agreeing(de_barros_toresen._arithmetic())) == 6
    right = stand_in.design()
    wrong = replace(right, survey=(right.weight < 1).astype(int))
    monkeypatch.setattr(stand_in, "design", lambda: wrong)
    assert agreeing(de_barros_toresen._arithmetic()) == set()


def test_a_test_with_no_power_does_not_pass_sheltons_type_ii_errors(monkeypatch):
    monkeypatch.setattr(shelton.Run, "__call__", lambda _, batch: batch.rng.random((batch.size, 2)))
    result = reproduce("shelton", workers=1)
    comparison = result.tables["comparison"].set_index("item")
    assert not comparison.agrees["Type II error, accurate, intense"]
    assert [(c.name, c.severity) for c in result.checks if not c.ok] == [
        ("shelton_has_power", "serious")
    ]
    assert set(comparison.kind) == {"stand-in"}
    assert result.tables["findings"].answer.tolist() == ["cannot tell"]


def test_sheltons_own_errors_cannot_be_told_from_no_power():
    # Without power, a design's rejections are beta-binomial. Theirs come to 40 in 600.
    none = stats.betabinom(100, 5, 96)
    assert shelton_power.chance_without_power([0.87]) == pytest.approx(none.sf(12))
    totals = none.rvs((20_000, 6), random_state=0).sum(axis=1)
    chance = shelton_power.chance_without_power([0.96, 0.92, 0.87, 0.97, 0.95, 0.93])
    assert chance == pytest.approx(np.mean(totals >= 40), abs=0.007)
    assert chance > 0.05
    rng, same = np.random.default_rng(0), np.arange(10_000.0)
    assert shelton_power.their_error(same, same, rng) == pytest.approx(none.std() / 100, rel=0.06)
