"""The R package: it follows the Python functions, and passes R's own check."""

import inspect
import json
import os
import re
import runpy
import shutil
import subprocess
import sysconfig
from pathlib import Path

import pytest

import yearclass

ROOT = Path(__file__).resolve().parents[2]


def run(*command, cwd=None):
    path = sysconfig.get_path("scripts") + os.pathsep + os.environ["PATH"]
    done = subprocess.run(
        command, cwd=cwd, env=os.environ | {"PATH": path}, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def r():
    if not shutil.which("R") or subprocess.run(["Rscript", "-e", "library(jsonlite)"]).returncode:
        pytest.skip("R with jsonlite is not installed")


@pytest.fixture(scope="module")
def library(r, tmp_path_factory):
    """R code that attaches the package, freshly installed."""
    folder = tmp_path_factory.mktemp("library")
    run("R", "CMD", "INSTALL", "--no-docs", "-l", folder, ROOT / "r")
    return f"library(yearclass, lib.loc = {json.dumps(folder.as_posix())})\n"


def test_the_generated_files_are_current():
    """If not: python r/generate.py"""
    for name, text in runpy.run_path(ROOT / "r" / "generate.py")["files"]().items():
        assert (ROOT / "r" / name).read_text("utf-8") == text, name
    assert f"Version: {yearclass.__version__}\n" in (ROOT / "r" / "DESCRIPTION").read_text()


def test_r_has_each_function_with_pythons_arguments_and_defaults(library):
    code = """
    names <- getNamespaceExports("yearclass")
    defaults <- function(name) lapply(formals(name), function(x) if (is.language(x)) "?" else x)
    cat(jsonlite::toJSON(sapply(names, defaults), auto_unbox = TRUE, null = "null"))
    """
    in_r = json.loads(run("Rscript", "-e", library + code))
    functions = [n for n in yearclass.__all__ if inspect.isfunction(getattr(yearclass, n))]
    assert len(functions) > 10
    for name in functions:
        parameters = inspect.signature(getattr(yearclass, name)).parameters.values()
        expected = [(p.name, "?" if p.default is p.empty else p.default) for p in parameters]
        found = [item for item in in_r[name].items() if item[0] != "..."]
        assert found == [item for item in expected if item[0] != "executor"], name


def test_r_cmd_check_finds_nothing(r, tmp_path):
    run("R", "CMD", "build", ROOT / "r", cwd=tmp_path)
    (package,) = tmp_path.glob("*.tar.gz")
    (tmp_path / "src" / "contrib").mkdir(parents=True)
    (tmp_path / "src" / "contrib" / "PACKAGES").touch()
    profile = tmp_path / "profile.R"  # An empty repository, so that the check asks for no index.
    profile.write_text(f"options(repos = c(CRAN = {json.dumps(tmp_path.as_uri())}))\n")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("R_PROFILE_USER", str(profile))
        printed = run("R", "CMD", "check", "--no-manual", package, cwd=tmp_path)
    assert not re.search("ERROR|WARNING", printed), printed
    last_test = (ROOT / "r" / "tests" / "stock.R").read_text("utf-8").splitlines()[-1]
    assert last_test in (tmp_path / "yearclass.Rcheck/tests/stock.Rout").read_text("utf-8")


def test_the_manuals_example(library, demo_files):
    page = (ROOT / "docs" / "r.md").read_text("utf-8")
    example = re.findall(r"^```r\n(library.*?)^```", page, re.M | re.S)[0]
    Path("example.R").write_text(library + "options(browser = identity)\n" + example, "utf-8")
    assert re.search(r"age0 +0\.91", run("Rscript", "example.R"))
