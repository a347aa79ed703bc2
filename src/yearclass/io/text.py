"""A text file, in whichever format its content shows it to be."""

from itertools import islice

from yearclass import limits
from yearclass.errors import InputError
from yearclass.io import datras, foreign, lowestoft, printed, rct3, tuning
from yearclass.io.assessment import read_lines
from yearclass.io.cells import Contents, check_size
from yearclass.io.decoding import decode
from yearclass.io.delimited import read_grid
from yearclass.io.request import Request
from yearclass.io.tabular import tabulate

_ASSESSMENT_FORMATS = (
    (lowestoft.matrix_start, lowestoft.read_matrix),
    (tuning.tuning_start, tuning.read_tuning),
    (rct3.rct3_start, rct3.read_rct3),
)


def read_text(name: str, raw: bytes, request: Request) -> Contents:
    """The columns of a text file. With a header row given, it is a plain table."""
    foreign.refuse_binary(name, raw)
    text, encoding = decode(name, raw)
    check_size(name, text.count("\n"), 1)
    if request.header_row is None:
        foreign.refuse_text(name, text[:200_000])
        found = (
            _assessment(name, text, encoding, request)
            or datras.read_exchange(name, text, encoding, request)
            or printed.read_printed(name, text, encoding)
        )
        if found:
            return found
    return tabulate(read_grid(name, text, encoding), request)


def _assessment(name: str, text: str, encoding: str, request: Request) -> Contents | None:
    codes = request.stated.within("abundance", "value")
    top = list(islice(read_lines(name, text[:200_000], codes), 100))
    for start_in, read in _ASSESSMENT_FORMATS:
        if (start := start_in(top)) is not None:
            lines = list(islice(read_lines(name, text, codes), limits.ASSESSMENT_LINES + 1))
            if len(lines) > limits.ASSESSMENT_LINES:
                raise InputError(
                    f"{name} is past the limit of {limits.ASSESSMENT_LINES:,} lines for a "
                    "Lowestoft or RCT3 file. Keep only the part that you need."
                )
            return read(name, lines, start, encoding)
    return None
