"""What the user says of the recruitment and its indices."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from yearclass import options


@dataclass(frozen=True)
class Choice:
    """The options that every command on recruitment shares."""

    recruits: str | None = None
    index: Sequence[str] = ()
    logged: Sequence[str] = ()
    recruit_age: int | None = None
    ages: tuple[float, float] | None = None

    @classmethod
    def of(
        cls,
        recruits: str | None = None,
        index: str | Sequence[str] | None = None,
        logged: str | Sequence[str] | None = None,
        recruit_age: int | None = None,
        ages: str | Sequence[float] | None = None,
    ) -> Choice:
        """From a public function's arguments."""
        return cls(
            None if recruits is None else str(recruits),
            [str(name) for name in options.several(index)],
            [str(name) for name in options.several(logged)],
            recruit_age,
            None if ages is None else options.age_range("--ages", ages),
        )
