"""The field of a form for each kind of option. Every text goes into the page as text."""

from collections.abc import Mapping, Sequence
from itertools import zip_longest
from typing import Any

from htmltools import Tag, TagChild, TagList, tags

from yearclass.app.arguments import VALUE
from yearclass.app.entry import Typed
from yearclass.declare.model import Option
from yearclass.words import listing

_LABELS = {
    "data": "File",
    "tuning": "File of surveys",
    "effect": "Effects to test",
    "index": "Indices",
    "survey": "Surveys",
    "group": "Groups",
    "ahead": "Years ahead",
    "tried": "Indices tried",
    "aged": "Fish aged",
    "column": "Columns",
    "missing": "Codes for missing",
    "where": "Rows",
}
_CAPITALS = {"cv", "sd", "se", "rss"}
_HINTS = {"COL": "column", "W": "weight", "X": "number", "R": "correlation"}


def label_of(option: Option) -> str:
    """Its name in plain words."""
    words = " ".join(w.upper() if w in _CAPITALS else w for w in option.name.split("_"))
    return _LABELS.get(option.name, words[0].upper() + words[1:])


def field(
    form: str,
    option: Option,
    typed: Typed,
    *,
    choices: Mapping[str, str] | None = None,
    names: Sequence[str] = (),
    second_names: Sequence[str] = (),
    error: str = "",
) -> Tag:
    """A label, controls, help and room for an error.

    ``choices`` are words by value, and allow nothing else. ``names`` are offered while typing, and
    ``second_names`` in the second half of a pair. The flag is shown, since messages use it.
    """
    id, label, texts = f"{form}-{option.name}", label_of(option), typed.get(option.name, [])
    shared: dict[str, Any] = {"name": option.name, "aria-describedby": f"{id}-help {id}-error"}
    shared |= {"aria-invalid": "true"} if error else {}
    if option.kind.choices:
        unset = {} if option.default else {"": "(not set)"}
        choices = unset | {choice: choice for choice in option.kind.choices}
    flag = None if option.name in ("data", "paper") else tags.code(option.flag)
    heading = tags.label(label, " ", flag, for_=id, id=f"{id}-label")
    controls: TagChild
    if option.kind.in_shell is bool:
        on = "on" in texts if option.name in typed else option.default
        heading.insert(0, tags.input(shared, type="checkbox", id=id, checked=bool(on)))
        controls = None
    elif choices is not None and option.kind.repeatable:
        controls = _boxes(id, shared, choices, texts)
    elif choices is not None:
        chosen = texts[0] if texts else option.default
        listed = [tags.option(text, value=v, selected=v == chosen) for v, text in choices.items()]
        controls = tags.select(shared, listed, id=id)
    elif option.kind.name == "pairs":
        controls = _pairs(id, option, shared, typed, names, second_names)
    else:
        controls = _texts(id, option, shared, texts, names)
    offered = f" In your files: {listing(names, most=4)}." if option.metavar == "EXPR" else ""
    return tags.div(
        heading,
        controls,
        tags.p(option.help, offered if names else None, id=f"{id}-help", class_="help"),
        tags.p(error, id=f"{id}-error", class_="error", role="alert"),
        class_="field",
    )


def _boxes(id: str, shared: dict[str, Any], choices: Mapping[str, str], on: Sequence[str]) -> Tag:
    boxes = [
        tags.label(tags.input(shared, type="checkbox", value=value, checked=value in on), text)
        for value, text in choices.items()
    ]
    return tags.div(boxes, id=id, class_="boxes", role="group", aria_labelledby=f"{id}-label")


def _texts(
    id: str, option: Option, shared: dict[str, Any], texts: Sequence[str], names: Sequence[str]
) -> TagList:
    """One box. Where several names may be given, a new box appears as the last is filled."""
    several = option.kind.repeatable and option.metavar != "X,Y" and option.kind.name == "texts"
    default = "" if option.default is None else f"{option.default:g}"
    example = f"as in {option.metavar}" if any(map(str.isdigit, option.metavar or "")) else ""
    example = "one, or several with commas" if option.metavar == "X,Y" else example
    shown = [*filter(None, texts), ""] if several else [texts[0] if texts else ""]
    rows = [
        tags.div(_box(shared, id, place, label_of(option), text, default or example, names))
        for place, text in enumerate(shown)
    ]
    return TagList(tags.div(rows, class_="rows grows" if several else "rows"), _list(id, names))


def _pairs(
    id: str,
    option: Option,
    shared: dict[str, Any],
    typed: Typed,
    names: Sequence[str],
    second_names: Sequence[str],
) -> TagList:
    left, _, right = (option.metavar or "NAME=VALUE").partition("=")
    left, right = (_HINTS.get(word, word.lower()) for word in (left, right))
    pairs = zip_longest(
        typed.get(option.name, []), typed.get(option.name + VALUE, []), fillvalue=""
    )
    second, label = shared | {"name": option.name + VALUE}, label_of(option)
    rows = [
        tags.div(
            _box(shared, id, place, f"{label}: {left}", name, left, names),
            tags.span("=", aria_hidden="true"),
            _box(second, f"{id}-value", place, f"{label}: {right}", item, right, second_names),
        )
        for place, (name, item) in enumerate([*filter(any, pairs), ("", "")])
    ]
    lists = _list(id, names), _list(f"{id}-value", second_names)
    return TagList(tags.div(rows, class_="rows grows"), *lists)


def _box(
    shared: dict[str, Any],
    id: str,
    place: int,
    label: str,
    text: str,
    hint: str,
    names: Sequence[str],
) -> Tag:
    return tags.input(
        shared,
        type="text",
        id=f"{id}-{place}" if place else id,
        aria_label=label,
        value=text,
        placeholder=hint,
        list=f"{id}-names" if names else None,
        autocomplete="off",
        spellcheck="false",
    )


def _list(id: str, names: Sequence[str]) -> Tag | None:
    listed = [tags.option(value=name) for name in names]
    return tags.datalist(listed, id=f"{id}-names") if names else None
