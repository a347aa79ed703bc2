"""One run of an analysis, in the worker's process: from its files to all that can be downloaded."""

import shutil
from collections.abc import Mapping
from contextlib import chdir
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from typing import Any

from yearclass.app import repeat
from yearclass.declare.catalogue import analyses
from yearclass.engine import progress


@dataclass(frozen=True)
class Report:
    """A finished run."""

    command: str
    page: Path
    archive: Path
    recipes: Mapping[str, str]
    """The study file, the command and the Python, by the names of their files."""


def warm() -> None:
    """Import what any run needs."""
    for analysis in analyses().values():
        analysis.load()
    import_module("yearclass.report.export")


def run(
    command: str, arguments: Mapping[str, Any], files: Mapping[str, Path], folder: Path
) -> Report:
    """Run among copies of the ``files``, so that every record of the run names them alone."""
    analysis, contents = analyses()[command], folder / "contents"
    contents.mkdir()
    for name, path in files.items():
        shutil.copyfile(path, contents / name)
    progress.notice("Analysing")
    with chdir(contents):
        result = analysis.load()(**arguments)
    progress.notice("Drawing the report")
    page = result.save(contents / "report")
    recipes = {
        "study.toml": repeat.study_file(analysis, arguments),
        "command.txt": f"{result.command}\n",
        "repeat.py": repeat.python(analysis, arguments),
    }
    for name, text in recipes.items():
        (contents / name).write_text(text, "utf-8")
    archive = shutil.make_archive(str(folder / "all"), "zip", contents)
    return Report(command, page, Path(archive), recipes)
