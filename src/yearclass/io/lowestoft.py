"""Lowestoft (VPA) files: a matrix of years by ages, and what tuning files share with it."""

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from yearclass.errors import InputError
from yearclass.io.assessment import Line, declared_range, is_value
from yearclass.io.cells import Cells, Contents, quoted, row_list
from yearclass.words import counted, listing

_PLUS = r"(?:plus|\+)[-_ ]?(?:group|grp?|gp)\b"
_PLUS_WORD = re.compile(rf"{_PLUS}|(?:last|oldest) age is (?:an? )?(?:plus|\+)", re.I)
_PLUS_AGE = re.compile(
    rf"(?:\b|(?<=age))(\d\d?)(?:\+(?! ?\d|(?!gr|gp)\w)| is (?:an? |the )?{_PLUS})"
    rf"|{_PLUS}[ =:]*(?:is |at |of )?(?:age )?(\d\d?)\b(?![-/.]\d)",
    re.I,
)
_DENIED = re.compile(
    rf"\b(?:no|not|non|without|excl\w*)\W+(?:\w+ )?(?:{_PLUS}|plus|\d+\+)"
    rf"|(?:{_PLUS}|\d\+)\W+(?:\w+ )?(?:removed|excluded|dropped|omitted|not|no|false)\b",
    re.I,
)
_LAYOUTS = {1: "a row a year", 2: "one row for all years", 3: "one number", 5: "one number a year"}


def matrix_start(lines: list[Line]) -> int | None:
    """The line of years, if a matrix starts with years, ages and a layout code."""
    for i in heads(lines):
        years, ages, layout = (line.wholes() for line in lines[i : i + 3])
        if (len(years), len(ages), len(layout)) != (2, 2, 1):
            continue
        coded = i > 0 and 1 <= len(lines[i - 1].wholes()) <= 2
        if (
            (years[0] > 1000 or (coded and years[0] <= years[1]))
            and not any(map(is_value, lines[i + 2].fields[1:2]))
            and ages[0] < min(100, *years)
        ):
            return i
    return None


def heads(lines: list[Line]) -> Iterator[int]:
    """Where the years could be: below any titles, and at most one line of codes."""
    numeric = 0
    for i, line in enumerate(lines[: min(22, len(lines) - 2)]):
        yield i
        numeric += i > 0 and line.is_data()
        if numeric > 2:
            return


def plus_group(text: str, oldest: int) -> bool:
    """Whether a title or a fleet's name says that the ``oldest`` age is a plus group."""
    if _DENIED.search(text):
        return False
    stated = [int(age) for match in _PLUS_AGE.findall(text) for age in match if age]
    return oldest in stated if stated else bool(_PLUS_WORD.search(text))


def age_cells(ages: np.ndarray, plus: np.ndarray) -> Cells:
    """Ages, with plus groups written as in ``8+``."""
    if not plus.any():
        return Cells.of(ages)
    pairs = zip(ages.tolist(), plus.tolist(), strict=True)
    return Cells.of([f"{age:g}+" if grouped else age for age, grouped in pairs])


def read_matrix(name: str, lines: list[Line], start: int, encoding: str) -> Contents:
    """A matrix as rows of year, age and value."""
    titles, lines = [line.text for line in lines[:start]], lines[start:]
    years, ages = declared_range(lines[0], "year"), declared_range(lines[1], "age")
    layout = lines[2].wholes()[0]
    if layout not in _LAYOUTS:
        known = listing((f"{code} ({words})" for code, words in _LAYOUTS.items()), "or")
        raise lines[2].error(f"is not a layout code. Give {known}.")
    height, width = len(years) if layout in (1, 5) else 1, len(ages) if layout in (1, 2) else 1
    rows, notes = without_notes(lines[3:])
    if layout == 5 and len(rows) == 1 and len(rows[0].fields) == height:
        values, rows = np.array(rows[0].values(height, "one a year"))[:, None], rows * height
    else:
        rows = _unwrapped(rows, height, width)
        if len(rows) != height:
            raise InputError(
                f"{name} has {counted(len(rows), 'row')} of data, but layout {layout} for "
                f"{years[0]}-{years[-1]} needs {height}. Correct the years in row {lines[0].row}, "
                "or the data."
            )
        values = np.array([row.values(width, "one for each declared age") for row in rows])
        check_alignment(rows, years)
        for row in rows if layout in (3, 5) else ():
            if len(set(filter(is_value, row.fields))) > 1:
                raise row.error(
                    f"has several values, but layout {layout} is {_LAYOUTS[layout]}. Correct the "
                    f"layout code in row {lines[2].row}."
                )
        notes += extra_columns(rows, width, "The matrix")
    plus = any(plus_group(title, ages[-1]) for title in titles)
    notes.append(
        f"The title declares a plus group, so age {ages[-1]} was read as {ages[-1]}+."
        if plus
        else f"This format marks no plus group, so age {ages[-1]} was read as a single age."
    )
    age = np.tile(ages, len(years)).astype(float)
    shape = (len(years), len(ages))
    columns = {
        "year": Cells.of(np.repeat(years, len(ages)).astype(float)),
        "age": age_cells(age, plus & (age == ages[-1])),
        "value": Cells.of(np.broadcast_to(values, shape).ravel()),
    }
    return Contents(
        name,
        f"Lowestoft matrix ({_LAYOUTS[layout]}), {encoding}",
        columns,
        np.broadcast_to([[row.row] for row in rows], shape).ravel(),
        notes,
        "matrix",
        value="value",
        titles=titles,
    )


def _unwrapped(rows: list[Line], height: int, width: int) -> list[Line]:
    """Old programs continue a long row on the next lines."""
    step, rest = divmod(len(rows), height)
    groups = [rows[i * step : (i + 1) * step] for i in range(height)]
    if rest or step < 2 or any(sum(len(row.fields) for row in g) != width for g in groups):
        return rows
    return [replace(group[0], text=" ".join(row.text for row in group)) for group in groups]


def without_notes(lines: list[Line]) -> tuple[list[Line], list[str]]:
    """The lines down to the last row of data, and a note of any text below it."""
    end = len(lines)
    while end and not is_value(lines[end - 1].fields[0]):
        end -= 1
    if end == len(lines):
        return lines, []
    return lines[:end], [
        f"Skipped {counted(len(lines) - end, 'line')} below the data, from row {lines[end].row}: "
        f"{quoted(lines[end].text)}."
    ]


def check_alignment(rows: list[Line], years: range) -> None:
    """Refuse rows whose values would be read under the wrong ages."""
    if len(rows) > 1 and [row.wholes()[:1] for row in rows] == [[year] for year in years]:
        raise rows[0].error("starts with a year, which this format leaves out. Delete the years.")
    longest = max(len(row.fields) for row in rows)
    for row in rows:
        # Where all rows are equally long, doubled tabs only line them up.
        if "\t\t" in row.text and len(row.fields) < longest:
            raise row.error("has an empty cell. Write NA in it.")


def extra_columns(rows: list[Line], width: int, subject: str) -> list[str]:
    """A note of rows that hold more values than were declared."""
    longer = [row.row for row in rows if len(row.fields) > width]
    if not longer:
        return []
    return [
        f"{subject} has more values than its declared ages in {row_list(np.array(longer))}. "
        "The last ones were ignored."
    ]
