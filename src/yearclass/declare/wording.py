"""Messages are written with flags. For a Python caller or a study file, they name arguments."""

import re
from functools import cache

from yearclass.declare.catalogue import analyses
from yearclass.declare.model import Option

_QUOTED = r"""(?<!\w)(?:'[^'\n]*'|"[^"\n]*")"""
_WORD = r"""[^\s'"()]*(?:[^\s'"().,;:]|(?<!\.)\.\.\.)"""
_PIECE = re.compile(
    rf"{_QUOTED}|`[^`]*`|yearclass [a-z]+ \S+(?: --[a-z-]+(?: [^\s-]\S*)?)+"  # These stay.
    rf"|(?P<cue>\b(?i:add|give|in|pass|try|use|with) )?(?<![\w-])--(?P<flag>[a-z]+(?:-[a-z]+)*)"
    rf"(?: (?!--)(?P<next>{_QUOTED}|{_WORD}))?"
)
_NUMBER = re.compile(r"-?\d+(\.\d+)?")
_JOINING_WORDS = re.compile(
    r"and|as|at|beside|but|by|for|from|if|in|instead|is|of|on|only|or|so|than|that|to|too|unless"
    r"|when|where|which|with|without"
)


def for_python(message: str) -> str:
    """``message`` with ``--ages 1-8`` as ``ages="1-8"``, and a bare ``--ages`` as `` `ages` ``."""
    return _PIECE.sub(_reworded, message)


@cache
def _options() -> dict[str, Option]:
    return {name: o for one in analyses().values() for name, o in one.all_options.items()}


def _reworded(piece: re.Match[str]) -> str:
    name = (piece["flag"] or "").replace("-", "_")
    option = _options().get(name) or _options().get(name.removeprefix("no_"))
    if option is None:
        return piece[0]
    cue, following = piece["cue"] or "", piece["next"] or ""
    if option.kind.in_shell is bool:
        return f"{cue}{option.name}={option.name == name} {following}".rstrip()
    if not _is_value(following, option, bool(cue)):
        return f"{cue}`{name}` {following}".rstrip()
    literal = following[0] in "'\"" or _NUMBER.fullmatch(following)
    return f"{cue}{name}={following}" if literal else f'{cue}{name}="{following}"'


def _is_value(word: str, option: Option, cued: bool) -> bool:
    """Whether the word after a flag is its value, and not the rest of the sentence."""
    if not word or _JOINING_WORDS.fullmatch(word):
        return False
    return cued or word in option.kind.choices or not (word.isalpha() and word.islower())
