"""Saved results, and the promise that those of every release always open."""

import json
import pickle
import shutil

import numpy as np
import pandas as pd
import pytest

import yearclass
from support import refused
from yearclass import load
from yearclass.declare.catalogue import analyses

# The analyses whose numbers have been corrected since each release: see docs/upgrading.md.
CORRECTED = {"format-1": {"power-growth"}, "release-2": set()}


@pytest.fixture(params=CORRECTED)
def released(root, request):
    """A study and its result as a release stored them. Never write these files again."""
    return root / "tests" / "fixtures" / request.param


def test_a_released_result_opens_whole_and_draws(released, tmp_path):
    result = load(released)
    stored = json.loads((released / "result.json").read_bytes())
    assert json.loads(result.to_json()) == stored
    page = result.save(tmp_path).read_text("utf-8")
    assert len(result.parts) >= 10
    for name in result.parts:
        assert f'id="part-{name}"' in page
        assert list((tmp_path / name).glob("*.svg"))


def test_a_released_study_runs_and_keeps_every_field_and_estimate(released, tmp_path):
    shutil.copytree(released, tmp_path, dirs_exist_ok=True)
    then, now = load(released), yearclass.run_study(tmp_path / "study.toml")
    assert json.loads(now.to_json()).keys() >= json.loads(then.to_json()).keys()
    assert now.parts.keys() == then.parts.keys()
    for old, new in zip([then, *then.parts.values()], [now, *now.parts.values()], strict=True):
        assert new.settings.keys() >= old.settings.keys()
        assert new.draws.keys() >= old.draws.keys()
        assert {check.name for check in new.checks} >= {check.name for check in old.checks}
        for name, table in old.tables.items():
            assert set(new.tables[name]) >= set(table)
        assert new.tables.keys() - {"findings"} <= new._layout.captions.keys()
        assert pickle.loads(pickle.dumps(new)).to_json() == new.to_json()
    for part in then.parts.keys() - CORRECTED[released.name]:
        for name, table in then.parts[part].tables.items():
            # The tolerance within which `reproduce` lets a figure agree is no estimate.
            estimates = table.select_dtypes(float).drop(columns="tolerance", errors="ignore")
            again = now.parts[part].tables[name][estimates.columns]
            np.testing.assert_allclose(again, estimates, 1e-4, 1e-6, err_msg=f"{part}: {name}")


def test_every_analysis_has_a_released_result(root):
    studies = [load(root / "tests" / "fixtures" / name) for name in CORRECTED]
    stored = [result for study in studies for result in (study, *study.parts.values())]
    layouts = {id(result._layout) for result in stored}
    assert [name for name, one in analyses().items() if id(one.layout()) not in layouts] == []


def test_a_loaded_or_pickled_result_equals_the_fresh_one(tmp_path):
    fresh = yearclass.predictability(species="cod")
    fresh.save(tmp_path)
    for copy in (load(tmp_path), load(tmp_path / "result.json"), pickle.loads(pickle.dumps(fresh))):
        assert copy.to_json() == fresh.to_json()
        assert repr(copy) == repr(fresh)
        for name, table in fresh.tables.items():
            pd.testing.assert_frame_equal(copy.tables[name], table)


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda text: text[:500], "not a whole"),
        (lambda text: "[]", "not a whole"),
        (lambda text: text.replace('"parameters"', '"../parameters"'), "not a whole"),
        (lambda text: text.replace('"format": 1', '"format": 2'), "Upgrade"),
    ],
)
def test_a_damaged_result_is_refused(tmp_path, damage, message):
    (tmp_path / "result.json").write_text(damage(yearclass.fit_variability().to_json()))
    with refused(message):
        load(tmp_path)


def test_a_folder_without_a_result(tmp_path):
    with refused("There is no"):
        load(tmp_path)
