"""The habits of the programs that write tables: SAM, FLR, R and the climate servers."""

import re
from dataclasses import replace

import numpy as np

from yearclass.io import codes, dates, names
from yearclass.io.cells import MISSING, NUMBER, Cells, Contents, text_of
from yearclass.io.numerals import READERS, BadCell
from yearclass.words import listing

_FLR = {"year", "data"}
_FLR_KEYS = {"age", "quant", "unit", "season", "area", "iter"}
_FOOTNOTED = re.compile(r"([12]\d{3}) ?(?:[*^†‡¹²³⁴-⁹]+\)?|\(?[a-z]\)|[(\[]\d[)\]])")
_REMARK = re.compile(r" +missing value.*", re.I)


def interpreted(contents: Contents) -> Contents:
    """The table, with what its writer meant made plain."""
    stated = codes.declared_in([*contents.titles, *contents.columns])
    columns = {_REMARK.sub("", name): cells for name, cells in contents.columns.items()}
    contents = replace(
        contents,
        columns=columns if len(columns) == len(contents.columns) else contents.columns,
        codes=[*contents.codes, *stated],
    )
    if contents.kind != "table":
        return contents
    return _with_months(_flr(_without_footnotes(contents)))


def _without_footnotes(contents: Contents) -> Contents:
    """A report marks a year that has a footnote, as in 2019*."""
    columns, notes = dict(contents.columns), list(contents.notes)
    for name in names.playing_any(names.YEARS, list(columns)):
        cells = columns[name].compact()
        found = [_FOOTNOTED.fullmatch(text_of(value)) for value in cells.values]
        if marked := [match[0] for match in found if match]:
            plain = [m[1] if m else value for m, value in zip(found, cells.values, strict=True)]
            columns[name] = Cells.of(plain)[cells.codes]
            notes.append(f"Marks of footnotes in {name} were ignored: {listing(marked, most=6)}.")
    return replace(contents, columns=columns, notes=notes)


def _flr(contents: Contents) -> Contents:
    """FLR's as.data.frame puts every number in ``data``, and gives a total the age "all"."""
    columns = dict(contents.columns)
    if not (columns.keys() >= _FLR and columns.keys() & _FLR_KEYS):
        return contents
    if "age" in columns:
        age = columns["age"].compact()
        kinds = np.where(age.values == "all", MISSING, age.value_kinds)
        columns["age"] = replace(age, value_kinds=kinds)
    named = names.playing_any(("abundance", "length", "weight"), list(columns))
    return replace(contents, columns=columns, value=None if named else "data")


def _with_months(contents: Contents) -> Contents:
    """A series timed by dates, by 185401 or by 1854.04, as a year and a month."""
    labels = list(contents.columns)
    if len(contents.rows) < 12 or names.playing_any(("age", "year_class", "month"), labels):
        return contents
    years = names.playing("year", labels)
    timed = years or names.playing("date", labels, ("time", "year month", "yyyymm"))
    if len(timed) != 1 or (found := _months(contents.columns[timed[0]].compact())) is None:
        return contents
    if len(np.unique(found % 12)) < 12:
        if years or len(np.unique(found // 12)) < len(np.unique(found)):
            return contents
        made = {"year": found // 12}  # One date a year stands for the year.
    else:
        made = {"year": found // 12, "month": found % 12 + 1}
    columns = {name: Cells.of(values.astype(float)) for name, values in made.items()}
    daily = len(contents.columns[timed[0]].compact().values) > len(np.unique(found))
    dropped = None if daily and not years else timed[0]  # Days are told apart by their dates.
    columns |= {name: cells for name, cells in contents.columns.items() if name != dropped}
    note = f"{timed[0]} was read as the {' and '.join(made)}."
    return replace(contents, columns=columns, notes=[*contents.notes, note])


def _months(column: Cells) -> np.ndarray | None:
    """Months since the year 0, if every cell of a compact column gives one."""
    if (column.value_kinds < NUMBER).any():
        return None
    texts = [text_of(value) for value in column.values]
    if (months := dates.stamped_months(texts)) is not None:
        return None if np.isnan(months).any() else months[column.codes]
    numbers = np.array(list(map(READERS["."], texts)))
    if ((numbers > 1000) & (numbers < 2200)).all():
        months = dates.months_in(numbers)
        return months[column.codes] if (np.diff(months) == 1).all() else None
    if (numbers < 1e7).any():
        return None  # Days or hours, counted from a start that the column does not give.
    try:
        return dates.parse(column)[0].astype("datetime64[M]").astype(int) + 12 * 1970
    except BadCell:
        return None
