"""The app's forms, files and recipes, without a browser."""

import asyncio
import socket
import subprocess
import sys

import pytest

from support import refused
from yearclass import limits
from yearclass.declare.catalogue import analyses
from yearclass.study.file import read_study

pytest.importorskip("shiny")

from yearclass.app import arguments, designs, preview, question_view, repeat
from yearclass.app.entry import Entry
from yearclass.app.questions import filled, questions
from yearclass.app.uploads import Uploads, safe_name


def entry(path, **reading):
    return Entry(path.name, path.name, reading=reading, preview=preview.look(path, reading))


@pytest.mark.parametrize("command", questions([]))
def test_every_declared_option_has_a_place_and_none_names_a_path_or_a_machine(command):
    analysis = analyses()[command]
    form = str(question_view.form(analysis, {}, []))
    absent = {name for name in analysis.all_options if f'id="ask-{name}"' not in form}
    reading = {"sheet", "covariates_sheet", "where", "column", "missing", "header_row"}
    assert absent == analysis.all_options.keys() & (reading | {"workers", "scheduler"})
    files = [name for name, option in analysis.all_options.items() if option.kind.name == "file"]
    typed = {name: ["elsewhere.csv"] for name in [*files, *absent]}
    values, errors = arguments.parsed(arguments.offered(analysis), typed, {})
    assert (values, list(errors)) == ({}, files)


def test_questions_follow_the_files(demo_files):
    def fitting(*files):
        return {command: q.start for command, q in questions(files).items() if q.fits}

    (recruits := demo_files / "recruits.csv").write_text(
        "year_class,recruits\n" + "".join(f"{1995 + i},{100 + i * 7 % 11}\n" for i in range(16))
    )
    alone, surveys = entry(recruits), entry(demo_files / "simulated_abundance.csv")
    assert "run" not in questions([])
    assert not fitting(alone)
    assert fitting(alone, surveys)["forecast"] == {"data": [alone.key], "tuning": [surveys.key]}
    with_ssb = entry(demo_files / "simulated_haddock_recruits.csv")
    assert fitting(with_ssb, surveys)["forecast"]["tuning"] == [surveys.key]
    sizes, covariates = (
        entry(demo_files / f"simulated_{name}.csv") for name in ("length_at_age", "covariates")
    )
    assert not fitting(covariates)
    assert set(fitting(sizes)) == {"growth", "sizes"}
    assert set(fitting(sizes, covariates)) == {"growth", "sizes", "power growth", "drivers growth"}
    both, growth = {e.key: e for e in (sizes, covariates)}, questions([sizes, covariates])["growth"]
    assert filled(growth, {}, both)["effect"] == ["capelin"]
    assert filled(growth, {"covariates": [""]}, both)["effect"] == []
    assert filled(growth, {"data": ["removed"], "effect": ["cod"]}, both) == {
        "data": [sizes.key],
        "covariates": [covariates.key],
        "effect": ["cod"],
    }


def test_the_study_file_gives_back_every_kind_of_value(tmp_path):
    analysis, name = analyses()["forecast"], "Tórshavn's 🐟.csv"
    typed = {
        "data": ["1"],
        "index": ['a "b" \\ \x7f', "", "c"],
        "year_class": ["2020, 2021"],
        "shrink": [],
        "hindcast": [],
        "min_se": ["1"],
        "survey_weight": ["c", ""],
        "survey_weight.value": ["0.5", ""],
    }
    entries = {"1": Entry("1", name, reading={"missing": ["-9"], "header_row": 0})}
    values, errors = arguments.parsed(arguments.offered(analysis), typed, entries)
    given = arguments.with_files(analysis, values)
    assert not errors
    assert given == {
        "data": name,
        "index": ['a "b" \\ \x7f', "c"],
        "year_class": [2020, 2021],
        "shrink": False,
        "min_se": 1.0,
        "survey_weight": ["c=0.5"],
        "missing": ["-9"],
        "header_row": 0,
    }
    (tmp_path / name).touch()
    (tmp_path / "study.toml").write_text(repeat.study_file(analysis, given), "utf-8")
    assert read_study(tmp_path / "study.toml").steps[0].options == given | {"data": tmp_path / name}


