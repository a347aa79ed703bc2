"""Which code page a text is in, judged by the words that each would make of it.

General detectors need paragraphs. A table has only a few place names, so each is tried against the
letters of the languages that use a code page.
"""

import re
from itertools import pairwise

_WESTERN = "æøåäöüßðþáéíóúýàèêëçñãõâôî"
# In order of preference, where two make equally likely words.
_ALPHABETS = (
    ("cp1252", _WESTERN),
    ("cp850", _WESTERN),
    ("mac_roman", _WESTERN),
    ("cp1250", "ąćęłńóśźż"),  # Polish
    ("cp1257", "āčēģīķļņšūž"),  # Latvian
    ("cp1257", "ąčęėįšųūž"),  # Lithuanian
    ("cp1257", "äöõüšž"),  # Estonian
    ("cp1250", "čćđšž"),  # Croatian and Slovene
    ("cp1254", "çğ\u0131öşüİ"),  # Turkish
    ("cp1250", "áčďéěíňóřšťúůýž"),  # Czech
    ("cp1250", "ăâîşţ"),  # Romanian
    ("cp1250", "áéíóöőúüű"),  # Hungarian
)
_NAMES = {"cp850": "DOS code page 850", "mac_roman": "Mac Roman"}
_OTHER_SCRIPTS = ["cp1251", "cp1253", "cp932"]
_SIGNS = "°µ²³±\u00a0\u2013\u2014\u2019\u201c\u201d\u00d7"
_FOREIGN_WORD = re.compile(rb"[A-Za-z]{0,20}[\x80-\xff][A-Za-z\x80-\xff]{0,40}")
_MISPLACED_SIGN = re.compile(r"[a-z][°µ±\u2013\u2014\u201c\u201d][a-z]|[²³][^\W\d]|[a-z]{4}[³±]")
# Where no western language puts these letters, as in Gdañska, Rîga and Liepâja.
_NOT_WESTERN = re.compile(
    r"ñ(?![aeiouáéíóú])|ç[^aouãõâôéú]|î(?![tlnm])|â[^tgclmnpb]|[^aeiou]ë|^ð|è[aiou]|ê[^tmnlcvqsp]"
)


def code_page(raw: bytes) -> tuple[str, str]:
    """The likeliest codec for bytes that are not UTF-8, and its name for the report."""
    start = re.search(rb"[\x80-\xff]", raw)
    at = max(start.start() - 20, 0) if start else 0
    words = sorted(set(_FOREIGN_WORD.findall(raw, at, at + 200_000)))[:2000]
    shares = [
        sum(_likely(word.decode(codec, "replace"), letters) for word in words) / len(words)
        for codec, letters in _ALPHABETS
    ]
    best = _ALPHABETS[shares.index(max(shares))][0]
    sample = b" ".join(words)
    latin = 2 * len(sample.decode("ascii", "ignore").replace(" ", "")) > len(sample)
    if max(shares) <= 0.5 and not latin:
        from charset_normalizer import from_bytes

        match = from_bytes(sample, cp_isolation=_OTHER_SCRIPTS).best()
        best = match.encoding if match else "cp1252"
    return best, f"{_NAMES.get(best, best.replace('cp', 'Windows-'))} (inferred)"


def _likely(word: str, letters: str) -> bool:
    foreign = [letter for letter in word if not letter.isascii()]
    if len(foreign) == len(word) > 3 or not set(letters + letters.upper() + _SIGNS) >= set(foreign):
        return False
    if _MISPLACED_SIGN.search(word) or (letters is _WESTERN and _NOT_WESTERN.search(word.lower())):
        return False
    return not any(a.islower() and b.isupper() and not b.isascii() for a, b in pairwise(word))
