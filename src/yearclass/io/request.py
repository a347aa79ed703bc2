"""What is wanted of one file, and how well a table meets it."""

from collections.abc import Sequence
from dataclasses import dataclass

from yearclass.io import names, wide
from yearclass.io.stated import Stated


@dataclass(frozen=True)
class Request:
    """The options that bear on finding a file's table."""

    stem: str
    needs: Sequence[str]
    stated: Stated
    record_types: Sequence[str] = ()
    """The DATRAS records that ``--where`` asks for."""
    header_row: int | None = None

    def needs_met(self, columns: list[str]) -> int:
        """How many of the needed roles or columns are among these."""
        by_age = len(wide.age_columns(columns)) > 1
        aged = bool(names.playing("age", columns))
        by_year = aged and len(wide.year_columns(columns)) > 1
        implied = {"age", "abundance", "length", "weight"} if by_age or by_year else set()
        keyed = names.playing_any(names.YEARS, columns)
        if by_year or (keyed and (by_age or aged)):
            implied |= set(names.YEARS)
        return sum(
            need in implied or bool(names.matching(need, columns) or names.playing(need, columns))
            for need in self.needs
        )