def test_two_sheets_need_an_option_each():
    first, second = (Entry(s, "book.xlsx", reading={"sheet": s}) for s in "AB")
    given = arguments.with_files(analyses()["growth"], {"data": [first], "covariates": [second]})
    assert (given["sheet"], given["covariates_sheet"]) == ("A", "B")
    with refused("takes only one"):
        arguments.with_files(analyses()["stages"], {"data": [first], "tuning": [second]})


def test_a_correction_to_one_file_may_not_alter_another(tmp_path):
    (one := tmp_path / "one.csv").write_text("year,recruits\n2000,0\n2001,5\n2002,6\n")
    (two := tmp_path / "two.csv").write_text("year,catch\n2000,3\n2001,0\n2002,4\n")
    narrow, wide = {"missing": ["recruits=0"]}, {"missing": ["0"]}
    preview.require_read_as_shown([(one, narrow), (two, {})], narrow, set())
    with refused("one.csv would also change how two.csv is read"):
        preview.require_read_as_shown([(one, wide), (two, {})], wide, set())


@pytest.mark.parametrize(
    ("given", "kept"),
    [
        ("Tórshavn 2020.csv", "Tórshavn 2020.csv"),
        ("../../a.csv", "a.csv"),
        ("C:\\data\\a.csv", "a.csv"),
        ("..", "__"),
        ("~root", "_root"),
        ("--out", "_-out"),
        ("NUL.csv", "_NUL.csv"),
        ("study.toml", "_study.toml"),
        ("", "data"),
    ],
)
def test_a_name_is_never_a_path_or_a_flag(given, kept):
    assert safe_name(given) == kept


def test_an_upload_past_a_limit_leaves_the_earlier_file_whole(tmp_path, monkeypatch):
    async def chunks():
        for _ in range(3):
            yield b"12345"

    monkeypatch.setattr(limits, "UPLOAD_BYTES", 10)
    monkeypatch.setattr(limits, "UPLOADS", 1)
    uploads = Uploads(tmp_path)
    uploads.add("a.csv", b"first")
    with refused("on file size"):
        asyncio.run(uploads.receive("a.csv", 0, chunks()))
    with refused("Remove one first"):
        uploads.add("b.csv", b"")
    assert [path.read_bytes() for path in tmp_path.rglob("*.csv")] == [b"first"]


@pytest.mark.parametrize("command", designs.DESIGNS)
def test_a_design_can_be_drawn_with_every_slider_at_its_least(command):
    least = {slider.name: slider.low for slider in designs.DESIGNS[command].sliders}
    curve = designs.curve(command, least, designs.ROUGH)
    assert curve.answer.startswith("With no effect")
    assert curve.points[0][1] < 0.25 < curve.points[-1][1]


def test_without_shiny_one_line_says_how_to_install_it(cli, monkeypatch):
    monkeypatch.setitem(sys.modules, "shiny", None)
    outcome = cli("app")
    assert (outcome.status, outcome.err.count("\n")) == (2, 1)
    assert 'pip install ".[app]"' in outcome.err


def test_a_port_in_use_is_refused(cli):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        outcome = cli("app", "--no-browser", "--port", taken.getsockname()[1])
    assert outcome.status == 2
    assert "Give another" in outcome.err


def test_help_imports_nothing_heavy():
    line = [sys.executable, "-X", "importtime", "-m", "yearclass", "app", "--help"]
    done = subprocess.run(line, capture_output=True, text=True, check=True)
    imported = {row.rpartition("|")[2].strip() for row in done.stderr.splitlines()}
    assert "typer" in imported
    assert not imported & {"shiny", "uvicorn", "numpy", "pandas"}
