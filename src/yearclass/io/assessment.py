"""What the Lowestoft and RCT3 formats share: numbered lines of loosely separated values."""

import math
import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from functools import cached_property

from yearclass import limits
from yearclass.errors import InputError
from yearclass.io.cells import MISSING, kind_of, quoted
from yearclass.io.delimited import lines_of
from yearclass.io.numerals import READERS

_COMMENT = re.compile(r"(?<![A-Za-z] )#|#(?![0-9]{1,2}\b)")  # "Survey #2" is a name.
_WHOLE = re.compile(r"[-+]?[0-9]{1,12}(?:\.0*)?")
_SEPARATORS = re.compile(r"[\s,;]+")
_EMPTY_CELL = re.compile(r"[,;][ \t]*[,;]")
_DECIMAL_COMMA = re.compile(r"[0-9],[0-9]")


@dataclass(frozen=True)
class Line:
    """A line without its comment."""

    file: str
    row: int
    text: str
    comment: str = ""
    """The comment that stands alone just above the line."""
    codes: Collection[str | float] = ()
    """What the user has declared to be codes for missing."""

    @cached_property
    def fields(self) -> list[str]:
        """The values, whether commas, tabs or spaces part them."""
        fields = [field for f in _SEPARATORS.split(self.text) if (field := f.strip('"'))]
        return ["NA" if field.casefold() in self.codes else field for field in fields]

    def error(self, problem: str) -> InputError:
        """An error that names this line."""
        return InputError(f"{self.file}, row {self.row}: {quoted(self.text)} {problem}")

    def wholes(self) -> list[int]:
        """The whole numbers that the line starts with."""
        found = []
        for field in self.fields:
            if not _WHOLE.fullmatch(field):
                break
            found.append(int(float(field)))
        return found

    def is_data(self) -> bool:
        """Whether the line holds values alone."""
        return all(map(is_value, self.fields))

    def values(self, count: int, what: str) -> list[float]:
        """The first ``count`` values, NaN where missing."""
        fields = self.fields
        if len(fields) < count:
            raise self.error(
                f"has {len(fields)} values where {count} are needed ({what}). Correct the row, "
                "with NA for a missing value, or the counts declared above it."
            )
        if len(fields) > count:
            self._check_surplus(count)
        values = []
        for column, field in enumerate(fields[:count], 1):
            if (value := _value(field)) is None:
                raise InputError(
                    f"{self.file}, row {self.row}, column {column}: {quoted(field)} is not a "
                    "number. Correct it, or write NA if it is missing."
                )
            values.append(value)
        return values

    def _check_surplus(self, count: int) -> None:
        """Values past those declared are ignored, unless they hide a shift of the others."""
        if _EMPTY_CELL.search(self.text):
            raise self.error("has an empty cell. Write NA in it, or remove it.")
        spaced = re.search(r"[0-9][\s;]+[-0-9]", self.text)
        if _DECIMAL_COMMA.search(self.text) and (spaced or count == 1):
            raise self.error(
                "has commas within its numbers, which this format reads as separators. Use "
                "decimal points, and no thousands separators."
            )


def is_value(field: str) -> bool:
    """Whether a field is a number or a word for missing."""
    return _value(field) is not None


def _value(field: str) -> float | None:
    if kind_of(field) == MISSING:
        return math.nan
    value = READERS["."](field)
    return value if math.isfinite(value) else None


def read_lines(name: str, text: str, codes: Collection[str | float] = ()) -> Iterator[Line]:
    """The lines that hold anything but a comment."""
    comment = ""
    for row, whole in enumerate(lines_of(text), 1):
        said, *remark = _COMMENT.split(whole, maxsplit=1)
        line = Line(name, row, said.strip().rstrip(",; \t"), comment, codes)
        if line.fields:
            yield line
            comment = ""
        elif remark:
            comment = remark[0].strip("# \t\n")


def declared_range(line: Line, what: str) -> range:
    """The years or ages that a line declares."""
    ends = line.wholes()
    if len(ends) < 2 or ends[0] > ends[1]:
        raise line.error(f"should give the first and the last {what}. Correct that line.")
    limit = limits.YEAR_SPAN if what == "year" else limits.AGE_SPAN
    if ends[1] - ends[0] >= limit:
        raise line.error(
            f"declares {ends[1] - ends[0] + 1:,} {what}s, past the limit of {limit:,} {what}s. "
            "Correct that line."
        )
    return range(ends[0], ends[1] + 1)
