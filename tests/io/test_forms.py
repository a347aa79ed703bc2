"""A quick part of validation/forms.py and of validation/fuzz.py."""

import contextlib
import random

import pytest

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


def test_the_comparison_notices_one_changed_value(data, forms, tmp_path):
    original, changed = data / "alaska/cod.csv", tmp_path / "cod.csv"
    changed.write_text(original.read_text().replace("110410", "110.410"))
    analyse, _ = forms.FILES["alaska/cod.csv"]
    assert not forms.same_numbers(analyse(original), analyse(changed))


def test_damaged_input_is_read_or_refused(script, tmp_path):
    for parser, (case, make_seeds, read_case) in script("fuzz").PARSERS.items():
        rng, seeds, path, read = random.Random(0), make_seeds(), tmp_path / parser, 0
        for _ in range(50):
            path.write_bytes(case(seeds, rng))
            with contextlib.suppress(InputError):
                read_case(path, rng)
                read += 1
        assert 0 < read < 50, parser
