"""Input files of the program RCT3."""

import math

import numpy as np

from yearclass import limits
from yearclass.errors import InputError
from yearclass.io.assessment import Line, is_value
from yearclass.io.cells import Cells, Contents, check_size, quoted
from yearclass.words import counted


def rct3_start(lines: list[Line]) -> int | None:
    """The line of counts, if there is one below any titles."""
    for i, line in enumerate(lines[:20]):
        if _is_rct3(lines[i:]):
            return i
        if i and line.is_data():
            break
    return None


def _is_rct3(lines: list[Line]) -> bool:
    """Whether lines start with three counts, followed by rows that fit them and not a header."""
    if len(lines) < 2 or len(counts := lines[0].wholes()) != 3:
        return False
    surveys, classes, column = counts
    rows = [line for line in lines[1:] if _is_row(line)][:2]
    if not (rows and 1 <= surveys < 1000 and classes >= 1 and 1 <= column <= surveys + 2):
        return False
    if counts == [surveys, surveys + 1, surveys + 2] and len(rows[0].fields) == 4:
        return False  # Three ages heading a wide table, whose column of years has no name.
    # A table of whole numbers can start with the same line, so two more signs are needed.
    years = [row.wholes()[0] for row in rows]
    signs = (years[0] > 1800, years[-1] == years[0] + 1, len(rows[0].fields) == surveys + 2)
    return years[0] > surveys + 30 and sum(signs) >= 2


def read_rct3(name: str, lines: list[Line], top: int, encoding: str) -> Contents:
    """The declared rows, as year_class and the named columns."""
    titles, lines = [line.text for line in lines[:top]], lines[top:]
    counts = lines[0]
    surveys, classes, column = counts.wholes()
    if classes > limits.YEAR_SPAN:
        raise counts.error(
            f"declares {classes:,} year classes, past the limit of {limits.YEAR_SPAN:,} years. "
            "Correct that line."
        )
    check_size(name, classes, surveys + 2)
    if column < 2:
        raise counts.error("puts the recruitment in column 1, the year class's. Give 2 or more.")
    start = next(i for i in range(1, len(lines)) if _is_row(lines[i]))
    end = next((i for i in range(start, len(lines)) if not _is_row(lines[i])), len(lines))
    if end - start < classes:
        raise InputError(
            f"{name} declares {counted(classes, 'year class', 'year classes')} in row "
            f"{counts.row} but has {counted(end - start, 'row')}. Correct the count, or the rows."
        )
    rows = lines[start : start + classes]
    values = np.array([_row(row, surveys) for row in rows])
    notes = []
    if extra := end - start - classes:
        notes.append(f"Ignored {counted(extra, 'row')} after the {classes} that are declared.")
    values[values == -11] = math.nan
    labels = _names(counts, lines[1:start], lines[end:], surveys, column, notes)
    keys = ["year_class", *labels]
    keys = [
        k if keys.count(k) == 1 or not i else f"{k} (column {i + 1})" for i, k in enumerate(keys)
    ]
    return Contents(
        name,
        f"RCT3 input, {encoding}",
        dict(zip(keys, map(Cells.of, values.T), strict=True)),
        np.array([row.row for row in rows]),
        notes,
        "rct3",
        recruits=keys[column - 1],
        titles=titles,
    )


def _is_row(line: Line) -> bool:
    """Whether a line is a year class and its values, and not a name such as "0 group"."""
    return bool(line.wholes()) and any(map(is_value, line.fields[1:3]))


def _row(line: Line, surveys: int) -> list[float]:
    what = f"the year class, the recruitment and {counted(surveys, 'survey')}"
    values = line.values(surveys + 2, what)
    if len(line.fields) > surveys + 2 and is_value(line.fields[surveys + 2]):
        raise line.error(
            f"has more than {surveys + 2} values ({what}). Correct the row, or the number of "
            "surveys declared above it."
        )
    return values


def _names(
    counts: Line, above: list[Line], below: list[Line], surveys: int, column: int, notes: list[str]
) -> list[str]:
    """The names of the columns after the year class."""
    repeat = next((i for i, line in enumerate(below) if line.fields == counts.fields), None)
    if repeat is not None:
        notes.append(f"Ignored all from row {below[repeat].row}, where another block starts.")
        # The line above the next block's counts is its title, or else the last of the names.
        titled = repeat > surveys + 1 or (repeat == surveys + 1 and " " in below[repeat - 1].text)
        end = repeat - 1 if titled else repeat
        below = below[:end] if repeat > 1 else []
    after_counts = [field.strip("'") for field in counts.fields[3:]]
    listed = [
        [" ".join(line.text.strip("\"'").split()) for line in lines] for lines in (below, above)
    ]
    in_a_row = [field.strip("'") for line in above or below[:1] for field in line.fields]
    if above and len(in_a_row) == surveys + 2:
        return in_a_row[1:]
    for found in (*listed, after_counts, in_a_row):
        if len(found) in (surveys, surveys + 1) and all(found):
            labels, recruits = found[-surveys:], found[0] if len(found) > surveys else "recruits"
            if len(found) > surveys:
                notes.append(f"The first name, {quoted(recruits)}, was read as the recruitment's.")
            break
    else:
        if below:
            raise below[0].error(
                f"starts a list of {counted(len(below), 'name')}, but there are "
                f"{counted(surveys, 'survey')}. Give one name a line, with or without the "
                "recruitment's name first, and put # before any notes."
            )
        notes.append("The file names no surveys, so they were numbered.")
        labels, recruits = [f"survey{i + 1}" for i in range(surveys)], "recruits"
    return [*labels[: column - 2], recruits, *labels[column - 2 :]]
