"""What a study file may say. The options of each analysis are those of its function."""

import inspect
import re
import types
import typing
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from importlib import import_module
from typing import Any

from pydantic import TypeAdapter, ValidationError

import yearclass
from yearclass import options
from yearclass.errors import InputError
from yearclass.recruitment import published
from yearclass.report.result import Result
from yearclass.words import listing, suggestion

FUNCTIONS = {
    "predictability": "predictability",
    "variability": "fit_variability",
    "stages": "compare_stages",
    "forecast": "forecast",
    "survival": "fit_survival",
    "growth": "fit_growth",
    "power.growth": "growth_power",
    "power.survival": "survival_power",
    "power.stages": "stages_power",
    "reproduce": "reproduce",
}
PATHS = ("data", "life_table", "covariates", "variability", "tuning")
OF_THE_MACHINE = ("workers", "scheduler", "executor")

_RESERVED_ON_WINDOWS = re.compile(r"con|prn|aux|nul|(com|lpt)\d", re.IGNORECASE)
_WORDS = {str: "text in quotes", int: "a whole number", float: "a number", bool: "true or false"}
_ONE_OF = {"forecast": ("data", "tuning"), "predictability": ("life_table", "species")}


def _module(name: str) -> types.ModuleType:
    """Imported only once a study uses it, since an analysis may bring Numba with it."""
    return import_module(f"yearclass.{name}")


def _choice_in(module: str, known: str) -> Callable[[str, Any], str]:
    return lambda key, value: options.choice(key, value, list(getattr(_module(module), known)))


def _not_negative(key: str, value: Any) -> None:
    for item in options.number_list(key, value):
        options.real(key, item, 0)


_VALUES: dict[str, Callable[[str, Any], object]] = {
    "ages": options.age_range,
    "replicates": partial(options.replicate_count, least=20),
    "resamples": options.replicate_count,
    "method": _choice_in("recruitment.forecast.stock", "METHODS"),
    "variance": _choice_in("recruitment.predictability.assumptions", "RULES"),
    "paper": _choice_in("papers.analysis", "PAPERS"),
    "hatch": lambda _, text: _module("survival.ages").hatching_day(text),
    "group": lambda _, given: _module("survival.groups").parse(given),
    "target": partial(options.real, low=0, high=1, strict=True),
    **dict.fromkeys(("years", "cohorts", "surveys", "aged", "survey_cv", "alpha"), _not_negative),
    **options.SINGLE,
    "species": partial(options.choice, known=list(published.SPECIES)),
}


def function(kind: str) -> Callable[..., Result]:
    """The public function behind a section."""
    return getattr(yearclass, FUNCTIONS[kind])


def is_name(text: object) -> bool:
    """Whether ``text`` can name a file or folder on any system."""
    return (
        isinstance(text, str)
        and re.fullmatch(r"\w([\w -]{0,58}\w)?", text) is not None
        and not _RESERVED_ON_WINDOWS.fullmatch(text)
    )


def section_faults(kind: str, section: Mapping[str, Any]) -> list[str]:
    """All that is wrong with one section's keys and values, a sentence or two each."""
    parameters = inspect.signature(function(kind)).parameters
    hints = typing.get_type_hints(function(kind))
    known = {name: hints[name] for name in parameters if name not in OF_THE_MACHINE}
    known |= {name: str for name in PATHS if name in known} | {"name": str}
    if "where" in known:
        known["where"] = Mapping[str, str | float] | Sequence[str]
    if kind == "stages":
        known["life_stage"] = Mapping[str, str]
    lacking = [
        name for name, p in parameters.items() if p.default is p.empty and name not in section
    ]
    if kind in _ONE_OF and not section.keys() & set(_ONE_OF[kind]):
        lacking.append(_ONE_OF[kind][0])
    return faults(known, section) + [f'{name} is missing. Add {name} = "FILE".' for name in lacking]


def faults(known: Mapping[str, Any], given: Mapping[str, Any]) -> list[str]:
    """Unknown keys, and values of the wrong type or out of range."""
    found = []
    for key, value in given.items():
        if key in OF_THE_MACHINE:
            found.append(f"{key} belongs to the machine, not the study. Give it when you run.")
        elif key not in known:
            found.append(f"There is no key {key!r}. {suggestion(key, known)}")
        else:
            try:
                TypeAdapter(known[key]).validate_python(value, strict=True)
                if key in _VALUES:
                    _VALUES[key](key, value)
            except ValidationError:
                found.append(f"{key} is {value!r}. Give {_in_words(known[key])}.")
            except InputError as error:
                found.append(str(error))
    return found


def _in_words(hint: Any) -> str:
    origin, members = typing.get_origin(hint), typing.get_args(hint)
    if origin in (typing.Union, types.UnionType):
        words = (_in_words(member) for member in members if member is not type(None))
        return listing(dict.fromkeys(words), "or")
    if origin is Mapping:
        return "a table such as { name = value }"
    return _WORDS.get(hint) or f"a list in brackets, each item {_in_words(members[0])}"
