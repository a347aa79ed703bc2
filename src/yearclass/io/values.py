"""The cells of a column as numbers, ages, text or dates, each converted only when asked for."""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace

import numpy as np

from yearclass.errors import InputError
from yearclass.io import codes, dates, names, numerals, selection
from yearclass.io.cells import BLANK, NUMBER, WORD, Cells, Contents, quoted, text_of
from yearclass.io.keys import check_years, plain_ages
from yearclass.io.numerals import BadCell, first
from yearclass.io.roles import Roles
from yearclass.io.stated import Stated, remedy
from yearclass.words import counted, listing

_UNCOMPUTED = re.compile(r"=.*|#[A-Z/0]+[!?]", re.S)
_EVERY_ROW = slice(None)


class Values(Roles):
    """Columns that are converted on demand, so that an unused one cannot stop a run."""

    def __init__(self, contents: Contents, chosen: Mapping[str, str], stated: Stated) -> None:
        columns = {name: stated.marked(cells, name) for name, cells in contents.columns.items()}
        super().__init__(replace(contents, columns=columns), chosen)
        self._stated = stated
        self._origins: dict[str, list[str]] = {}

    def place(self, i: int) -> str:
        """Where row ``i`` is in the file."""
        return f"{self.name}, row {self._contents.rows[i]}"

    def numeric_columns(self) -> list[str]:
        """Columns that are mostly numbers. A stray word in one is an error when it is read."""
        return [name for name, cells in self._contents.columns.items() if _numeric(cells)]

    def vouched(self, column: str) -> bool:
        """Whether the user has said, by ``--missing none``, that doubted values in it are real."""
        return self._stated.vouches(*self._known_as(self._resolve(column)))

    def _known_as(self, column: str) -> list[str]:
        return [column, self._used.get(column, column)]

    @contextmanager
    def _cells(self, column: str, rows: np.ndarray | slice = _EVERY_ROW) -> Iterator[Cells]:
        """A column to convert. A cell that fails is reported with its place and value."""
        self._used.setdefault(column, "values")
        cells = self._stated.marked(self._contents.columns[column], *self._known_as(column))
        try:
            yield cells[rows].compact()
        except BadCell as bad:
            origins = self._origins.get(column, [column])
            raise InputError(
                f"{self.place(bad.position)}, column {quoted(origins[bad.position % len(origins)])}"
                f": {quoted(cells.at(bad.position))} {bad}"
            ) from None

    def numbers(self, column: str, *, signed: bool = False, by: str | None = None) -> np.ndarray:
        """A column as floats, NaN where missing.

        Where it holds several quantities, ``by`` names the column that tells them apart, so that
        a code for missing is judged beside its own.
        """
        with self._cells(column := self._resolve(column)) as cells:
            return self._numbers(column, cells, signed, by=by)

    def integers(self, column: str, *, signed: bool = False) -> np.ndarray:
        """As ``numbers``, for a column of whole numbers."""
        with self._cells(column := self._resolve(column)) as cells:
            values = self._numbers(column, cells, signed)
            if (bad := (values % 1 > 0) | (np.abs(values) > 2**53)).any():
                raise BadCell(first(bad), "is not a whole number of ordinary size. Correct it.")
            if self._used.get(column) in ("year", "year class"):
                check_years(values, cells)
            return values

    def ages(self, column: str) -> tuple[np.ndarray, np.ndarray]:
        """Ages, and which of them are plus groups such as ``8+``."""
        with self._cells(column := self._resolve(column)) as cells:
            plain, plus = plain_ages(cells)
            return self._numbers(column, plain, False, role="age"), plus

    def text(self, column: str, rows: np.ndarray | slice = _EVERY_ROW) -> list[str]:
        """A column, or some ``rows`` of it, as trimmed text. It is empty where the cell is."""
        with self._cells(self._resolve(column), rows) as cells:
            texts = [v if isinstance(v, str) else text_of(v) for v in cells.values]
            return np.array(texts, object)[cells.codes].tolist()

    def dates(self, column: str) -> np.ndarray:
        """A column as ``datetime64[D]``, NaT where missing."""
        with self._cells(column := self._resolve(column)) as cells:
            meanings = map(selection.meaning, cells.values)
            given = self._stated.within(*self._known_as(column))
            coded = [
                isinstance(m, float) and (m in given or (codes.has_form(m) and not 0 < m < 9999))
                for m in meanings
            ]
            kinds = np.where(np.array(coded, bool), BLANK, cells.value_kinds)
            values, settled = dates.parse(replace(cells, value_kinds=kinds))
            if settled:
                self.note(f"{column} was read with {settled}.")
            self._note_missing(column, cells, np.isnat(values))
            return values

    def _numbers(
        self, column: str, cells: Cells, signed: bool, role: str = "", by: str | None = None
    ) -> np.ndarray:
        values, mark = numerals.parse(cells, self._marks_shown, self._contents.delimiter)
        if (bad := (cells.kinds >= NUMBER) & ~np.isfinite(values)).any():
            raise BadCell(first(bad), _not_a_number(text_of(cells.at(first(bad)))))
        if mark:
            self.note(f"{column} was read with {mark}.")
        role = role or next((key for key in names.KEYS if self._plays(key, column)), "")
        for code in self._stated.within(*self._known_as(column)):
            # A code given for the whole file is not meant for age 0 or the year 99.
            neighbours = isinstance(code, float) and np.isin([code - 1, code + 1], values).any()
            if isinstance(code, float) and not (role and neighbours):
                values[values == code] = np.nan
        about = codes.Column(column, signed, role, self._contents.codes)
        groups = selection.groups(self._contents.columns[self._resolve(by)]) if by else None
        for group in [0] if groups is None else np.unique(groups):
            rows = np.full(len(values), True) if groups is None else groups == group
            self._remove_codes(values, rows, about)
        if not signed and (values < 0).any():
            at = first(values < 0)
            raise BadCell(
                at,
                "is negative, which this column cannot be. Correct it, or if it marks a missing "
                f"value, write NA or pass {remedy(values[at])}.",
            )
        self._note_missing(column, cells, np.isnan(values))
        return values

    def _remove_codes(self, values: np.ndarray, rows: np.ndarray, about: codes.Column) -> None:
        column, kin = about.name, self._kin(about.name)
        judged = np.concatenate([values[rows], *map(self._loosely, kin)])
        for value, verdict in codes.judge(judged, about).items():
            if not (found := rows & (values == value)).any():
                continue
            if verdict is codes.Verdict.CODE:
                values[found] = np.nan
            elif verdict is codes.Verdict.DOUBTED and not self.vouched(column):
                others = [c for c in self.numeric_columns() if c not in (column, *kin)]
                shared = any((self._loosely(other) == value).any() for other in others)
                raise BadCell(first(found), codes.doubt(remedy(value, column if shared else "")))
            elif verdict is codes.Verdict.DOUBTED or value in codes.SMALL or value <= -99:
                self.note(f"In {column}, {value:g} was read as a value, not as missing.")

    def _kin(self, column: str) -> list[str]:
        """The other months, if the column is one of a year's."""
        months = [name for name in self.columns if names.month_heading(name)]
        return [name for name in months if name != column] if column in months else []

    def _loosely(self, column: str) -> np.ndarray:
        """The numbers of a column that was not asked for, and so must not be refused."""
        cells = self._contents.columns[column].compact()
        given = self._stated.within(column)
        meanings = map(selection.meaning, cells.values)
        numbers = [m if isinstance(m, float) and m not in given else np.nan for m in meanings]
        return np.array(numbers)[cells.codes]

    def _marks_shown(self) -> set[str]:
        samples = (self._contents.columns[c][:5000].compact() for c in self.numeric_columns())
        return numerals.marks_shown(value for sample in samples for value in sample.values)

    def _note_missing(self, column: str, cells: Cells, missing: np.ndarray) -> None:
        if missing.any():
            counts = selection.tally(cells[missing])
            blank = {"table": "empty", "rct3": "-11 or NA"}.get(self._contents.kind, "NA")
            listed = listing(
                (repr(text) if text else blank) + (f" in {n:,}" if len(counts) > 1 else "")
                for text, n in counts.items()
            )
            self.note(f"{column} has {counted(int(missing.sum()), 'missing value')} ({listed}).")


def _numeric(cells: Cells) -> bool:
    kinds = cells.kinds
    words = cells[kinds == WORD]
    # Formulas that failed, or were never computed, must be named and not passed over.
    failed = len(words) > 0 and all(map(_UNCOMPUTED.fullmatch, words[:100].texts()))
    return failed or int(np.sum(kinds == NUMBER)) >= max(len(words) / 2, 1)


def _not_a_number(text: str) -> str:
    if text.startswith("="):
        return (
            "is a formula that has not been computed. Open the file in a spreadsheet program, and "
            "save it again."
        )
    if (names.age_heading(text) or "").endswith("+"):
        return "is a plus group, where a single number is needed. Leave out its rows."
    if re.fullmatch(r"[12]\d{3} ?[-/\u2013] ?(\d\d){1,2}", text):
        return (
            "spans two years, and either could be meant. Write one year in each row, such as the "
            "year in which the season ends, and count the seasons alike in all your files."
        )
    flag = f" or pass {remedy(text)}" if len(text) <= 20 and "=" not in text else ""
    return f"is not a number. Correct it, or if it marks a missing value, write NA{flag}."
