"""One table that the user has opened: its file, their corrections, and how it was read."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from yearclass.inspection.result import Inspection

Typed = Mapping[str, Sequence[str]]
"""What a form holds: the texts of each control, by its name."""
Rows = Sequence[Sequence[str]]
ROWS_SHOWN = 100


@dataclass(frozen=True)
class Preview:
    """All that is shown of a file. Without an ``inspection``, the ``error`` says why."""

    inspection: Inspection | None = None
    error: str = ""
    sheets: Sequence[str] = ()
    top: Rows = ()
    """The start of the file as it stands, each row after its number."""
    table: Rows = ()
    """The heading and first rows of the table that was made of it."""
    picture: bytes = b""
    caption: str = ""
    series: Sequence[str] = ()
    """The names of its covariates."""


@dataclass(frozen=True)
class Entry:
    """A workbook has an entry for each sheet in use."""

    key: str
    name: str
    typed: Typed = field(default_factory=dict)
    reading: Mapping[str, Any] = field(default_factory=dict)
    """The options of reading that were ``typed``."""
    errors: Mapping[str, str] = field(default_factory=dict)
    """What is wrong with each of them."""
    preview: Preview = Preview()

    @property
    def label(self) -> str:
        sheet = self.reading.get("sheet")
        return f"{self.name}, sheet {sheet}" if sheet else self.name

    @property
    def kind(self) -> str | None:
        return self.preview.inspection.kind if self.preview.inspection else None

    @property
    def commands(self) -> Sequence[str]:
        return self.preview.inspection.commands if self.preview.inspection else []

    @property
    def columns(self) -> list[str]:
        return [c.name for c in self.preview.inspection.columns] if self.preview.inspection else []

    @property
    def surveys(self) -> list[str]:
        return [f.name for f in self.preview.inspection.fleets] if self.preview.inspection else []

    @property
    def sound(self) -> bool:
        found = self.preview.inspection
        return found is not None and not found.problems and not self.errors
