"""Damage sound files at random, read them, and report any error that is not an InputError.

    python validation/fuzz.py [--seconds 600] [--seed 0] [PARSER ...]

An input that fails is kept in a temporary folder, whose path is printed.
"""

import argparse
import contextlib
import io
import random
import re
import sys
import tempfile
import time
import traceback
import warnings
import zipfile
from pathlib import Path

import pandas as pd

from yearclass.errors import InputError
from yearclass.io.read import read_table
from yearclass.study.inspection import inspect_file

TABLES = [
    "year,age,area,date,abundance\n1990,1,Bodø,1990-01-31,12.5\n1990,8+,Þórshöfn,1990-02-03,NA\n",
    "Title\n\n# note\nYear;Age 1;Age 2;3+\n1990;1.234,5;2,5;-1\n1991;3;1 000;.\n\nMean;2;3;4\n",
    '"year_class" "recruits" "Length (cm)"\n"1" 1990 1.2E+05 3\n"2" 1991 -999 4\nSource: none\n',
    '#year\tdate\tn\ttemp\n1990\t31.01.1990\t"1,234"\t-1\n1991\t01/02/1991\t5\t-99\n1992\t33000\t\t2\n',
    'sep=;\n;1;2;+gp\n1990;1;"a\nb";3\n1991;4;5;6\n',
    "age,1990,1991\n(y),(t),(t)\n1,5,6\n2,7,8\n",
]
LOWESTOFT = [
    "Fleets\n102\nQ1 survey\n1990 1992\n1 1 0 0.25\n1 2\n1 5 6 #1990\n2 -1 NA\n1 7 8 9\n\n"
    "2nd\n2000 2001\n1 1 0.5 0.75\n-1 -1\n1 100\n1 200\n",
    "Weights\n1 4\n1990 1992\n1 3\n1\n.1 .2 .3\n.1 NA .3\t\n1e-1 .2 .3 # note\n",
    "Maturity\r\n1 6\r\n1990 1992\r\n1 3\r\n2\r\n0 0.5 1\r\n",
    "Mortality\n1 5\n1990 1992\n1 3\n3\n0.1\n",
    "Fraction\n1 5\n1990 1992\n1 3\n5\n0.1\n0.2\n0.3\n",
]
RCT3 = [
    "Stock\n2 3 2\n1990 10 -11 1.5\n1991 20, 3,\t2\n1992 -11 4 5\nvpa\nQ1\nQ3\n",
    "Stock\n1 2 3 a b\n1990 10 1\n1991 20 2\nStock\n1 2 3 a b\n1990 10 1\n1991 20 2\n",
    "Stock\n2 2 2\nQ1\nQ3\n1990,10,1,2\n1991,20,2,3\n1992,1,1,1\n",
]
PIECES = [
    *"\n\r\t ,;|\"'#+-.:=/()[]\x00\x1a\x1b\x85\u00a0\u2028\ufeff\u2212²٣İ",
    *"NA -1 -11 -999 0 1 2 101 666 1990 1e999 1e-320 1e308 inf 1,234 1.234 8+ X8. +gp year".split(),
    *"age Mean date 31.02.1990 0000-00-00 1048576 XFD1048576 4000000000 -4000000000".split(),
    "9" * 400,
    "\n\n",
    "",
]
ENCODINGS = ["utf-8"] * 8 + ["utf-8-sig", "utf-16", "utf-16-be", "cp1252", "cp850"]


def damaged_text(text: str, rng: random.Random) -> str:
    """Text with a few of its words, marks or lines replaced, repeated, moved or cut."""
    for _ in range(rng.choice([1, 1, 2, 3, 8])):
        lines = rng.random() < 0.3
        parts = (text.splitlines(True) if lines else re.findall(r"\w+|\W", text)) or [""]
        at, move = rng.randrange(len(parts)), rng.random()
        if move < 0.4:
            parts[at] = rng.choice(PIECES)
        elif move < 0.6:
            parts.insert(at, rng.choice(PIECES))
        elif move < 0.75:
            parts.insert(at, rng.choice(parts))
        elif move < 0.95:
            del parts[at]
        else:
            del parts[at:]
        text = "".join(parts)
    return text


def damaged_bytes(raw: bytes, rng: random.Random) -> bytes:
    """Bytes with a few of them overwritten."""
    changed = bytearray(raw)
    for _ in range(rng.choice([1, 2, 8]) if raw else 0):
        changed[rng.randrange(len(raw))] = rng.choice([0, 255, rng.randrange(256)])
    return bytes(changed)


