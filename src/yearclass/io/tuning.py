"""Lowestoft tuning files, as XSA and SAM read them and FLCore and surveyIndex write them."""

import math
import re
from collections import Counter
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from yearclass.errors import InputError
from yearclass.io import codes, lowestoft
from yearclass.io.assessment import Line, declared_range, is_value
from yearclass.io.cells import Cells, Contents, check_size, quoted
from yearclass.io.effort import per_effort
from yearclass.words import counted

_NO_AGES = re.compile(r"(NA|all)\W+\1\b", re.I)
_LAST_AGE = re.compile(r"(last|oldest) age|\d\+", re.I)
_BIOMASS_AGES = (99, 999)


@dataclass(frozen=True)
class _Fleet:
    name: str
    lines: list[Line]
    """The years, the timing, the ages, and then a row a year."""


def tuning_start(lines: list[Line]) -> int | None:
    """The first fleet's line of years, if there is one below any titles and a count of fleets."""
    for i in lowestoft.heads(lines):
        years = lines[i].wholes()
        if len(years) != 2 or not (len(lines[i + 2].wholes()) >= 2 or _ages(lines[i + 2])):
            continue
        if i > 1 and _fleet_count(lines[i - 2]) is not None:
            if len(lines[i + 1].fields) >= 4 or min(years) > 1000:
                return i
        elif min(years) > 1000 and _heads_fleet(lines, i) and lines[i + 1].fields[0] in ("0", "1"):
            return i
    return None


def _fleet_count(line: Line) -> int | None:
    """The format writes the number of fleets plus 100, alone on a line."""
    numbers = line.wholes()
    return numbers[0] - 100 if len(numbers) == 1 and 100 <= numbers[0] < 1000 else None


def _ages(line: Line) -> bool:
    """Whether a line gives two ages, of which the last may be a plus group, or says it has none."""
    return len(_without_plus(line).wholes()) == 2 or bool(_NO_AGES.match(line.text))


def _without_plus(line: Line) -> Line:
    return replace(line, text=line.text.removesuffix("+"))


def _heads_fleet(lines: list[Line], i: int) -> bool:
    """Whether years, timing and ages start here. A name cannot tell, as it may be a number."""
    if i + 2 >= len(lines) or len(years := lines[i].wholes()) != 2:
        return False
    timing = lines[i + 1].fields
    named = i > 0 and not lines[i - 1].is_data()
    timed = len(timing) >= 4 and is_value(timing[0]) and is_value(timing[1])
    return timed and _ages(lines[i + 2]) and (named or years[0] > 1000)


def _fleets(lines: list[Line], start: int) -> tuple[list[Line], list[_Fleet]]:
    """The lines above the first fleet, and the fleets."""
    heads = [start, *(i for i in range(start + 3, len(lines)) if _heads_fleet(lines, i))]
    tops, labels = [], []
    for number, i in enumerate(heads, 1):
        above = lines[i - 1] if i else None
        if above is None or not above.is_data():
            named = above is not None
        elif i == start:  # A lone number is the count of fleets, unless that stands above it.
            named = i > 1 and len(lines[i - 2].wholes()) == 1 and lines[i - 2].is_data()
        else:
            named = len(above.fields) == 1
        label = above.text.strip('"') if above and named else lines[i].comment
        tops.append(i - 1 if named else i)
        labels.append(" ".join(label.split()) or f"fleet {number}")
    repeats = Counter(labels)
    ends = [*tops[1:], len(lines)]
    return lines[: tops[0]], [
        _Fleet(label if repeats[label] == 1 else f"{label} (fleet {number})", lines[i:end])
        for number, (label, i, end) in enumerate(zip(labels, heads, ends, strict=True), 1)
    ]


