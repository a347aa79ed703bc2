"""The values of a tuning fleet, divided by its effort."""

import numpy as np

from yearclass.io import codes
from yearclass.io.assessment import Line
from yearclass.io.stated import NONE, remedy
from yearclass.words import counted, listing

_MOST_NEGATIVE = 0.1
"""A fleet with more than this share of assorted negative values is in logarithms."""


def per_effort(rows: list[Line], ages: int, subject: str, notes: list[str]) -> np.ndarray:
    """Values over effort. Codes are judged first, as division would disguise them."""
    table = np.array(
        [row.values(ages + 1, "the effort, then one for each declared age") for row in rows]
    )
    given = rows[0].codes
    effort, values = table[:, 0], table[:, 1:]
    values[np.isin(values, [code for code in given if isinstance(code, float)])] = np.nan
    for code, verdict in codes.judge(values[values > 0], codes.Column("abundance")).items():
        if verdict is codes.Verdict.CODE:
            count = int((values == code).sum())
            notes.append(f"{subject} has {counted(count, 'missing value')} ('{code:g}').")
            values[values == code] = np.nan
        elif verdict is codes.Verdict.DOUBTED and NONE not in given:
            row = rows[int(np.argmax((values == code).any(axis=1)))]
            raise row.error(f"holds {code:g}, which {codes.doubt(remedy(code))}")
    if odd := [v for v in np.unique(values[values < 0]).tolist() if not codes.has_form(v)]:
        found = np.isin(values, odd)
        if found.sum() > _MOST_NEGATIVE * values.size and len(odd) > 2:
            raise rows[int(np.argmax(found.any(axis=1)))].error(
                "has a negative value, as much of its fleet does. If these are logarithms, give "
                "the indices themselves."
            )
        notes.append(
            f"{subject} has {counted(int(found.sum()), 'negative value')} "
            f"({listing((f'{value:g}' for value in odd), most=4)}), read as missing, as SAM does."
        )
        values[found] = np.nan
    for row, numbers in zip(rows, table, strict=True):
        if not numbers[0] > 0 and (numbers[1:] >= 0).any():
            notes.append(f"Row {row.row} has no effort, so its values are missing.")
    effort = np.where(effort > 0, effort, np.nan)[:, None]
    # Negative codes stay as they are, so that they are counted when the column is used.
    return np.where((values < 0) & (effort > 0), values, values / effort)
