"""A matrix or an FLQuant as R prints it: ages down, and years across in several blocks."""

import re
from dataclasses import dataclass, field

import numpy as np

from yearclass import limits
from yearclass.errors import InputError
from yearclass.io import names
from yearclass.io.cells import Cells, Contents, check_size, quoted
from yearclass.words import counted

_YEARS = re.compile(r"^[ \t]*(?:age|quant)?(?:[ \t]+X?[12]\d{3})+[ \t]*$", re.M)
_DIMENSION = re.compile(r"^[ \t]+year[ \t]*$", re.M)
_SLICE = re.compile(r"(\w+) = ([^,]+)")


@dataclass
class _Block:
    years: list[str]
    labels: dict[str, str]
    """The unit, season and area that FLR prints above it."""
    rows: list[tuple[int, list[str]]] = field(default_factory=list)


def read_printed(name: str, text: str, encoding: str) -> Contents | None:
    """Rows of year, age and value, if the text is such a print."""
    top = text[:20_000]
    if len(headers := _YEARS.findall(top)) < 2 and not (headers and _DIMENSION.search(top)):
        return None
    if text.count("\n") > limits.ASSESSMENT_LINES or not headers[0].lstrip("agequnt")[0].isspace():
        return None
    blocks, titles = _blocks(name, text)
    if not blocks or not all(block.rows for block in blocks):
        return None
    check_size(name, sum(len(block.years) * len(block.rows) for block in blocks), 3)
    entries = [
        (row, block.labels, {"year": year, "age": "" if age == "all" else age, "value": value})
        for block in blocks
        for row, (age, *values) in block.rows
        for year, value in zip(block.years, values, strict=True)
    ]
    columns = {key: [cells[key] for _, _, cells in entries] for key in ("year", "age", "value")}
    for key in dict.fromkeys(key for block in blocks for key in block.labels):
        if len({block.labels.get(key) for block in blocks}) > 1:
            columns.setdefault(key, [labels.get(key, "") for _, labels, _ in entries])
    return Contents(
        name,
        f"matrix printed by R, {encoding}",
        {key: Cells.of(cells) for key, cells in columns.items()},
        np.array([row for row, _, _ in entries]),
        [f"Read {counted(len(blocks), 'block')} with ages down and years across."],
        "matrix",
        value="value",
        titles=titles,
    )


def _blocks(name: str, text: str) -> tuple[list[_Block], list[str]]:
    blocks: list[_Block] = []
    titles: list[str] = []
    labels: dict[str, str] = {}
    for row, line in enumerate(text.split("\n"), 1):
        words = line.split()
        if re.search(r"\[ *\.\.\. +\d+ years\]|reached getOption", line):
            raise InputError(
                f"{name}, row {row}: R has left part of the table out of this print. Export it "
                "with write.csv(as.data.frame(x))."
            )
        if _YEARS.fullmatch(line):
            blocks.append(_Block(list(filter(None, map(names.year_heading, words))), labels))
        elif line.lstrip().startswith(", ,"):
            labels = {key: value.strip() for key, value in _SLICE.findall(line)}
        elif blocks and words and (words[0] == "all" or names.age_heading(words[0])):
            if len(words) != len(blocks[-1].years) + 1:
                raise InputError(
                    f"{name}, row {row}: {quoted(line.strip())} should hold an age and "
                    f"{counted(len(blocks[-1].years), 'value')}. Write NA for any that is missing."
                )
            blocks[-1].rows.append((row, words))
        elif words and words != ["year"]:
            titles.append(line.strip())
    return blocks, titles
