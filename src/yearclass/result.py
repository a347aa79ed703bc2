"""What an analysis found, as plain data, and its stored form (result.json)."""

from __future__ import annotations

import json
import math
import os
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field
from types import MappingProxyType
from typing import Any, Final, Literal

import numpy as np
import pandas as pd

from yearclass.version import __version__
from yearclass.words import first_sentence

FORMAT = 1

Severity = Literal["serious", "caution", "note"]
SERIOUS: Final = "serious"
CAUTION: Final = "caution"
NOTE: Final = "note"


@dataclass(frozen=True)
class Check:
    """One named diagnostic. When ``ok`` is false, the message says what follows and what to do.

    A ``serious`` check could change the answer, and is shown beside it. A ``caution`` deserves a
    look. A ``note`` is usual and allowed for, as is every check that passed.
    """

    name: str
    ok: bool
    message: str
    severity: Severity = CAUTION

    def __post_init__(self) -> None:
        object.__setattr__(self, "ok", bool(self.ok))
        if self.ok:
            object.__setattr__(self, "severity", NOTE)


@dataclass(frozen=True)
class Reading:
    """How one input was read."""

    name: str
    sha256: str | None
    form: str
    rows: int
    rows_used: int
    columns: Mapping[str, str]
    """The columns used, each with the part that it played."""
    notes: Sequence[str]
    """Skipped lines, missing codes and rows left out, a sentence each."""


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Record:
    """Everything that is stored of an analysis. Its report and figures derive from this alone."""

    analysis: str
    headline: str = ""
    """The answer in one sentence; without one, the summary's first."""
    summary: str
    methods: str
    settings: Mapping[str, Any]
    tables: Mapping[str, pd.DataFrame]
    checks: Sequence[Check] = ()
    inputs: Sequence[Reading] = ()
    draws: Mapping[str, np.ndarray] = field(default_factory=dict)
    """Resampled statistics, one flat array each."""
    parts: Mapping[str, Record] = field(default_factory=dict)
    """The analyses of a study."""
    command: str = ""
    """The command line that repeats the analysis."""
    version: str = __version__
    _arguments: Mapping[str, Any] = field(default_factory=dict)
    """The data and options that were given, for an analysis that follows. They are not stored."""
    _release_1: bool = False
    """Whether this was stored without a headline, severities or a command. It is saved so again."""

    def __post_init__(self) -> None:
        # Held in the form that JSON gives back, so that a loaded result equals a fresh one.
        # Tables that are read-only come from another record, and have that form already.
        tables = self.tables
        if not isinstance(tables, MappingProxyType):
            tables = MappingProxyType({name: _tidy(table) for name, table in tables.items()})
        settled = {
            "headline": self.headline or first_sentence(self.summary),
            "settings": MappingProxyType(_plain(self.settings)),
            "tables": tables,
            "checks": tuple(self.checks),
            "inputs": tuple(Reading(**_plain(asdict(reading))) for reading in self.inputs),
            "draws": MappingProxyType({k: _finite(v) for k, v in self.draws.items()}),
            "parts": MappingProxyType(dict(self.parts)),
        }
        for name, value in settled.items():
            object.__setattr__(self, name, value)

    def __getstate__(self) -> dict[str, Any]:
        return {k: dict(v) if isinstance(v, Mapping) else v for k, v in vars(self).items()}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        self.__post_init__()

    @property
    def _labels(self) -> Mapping[str, str]:
        """The user's own words for columns, surveys and files."""
        return self.settings.get("label") or {}

    def _failed(self, severity: Severity) -> list[Check]:
        return [check for check in self.checks if not check.ok and check.severity == severity]

    def to_json(self) -> str:
        """The result as strict JSON: null, never NaN."""
        return json.dumps(_stored(self), allow_nan=False, indent=1)


def _stored(record: Record) -> dict[str, Any]:
    tables = record.tables.items()
    stored: dict[str, Any] = {
        "format": FORMAT,
        "version": record.version,
        "analysis": record.analysis,
        "settings": dict(record.settings),
        "command": record.command,
        "headline": record.headline,
        "summary": record.summary,
        "tables": {name: _plain(table.to_dict("records")) for name, table in tables},
        "checks": [asdict(check) for check in record.checks],
        "methods": record.methods,
        "inputs": [asdict(reading) for reading in record.inputs],
        "columns": {name: {c: _kind(table[c]) for c in table} for name, table in tables},
        "draws": _plain(record.draws),
        "parts": {name: _stored(part) for name, part in record.parts.items()},
    }
    if record._release_1:
        del stored["command"], stored["headline"]
        for check in stored["checks"]:
            del check["severity"]
    return stored


def stored_fields(stored: Mapping[str, Any]) -> dict[str, Any]:
    """The fields of a record, other than its parts, from parsed result.json."""
    return {
        **{key: stored[key] for key in ("analysis", "summary", "methods", "settings", "version")},
        "headline": stored.get("headline", ""),
        "command": stored.get("command", ""),
        "_release_1": "headline" not in stored,
        "tables": {
            name: pd.DataFrame(
                {
                    column: pd.Series([row[column] for row in rows], dtype=_DTYPES[kind])
                    for column, kind in stored["columns"][name].items()
                }
            )
            for name, rows in stored["tables"].items()
        },
        "checks": [Check(**check) for check in stored["checks"]],
        "inputs": [Reading(**reading) for reading in stored["inputs"]],
        "draws": stored["draws"],
    }


_DTYPES = {"number": "float64", "integer": "int64", "boolean": "bool", "other": "object"}


def _kind(column: pd.Series) -> str:
    kinds = {"f": "number", "i": "integer", "u": "integer", "b": "boolean"}
    return kinds.get(column.dtype.kind, "other") if isinstance(column.dtype, np.dtype) else "other"


def _tidy(table: pd.DataFrame) -> pd.DataFrame:
    columns = {}
    for name in table:
        kind = _kind(table[name])
        values = _finite(table[name]) if kind == "number" else _plain(table[name].tolist())
        columns[str(name)] = pd.Series(values, dtype=_DTYPES[kind])
    return pd.DataFrame(columns)


def _finite(values: Any) -> np.ndarray:
    array = np.array(values, dtype=float)
    array[~np.isfinite(array)] = np.nan
    return array


def _plain(value: Any) -> Any:
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, Mapping):
        return {str(key): _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple | range):
        return [_plain(item) for item in value]
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if value is pd.NA or (isinstance(value, float) and not math.isfinite(value)):
        return None
    return value
