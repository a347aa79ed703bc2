"""Delimited text to a grid of cells."""

import csv
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from io import StringIO
from itertools import chain, islice, pairwise
from typing import Any

import numpy as np
import pandas as pd

from yearclass import limits
from yearclass.errors import InputError
from yearclass.io.cells import (
    NUMBER,
    WORD,
    Cells,
    Grid,
    block_of,
    check_size,
    kind_of,
    piled,
    quoted,
    stacked,
)

DELIMITERS = {"\t": "tabs", ";": "semicolons", ",": "commas", "|": "bars", " ": "spaces"}
_DECLARED = re.compile(r'"?sep=([\t;,|])"?[ \t;,]*\n', re.I)
_BATCH_ROWS = 500  # Few enough to be freed before the garbage collector looks at them.
_MARGIN, _SECTION = 100_000, 16_000_000
_DIGIT = re.compile("[0-9]")


def lines_of(text: str) -> Iterator[str]:
    """The lines of a text with their line feeds, without a second copy of it."""
    return chain.from_iterable(map(StringIO, _pieces(text)))


def _pieces(text: str) -> Iterator[str]:
    start = 0
    while start < len(text):
        end = text.find("\n", start + 100_000) + 1 or len(text)
        yield text[start:end]
        start = end


def read_grid(name: str, text: str, encoding: str, first: int = 1) -> Grid:
    """Split text at the delimiter that fits it. ``first`` is the number of its first line."""
    top = text[:_MARGIN]
    if re.search(r'[0-9]"?,\t', top) and 10 * top.count(",\t") > 9 * top.count("\t"):
        text = text.replace(",\t", ",")  # SAM's tables have both between their cells.
    if declared := _DECLARED.match(text):
        delimiter, text = declared[1], text[declared.end() - 1 :]
    else:
        delimiter = _delimiter(text)
    rows: list[np.ndarray] = []
    blocks, lengths, line = [], [], first
    for i, section in enumerate(_sections(text)):
        if i and (block := _regular(section, delimiter)) is not None:
            length = np.full(len(block), block.codes.shape[1], np.int32)
            rows.append(line + np.arange(len(block)))
        else:
            block, length = block_of(name, _batches(name, section, line, delimiter, rows))
        blocks.append(block)
        lengths.append(length)
        line += section.count("\n")
        check_size(name, sum(map(len, blocks)), max(b.codes.shape[1] for b in blocks))
    form = f"{encoding} text separated by {DELIMITERS[delimiter]}"
    return Grid(
        name,
        form,
        piled(blocks),
        np.concatenate(rows),
        np.concatenate(lengths),
        delimiter,
        text if delimiter == " " else "",
    )


def _sections(text: str) -> Iterator[str]:
    """The text, cut so that titles and notes do not make the bulk of a large file irregular."""
    cuts, last = [0], len(text) - _MARGIN
    for at in (*range(_MARGIN, last, _SECTION), last) if last > _MARGIN else ():
        cut = text.find("\n", at) + 1
        if cuts[-1] < cut < len(text) and text.count('"', cuts[-1], cut) % 2 == 0:
            cuts.append(cut)
    return (text[start:end] for start, end in pairwise([*cuts, len(text)]))


def _regular(text: str, delimiter: str) -> Cells | None:
    """The cells, by the much faster parser of pandas, if each line is a row of one length."""
    height, width = text.count("\n"), text.count(delimiter, 0, text.find("\n")) + 1
    even = text.count(delimiter) == height * (width - 1) and text.endswith("\n")
    if delimiter == " " or not even or not 1 < width <= limits.COLUMNS:
        return None
    try:
        frame = pd.read_csv(
            StringIO(text),
            sep=delimiter,
            header=None,
            dtype=object,
            na_filter=False,
            skipinitialspace=True,
        )
    except pd.errors.ParserError:
        return None
    if frame.shape != (height, width):
        return None
    block = stacked([Cells.of(frame[column].to_numpy()) for column in frame])
    # A quoted delimiter could make up the count for a row that is short.
    return None if '"' in text and delimiter in "".join(block.values) else block


