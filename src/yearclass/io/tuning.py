"""Lowestoft tuning files, as XSA and SAM read them and FLCore and surveyIndex write them."""

import math
import re
from collections import Counter
from dataclasses import dataclass, replace

import numpy as np

from yearclass.errors import InputError
from yearclass.io import codes, lowestoft
from yearclass.io.assessment import Line, declared_range, is_value
from yearclass.io.cells import Cells, Contents, check_size, quoted
from yearclass.io.stated import NONE, remedy
from yearclass.words import counted, listing

_NO_AGES = re.compile(r"(NA|all)\W+\1\b", re.I)
_LAST_AGE = re.compile(r"(last|oldest) age|\d\+", re.I)
_BIOMASS_AGES = (99, 999)
_MOST_NEGATIVE = 0.1
"""A fleet with more than this share of assorted negative values is in logarithms."""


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
        count = lines[i - 2].wholes() if i > 1 else []
        if len(count) == 1 and 100 <= count[0] < 1000:
            if len(lines[i + 1].fields) >= 4 or min(years) > 1000:
                return i
        elif min(years) > 1000 and _heads_fleet(lines, i) and lines[i + 1].fields[0] in ("0", "1"):
            return i
    return None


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
        tops.append(i - named)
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
    blocks, surveys = [], []
    for fleet in fleets:
        if len(fleet.lines) < 3:
            raise lines[start].error("starts a fleet that lacks its timing or ages. Complete it.")
        blocks.append(_rows(fleet, titles, notes))
        surveys += [fleet.name] * len(blocks[-1])
        check_size(name, len(surveys), 5)
    count = above[-1].wholes() if above else []
    if len(count) == 1 and 100 <= count[0] < 1000 and count[0] - 100 != len(fleets):
        notes.append(
            f"The file's code {count[0]} declares {counted(count[0] - 100, 'fleet')}, but it "
            f"holds {len(fleets)}. All were read."
        )
    notes.append("Abundance is each value divided by its year's effort.")
    year, age, plus, timing, abundance, rows = np.concatenate(blocks).T
    columns = {
        "survey": Cells.of(surveys),
        "year": Cells.of(year),
        "age": lowestoft.age_cells(age, plus > 0),
        "timing": Cells.of(timing),
        "abundance": Cells.of(abundance),
    }
    form = f"Lowestoft tuning file of {counted(len(fleets), 'fleet')}, {encoding}"
    return Contents(name, form, columns, rows.astype(int), notes, "tuning", titles=titles)


def _rows(fleet: _Fleet, titles: list[str], notes: list[str]) -> np.ndarray:
    """Rows of year, age, plus group, timing, abundance and the row in the file."""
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
    plus = np.zeros(len(ages))
    if math.isnan(ages[0]):
        notes.append(f"{subject} has no ages, and was read as a biomass index.")
    elif declared.text.endswith("+") or _plus_declared(fleet.name, titles, int(ages[-1])):
        plus[-1] = 1
        notes.append(f"{subject} is declared to end in a plus group, read as {ages[-1]:g}+.")
    return np.column_stack(
        [
            np.repeat(years, len(ages)),
            np.tile(ages, len(years)),
            np.tile(plus, len(years)),
            np.full(len(years) * len(ages), timing),
            _per_effort(rows, len(ages), subject, notes).ravel(),
            np.repeat([row.row for row in rows], len(ages)),
        ]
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


def _per_effort(rows: list[Line], ages: int, subject: str, notes: list[str]) -> np.ndarray:
    """Values over effort. Codes are judged first, as division would disguise them."""
    table = np.array(
        [row.values(ages + 1, "the effort, then one for each declared age") for row in rows]
    )
    given = rows[0].codes
    effort, values = table[:, 0], table[:, 1:]
    values[np.isin(values, [code for code in given if isinstance(code, float)])] = np.nan
    for code, verdict in codes.judge(values[values > 0], codes.Column("abundance")).items():
        if verdict is codes.Verdict.CODE:
            count = int((values == code).sum())
            notes.append(f"{subject} has {counted(count, 'missing value')} ('{code:g}').")
            values[values == code] = np.nan
        elif verdict is codes.Verdict.DOUBTED and NONE not in given:
            row = rows[int(np.argmax((values == code).any(axis=1)))]
            raise row.error(f"holds {code:g}, which {codes.doubt(remedy(code))}")
    if odd := [v for v in np.unique(values[values < 0]).tolist() if not codes.has_form(v)]:
        found = np.isin(values, odd)
        if found.sum() > _MOST_NEGATIVE * values.size and len(odd) > 2:
            raise rows[int(np.argmax(found.any(axis=1)))].error(
                "has a negative value, as much of its fleet does. If these are logarithms, give "
                "the indices themselves."
            )
        notes.append(
            f"{subject} has {counted(int(found.sum()), 'negative value')} "
            f"({listing((f'{value:g}' for value in odd), most=4)}), read as missing, as SAM does."
        )
        values[found] = np.nan
    for row, numbers in zip(rows, table, strict=True):
        if not numbers[0] > 0 and (numbers[1:] >= 0).any():
            notes.append(f"Row {row.row} has no effort, so its values are missing.")
    effort = np.where(effort > 0, effort, np.nan)[:, None]
    # Negative codes stay as they are, so that they are counted when the column is used.
    return np.where((values < 0) & (effort > 0), values, values / effort)
