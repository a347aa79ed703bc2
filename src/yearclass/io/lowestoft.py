"""Lowestoft (VPA) files: a matrix of years by ages, or tuning fleets."""

import math
from collections import Counter

import numpy as np

from yearclass.errors import InputError
from yearclass.io.assessment import Line, declared_range, is_value
from yearclass.io.cells import Cells, Contents, check_size, quoted, row_list
from yearclass.io.numerals import CODES
from yearclass.words import counted, listing

_LAYOUTS = {1: "a row a year", 2: "one row for all years", 3: "one number", 5: "one number a year"}


def is_matrix(lines: list[Line]) -> bool:
    """Whether lines start with two codes, two years, two ages and a layout code."""
    return (
        len(lines) >= 4
        and [len(line.wholes()) for line in lines[1:4]] == [2, 2, 1]
        and 1 <= len(lines[0].wholes()) <= 2
        and not any(map(is_value, lines[3].fields[1:2]))
        and (lines[1].wholes()[0] > 1000 or lines[1].wholes()[0] <= lines[1].wholes()[1])
        and lines[2].wholes()[0] < 100
        and min(lines[1].wholes()) > lines[2].wholes()[0]
    )


def is_tuning(lines: list[Line]) -> bool:
    """Whether lines start with a count of fleets, a name and two years."""
    return (
        len(lines) >= 4
        and len(lines[0].wholes()) == 1
        and 100 <= lines[0].wholes()[0] < 1000
        and len(lines[2].wholes()) == 2
        and (len(lines[3].fields) >= 4 or min(lines[2].wholes()) > 1000)
        and len(lines[3].wholes()) >= 2
    )


def read_matrix(name: str, lines: list[Line], encoding: str) -> Contents:
    """A matrix as rows of year, age and value."""
    years, ages = declared_range(lines[1], "year"), declared_range(lines[2], "age")
    layout = lines[3].wholes()[0]
    if layout not in _LAYOUTS:
        known = listing((f"{code} ({words})" for code, words in _LAYOUTS.items()), "or")
        raise lines[3].error(f"is not a layout code. Give {known}.")
    height, width = len(years) if layout in (1, 5) else 1, len(ages) if layout in (1, 2) else 1
    rows, notes = _without_notes(lines[4:])
    if layout == 5 and len(rows) == 1 and len(rows[0].fields) == height:
        values, rows = np.array(rows[0].values(height, "one a year"))[:, None], rows * height
    else:
        if len(rows) != height:
            raise InputError(
                f"{name} has {counted(len(rows), 'row')} of data, but layout {layout} for "
                f"{years[0]}-{years[-1]} needs {height}. Correct the years in row {lines[1].row}, "
                "or the data."
            )
        values = np.array([row.values(width, "one for each declared age") for row in rows])
        _check_alignment(rows, years)
        for row in rows if layout in (3, 5) else ():
            if len(set(filter(is_value, row.fields))) > 1:
                raise row.error(
                    f"has several values, but layout {layout} is {_LAYOUTS[layout]}. Correct the "
                    f"layout code in row {lines[3].row}."
                )
        notes += _extra_columns(rows, width, "The matrix")
    notes.append(f"This format marks no plus group, so age {ages[-1]} was read as a single age.")
    shape = (len(years), len(ages))
    columns = {
        "year": np.repeat(years, len(ages)),
        "age": np.tile(ages, len(years)),
        "value": np.broadcast_to(values, shape).ravel(),
    }
    return Contents(
        name,
        f"Lowestoft matrix ({_LAYOUTS[layout]}), {encoding}",
        {key: Cells.of(column.astype(float)) for key, column in columns.items()},
        np.broadcast_to([[row.row] for row in rows], shape).ravel(),
        notes,
        "matrix",
    )


def _without_notes(lines: list[Line]) -> tuple[list[Line], list[str]]:
    end = len(lines)
    while end and not is_value(lines[end - 1].fields[0]):
        end -= 1
    if end == len(lines):
        return lines, []
    return lines[:end], [
        f"Skipped {counted(len(lines) - end, 'line')} below the data, from row {lines[end].row}: "
        f"{quoted(lines[end].text)}."
    ]


def _check_alignment(rows: list[Line], years: range) -> None:
    """Refuse rows whose values would be read under the wrong ages."""
    if len(rows) > 1 and [row.wholes()[:1] for row in rows] == [[year] for year in years]:
        raise rows[0].error("starts with a year, which this format leaves out. Delete the years.")
    longest = max(len(row.fields) for row in rows)
    for row in rows:
        # Where all rows are equally long, doubled tabs only line them up.
        if "\t\t" in row.text and len(row.fields) < longest:
            raise row.error("has an empty cell. Write NA in it.")


