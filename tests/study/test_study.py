"""Study files."""

import json
import os

import pytest

import yearclass
from support import refused
from yearclass import run_study
from yearclass.study.file import read_study

STAGES = '[stages]\ndata = "simulated_year_classes.csv"\n'


@pytest.fixture
def study(demo_files):
    def write(text, encoding="utf-8"):
        path = demo_files / "mine.toml"
        path.write_text(text if "format" in text else f"format = 1\n{text}", encoding)
        return path

    return write


def test_parts_are_the_functions_results_with_paths_from_the_file(study, monkeypatch):
    path = study(f"seed = 3\n{STAGES}[predictability]\nspecies = 'cod'\nsurvey-cv = 0.2")
    alone = yearclass.compare_stages("simulated_year_classes.csv")
    monkeypatch.chdir(path.parent.parent)
    parts = run_study(path).parts
    assert parts["stages"].tables["correlations"].equals(alone.tables["correlations"])
    theory = yearclass.predictability(species="cod", survey_cv=0.2, seed=3)
    assert parts["predictability"].to_json() == theory.to_json()


def test_every_fault_is_listed_before_any_work(study, cli):
    path = study(
        f'titel = "x"\n{STAGES}recruts = "recruits"\nindex = 3\n[growht]\n[survival]\n'
        'data = "nowhere.csv"\nresamples = 2\nworkers = 2\n[power.stage]\n[growth]\nname = "../up"'
    )
    outcome = cli("run", path, "--out", "out")
    assert outcome.status == 2
    for expected in (
        "Did you mean 'title'",
        "Did you mean 'recruits'",
        "index is 3. Give text in quotes or a list",
        "Did you mean 'growth'",
        "there is no file",
        "resamples is 2",
        "workers belongs to the machine",
        "Did you mean 'power.stages'",
        "data is missing",
        "cannot name a folder",
    ):
        assert expected in outcome.err
    assert "[1/" not in outcome.err
    assert not (path.parent / "out").exists()


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (f"# format\n{STAGES}", "must state its format"),
        (f"format = 2\n{STAGES}", "Upgrade"),
        ("format = 1", "no analysis"),
        (STAGES * 2, "double brackets"),
        ('[stages]\ndata = "C:\\data\\x.csv"', "single quotes"),
        ("stages = 3", "as a section"),
        ("power = 3", "no such analysis"),
        ("[[variability]]\nname = 'A'\n[[variability]]\nname = 'a'", "Two analyses are named"),
        ("[[variability]]\n" * 201, "over the limit of 200"),
        ("#" * 1_000_001, "over the limit of 1,000,000"),
        ("x = " + "[" * 5000, "not valid TOML"),
    ],
    ids=lambda text: text[:20],
)
def test_refusals(study, text, message):
    with refused(message):
        run_study(study(text))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_study_saved_by_notepad(study, encoding):
    result = run_study(study('title = "Torsk ved Bodø"\n[variability]', encoding))
    assert result.settings["title"] == "Torsk ved Bodø"


def test_one_failure_costs_nothing_else_and_shows_in_the_status(study, cli):
    outcome = cli("run", study(f'{STAGES}recruits = "recrits"\n[variability]'), "--out", "out")
    assert outcome.status == 1
    assert outcome.out.startswith("Not completed: stages")
    assert "has no column 'recrits'" in outcome.err
    saved = yearclass.load("out")
    assert list(saved.parts) == ["variability"]
    assert saved.tables["analyses"].completed.tolist() == [False, True]


def test_observed_correlations_stand_beside_the_life_tables(study):
    mapped = 'life_stage = { larvae = "early larvae", age0 = "late larve" }\n'
    result = run_study(study(f"{STAGES}{mapped}[predictability]\nspecies = 'cod'"))
    table = result.tables["stage_comparison"].set_index("index")
    assert table.r_expected["larvae"] == pytest.approx(0.43, abs=0.015)  # Mertz & Myers' Table 2.
    assert table.agrees.tolist() == [None, True, None]
    assert any("Did you mean 'late larvae'" in check.message for check in result.checks)


def test_the_demo_shows_the_truth_and_never_replaces_an_edited_study(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    outcome = cli("demo", "--json")
    assert outcome.status == 0
    assert (
        os.fspath(tmp_path.joinpath("yearclass-demo/report").relative_to(tmp_path)) in outcome.err
    )
    truth = outcome.json["tables"]["truth"]
    assert len(truth) == 12
    stock = outcome.json["tables"]["haddock_truth"]
    assert len(stock) == 10
    for row in [*truth, *stock]:
        assert abs(row["estimate"] - row["true"]) < row["high"] - row["low"], row
    assert all("haddock" in name for name in list(outcome.json["parts"])[:6])
    saved = yearclass.load("yearclass-demo/report")
    assert json.loads(saved.to_json()) == outcome.json

    (tmp_path / "yearclass-demo" / "study.toml").write_text("mine")
    assert cli("demo").status == 2
    assert (tmp_path / "yearclass-demo" / "study.toml").read_text() == "mine"


def test_analyses_keep_the_order_in_which_they_are_written(tmp_path):
    (tmp_path / "study.toml").write_text(
        'format = 1\n[[predictability]]\nspecies = "cod"\n[reproduce]\n'
        '[[predictability]]\nspecies = "plaice"\n[predictability.label]\negg = "roe"\n'
    )
    steps = read_study(tmp_path / "study.toml").steps
    assert [(step.name, step.options.get("species")) for step in steps] == [
        ("predictability", "cod"),
        ("reproduce", None),
        ("predictability-2", "plaice"),
    ]


def test_choices_ranges_and_missing_input_are_found_before_any_work(tmp_path):
    (tmp_path / "study.toml").write_text(
        'format = 1\n[forecast]\nmethod = "rtc3"\n[predictability]\nyears = -1\n'
        'density_dependence = 3\n[reproduce]\npaper = "bradfod"\n'
    )
    with pytest.raises(yearclass.InputError, match="6 faults, so nothing was run"):
        yearclass.run_study(tmp_path / "study.toml")
