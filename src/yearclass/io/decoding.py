"""Bytes to text."""

import codecs
import re

from yearclass.errors import InputError
from yearclass.io.codepages import code_page

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32", "UTF-32"),
    (codecs.BOM_UTF32_BE, "utf-32", "UTF-32"),
    (codecs.BOM_UTF8, "utf-8", "UTF-8"),
    (codecs.BOM_UTF16_LE, "utf-16", "UTF-16"),
    (codecs.BOM_UTF16_BE, "utf-16", "UTF-16"),
)
_BINARY = re.compile("[\x00-\x08\x0e-\x19]")


def decode(name: str, raw: bytes) -> tuple[str, str]:
    """The text of a file with plain line feeds, and the name of its encoding."""
    codec, label = _declared(raw)
    try:
        text = raw.decode(codec or "utf-8")
    except UnicodeDecodeError as error:
        if codec:
            raise InputError(
                f"{name} starts as {label} text, but byte {error.start + 1:,} is not {label}. "
                "Save it again as CSV UTF-8."
            ) from None
        text, label = _undeclared(raw)
    text = text.rstrip("\x1a\x00")  # DOS programs end a file with these.
    if len(_BINARY.findall(text, 0, 2000)) > min(10, len(text) // 20 + 1):
        raise InputError(
            f"{name} is neither text nor a workbook. Save the table as CSV, xlsx, xls or ods."
        )
    if (at := text.find("\x00")) >= 0:
        row = text.count("\n", 0, at) + 1
        raise InputError(
            f"{name}, row {row} holds a zero byte, a sign of damage. Check the row, and save the "
            "file again as CSV UTF-8."
        )
    return re.sub(r"\r\r\n|\r\n?", "\n", text).replace("\ufeff", ""), label


def _declared(raw: bytes) -> tuple[str | None, str]:
    for mark, codec, label in _MARKS:
        if raw.startswith(mark):
            return codec, label
    even, odd = raw[0:2000:2], raw[1:2000:2]
    for codec, high, low in (("utf-16-le", odd, even), ("utf-16-be", even, odd)):
        if high.count(0) > len(high) / 2 and low.count(0) < len(low) / 10:
            return codec, "UTF-16"
    return None, "UTF-8"


def _undeclared(raw: bytes) -> tuple[str, str]:
    """Text that is not all UTF-8: a code page, or UTF-8 with rows pasted in from one."""
    text = raw.decode("utf-8", "surrogateescape")
    strays = len(raw) - len(raw.decode("utf-8", "ignore").encode())
    if len(raw) - len(text) >= strays:
        western = {0xDC00 + b: bytes([b]).decode("cp1252", "replace") for b in range(128, 256)}
        return text.translate(western), "UTF-8 mixed with Windows-1252 (inferred)"
    codec, label = code_page(raw)
    return raw.decode(codec, "replace"), label