def read_tuning(name: str, lines: list[Line], start: int, encoding: str) -> Contents:
    """Fleets as rows of survey, year, age, timing and abundance (value / effort)."""
    body, notes = lowestoft.without_notes(lines[start:])
    above, fleets = _fleets([*lines[:start], *body], start)
    titles = [line.text for line in above if not line.is_data()]
    blocks = []
    for fleet in fleets:
        if len(fleet.lines) < 3:
            raise lines[start].error("starts a fleet that lacks its timing or ages. Complete it.")
        blocks.append(_rows(fleet, titles, notes))
        check_size(name, sum(map(len, blocks)), 5)
    count = _fleet_count(above[-1]) if above else None
    if count is not None and count != len(fleets):
        notes.append(
            f"The file's code {100 + count} declares {counted(count, 'fleet')}, but it "
            f"holds {len(fleets)}. All were read."
        )
    notes.append("Abundance is each value divided by its year's effort.")
    found = {key: column.to_numpy() for key, column in pd.concat(blocks).items()}
    columns = {
        "survey": Cells.of(found["survey"]),
        "year": Cells.of(found["year"].astype(float)),
        "age": lowestoft.age_cells(found["age"], found["plus"]),
        "timing": Cells.of(found["timing"]),
        "abundance": Cells.of(found["abundance"]),
    }
    form = f"Lowestoft tuning file of {counted(len(fleets), 'fleet')}, {encoding}"
    return Contents(name, form, columns, found["row"], notes, "tuning", titles=titles)


def _rows(fleet: _Fleet, titles: list[str], notes: list[str]) -> pd.DataFrame:
    """A row for each year and age of a fleet, with the row of the file that it came from."""
    span, times, declared, *rows = fleet.lines
    years, subject = declared_range(span, "year"), f"Fleet {quoted(fleet.name)}"
    timing, ages = _timing(times, subject, notes), _declared_ages(declared, rows)
    if len(rows) != len(years):
        raise InputError(
            f"{span.file}, row {span.row}: fleet {quoted(fleet.name)} declares "
            f"{counted(len(years), 'year')} ({years[0]}-{years[-1]}) but has "
            f"{counted(len(rows), 'row')}. Correct the years in that row, or give one row for each."
        )
    lowestoft.check_alignment(rows, years)
    notes += lowestoft.extra_columns(rows, len(ages) + 1, subject)
    plus = np.zeros(len(ages), bool)
    if math.isnan(ages[0]):
        notes.append(f"{subject} has no ages, and was read as a biomass index.")
    elif declared.text.endswith("+") or _plus_declared(fleet.name, titles, int(ages[-1])):
        plus[-1] = True
        notes.append(f"{subject} is declared to end in a plus group, read as {ages[-1]:g}+.")
    return pd.DataFrame(
        {
            "survey": fleet.name,
            "year": np.repeat(years, len(ages)),
            "age": np.tile(ages, len(years)),
            "plus": np.tile(plus, len(years)),
            "timing": timing,
            "abundance": per_effort(rows, len(ages), subject, notes).ravel(),
            "row": np.repeat([row.row for row in rows], len(ages)),
        }
    )


def _plus_declared(name: str, titles: list[str], oldest: int) -> bool:
    """A bare PLUSGROUP in a title speaks of the stock's catch, and not of each survey."""
    texts = [name, *filter(_LAST_AGE.search, titles)]
    return any(lowestoft.plus_group(text, oldest) for text in texts)


def _timing(line: Line, subject: str, notes: list[str]) -> float:
    start, end = line.values(4, "two codes, then the survey's start and end")[2:]
    if any(math.isnan(time) or (time < 0 and codes.has_form(time)) for time in (start, end)):
        notes.append(f"{subject} states no time of year (row {line.row}).")
        return math.nan
    if not 0 <= start <= end <= 1:
        raise line.error(
            "should end with the survey's start and end, as fractions of a year from 0 to 1. "
            "Correct that line."
        )
    return (start + end) / 2


def _declared_ages(line: Line, rows: list[Line]) -> list[float]:
    """The ages of a fleet, or one NaN for a biomass index."""
    if _NO_AGES.match(line.text):
        return [math.nan]
    ages = declared_range(_without_plus(line), "age")
    if ages[0] < 0 and len(ages) > 1 and any(len(row.fields) > 2 for row in rows):
        raise line.error("declares a negative age. Give -1 -1 for a biomass index.")
    biomass = ages[0] < 0 or (len(ages) == 1 and ages[0] in _BIOMASS_AGES)
    return [math.nan] if biomass else list(map(float, ages))
