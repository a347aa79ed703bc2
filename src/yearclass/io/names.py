"""Column names: which part each plays, however it is spelled."""

import math
import re
import unicodedata
from collections.abc import Iterable, Sequence
from functools import cache

from yearclass.io.vocabulary import ALIASES, MONTHS, RARER, TRANSLATED, TRANSLATED_MONTHS

YEARS = ("year", "year_class")
KEYS = (*YEARS, "age")
"""The roles that say which year, and which fish, a row is about."""
LOG_BASES = {"ln": math.e, "log": math.e, "log10": 10.0, "log2": 2.0}

_AMOUNTS = ("abundance", "length", "weight", "recruits")
_ERRORS = ("cv", "variance", "se")
MEANS = {"mean", "avg", "average"}
_UNIT = re.compile(
    r"[mck]?m|[mk]?g|k?t|grams?|ton(ne)?s|thousands?|[mb]illions?|1e\d+|\d+s?|in|at|age\d*"
)
_OTHER_UNITS = re.compile(r"d|days?|weeks?|months?")
# Words that make a column a statistic of a quantity, or a function of it, and not the quantity.
_DERIVED = re.compile(
    r"s[de]|sem|cv|var|variance|std|stdev|dev|deviation|err|error|n|ci|lo|low|lower|hi|high|upper"
    r"|min|max|ln|log\d*|logged|anom|anomaly|resid|residuals?|class|bin|group|code|flag|id|units?"
    r"|type|aged|measured|per|year|change|diff"
)
_NEVER_NEGATIVE = {
    "biomass", "ssb", "abundance", "numbers", "cpue", "catch", "landings", "recruits",
    "recruitment", "spawners", "weight", "length", "density", "kt", "tonnes", "km2", "millions",
    "prey",
}  # fmt: skip
_TEMPERATURE = re.compile(
    r"(temp|sst)\w*|[bs]temp\w*|(sea|air|water|bottom|surf\w*|bot)temp\w*|sbt|celsius|kelvin|degc"
)
_BRACKETS = re.compile(r"\([^()]*\)|\[[^\[\]]*\]")
_AGE = re.compile(
    r"(?:age(?:[ ._]?(?:group|class))?|âge|[aå]lder|aldur|alter|edad|idade|wr|ag|a|x)?"
    r"[ ._-]*(\d{1,3})(?:\.0)?[ _]*(\+|plus|\.)?"
    r"(?:[ _-]?(?:group|gr|gruppe|yrs?|years?|wr|ring(?:er)?s?|år|ára?|ans?|años?))?"
)
PERCENTILE = re.compile(r"(?<![\d.])(2\.5|5|95|97\.5) ?%")


def _fold(name: str) -> str:
    return unicodedata.normalize("NFKC", name).casefold()