def text_case(seeds: list[str], rng: random.Random) -> bytes:
    raw = damaged_text(rng.choice(seeds), rng).encode(rng.choice(ENCODINGS), "replace")
    return damaged_bytes(raw, rng) if rng.random() < 0.1 else raw


def workbooks() -> list[bytes]:
    """One small table as xlsx, ods and xls."""
    import xlwt

    frame = pd.read_csv(io.StringIO(TABLES[0]), parse_dates=["date"])
    streams = [io.BytesIO() for _ in range(3)]
    for engine, stream in zip(("openpyxl", "odf"), streams, strict=False):
        with pd.ExcelWriter(stream, engine=engine) as writer:
            pd.DataFrame({"Notes": ["none"]}).to_excel(writer, sheet_name="Notes")
            frame.to_excel(writer, sheet_name="Data")
    book = xlwt.Workbook()
    sheet = book.add_sheet("Data")
    for i, row in enumerate([["year", "age", "abundance"], [1990, 1, 2.5], [1991, "8+", 3]]):
        for j, value in enumerate(row):
            sheet.write(i, j, value)
    book.save(streams[2])
    return [stream.getvalue() for stream in streams]


def workbook_case(seeds: list[bytes], rng: random.Random) -> bytes:
    raw = rng.choice(seeds)
    if not raw.startswith(b"PK") or rng.random() < 0.1:
        return damaged_bytes(raw, rng)
    stream = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(raw)) as sound, zipfile.ZipFile(stream, "w") as archive:
        parts = [name for name in sound.namelist() if re.search("sheet|content|book|Str", name)]
        target = rng.choice(parts)
        for name in sound.namelist():
            content = sound.read(name)
            archive.writestr(
                name, damaged_text(content.decode(), rng) if name == target else content
            )
    return stream.getvalue()


def use(path: Path, rng: random.Random) -> None:
    """Ask of a file all that an analysis might."""
    table = read_table(path, needs=("year", "age"))
    for name in table.columns[:8]:
        for convert in (table.numbers, table.integers, table.ages, table.dates):
            with contextlib.suppress(InputError):
                convert(name)
    with contextlib.suppress(InputError):
        table.require_unique(table.columns[:1])
    with contextlib.suppress(InputError):
        name = rng.choice(table.columns)
        read_table(path, where={name: rng.choice(table.text(name))}).reading()
    with contextlib.suppress(InputError):
        inspection = inspect_file(path)
        inspection.to_text().encode()
        inspection.to_json()


def fuzz(parser: str, seconds: float, seed: int, folder: Path) -> int:
    """Print one row of the table, and return the number of other errors."""
    rng = random.Random(seed)
    books = workbooks() if parser == "workbook" else []
    texts = {"table": TABLES, "lowestoft": LOWESTOFT, "rct3": RCT3}.get(parser, [])
    path, stop = folder / f"{parser}.current", time.monotonic() + seconds
    read = refused = failed = 0
    slowest, places = 0.0, set()
    while time.monotonic() < stop:
        path.write_bytes(workbook_case(books, rng) if books else text_case(texts, rng))
        started = time.process_time()
        try:
            use(path, rng)
            read += 1
        except InputError:
            refused += 1
        except Exception as error:
            failed += 1
            if (place := str(traceback.extract_tb(error.__traceback__)[-2:])) not in places:
                places.add(place)
                print(path.rename(folder / f"{parser}.{failed}"), file=sys.stderr)
                traceback.print_exc(-4)
        slowest = max(slowest, time.process_time() - started)
    print(
        f"| {parser} | {seconds:g} s | {read + refused + failed:,} | {read:,} | {refused:,} "
        f"| {failed:,} | {slowest:.2f} s |",
        flush=True,
    )
    return failed


def main() -> None:
    options = argparse.ArgumentParser(description=__doc__)
    options.add_argument("parsers", nargs="*", default=["rct3", "lowestoft", "table", "workbook"])
    options.add_argument("--seconds", type=float, default=600)
    options.add_argument("--seed", type=int, default=0)
    given = options.parse_args()
    warnings.simplefilter("error", RuntimeWarning)
    folder = Path(tempfile.mkdtemp(prefix="yearclass-fuzz-"))
    print(f"Inputs are written to {folder}", file=sys.stderr)
    print("| Parser | Time | Inputs | Read | Refused | Other errors | Slowest input |")
    print("| --- | --- | --- | --- | --- | --- | --- |")
    sys.exit(any([fuzz(name, given.seconds, given.seed, folder) for name in given.parsers]))


if __name__ == "__main__":
    main()
