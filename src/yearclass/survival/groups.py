"""The user's groups of cohorts, from texts such as ``high=1983,1989-1992`` or from a mapping."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from yearclass import limits, options
from yearclass.errors import InputError
from yearclass.result import Check
from yearclass.survival.selection import Levels
from yearclass.words import listing, spans

Groups = Mapping[str, Sequence[int | str] | str | int] | Sequence[str] | str
Parsed = dict[str, dict[str, list[tuple[int, int]]]]
"""By grouping and then by group, the first and last year of each run of members."""

REST = "other"


def parse(group: Groups | None) -> Parsed:
    """``two:high=...`` is the group ``high`` of the grouping ``two``; most have no grouping."""
    parsed: Parsed = {}
    for key, members in options.named_values("--group", group).items():
        grouping, _, name = (part.strip() for part in key.rpartition(":"))
        if not name or name in parsed.setdefault(grouping, {}):
            raise InputError(f"--group {key!r} needs a name of its own, as in high=1983,1989-1992.")
        parsed[grouping][name] = _runs(key, members)
    if len(parsed) > limits.GROUPINGS:
        raise InputError(f"--group gives {len(parsed)} groupings. The limit is {limits.GROUPINGS}.")
    return parsed


def _runs(key: str, members: Any) -> list[tuple[int, int]]:
    parts = [part for member in options.several(members) for part in str(member).split(",")]
    runs = []
    for part in parts or [""]:
        match = re.fullmatch(r"\s*(\d{1,4})(?:\.0)?\s*(?:[-:\u2013]\s*(\d{1,4})\s*)?", part)
        if not match or int(match[1]) > int(match[2] or match[1]):
            raise InputError(
                f"--group {key!r} has the member {part.strip()!r}. Give year classes in full, as "
                "in high=1983,1989-1992."
            )
        runs.append((int(match[1]), int(match[2] or match[1])))
    return runs


def groupings(
    parsed: Parsed, fitted: np.ndarray, present: np.ndarray
) -> tuple[list[Levels], Check]:
    """The levels of the ``fitted`` year classes in each grouping. The unnamed form one more."""
    result, notes, sound = [], [], True
    for grouping, groups in parsed.items():
        within = f" in the grouping {grouping!r}" if grouping else ""
        owners = _owners(groups, present, within)
        if lost := sorted(set(owners) - set(fitted)):
            notes.append(f"Cohorts {spans(lost)}{within} have too few usable surveys to count.")
            sound = False
        if rest := sorted(set(fitted) - set(owners)):
            notes.append(f"Cohorts {spans(rest)}{within} were not named, and form {REST!r}.")
            sound &= len(groups) == 1
        owned = [owners.get(year, REST) for year in fitted]
        if empty := [name for name in groups if name not in owned]:
            raise InputError(
                f"No cohort of the group {empty[0]!r}{within} has usable surveys at two ages. "
                "Leave the group out, or widen --ages."
            )
        names = [name for name in dict.fromkeys([*groups, REST]) if name in owned]
        if len(names) < 2:
            raise InputError(
                f"The group {names[0]!r}{within} holds every cohort, so there is nothing to "
                "compare it with. Name some cohorts only, or leave out --group."
            )
        result.append(Levels("groups", names, np.array([*map(names.index, owned)]), grouping))
    if not sound:
        notes.append("The groups compared are thus not just those given. Check --group.")
    return result, Check("groups", sound, " ".join(notes) or "Every cohort is in one group.")


def members(groupings: Sequence[Levels], years: np.ndarray) -> dict[str, np.ndarray]:
    """The year classes of each group, under the name that --group would give it."""
    return {
        f"{levels.grouping}:{name}".lstrip(":"): years[levels.level == place]
        for levels in groupings
        for place, name in enumerate(levels.names)
    }


def _owners(
    groups: dict[str, list[tuple[int, int]]], present: np.ndarray, within: str
) -> dict[int, str]:
    owners: dict[int, str] = {}
    for name, runs in groups.items():
        if absent := sorted({end for run in runs for end in run} - set(present)):
            raise InputError(
                f"The group {name!r}{within} names {listing(absent)}, but the data have no such "
                f"year class. They have {spans(present)}. Correct --group."
            )
        for year in (int(y) for first, last in runs for y in present if first <= y <= last):
            if owners.setdefault(year, name) != name:
                raise InputError(
                    f"The {year} cohort is in two groups{within}, {owners[year]!r} and {name!r}. "
                    "Keep it in one. To compare several groupings, name each, as in "
                    "--group two:high=1983 --group three:high=1983."
                )
    return owners