def tokens(name: str) -> list[str]:
    """The words of a name, in lower case."""
    return re.findall(r"[^\W_]+", _fold(re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", name)))


def _squeezed(name: str) -> str:
    return "".join(re.findall(r"[^\W_]|\+", _fold(name)))


def matching(given: str, columns: Sequence[str]) -> list[str]:
    """The columns that a typed name can mean: exactly, or else but for case, marks and units."""
    if given in columns:
        return [given]
    wanted = _squeezed(given)
    return (
        [c for c in columns if _fold(c) == _fold(given.strip())]
        or [c for c in columns if wanted and _squeezed(c) == wanted]
        or [c for c in columns if wanted and _plain(c) and _squeezed(_bare(c)) == wanted]
    )


def _bare(name: str) -> str:
    return _BRACKETS.sub(" ", name)


def _plain(name: str) -> bool:
    """Whether the brackets of a name hold nothing that changes its meaning, as "(SD)" does."""
    return not any(map(_DERIVED.fullmatch, tokens(" ".join(_BRACKETS.findall(name)))))


def playing(role: str, columns: Sequence[str], aliases: Iterable[str] = ()) -> list[str]:
    """The columns whose names say that they play ``role``.

    A usual name beats a longer one that starts with it, which beats a rare or a translated one.
    Last come names such as ``year__annee``, where a translation follows two underscores.
    """
    if role == "recruits":
        columns = [c for c in columns if _squeezed(c) not in _known(ALIASES["recruit_age"])]
    if role in _AMOUNTS:
        columns = [c for c in columns if not PERCENTILE.search(c)]
    known = _known(",".join([role, ALIASES.get(role, ""), *aliases]))
    foreign = _known(TRANSLATED.get(role, ""))
    rarer = _known(RARER.get(role, "")) | foreign
    return (
        [c for c in columns if _is(role, c, known)]
        or [c for c in columns if _qualifies(role, tokens(c), known)]
        or [c for c in columns if _is(role, c, rarer) or _bilingual(c, known, foreign)]
        or [c for c in columns if "__" in c and _is(role, c.partition("__")[0], known | rarer)]
    )


def playing_any(roles: Iterable[str], columns: Sequence[str]) -> list[str]:
    """The columns that play one of the ``roles``, in the order of the roles."""
    return [name for role in roles for name in playing(role, columns)]


@cache
def _known(listed: str) -> frozenset[str]:
    return frozenset(map(_squeezed, listed.split(","))) - {""}


def _bilingual(name: str, english: frozenset[str], foreign: frozenset[str]) -> bool:
    """Whether a name says the same in two languages, as year_année does."""
    word = _squeezed(name)
    return any(
        word.removeprefix(other) in english or word.removesuffix(other) in english
        for other in foreign | english
        if len(other) > 2 and other in word and other != word
    )


def _is(role: str, name: str, known: frozenset[str]) -> bool:
    if _squeezed(name) in known:
        return True
    words = tokens(_bare(name))
    if role == "age":
        if any(map(_OTHER_UNITS.fullmatch, tokens(name))):
            return False
        return "".join(w for w in words if w not in {"in", "y", "yr", "yrs", "years"}) in known
    if role not in KEYS and not _plain(name):
        return False
    if role in _AMOUNTS:
        words = [word for word in words if word not in MEANS]
        while words and _UNIT.fullmatch(words[-1]):
            words.pop()
    return "".join(words) in known


def _qualifies(role: str, words: list[str], known: frozenset[str]) -> bool:
    """Longer names, such as recruits_age1_millions and abundance_cv."""
    if role in _ERRORS:
        rest = [word for word in words if word not in known]
        return len(rest) == len(words) - 1 and bool(playing("abundance", [" ".join(rest)]))
    if role not in _AMOUNTS or any(map(_DERIVED.fullmatch, words)):
        return False
    words = [word for word in words if word not in MEANS]
    if role == "recruits":
        words = re.sub(r"^age ?\d+ ", "", " ".join(words)).split()
    return bool(words) and words[0] in known - {"number", "index"}


def roles_of(name: str) -> list[str]:
    """The built-in parts that a name could play."""
    return [role for role in ALIASES if playing(role, [name])]


def is_temperature(name: str) -> bool:
    """Whether a name is that of a temperature."""
    return any(_TEMPERATURE.fullmatch(word) for word in tokens(name))


def never_negative(name: str) -> bool:
    """Whether a name is that of an amount, such as a biomass, and not of its log or anomaly."""
    words = tokens(name)
    if is_temperature(name):
        return False
    return bool(_NEVER_NEGATIVE.intersection(words)) and not any(map(_DERIVED.fullmatch, words))


def age_heading(name: str) -> str | None:
    """The age that heads a column of a wide table, as ``3`` or ``8+``. R writes 8+ as ``X8.``."""
    match = _AGE.fullmatch(_fold(_bare(name)).strip()) if _plain(name) else None
    if not match:
        return None
    plus = match[2] and (match[2] != "." or (name[0].isalpha() and match.end(2) == match.end()))
    return f"{int(match[1])}{'+' if plus else ''}"


def year_heading(name: str) -> str | None:
    """The year that heads a column of a wide table."""
    match = re.fullmatch(r"(?:[xy]|(?:year|yr)[ ._]?)?((?:1[6-9]|2[01])\d\d)(?:\.0)?", _fold(name))
    return match[1] if match else None


def month_heading(name: str) -> int | None:
    """The month, from 1 to 12, that heads a column."""
    word = _fold(name).rstrip(".")
    found = [i for i, month in enumerate(MONTHS, 1) if len(word) > 2 and month.startswith(word)]
    found = found or [i for i, month in enumerate(TRANSLATED_MONTHS, 1) if word in month.split()]
    return found[0] if found else None


def is_corner(name: str) -> bool:
    """Whether a name is "Year/Age" or the reverse, which can head either years or ages."""
    return _squeezed(name) in {"yearage", "ageyear"}


def is_plus_heading(name: str) -> bool:
    """Whether a name is that of a plus group that states no age."""
    return _squeezed(name) in {"+gp", "+", "plus", "plusgroup", "+group", "plusgp"}