def _reader(lines: Iterable[str], delimiter: str) -> Any:
    if delimiter == " ":
        lines = (line.replace("\t", " ").strip(" \n") for line in lines)
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=True)


def _batches(
    name: str, text: str, first: int, delimiter: str, rows: list[np.ndarray]
) -> Iterator[list[list[str]]]:
    """Batches of rows. The line on which each row starts is added to ``rows``."""
    reader = _reader(_safe_lines(text, delimiter), delimiter)
    line = first
    while True:
        batch: list[list[str]] = []
        try:
            batch.extend(islice(reader, _BATCH_ROWS))
        except csv.Error:
            raise InputError(
                f"{name}, row {line + len(batch)}: a cell runs past the limit of "
                f"{csv.field_size_limit():,} characters. Close its quotation mark, or shorten it."
            ) from None
        starts = line + np.arange(len(batch))
        if first + reader.line_num != line + len(batch):
            breaks = np.array(["".join(row).count("\n") for row in batch], int)
            starts += np.cumsum(breaks) - breaks
            for i in np.flatnonzero(breaks):
                _check_quotes(name, starts[i], batch[i], delimiter)
        rows.append(starts)
        line = first + reader.line_num
        if not batch:
            return
        yield batch


def _safe_lines(text: str, delimiter: str) -> Iterator[str]:
    """Lines in which a comment cannot open a quotation."""
    if "#" not in text or '"' not in text:
        return lines_of(text)
    return (
        line.replace('"', "") if line.startswith("#") and line.count('"') % 2 else line
        for line in lines_of(text)
    )


def _check_quotes(name: str, line: int, row: list[str], delimiter: str) -> None:
    """A cell may hold line breaks, but a stray quotation mark swallows the rows after it."""
    for cell in row:
        swallowed = delimiter == " " or any(
            part.count(delimiter) >= max(len(row) - 1, 1)
            and NUMBER in (kind_of(piece.strip()) for piece in part.split(delimiter))
            for part in cell.split("\n")[1:]
        )
        if swallowed:
            raise InputError(
                f"{name}, row {line}: a quotation mark opens a cell that runs on into the next "
                f"rows, at {quoted(cell)}. Close the quotation mark or remove it."
            )


def _delimiter(text: str) -> str:
    """The delimiter under which the rows match a header and the fewest numbers run together."""
    lines = list(islice((line[:50_000] for line in lines_of(text) if line.strip()), 400))
    scores = {}
    for delimiter in DELIMITERS:
        rows: list[list[str]] = [next(_reader([line], delimiter), []) for line in lines]
        data = [row for row in rows if _DIGIT.search("".join(row)) and "#" not in row[0][:1]]
        widths = Counter(map(len, data or rows))
        width = max(widths, key=lambda w: (widths[w], w), default=0)
        if width < 2:
            continue
        headed = any(
            abs(len(row) - width) <= 1 and len(row) > 1 and _could_name(row[0]) for row in rows
        )
        fused = sum(
            len(cell)
            for row in data[-50:]
            for cell in row
            if kind_of(cell.strip()) == WORD
            and _DIGIT.search(cell)
            and any(other in cell for other in DELIMITERS if other != " " or not _worded(cell))
        )
        numbers = any(kind_of(cell.strip()) == NUMBER for row in data for cell in row)
        scores[delimiter] = (numbers, headed, -fused)
    return max(scores, key=scores.__getitem__, default=";" if "," in "".join(lines[1:]) else ",")


def _could_name(cell: str) -> bool:
    """Whether a cell could start a header, and is not a year with the start of another number."""
    return kind_of(cell.strip()) != NUMBER and not re.match(r"[0-9]{4}[;\t|]", cell)


def _worded(cell: str) -> bool:
    return any(letter.isalpha() for letter in cell)
