"""Which sheet of a workbook holds the data."""

from dataclasses import replace

from yearclass.errors import InputError
from yearclass.io import names
from yearclass.io.cells import NUMBER, Contents, quoted
from yearclass.io.request import Request
from yearclass.io.tabular import tabulate
from yearclass.io.workbook import Workbook
from yearclass.words import listing, shell_word, suggestion


def read_sheet(name: str, book: Workbook, sheet: str | None, request: Request) -> Contents:
    """The sheet that is named, or else the one visible sheet that fits."""
    if sheet is not None:
        found = names.matching(str(sheet), book.sheets)
        if len(found) != 1:
            raise InputError(
                f"{name} has no sheet {sheet!r}. {suggestion(str(sheet), book.sheets)}"
            )
        return tabulate(book.grid(found[0]), request)
    visible = [title for title in book.sheets if title not in book.hidden]
    notes = [f"The hidden sheet {quoted(title)} was not read." for title in book.hidden]
    if len(visible) == 1:
        contents = tabulate(book.grid(visible[0]), request)
        return replace(contents, notes=[*notes, *contents.notes])
    tables = {}
    for title in visible:
        if title in book.oversized:
            notes.append(f"The sheet {quoted(title)} is past the limits of size, and was not read.")
        elif ((grid := book.grid(title)).cells.kinds == NUMBER).any():
            try:
                tables[title] = tabulate(grid, request)
            except InputError:
                continue
    scores = {title: _fit(contents, request) for title, contents in tables.items()}
    best = [title for title, score in scores.items() if score == max(scores.values())]
    if len(best) != 1:
        finding = "more than one sheet that could hold" if best else "no sheet that seems to hold"
        example = f", as in --sheet {shell_word(best[0])}" if best else " with --sheet"
        shown = (f"{quoted(t)} (hidden)" if t in book.hidden else quoted(t) for t in book.sheets)
        raise InputError(
            f"{name} has {finding} the data. Its sheets are {listing(shown, most=30)}. "
            f"Choose one{example}."
        )
    contents = tables[best[0]]
    note = f"Of {len(visible)} sheets, {quoted(best[0])} is the one that fits."
    return replace(contents, notes=[note, *notes, *contents.notes])


def _fit(contents: Contents, request: Request) -> tuple[int, bool]:
    """How many of the needed columns a sheet has, and whether it is a table and not notes."""
    numeric = any(2 * (c.kinds == NUMBER).sum() > len(c) for c in contents.columns.values())
    return request.needs_met(list(contents.columns)), numeric and len(contents.columns) > 1
