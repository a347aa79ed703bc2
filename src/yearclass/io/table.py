"""A table that has been read, which keeps a record of how it is then used."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace

import numpy as np

from yearclass.errors import InputError
from yearclass.io import dates, names, numerals, selection, wide
from yearclass.io.cells import (
    BLANK,
    MISSING,
    NUMBER,
    WORD,
    Cells,
    Contents,
    quoted,
    row_list,
    text_of,
)
from yearclass.io.header import UNNAMED
from yearclass.io.numerals import BadCell, first
from yearclass.io.stated import NONE, Stated
from yearclass.result import Reading
from yearclass.words import counted, listing, suggestion

_PLUS = re.compile(r"([0-9]+) ?(?:\+|plus)|(?:\+|>=|\u2265) ?([0-9]+)", re.I)


class Table:
    """Named columns, converted only when asked for, so that an unused column cannot stop a run."""

    def __init__(
        self, contents: Contents, sha256: str, chosen: Mapping[str, str], stated: Stated
    ) -> None:
        columns = {name: stated.marked(cells, name) for name, cells in contents.columns.items()}
        self._contents = replace(contents, columns=columns)
        self._stated = stated
        self._sha256 = sha256
        self._chosen = dict(chosen)
        self._declared = {"recruits": contents.recruits} if contents.recruits else {}
        self._asked: set[str] = set()
        self._used: dict[str, str] = {}
        self._notes = list(contents.notes)
        self._rows_read = len(contents.rows)
        self._left_out = np.zeros(len(contents.rows), bool)
        self._origins: dict[str, list[str]] = {}

    @property
    def name(self) -> str:
        """The file's name, for messages."""
        return self._contents.name

    @property
    def stem(self) -> str:
        """The file's name without its ending. Empty for a DataFrame."""
        return self._contents.stem

    @property
    def titles(self) -> list[str]:
        """The lines of text above and below the data, which may say what they are."""
        return list(self._contents.titles)

    @property
    def kind(self) -> str:
        """``table``, ``tuning``, ``matrix`` or ``rct3``."""
        return self._contents.kind

    @property
    def columns(self) -> list[str]:
        """The names of the columns, in the file's order."""
        return list(self._contents.columns)

    def __len__(self) -> int:
        return len(self._contents.rows)

    def place(self, i: int) -> str:
        """Where row ``i`` is in the file."""
        return f"{self.name}, row {self._contents.rows[i]}"

    def numeric_columns(self) -> list[str]:
        """Columns that are mostly numbers. A stray word in one is an error when it is read."""
        counts = {c: np.bincount(v.kinds, minlength=4) for c, v in self._contents.columns.items()}
        return [c for c, count in counts.items() if count[NUMBER] >= max(count[WORD] / 2, 1)]

    def find(
        self, role: str, given: str | None = None, *, aliases: Iterable[str] = ()
    ) -> str | None:
        """The column that the user named for ``role``, or else the one whose name says so."""
        self._asked.add(role)
        if (given := self._chosen.get(role) if given is None else given) is not None:
            found: str | None = self._resolve(str(given))
        else:
            found = self._declared.get(role) or self._by_alias(role, aliases)
        if found is not None:
            self._used[found] = role.replace("_", " ")
        return found

    def chosen(self, role: str) -> str | None:
        """The column that the user named for ``role``, if any."""
        return self.find(role) if role in self._chosen else None

    def vouched(self, column: str) -> bool:
        """Whether the user has said that the doubted values of a column are real."""
        return NONE in self._stated.within(column)

    def require(
        self,
        role: str,
        given: str | None = None,
        *,
        aliases: Iterable[str] = (),
        flag: str | None = None,
    ) -> str:
        """As ``find``, but the column must be there."""
        if (found := self.find(role, given, aliases=aliases)) is None:
            remedy = f"{flag} NAME" if flag else f"--column {role}=NAME"
            raise InputError(
                f"{self.name} has no column for the {role.replace('_', ' ')}. Its columns are "
                f"{listing(map(quoted, self.columns), most=20)}. Name the right one with {remedy}."
            )
        return found

    def _by_alias(self, role: str, aliases: Iterable[str]) -> str | None:
        taken = {c for name in self._chosen.values() for c in names.matching(name, self.columns)}
        found = names.playing(role, [c for c in self.columns if c not in taken], aliases)
        if len(found) > 1:
            raise InputError(
                f"In {self.name}, {listing(map(quoted, found))} could each be the "
                f"{role.replace('_', ' ')}. Choose one, as in "
                f"--column {selection.argument(role, found[0])}."
            )
        return found[0] if found else None

    def _resolve(self, given: str) -> str:
        found = names.matching(given, self.columns)
        if len(found) > 1:
            raise InputError(
                f"In {self.name}, {quoted(given)} could mean {listing(map(quoted, found), 'or')}. "
                "Give one of these names in full."
            )
        if not found:
            raise InputError(
                f"{self.name} has no column {quoted(given)}. {suggestion(given, self.columns)}"
            )
        return found[0]

    @contextmanager
    def _cells(self, column: str) -> Iterator[Cells]:
        """A column to convert. A cell that fails is reported with its place and value."""
        column = self._resolve(column)
        self._used.setdefault(column, "values")
        cells = self._contents.columns[column].compact()
        try:
            yield cells
        except BadCell as bad:
            origins = self._origins.get(column, [column])
            raise InputError(
                f"{self.place(bad.position)}, column {quoted(origins[bad.position % len(origins)])}"
                f": {quoted(cells.at(bad.position))} {bad}"
            ) from None

    def numbers(self, column: str, *, signed: bool = False) -> np.ndarray:
        """A column as floats, NaN where missing."""
        with self._cells(column) as cells:
            return self._numbers(column, cells, signed)

    def _numbers(self, column: str, cells: Cells, signed: bool) -> np.ndarray:
        values, mark = numerals.parse(cells, self._marks_shown, self._contents.delimiter)
        if (bad := (cells.kinds >= NUMBER) & ~np.isfinite(values)).any():
            raise BadCell(first(bad), "is not a number. Correct it, or write NA if it is missing.")
        if mark:
            self.note(f"{column} was read with {mark}.")
        stated = np.isin(values, [c for c in self._stated.within(column) if isinstance(c, float)])
        values[stated] = np.nan
        coded = numerals.signed_codes(values, column) if signed else numerals.unsigned_codes(values)
        coded |= stated
        for code in np.unique(values[np.isin(values, numerals.CODES) & ~coded]):
            self.note(f"In {column}, {code:g} was read as a value, not as missing.")
        self._note_missing(column, cells, coded | (cells.kinds <= MISSING))
        values[coded] = np.nan
        return values

    def _marks_shown(self) -> set[str]:
        samples = (self._contents.columns[c][:5000].compact() for c in self.numeric_columns())
        return numerals.marks_shown(value for sample in samples for value in sample.values)

    def _note_missing(self, column: str, cells: Cells, missing: np.ndarray) -> None:
        if missing.any():
            counts = selection.tally(cells[missing])
            blank = {"table": "empty", "rct3": "-11 or NA"}.get(self.kind, "NA")
            codes = listing(
                (repr(text) if text else blank) + (f" in {n:,}" if len(counts) > 1 else "")
                for text, n in counts.items()
            )
            self.note(f"{column} has {counted(int(missing.sum()), 'missing value')} ({codes}).")

    def integers(self, column: str, *, signed: bool = False) -> np.ndarray:
        """As ``numbers``, for a column of whole numbers."""
        with self._cells(column) as cells:
            values = self._numbers(column, cells, signed)
            if (bad := (values % 1 > 0) | (np.abs(values) > 2**53)).any():
                raise BadCell(first(bad), "is not a whole number of ordinary size. Correct it.")
            if self._used.get(column) in ("year", "year class") and _wraps(values):
                raise BadCell(
                    int(np.nanargmin(values)),
                    "seems to follow 99, but would be taken to come first. Write years in full.",
                )
            return values

    def ages(self, column: str) -> tuple[np.ndarray, np.ndarray]:
        """Ages, and which of them are plus groups such as ``8+``."""
        with self._cells(column) as cells:
            found = [_PLUS.fullmatch(text_of(value)) for value in cells.values]
            plain = [m[1] or m[2] if m else v for m, v in zip(found, cells.values, strict=True)]
            ages = self._numbers(column, Cells.of(plain)[cells.codes].compact(), False)
            return ages, np.array([bool(match) for match in found], bool)[cells.codes]

    def text(self, column: str) -> list[str]:
        """A column as trimmed text, empty where the cell is."""
        with self._cells(column) as cells:
            texts = [v if isinstance(v, str) else text_of(v) for v in cells.values]
            return np.array(texts, object)[cells.codes].tolist()

    def dates(self, column: str) -> np.ndarray:
        """A column as ``datetime64[D]``, NaT where missing."""
        with self._cells(column) as cells:
            codes = {text_of(code) for code in numerals.CODES}
            coded = np.array([text_of(value) in codes for value in cells.values], bool)
            kinds = np.where(coded, BLANK, cells.value_kinds)
            values, settled = dates.parse(replace(cells, value_kinds=kinds))
            if settled:
                self.note(f"{column} was read with {settled}.")
            self._note_missing(column, cells, np.isnat(values))
            return values

    def long(self, value: str = "abundance") -> Table:
        """A wide table as rows of year or year class, age and ``value``. A long one as it is."""
        if self.kind == "matrix":
            self._declared[value] = "value"
        if self.kind != "table":
            return self
        corner = self.columns[0] if names.is_corner(self.columns[0]) else None
        others = [name for name in self.columns if name != corner]
        if corner and any(names.playing(role, others) for role in names.KEYS):
            corner, others = None, self.columns
        aged = "age" in self._chosen or bool(names.playing("age", others))
        aged |= bool(corner and wide.year_columns(others))
        key = "year" if aged else "age"
        headings = (wide.year_columns if aged else wide.age_columns)(self.columns)
        if len(headings) < 2:
            return self
        contents = wide.melted(self._contents, headings, key, value)
        table = Table(
            replace(contents, notes=self._notes), self._sha256, self._chosen, self._stated
        )
        table._origins[value] = list(headings)
        table._declared = {value: value, key: key}
        if corner:
            table._declared["age" if aged else "year"] = corner
        table._rows_read = self._rows_read * len(headings)
        table._left_out = np.repeat(self._left_out, len(headings))
        table._used = {c: role for c, role in self._used.items() if c in contents.columns}
        table._asked = self._asked
        table.note(
            f"The table has a column for each {key} ({listing(headings.values(), most=30)}). "
            "Each of their cells counts as a row."
        )
        keys = [*self._chosen, *(r for r in names.KEYS[:2] if names.playing(r, table.columns))]
        if UNNAMED in contents.columns and not {"year", "year_class"}.intersection(keys):
            table._declared["year"] = UNNAMED
            table.note(
                "The unnamed first column was read as years. If it holds year classes, pass "
                f"--column {selection.argument('year_class', UNNAMED)}."
            )
        return table

    def has(self, column: str) -> bool:
        """Whether ``--where`` could mean a column of this table, by its name or its role."""
        role = column in names.ALIASES and (
            column in self._chosen or names.playing(column, self.columns)
        )
        return bool(role or names.matching(column, self.columns))

    def select(self, column: str, wanted: Sequence[object]) -> None:
        """Keep only the rows that have one of the ``wanted`` values, as ``--where`` asks."""
        known = column in names.ALIASES and not names.matching(column, self.columns)
        name = (self.find(column) if known else None) or self._resolve(column)
        keep = selection.holding(self._contents, name, wanted)
        self._used.setdefault(name, "selection")
        self.note(
            f"Kept the {counted(int(keep.sum()), 'row')} of {len(self):,} where {name} is "
            f"{listing(wanted, 'or')}."
        )
        columns = {c: cells[keep] for c, cells in self._contents.columns.items()}
        self._contents = replace(self._contents, columns=columns, rows=self._contents.rows[keep])
        self._left_out = self._left_out[keep]

    def require_unique(self, keys: Sequence[str], rows: np.ndarray | None = None) -> None:
        """Refuse rows that share all of ``keys``. ``rows`` is a mask or positions to look at."""
        among = np.arange(len(self)) if rows is None else np.arange(len(self))[rows]
        selection.require_unique(self._contents, [self._resolve(key) for key in keys], among)

    def leave_out(self, mask: np.ndarray, reason: str) -> None:
        """Record that rows were not used. Each is counted once, under its first reason."""
        new = np.asarray(mask, bool) & ~self._left_out
        if new.any():
            self._left_out |= new
            where = f"{row_list(self._contents.rows[new])} of the file"
            self._notes.append(f"Left out {counted(int(new.sum()), 'row')}: {reason} ({where}).")

    def note(self, sentence: str) -> None:
        """Add a sentence to the record of how the file was read."""
        if sentence not in self._notes:
            self._notes.append(sentence)

    def reading(self) -> Reading:
        """How the file was read, for the report."""
        idle = [
            f"--column {role}={name} was not used: nothing here asks for {role!r}."
            for role, name in self._chosen.items()
            if role not in self._asked
        ]
        return Reading(
            name=self.name,
            sha256=self._sha256,
            form=self._contents.form,
            rows=self._rows_read,
            rows_used=int((~self._left_out).sum()),
            columns={c: self._used[c] for c in self.columns if c in self._used},
            notes=(*self._notes, *idle),
        )


def _wraps(years: np.ndarray) -> bool:
    """Whether two-digit years run from the end of one century into the next."""
    if not np.any(years < 10) or not 90 <= np.nanmax(years) < 100:
        return False
    return bool(np.diff(np.unique(years[~np.isnan(years)])).max() > 5)
