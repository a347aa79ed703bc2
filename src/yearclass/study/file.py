"""Reads a study file, and checks all of it before any work starts."""

import hashlib
import os
import re
import tomllib
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from yearclass import limits, options
from yearclass.errors import InputError
from yearclass.io.decoding import decode
from yearclass.result import Reading
from yearclass.study import schema
from yearclass.words import counted, suggestion

FORMAT = 1
_MOST_SHOWN = 30
_HEADING = re.compile(r"^[ \t]*\[\[? *([\w.]+) *\]", re.M)


@dataclass(frozen=True)
class Step:
    """One analysis. ``options`` are its function's arguments, with paths resolved."""

    name: str
    kind: str
    options: Mapping[str, Any]
    life_stage: Mapping[str, str]


@dataclass(frozen=True)
class Study:
    """A study file that has been checked."""

    title: str | None
    label: Mapping[str, str]
    seed: int
    steps: Sequence[Step]
    reading: Reading


def read_study(source: str | os.PathLike[str]) -> Study:
    """The study at ``source``. One error lists every fault in it."""
    if not isinstance(source, str | os.PathLike):
        raise InputError("A study is a file. Give the path of one, such as study.toml.")
    path = Path(source).expanduser()
    raw = _bytes(path)
    text = decode(path.name, raw)[0]
    document = _parse(path, text)
    sections = _in_written_order(list(_sections(document)), text)
    faults = schema.own_faults(document)
    if len(sections) > limits.STUDY_ANALYSES:
        raise InputError(
            f"{path} has {len(sections):,} analyses, over the limit of {limits.STUDY_ANALYSES}. "
            "Split it into several studies."
        )
    steps, seen = [], Counter[str]()
    for kind, section in sections:
        seen[kind] += 1
        label = f"[{kind}]" + (f" number {seen[kind]}" if seen[kind] > 1 else "")
        default = kind.replace(".", "-") + (f"-{seen[kind]}" if seen[kind] > 1 else "")
        step, found = _step(kind, section, default, path.parent)
        faults += [f"In {label}: {fault}" for fault in found]
        steps += [step] if step else []
    names = Counter(step.name.casefold() for step in steps)
    faults += [
        f"Two analyses are named {n!r}. Give each its own name." for n in names if names[n] > 1
    ]
    if not sections:
        faults.append("It has no analysis. Add a section such as [stages].")
    if faults:
        shown = "".join(f"\n- {fault}" for fault in faults[:_MOST_SHOWN])
        raise InputError(f"{path} has {counted(len(faults), 'fault')}, so nothing was run.{shown}")
    digest, count = hashlib.sha256(raw).hexdigest(), len(raw.splitlines())
    reading = Reading(path.name, digest, f"study file, format {FORMAT}", count, count, {}, [])
    labels = options.named_values("label", document.get("label"))
    return Study(document.get("title"), labels, document.get("seed", 0), steps, reading)


def _bytes(path: Path) -> bytes:
    try:
        if not path.is_file():
            raise InputError(f"There is no study file {path}. `yearclass demo` writes one to copy.")
        if path.stat().st_size > limits.STUDY_BYTES:
            raise InputError(
                f"{path} is over the limit of {limits.STUDY_BYTES:,} bytes for a study file. Give "
                "the study, which names the data files, and not the data."
            )
        return path.read_bytes()
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}. Check its permissions.") from None


def _parse(path: Path, text: str) -> dict[str, Any]:
    try:
        document = tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(
            f"{path} is not valid TOML: {error}. Put text in quotes, write paths with / or in "
            "single quotes, and repeat a section with double brackets, as in [[growth]]."
        ) from None
    stated = document.get("format")
    if type(stated) is int and stated > FORMAT:
        raise InputError(
            f"{path} has format {stated}, and this yearclass reads up to {FORMAT}. Upgrade it."
        )
    if type(stated) is not int or stated < 1:
        raise InputError(f"{path} must state its format. Make its first line: format = {FORMAT}")
    return document


def _sections(document: Mapping[str, Any]) -> Iterator[tuple[str, Any]]:
    for key, value in document.items():
        kinds = {key: value} if key in schema.HEADS else {}
        if kinds and key not in schema.SECTIONS and isinstance(value, dict) and value:
            kinds = {f"{key}.{of}": item for of, item in value.items()}
        for kind, item in kinds.items():
            yield from ((kind, one) for one in (item if isinstance(item, list) else [item]))


def _in_written_order(sections: list[tuple[str, Any]], text: str) -> list[tuple[str, Any]]:
    """TOML gathers the sections of one kind, so their order comes from the headings."""
    kinds = [kind for kind, _ in sections]
    written = [heading for heading in _HEADING.findall(text) if heading in kinds]
    if Counter(written) != Counter(kinds):  # Some are written without a plain heading.
        return sections
    of_kind = {kind: iter([one for k, one in sections if k == kind]) for kind in set(kinds)}
    return [(kind, next(of_kind[kind])) for kind in written]


def _step(kind: str, section: Any, default: str, base: Path) -> tuple[Step | None, list[str]]:
    if kind not in schema.SECTIONS:
        return None, [f"There is no such analysis. {suggestion(kind, schema.SECTIONS)}"]
    if not isinstance(section, dict):
        return None, [f"Write it as a section: [{kind}] on a line, with its options below."]
    given = {key.replace("-", "_"): value for key, value in section.items()}
    analysis = schema.SECTIONS[kind]
    faults = schema.section_faults(analysis, given)
    if len(given) < len(section):
        faults.append("A key is given twice, with - and with _. Keep one.")
    name, life_stage = str(given.pop("name", default)), given.pop("life_stage", {})
    if not schema.is_name(name):
        faults.append(
            f"name is {name!r}, which cannot name a folder. Use up to 60 letters, digits, spaces "
            "and hyphens."
        )
    for key, option in analysis.all_options.items():
        if option.kind.name == "file" and key in given:
            texts = [text for text in options.several(given[key]) if isinstance(text, str)]
            paths = [_resolved(base, text) for text in texts]
            faults += [
                f"{key} names {text!r}, but there is no file {path}. Paths start from the study "
                "file's folder."
                for text, path in zip(texts, paths, strict=True)
                if not os.path.isfile(path)  # noqa: PTH113 (It is false for any bad path.)
            ]
            given[key] = paths[0] if isinstance(given[key], str) else paths
    return Step(name, kind, given, life_stage), faults


def _resolved(base: Path, text: str) -> Path:
    return base / os.path.expanduser(text.replace("\\", "/"))  # noqa: PTH111
