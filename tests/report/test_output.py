"""What is written: users' text stays text, and users' files stay theirs."""

import csv
import json
import os
from functools import partial
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest

import yearclass
from yearclass import InputError
from yearclass.report import folder, text

NAMES = ["=1+1", "@sum", "<b>$x^$ & [red]", "-tab\x1b[31m"]


@pytest.fixture(scope="module")
def odd(tmp_path_factory):
    """The result for indices with awkward names, and its folder."""
    logs = np.random.default_rng(0).normal(size=(15, 5))
    table = pd.DataFrame(np.exp(logs), columns=[*NAMES, "recruits"]).assign(year_class=range(15))
    result = yearclass.compare_stages(table)
    return result, result.save(tmp_path_factory.mktemp("odd")).parent


def test_text_is_escaped_in_html(odd):
    for page in ((odd[1] / "report.html").read_text("utf-8"), odd[0]._repr_html_()):
        assert "<b>$x" not in page
        assert "&lt;b&gt;$x^$ &amp; [red]" in page


def test_text_is_literal_in_figures(odd):
    texts = ["".join(ElementTree.parse(p).getroot().itertext()) for p in odd[1].glob("*.svg")]
    assert any("$x^$" in text for text in texts)


def test_text_cannot_steer_a_terminal(odd):
    printed = repr(odd[0]) + text.full_answer(odd[0], odd[0]._layout)
    assert "\x1b" not in printed
    assert "[red]" in printed


def test_csv_text_is_no_formula_and_numbers_stay_numbers(odd):
    with (odd[1] / "correlations.csv").open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    assert [row["index"][:2] for row in rows] == ["'=", "'@", "<b", "'-"]
    lows = odd[0].tables["correlations"].low
    assert [float(row["low"]) for row in rows] == lows.tolist()
    assert lows.min() < 0


def test_json_is_strict():
    text = yearclass.predictability(species="cod").to_json()
    stored = json.loads(text, parse_constant=pytest.fail)
    assert stored["tables"]["stages"][0]["sd_mortality"] is None


def test_a_result_is_frozen(odd):
    with pytest.raises(AttributeError):
        odd[0].summary = "other"
    with pytest.raises(TypeError):
        odd[0].tables["correlations"] = None


def contents(directory):
    return {path.name: path.read_bytes() for path in directory.iterdir() if path.is_file()}


def test_an_earlier_result_is_replaced_and_other_files_are_left(tmp_path):
    folder.write(tmp_path, {"a": b"1", "stale": b"1", "edited": b"1"})
    (tmp_path / "edited").write_bytes(b"mine")
    (tmp_path / "notes").write_bytes(b"mine")
    folder.write(tmp_path, {"a": b"2"})
    found = contents(tmp_path)
    del found[folder.MANIFEST]
    assert found == {"a": b"2", "edited": b"mine", "notes": b"mine"}


@pytest.mark.parametrize("ours_once", [False, True])
def test_nothing_is_written_if_a_users_file_is_in_the_way(tmp_path, ours_once):
    if ours_once:
        folder.write(tmp_path, {"b": b"1"})
    (tmp_path / "b").write_bytes(b"mine")
    before = contents(tmp_path)
    with pytest.raises(InputError, match="not written by yearclass"):
        folder.write(tmp_path, {"a": b"2", "b": b"2"})
    assert contents(tmp_path) == before


def test_an_input_is_never_replaced_even_if_yearclass_wrote_it(tmp_path):
    yearclass.fit_variability().save(tmp_path)
    with pytest.raises(InputError, match="is an input"):
        yearclass.fit_variability(tmp_path / "points.csv").save(tmp_path)


def test_a_full_disk_leaves_the_earlier_result_whole(tmp_path, monkeypatch):
    folder.write(tmp_path, {"a": b"1", "b": b"1"})
    before, write = contents(tmp_path), Path.write_bytes

    def until_full(path, data):
        if data == b"too much":
            raise OSError(28, "No space left on device")
        return write(path, data)

    monkeypatch.setattr(Path, "write_bytes", until_full)
    with pytest.raises(InputError, match="No space left"):
        folder.write(tmp_path, {"a": b"2", "b": b"too much"})
    assert contents(tmp_path) == before
    assert len(list(tmp_path.iterdir())) == len(before)


def everything(directory):
    return {path: path.is_file() and path.read_bytes() for path in directory.rglob("*")}


def lock(monkeypatch, locked, error):
    """As on Windows, where an open file can be read, but not replaced, moved or removed."""

    def guarded(act, *paths, **options):
        if locked in map(Path, paths):
            raise error
        return act(*paths, **options)

    for name in ("replace", "rename", "unlink"):
        monkeypatch.setattr(os, name, partial(guarded, getattr(os, name)))


EARLIER = dict.fromkeys(["a.csv", "part/b.csv", "stale.csv", "result.json"], b"1")
LATER = dict.fromkeys(["a.csv", "new/c.csv", "part/b.csv", "result.json"], b"2")


@pytest.mark.parametrize("name", EARLIER)
def test_a_locked_file_leaves_the_earlier_result_whole(tmp_path, monkeypatch, name):
    folder.write(tmp_path, EARLIER)
    before = everything(tmp_path)
    with monkeypatch.context() as patch:
        lock(patch, tmp_path / name, PermissionError(13, "Access is denied"))
        with pytest.raises(InputError, match=f"{Path(name).name}: Access is denied. Nothing was"):
            folder.write(tmp_path, LATER)
    assert everything(tmp_path) == before
    folder.write(tmp_path, LATER)
    assert [data for data in everything(tmp_path).values() if data in (b"1", b"2")] == [b"2"] * 4
    assert list(tmp_path.rglob(".*")) == [tmp_path / folder.MANIFEST]


def test_an_interrupted_save_leaves_the_earlier_result_whole(tmp_path, monkeypatch):
    folder.write(tmp_path, EARLIER)
    before = everything(tmp_path)
    lock(monkeypatch, tmp_path / "result.json", KeyboardInterrupt())
    with pytest.raises(KeyboardInterrupt):
        folder.write(tmp_path, LATER)
    assert everything(tmp_path) == before


def test_files_are_made_in_the_folder_whose_permissions_they_take(tmp_path, monkeypatch):
    """On Windows a file takes the permissions of the folder where it is made, and keeps them."""
    moves, replace = [], os.replace
    monkeypatch.setattr(os, "replace", lambda *paths: (moves.append(paths), replace(*paths)))
    folder.write(tmp_path, EARLIER)
    assert len(moves) > len(EARLIER)
    assert all(Path(source).parent == Path(target).parent for source, target in moves)
    (tmp_path / "mine").write_bytes(b"")
    assert (tmp_path / "a.csv").stat().st_mode == (tmp_path / "mine").stat().st_mode


def test_a_file_in_the_way_is_found_before_the_work(cli, tmp_path):
    (tmp_path / "report.html").write_text("mine")
    outcome = cli("variability", "--out", tmp_path)
    assert (outcome.status, outcome.out) == (2, "")
    assert (tmp_path / "report.html").read_text() == "mine"