def _extra_columns(rows: list[Line], width: int, subject: str) -> list[str]:
    longer = [row.row for row in rows if len(row.fields) > width]
    if not longer:
        return []
    return [
        f"{subject} has more values than its declared ages in {row_list(np.array(longer))}. "
        "The last ones were ignored."
    ]


def read_tuning(name: str, lines: list[Line], encoding: str) -> Contents:
    """Fleets as rows of survey, year, age, timing and abundance (value / effort)."""
    declared = lines[0].wholes()[0] - 100
    lines, notes = _without_notes(lines[1:])
    starts = [i for i in range(len(lines)) if i == 0 or _starts_fleet(lines, i)]
    labels = [" ".join(lines[i].text.strip('"').split()) for i in starts] if lines else []
    if not labels:
        raise InputError(f"{name} holds no fleet. Give each a name, years, timing, ages and rows.")
    repeats, blocks, surveys = Counter(labels), [], []
    for i, (label, start, end) in enumerate(
        zip(labels, starts, [*starts[1:], len(lines)], strict=True), 1
    ):
        survey = label if repeats[label] == 1 else f"{label} (fleet {i})"
        blocks.append(_fleet(survey, lines[start:end], notes))
        surveys += [survey] * len(blocks[-1])
        check_size(name, len(surveys), 5)
    if declared != len(blocks):
        notes.append(
            f"The file's code {declared + 100} declares {counted(declared, 'fleet')}, but it "
            f"holds {len(blocks)}. All were read."
        )
    notes.append("Abundance is each value divided by its year's effort.")
    *values, rows = np.concatenate(blocks).T
    keys = ("year", "age", "timing", "abundance")
    columns = {"survey": Cells.of(surveys), **dict(zip(keys, map(Cells.of, values), strict=True))}
    form = f"Lowestoft tuning file of {counted(len(blocks), 'fleet')}, {encoding}"
    return Contents(name, form, columns, rows.astype(int), notes, "tuning")


def _starts_fleet(lines: list[Line], i: int) -> bool:
    """A name is known by what follows it, since it may itself be a number."""
    if i + 3 >= len(lines) or len(years := lines[i + 1].wholes()) != 2:
        return False
    return (
        (not lines[i].is_data() or (len(lines[i].fields) == 1 and years[0] > 1000))
        and len(lines[i + 2].fields) >= 4
        and len(lines[i + 3].wholes()) == 2
    )


def _fleet(survey: str, lines: list[Line], notes: list[str]) -> np.ndarray:
    """Rows of year, age, timing, abundance and the row in the file."""
    if len(lines) < 4:
        raise lines[0].error("starts a fleet that lacks its years, timing or ages. Complete it.")
    years, ages = declared_range(lines[1], "year"), declared_range(lines[3], "age")
    start, end = lines[2].values(4, "two codes, then the survey's start and end")[2:]
    if not 0 <= start <= end <= 1:
        raise lines[2].error(
            "should end with the survey's start and end, as fractions of a year from 0 to 1. "
            "Correct that line."
        )
    biomass = ages[0] < 0
    if biomass and len(ages) > 1:
        raise lines[3].error("declares a negative age. Give -1 -1 for a biomass index.")
    rows = lines[4:]
    if len(rows) != len(years):
        raise InputError(
            f"{lines[0].file}, row {lines[0].row}: fleet {quoted(survey)} declares "
            f"{counted(len(years), 'year')} ({years[0]}-{years[-1]}) but has "
            f"{counted(len(rows), 'row')}. Correct the years in row {lines[1].row}, or give one "
            "row for each."
        )
    _check_alignment(rows, years)
    notes += _extra_columns(rows, len(ages) + 1, f"Fleet {quoted(survey)}")
    abundance = np.array([_per_effort(row, len(ages), notes) for row in rows])
    return np.column_stack(
        [
            np.repeat(years, len(ages)),
            np.tile([np.nan] if biomass else ages, len(years)),
            np.full(abundance.size, (start + end) / 2),
            abundance.ravel(),
            np.repeat([row.row for row in rows], len(ages)),
        ]
    )


def _per_effort(row: Line, ages: int, notes: list[str]) -> list[float]:
    """Codes for missing stay as they are, so that they are counted when the column is used."""
    effort, *values = row.values(ages + 1, "the effort, then one for each declared age")
    if any(value < 0 and value not in CODES for value in (effort, *values)):
        raise row.error("has a negative value. Correct it, or write -1 if it is missing.")
    if not effort > 0:
        if any(value >= 0 for value in values):
            notes.append(f"Row {row.row} has no effort, so its values are missing.")
        return [math.nan] * ages
    return [value if value < 0 else value / effort for value in values]
