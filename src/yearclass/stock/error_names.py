"""What the name of a column says: whether it is an error, of what kind, and of which column."""

import re
from collections.abc import Sequence

WORDS = {
    **dict.fromkeys(("cv", "rse"), "cv"),
    **dict.fromkeys(("se", "sem", "stderr"), "se"),
    **dict.fromkeys(("var", "variance"), "variance"),
    **dict.fromkeys(("sd", "std", "stdev", "stddev"), "sd"),
}
_PHRASES = {
    r"\b(standard|std)[\W_]*err(or)?\b": "se",
    r"\b(standard|std)[\W_]*dev(iation)?\b": "sd",
    r"\bcoef\w*[\W_]*(of[\W_]*)?var\w*": "cv",
    r"\b(log|ln)(sd|se|var)\b": r"\1 \2",
    r"\b(sd|se|var)(log|ln)\b": r"\1 \2",
}
PERCENT = {"percent", "pct", "perc", "percentage"}
FRACTION = {"fraction", "frac", "proportion"}
LOG = {"log", "ln"}


def words(name: str) -> list[str]:
    """The words of a name, without a unit in brackets; ``larvae (SE)`` keeps its ``SE``."""
    name = re.sub(r"(?<=[a-z0-9])(?=(SE|CV|SD)$)", " ", name).casefold().replace("_", " ")
    for phrase, short in _PHRASES.items():
        name = re.sub(phrase, short, name)
    name = re.sub(r"[(\[](.*?)[)\]]", lambda m: f" {m[1]} " if m[1] in WORDS else " ", name)
    return [word for word in re.findall(r"[^\W_]+", name) if word not in PERCENT]


def split(name: str) -> tuple[str | None, list[str]]:
    """A name as the kind of error that it claims, if any, and the words that remain."""
    found = words(name)
    if len(found) > 1 and found[-1] in FRACTION and "cv" in found:
        found = found[:-1]
    # The error's word stands at an end, as in larvae_se, or beside a log there: larvae_se_log.
    last = len(found) - 1
    for place in (last, 0, last - 1, 1) if LOG & {*found[:1], *found[-1:]} else (last, 0):
        if 0 <= place <= last and found[place] in WORDS:
            return WORDS[found[place]], [w for w in found[:place] + found[place + 1 :] if w != "of"]
    return None, found


def owner(error: str, measured: Sequence[str]) -> str | None:
    """The one column that an error describes: ``larval_se`` goes with ``larval_cpue``.

    A bare name, such as ``cv``, describes the measurement if there is only one.
    """
    stem = split(error)[1]
    for start in (stem, [word for word in stem if word not in LOG]):
        same = {name for name in measured if words(name) == start}
        begun = {name for name in measured if words(name)[: len(start)] == start}
        if fitting := same or begun:
            return fitting.pop() if len(fitting) == 1 else None
    return None


def belonging_to(name: str, errors: dict[str, str], measured: Sequence[str]) -> dict[str, str]:
    """Those of the ``errors``, each with its kind, that describe the column ``name``."""
    return {e: kind for e, kind in errors.items() if e != name and owner(e, measured) == name}
