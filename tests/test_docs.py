"""The manual's examples run and print what it quotes, and its links lead somewhere.

A `text` block straight after an `sh` block quotes the last command's output, or some lines of it.
A `toml` block whose first line is `# NAME.toml` is a file that the page's commands use.
"""

import math
import re
import shlex
from pathlib import Path

import pytest

from yearclass.report import figures

ROOT = Path(__file__).resolve().parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
FILE_NAME = re.compile(r"# (\S+\.toml)\n")
LINK = re.compile(r'(?:\]\(|<img src=")([^)"#:]*)(?:#([^)]*))?[)"]')
NUMBER = r"(\d+(?:\.\d+)?)"


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.M | re.S)


def examples(page):
    """Each command's words, and the output that is quoted for it."""
    found = []
    pattern = r"^```sh\n(.*?)^```(?:\s*^```text\n(.*?)^```)?"
    for block, quoted in re.findall(pattern, page.read_text("utf-8"), re.M | re.S):
        lines = [s for s in block.replace("\\\n", " ").splitlines() if s.startswith("yearclass")]
        for line in lines:
            found.append(
                (shlex.split(line, comments=True)[1:], quoted if line == lines[-1] else "")
            )
    return [one for one in found if one[0][0] != "demo"]  # The demo has a test of its own.


def studies(page):
    return [text for text in blocks(page, "toml") if not FILE_NAME.match(text)]


def named(page):
    return page.relative_to(ROOT).as_posix()


def is_printed(line, output):
    """Whether the output has the line's words, however it is wrapped, and nearly its numbers."""
    pieces = re.split(NUMBER, " ".join(line.split()))
    words, numbers = pieces[::2], pieces[1::2]
    matches = re.finditer(f"(?={NUMBER.join(map(re.escape, words))})", " ".join(output.split()))
    return any(all(map(is_near, numbers, match.groups())) for match in matches)


def is_near(quoted, printed):
    """A year must be the same. Another number may be out by 3%, or by one in its last decimal."""
    if re.fullmatch(r"(19|20)\d\d", quoted):
        return quoted == printed
    decimals = len(quoted.partition(".")[2])
    last_digit = 1.01 * 10**-decimals if decimals else 0
    return math.isclose(float(quoted), float(printed), rel_tol=0.03, abs_tol=last_digit)


@pytest.fixture
def folder(page, demo_files, monkeypatch):
    """The demo's files and the page's own. Figures are slow, and have tests of their own."""
    for text in blocks(page, "toml"):
        if name := FILE_NAME.match(text):
            Path(name[1]).write_text(text, "utf-8")
    monkeypatch.setattr(figures, "svg", lambda *_: b'<svg width="1pt" height="1pt"></svg>')


@pytest.mark.parametrize("page", [page for page in PAGES if examples(page)], ids=named)
def test_commands(page, cli, folder):
    misquoted = []
    for words, quoted in examples(page):
        outcome = cli(*words)
        assert outcome.status == 0, (words, outcome.err)
        output = outcome.out + outcome.err
        if lines := [line for line in quoted.splitlines() if not is_printed(line, output)]:
            misquoted += ["The page quotes:", *lines, f"`{shlex.join(words)}` prints:", output]
    assert not misquoted, "\n".join(misquoted)


@pytest.mark.parametrize(
    ("line", "printed"),
    [
        ("the 2024 year class  x1.43 (1.25 to 1.63)", True),
        ("x1.44 (1.25", True),
        ("x1.53 (1.25", False),
        ("the 2023 year class", False),
        ("year class not shown", False),
    ],
)
def test_a_quotation_may_differ_only_in_its_last_digits(line, printed):
    assert is_printed(line, "the 2024 year\nclass x1.43 (1.25 to 1.63)") == printed


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "python")], ids=named)
def test_python(page, folder):
    names = {}
    exec("\n".join(blocks(page, "python")), names)
    assert "yearclass" in names


@pytest.mark.parametrize("page", [page for page in PAGES if studies(page)], ids=named)
def test_studies(page, cli, folder):
    for text in studies(page):
        Path("example.toml").write_text(text, "utf-8")
        assert cli("run", "example.toml").status == 0


def anchors(page):
    """As GitHub makes them from the headings."""
    headings = re.findall(r"^#+ (.*)", page.read_text("utf-8"), re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_links():
    links = [
        (page, page.parent / (target or page.name), anchor)
        for page in PAGES
        for target, anchor in LINK.findall(page.read_text("utf-8"))
    ]
    assert links
    assert [
        (named(page), target.name, anchor)
        for page, target, anchor in links
        if not target.exists() or (anchor and anchor not in anchors(target))
    ] == []
