"""Whatever the program tells a user to type must run."""

import ast
import re
from pathlib import Path

import pytest
import typer

from yearclass.cli.main import app

CASES = sorted((Path(__file__).parents[1] / "cases").glob("*.*"))
FLAG = re.compile(r"--(?:where|column|missing|sheet|effect) (?:\"[^\"]*\"|'[^']*'|\S*[^\s.,;])")


@pytest.mark.parametrize("path", [p for p in CASES if p.suffix != ".md"], ids=lambda p: p.name)
def test_every_command_that_inspect_suggests(shell, path):
    seen = shell(f"inspect {path.name}")
    if path.name == "asap_like.dat":
        assert seen.status == 2
        return
    assert seen.json["commands"] or seen.json["advice"]
    for line in seen.json["commands"]:
        outcome = shell(line)
        assert outcome.status == 0, (line, outcome.err)
    if flags := seen.json["advice"].partition("\n")[2]:
        assert shell(f"growth sizes.csv {flags}").status == 0


@pytest.mark.parametrize(
    ("line", "remedies"),
    [
        ("growth sizes.csv --covariates covariate_minus99.csv --effect pdo", 2),
        ("growth sizes.csv --covariates covariates_long.csv", 1),
        ("survival cv_near_4.csv", 2),
        ("forecast cv_near_4.csv", 2),
        ("survival datras_indices.csv", 1),
        ("stages datras_indices.csv", 1),
        ("forecast recruits.csv --tuning datras_indices.csv --recruit-age 3", 1),
    ],
)
def test_every_flag_that_a_refusal_offers(shell, line, remedies):
    refused = shell(line)
    offered = FLAG.findall(refused.err.partition(". ")[2])
    assert (refused.status, len(offered)) == (2, remedies), refused.err
    for flag in offered:
        outcome = shell(f"{line} {flag}")
        assert outcome.status == 0, (flag, outcome.err)


@pytest.mark.parametrize(
    ("line", "named", "value"),
    [
        ("forecast recruits.csv --tuning index_by_yearclass.csv", "--recruit-age", "3"),
        ("stages recruits.csv --recruit-age 3", "--tuning", "index_by_yearclass.csv"),
        ("stages recruits.csv --recruit-age 3", "--tuning", "biomass_only.dat"),
        (
            "stages index_by_yearclass.csv --tuning year_by_age.csv --ages 1-2",
            "--recruits",
            "index",
        ),
        ("stages spawning_year.csv --tuning year_by_age.csv", "--ages", "0-2"),
        ("stages spawning_year.csv --tuning year_by_age.csv", "--recruit-age", "2"),
        ("stages year_by_age.csv --recruit-age 7", "--recruit-age", "3"),
        ("forecast year_by_age.csv --recruits Age_1", "--recruits", "Age_2"),
        ("stages year_by_age.csv --ages 7-9", "--ages", "1-2"),
        ("stages recruits.csv --tuning year_by_age.csv", "--recruit-age", "3"),
        ("growth sizes.csv --ages 30-40", "--ages", "1-5"),
        (
            "growth sizes.csv --covariates monthly_long.csv --effect sst --months x",
            "--months",
            "6-8",
        ),
    ],
)
def test_every_flag_that_a_refusal_names(shell, line, named, value):
    refused = shell(line)
    assert (refused.status, named in refused.err) == (2, True), refused.err
    assert shell(f"{line} {named} {value}").status == 0


@pytest.mark.parametrize(
    ("line", "check", "flag"),
    [
        ("forecast trailing_zero_recruits.csv", "columns", None),
        ("stages summary_bounds.csv", "columns", None),
        ("stages summary_bounds.csv", "columns", "--recruit-age 3"),
        ("stages comma_tab.csv", "columns", None),
        ("stages year_by_age.csv", "columns", "--recruits Age_4"),
        ("survival year_by_age.csv", "ages", "--timing 0.2"),
        ("growth sizes.csv --covariates monthly_long.csv --effect sst", "columns", "--months 6-8"),
    ],
)
def test_every_flag_that_a_warning_offers_settles_it(shell, line, check, flag):
    def warning(result):
        return "".join(c["message"] for c in result["checks"] if c["name"] == check and not c["ok"])

    message = warning(shell(line).json)
    flag = flag or FLAG.findall(message)[0]
    assert flag.split()[0] in message
    assert warning(shell(f"{line} {flag}").json) == ""


def flags_of(command):
    own = {flag for option in command.params for flag in (*option.opts, *option.secondary_opts)}
    return own.union(*map(flags_of, getattr(command, "commands", {}).values()))


def texts_in(node):
    """Every string of some code, other than docstrings."""
    if isinstance(node, ast.Constant) and isinstance(node.value, str):
        yield node.value
    elif not (isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)):
        for child in ast.iter_child_nodes(node):
            yield from texts_in(child)


def test_every_flag_that_a_message_names_exists(root):
    named = {
        flag: path.name
        for path in (root / "src" / "yearclass").rglob("*.py")
        for text in texts_in(ast.parse(path.read_text(encoding="utf-8")))
        for flag in re.findall(r"(?<![\w(-])--[a-z]+(?:-[a-z]+)*(?![\w:-])", text)
    }
    real = flags_of(typer.main.get_command(app)) | {"--help"}
    assert {"--missing", "--recruit-age", "--cube-root"} <= named.keys()
    assert {flag: file for flag, file in named.items() if flag not in real} == {}
