"""The manual's examples run, and its links lead somewhere."""

import re
import shlex
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.M | re.S)


def commands(page):
    lines = "".join(blocks(page, "sh")).replace("\\\n", " ").splitlines()
    found = [shlex.split(line, comments=True)[1:] for line in lines if line.startswith("yearclass")]
    return [words for words in found if words[0] != "demo"]  # The demo has a test of its own.


def named(page):
    return page.relative_to(ROOT).as_posix()


@pytest.mark.parametrize("page", [page for page in PAGES if commands(page)], ids=named)
def test_commands(page, cli, demo_files):
    for words in commands(page):
        outcome = cli(*words)
        assert outcome.status == 0, (words, outcome.err)


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "python")], ids=named)
def test_python(page, demo_files):
    names = {}
    exec("\n".join(blocks(page, "python")), names)
    assert "yearclass" in names


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "toml")], ids=named)
def test_studies(page, cli, demo_files):
    for text in blocks(page, "toml"):
        Path("example.toml").write_text(text, "utf-8")
        assert cli("run", "example.toml").status == 0


def test_links():
    links = [
        (page, target)
        for page in PAGES
        for target in re.findall(r"\]\(([^)#:]+)(?:#[^)]*)?\)", page.read_text("utf-8"))
    ]
    assert links
    assert [(named(p), target) for p, target in links if not (p.parent / target).exists()] == []
