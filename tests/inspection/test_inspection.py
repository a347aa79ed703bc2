"""``yearclass inspect``."""

import hashlib
import shlex

import pytest

from yearclass.study.demo import write_demo


@pytest.fixture
def inspect(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(text, *flags, name="survey.csv"):
        (tmp_path / name).write_bytes(text.encode())
        return cli("inspect", name, *flags)

    return run


def test_it_shows_how_the_file_is_read(inspect):
    text = "Title\nYr;Age;Numbers;area\n1990;1;2,5;Bodø\n1990;8+;-999;Bodø\n"
    found = inspect(text, "--json").json
    assert found["input"]["sha256"] == hashlib.sha256(text.encode()).hexdigest()
    assert found["input"]["columns"] == {"Yr": "year", "Age": "age", "Numbers": "abundance"}
    assert [(c["missing"], c["content"]) for c in found["columns"]] == [
        (0, "1990 to 1990"), (0, "1 to 8+"), (1, "2.5 to 2.5"), (0, "Bodø"),
    ]  # fmt: skip
    assert found["commands"] == []
    assert "no survival to estimate" in found["problems"][0]
    shown = inspect(text).out
    for words in (
        "2 rows",
        "semicolons",
        "'Title'",
        "decimal comma",
        "'-999'",
    ):
        assert words in shown


def test_every_problem_is_listed(inspect):
    text = "year,age,area,abundance,date\n1990,1,N,x,01/02/1990\n1990,1,S,2,01/02/1990\n"
    problems = inspect(text, "--json").json["problems"]
    for problem, words in zip(problems, ["'x'", "could be 1990-02-01", "area=N"], strict=True):
        assert words in problem


def test_single_fish_may_repeat_but_means_may_not(inspect):
    rows = "".join(
        f"{year},{age},{area},{10 * age + i}.5\n"
        for year in range(1990, 1994)
        for age in (1, 2, 3)
        for i, area in enumerate("NSS")
    )
    assert inspect("year,age,area,length\n" + rows, "--json").json["problems"] == []
    assert "area=N" in inspect("year,age,area,mean_length\n" + rows, "--json").json["problems"][0]


@pytest.mark.parametrize(("key", "missing"), [("year_class", 1), ("year", 0)])
def test_minus_one_is_missing_in_an_index_and_a_value_in_a_covariate(inspect, key, missing):
    found = inspect(f"{key},kola\n1990,-1\n1991,2\n1992,3\n", "--json").json
    assert found["columns"][1]["missing"] == missing


def test_the_suggestion_keeps_the_flags_and_quotes_the_name(inspect):
    flags = ["--where", "area=North Sea", "--column", "year=Aar"]
    text = "Aar,area,temp\n1990,Baltic,3\n" + "".join(f"199{i},North Sea,{i}\n" for i in range(6))
    found = inspect(text, *flags, "--json", name="sea --new.csv").json
    assert found["commands"] == []
    added = shlex.split(found["advice"].partition("\n")[2])
    assert added == ["--covariates", "sea --new.csv", *flags, "--effect", "temp"]


def test_text_cannot_steer_the_terminal(inspect):
    shown = inspect("year,\x1b[2J[bold]x\n1990,\x1b[31mred\n").out
    assert "\x1b" not in shown
    assert "[bold]x" in shown


def test_no_command_fits_or_the_file_cannot_be_read(inspect):
    assert "No command fits" in inspect("a,b\n1,2\n").out
    outcome = inspect("")
    assert (outcome.status, outcome.out) == (2, "")
    assert "is empty" in outcome.err


@pytest.mark.parametrize(
    ("name", "command"),
    [
        ("life_table.csv", "predictability"),
        ("simulated_year_classes.csv", "stages"),
        ("simulated_abundance.csv", "survival"),
        ("simulated_length_at_age.csv", "growth"),
    ],
)
def test_the_suggested_command_runs(cli, tmp_path, monkeypatch, name, command):
    write_demo(tmp_path)
    monkeypatch.chdir(tmp_path)
    found = cli("inspect", name, "--json").json
    words = shlex.split(found["commands"][0])
    assert (found["problems"], words[:2]) == ([], ["yearclass", command])
    quick = ["--resamples", 19, "--workers", 1] if command in ("survival", "growth") else []
    assert cli(*words[1:], *quick).status == 0


@pytest.mark.parametrize(
    ("name", "command"),
    [
        ("lowestoft/nsherring/fleet.txt", "survival"),
        ("lowestoft/nsplaice/west.txt", "growth"),
        ("rct3/saithe_input.txt", "forecast"),
        ("alaska/pollock.csv", "stages"),
    ],
)
def test_real_files(cli, data, name, command):
    found = cli("inspect", data / name, "--json").json
    assert found["problems"] == []
    assert command in [line.split()[1] for line in found["commands"]]
