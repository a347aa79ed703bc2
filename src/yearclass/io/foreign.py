"""Formats that yearclass does not read, refused by name."""

import re

from yearclass.errors import InputError

_EXPORT = "Export the numbers that you need as CSV, with columns such as year, age and abundance."
_BINARY = (
    (rb"CDF[\x01\x02\x05]|\x89HDF", "a NetCDF or HDF file", "Export the series as CSV."),
    (rb"RD[AX][23]\n|X\n\x00\x00", "a file of R's own", "Save the table with write.csv()."),
    (
        rb"\x1f\x8b|BZh\d1AY|\xfd7zXZ",
        "a compressed file",
        "Unpack it or, if it is an RData or rds file, save the table with write.csv().",
    ),
    (rb"%PDF-", "a PDF document", "Copy the table into a spreadsheet, and save that."),
)
# Each format is known by all of its signs, since a plain table may quote one of them in a comment.
_TEXT = (
    ("an ASAP input file", (r"^#\s*ASAP VERSION", r"^\s*\d+\s*$")),
    ("an ASAP input file", (r"^#\s*Number of Years.*\n\s*\d+\s*$", r"^#\s*Number of Ages")),
    ("an ASAP report", (r"\AAge Structured Assessment Program",)),
    ("a Stock Synthesis file", (r"\A\s*#V3\.\d\d", r"#_|^#C |^Data_File:")),
    ("a Stock Synthesis file", (r"^\s*\d+\s*#[_ ]*(styr|StartYr)", r"^\s*\d+\s*#[_ ]*endyr")),
    ("a Stock Synthesis file", (r"^\s*\d+\s*#[_ ]*N_Growth_Patterns",)),
    ("a Stock Synthesis file", (r"^\s*\d+\s*#[_ ]*maxage", r"^#.*\bseas.*\bfleet")),
    ("a web page", (r"\A\s*<(!DOCTYPE html|html)",)),
)


def refuse_binary(name: str, raw: bytes) -> None:
    """Name a binary format by its first bytes."""
    for start, what, remedy in _BINARY:
        if re.match(start, raw):
            raise InputError(f"{name} is {what}, which yearclass does not read. {remedy}")


def refuse_text(name: str, start: str) -> None:
    """Name a format by the start of its text."""
    start = "\n".join(line.strip()[:200] for line in start.split("\n")[:2000] if line.strip())
    for what, signs in _TEXT:
        if all(re.search(sign, start, re.I | re.M) for sign in signs):
            raise InputError(f"{name} is {what}, which yearclass does not read. {_EXPORT}")
