"""What a column's name says of whether it is a survey's index, and of its age."""

import re

from yearclass.io import names
from yearclass.stock import error_names

_LABELS = {
    "", "row", "rowname", "rownames", "id", "table",
    "age", "plusgr", "plusgroup", "quarter", "seas", "season", "month", "day", "timing",
    "aphiaid", "speccode", "dateofcalculation", "assessmentkey", "assessmentid",
    "stockdatabaseid", "stockkey", "stockid", "fishstockid",
    "latitude", "longitude", "lat", "lon", "altitude", "zlev",
}  # fmt: skip
SPAWNERS = (
    "spawning stock", "spawn bio", "totspbio", "ssb t", "ssb kt", "ssb tonnes", "ssb mt",
    "female spawning biomass", "spawning output",
)  # fmt: skip
_BOUND = re.compile(r"lo|low|lower|lwr|hi|high|upper|upr|[lu]c[il]\d*|ci\d*|[lu](90|95)|[lu]b")
_QUANTILE = re.compile(r"\b[qp] ?(0?2 ?5|0?5|95|97 ?5|025)$")
_OF_THE_FISHERY = re.compile(
    r"(official|total|ices|observed|predicted|wanted|unwanted)?"
    r"(catch|catches|landings?|discards?|yield|ibc|tac|removals|unallocatedremovals|bms|effort|tc|tl)"
    r"|(f|fbar|meanf|fishingpressure|fishingmortality|harvestrate|hr|er|ft|ffull|fullf)"
    r"(ages?|landings|discards|ibc|unallocated|to|\d+)*|m|z|sop|(y|yield|catch|f)(over)?ssb|(tc|er)best|fmort"
    r"|exploitation(rate|fraction)|depletion|spr(ratio)?"
)
_OF_THE_ASSESSMENT = re.compile(
    r"(msy)?[bf](lim|pa|msy|trigger|mgt|cap|escapement|management|loss)(lower|upper)?"
    r"|tsb|tb(best)?|tbiomass|totbio|totalbiomass|totalstockbiomass|custom(series|limit|refpoint)\w*|total"
    r"|totalbio|totbiomass|bioall|biosmry|tn|refbio|referencebiomass|b\d+(plus)?|\w+div\w+"
    r"|(recruitment|f)length"
)
_UNIT = re.compile(r"[km]?t|kg|tonnes|tons|thousands?|millions?|in|0+t?")
_AGE = re.compile(
    r"(?<![a-z])age[\W_]*(\d{1,2})(?![\d+]|\s*(?:-|to|_)\s*\d{1,2}\b)|(?<!\d)(\d)[ _-]?gr(?:ou)?p"
)


def is_label(name: str) -> bool:
    """Whether a name is that of a year, an age, a code or a row's number."""
    words = error_names.words(name)
    if names.playing_any((*names.YEARS, "recruit_age"), [name]):
        return True
    return (
        "".join(words) in _LABELS
        or words[0] == "unnamed"
        or names.tokens(name)[-1] in ("year", "yr")
    )


def is_bound(name: str) -> bool:
    """Whether a name is that of a confidence limit, as Rec_lo, Low_SSB and High.1 are."""
    words = names.tokens(name)
    if names.PERCENTILE.search(name) or _QUANTILE.search(" ".join(words)):
        return True
    words = [word for word in words if not word.isdigit() and word not in ("limit", "bound")]
    return any(map(_BOUND.fullmatch, words[:1] + words[-1:]))


def is_of_the_fishery(name: str) -> bool:
    """Whether a name is that of a catch or a mortality, as Landings and Fbar(2-4) are."""
    return bool(_OF_THE_FISHERY.fullmatch(_without_unit(name)))


def is_spawners(name: str) -> bool:
    """Whether a name is that of the spawning stock."""
    return bool(names.playing("ssb", [name, _without_unit(name)], SPAWNERS))


def _without_unit(name: str) -> str:
    return "".join(word for word in error_names.words(name) if not _UNIT.fullmatch(word))


def why_no_index(name: str) -> str | None:
    """What a column is, if its name says that it is no survey of young fish."""
    if is_label(name):
        return "a year, an age or a row name"
    if is_bound(name):
        return "a confidence limit"
    if is_of_the_fishery(name):
        return "a catch or a mortality"
    if _OF_THE_ASSESSMENT.fullmatch(_without_unit(name)):
        return "a reference point, or a total that includes the recruits"
    return None


def age_in(name: str) -> int | None:
    """The one age that a name states, as ``Age_3``, ``R(age 1)`` and ``IBTS 0-group`` do."""
    if heading := names.age_heading(name):
        return None if heading.endswith("+") else int(heading)
    match = _AGE.search(re.sub(r"(?<=[a-zA-Z])(?=Age)", " ", name).casefold())
    return int(match[1] or match[2]) if match else None
