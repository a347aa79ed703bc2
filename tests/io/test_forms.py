"""A quick part of validation/forms.py and of validation/fuzz.py."""

import contextlib
import random
from functools import partial

import pandas as pd
import pytest

import yearclass
from yearclass.errors import InputError

QUICK = {
    "alaska/pollock.csv": [
        "1.234,5 with tabs", "1 234,5 with semicolons", "R write.table", "row of means",
        "xls after notes", "' YEAR ', 'YC'", "missing as -11", "cp1252, --where", "two areas",
    ],
    "barents-herring/may_acoustic.csv": ["wide, AGE 1", "dates as %d.%m.%Y", "dates as 03/09"],
    "bering-cod/covariates.csv": ["ods after notes", "missing as -9"],
    "bering-cod/fish.csv": ["fish against means"],
}  # fmt: skip
AMBIGUOUS = {"1.234,5 with tabs", "two areas", "dates as 03/09"}


@pytest.mark.parametrize("file", QUICK)
def test_real_files_saved_again(data, forms, tmp_path, file):
    found = {name: outcome for name, outcome, _ in forms.outcomes(file, tmp_path, QUICK[file])}
    assert found == {name: "refused" if name in AMBIGUOUS else "same" for name in QUICK[file]}


def test_a_made_up_file_saved_again(forms, cases, tmp_path, monkeypatch):
    file, names = cases / "recruits.csv", ["1 234,5 with semicolons", "R write.table", "ods"]
    analyse = partial(yearclass.forecast, tuning=cases / "year_by_age.csv", recruit_age=3)
    monkeypatch.setitem(forms.FILES, file, (analyse, "Rec"))
    assert [found[1] for found in forms.outcomes(file, tmp_path, names)] == ["same"] * len(names)


def test_the_comparison_notices_one_changed_value(forms, cases):
    original = pd.read_csv(cases / "year_by_age.csv")
    changed = original.replace({"Age_1": {197.8: 197.9}})
    assert not forms.same_numbers(*map(yearclass.compare_stages, (original, changed)))


def test_damaged_input_is_read_or_refused(script, tmp_path):
    for parser, (case, make_seeds, read_case) in script("fuzz").PARSERS.items():
        rng, seeds, path, read = random.Random(0), make_seeds(), tmp_path / parser, 0
        for _ in range(50):
            path.write_bytes(case(seeds, rng))
            with contextlib.suppress(InputError):
                read_case(path, rng)
                read += 1
        assert 0 < read < 50, parser
