"""Damage sound files at random, read them, and report any error that is not an InputError.

    python validation/fuzz.py [--seconds 600] [--seed 0] [PARSER ...]

The parsers run in turn, each in its own process for that much CPU time. An input that fails, or
that ends its process, is kept in a temporary folder, whose path is printed.
"""

import argparse
import contextlib
import io
import multiprocessing
import random
import re
import sys
import tempfile
import time
import traceback
import warnings
import zipfile
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from yearclass.errors import InputError
from yearclass.inspection.inspect import inspect
from yearclass.io.choices import ReadOptions
from yearclass.io.read import read_table
from yearclass.stock.effects import parse_all

TABLES = [
    "year,age,area,date,abundance\n1990,1,Bodø,1990-01-31,12.5\n1990,8+,Þórshöfn,1990-02-03,NA\n",
    "Title\n\n# note\nYear;Age 1;Age 2;3+\n1990;1.234,5;2,5;-1\n1991;3;1 000;.\n\nMean;2;3;4\n",
    '"year_class" "recruits" "Length (cm)"\n"1" 1990 1.2E+05 3\n"2" 1991 -999 4\nSource: none\n',
    '#year\tdate\tn\ttemp\n1990\t31.01.1990\t"1,234"\t-1\n1991\t01/02/1991\t5\t-99\n1992\t33000\t\t2\n',
    'sep=;\n;1;2;+gp\n1990;1;"a\nb";3\n1991;4;5;6\n',
    "age,1990,1991\n(y),(t),(t)\n1,5,6\n2,7,8\n",
]
MONTHLY = "".join(f"{year}{'  -0.25' * 11} -99.99\n" for year in range(1990, 1994))
EXPORTS = [
    f"1990 1993\n{MONTHLY}-99.99\nAn index\n",
    f"Title\nJan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec\n{MONTHLY}1994  -0.25-99.90\n",
    "# missing = -9.9\n" + "".join(f"{1990 + i // 12} {i % 12 + 1} 0.{i}\n" for i in range(14)),
    "Date,Value\n" + "".join(f"1990{month:02},0.5\n" for month in range(1, 13)),
    ", , unit = 1\n   year\nage 1990 1991\n 1 5 6\n all 7 8\n   year\nage 1992\n 1 9\nunits: t\n",
    "RecordType,Year,Depth\nHH,1990,5\nRecordType,Year,Age,LngtClass\nCA,1990,1,20\nCA,1990,-9,30\n",
    ",\tR(age 1),\tLow,\tHigh,\tSSB,\tLow,\tHigh\n1990,\t5,\t4,\t6,\t50,\t40,\t60\n",
    ",1990,1991,1992\n1,5,6,7\n+gp,7,8,9\n",
    "age,year,unit,data\n1,1990,unique,5\nall,1991,unique,6\n",
]
TUNING = [
    "Last age is plus group\n1990 1991\n1 1 NA NA\n1 2\n1 5 9999\n1 -9999 6\n# Q3\n"
    "1990 1990\n1 1 0 1\n99 99\n1 5\n",
    "Fleets\n102\nQ1 survey\n1990 1992\n1 1 0 0.25\n1 2\n1 5 6 #1990\n2 -1 NA\n1 7 8 9\n\n"
    "2nd\n2000 2001\n1 1 0.5 0.75\n-1 -1\n1 100\n1 200\n",
    "Title\r\n666\r\n1\t\t\r\n1990 1991\r\n1 1 0.1 0.1\r\n0 0\r\n0.5\t3\r\n2\t1e3\r\nA note\r\n",
]
MATRIX = [
    "Weights\n1 4\n1990 1992\n1 3\n1\n.1 .2 .3\n.1 NA .3\t\n1e-1 .2 .3 # note\n",
    "Maturity\r\n1 6\r\n1990 1992\r\n1 3\r\n2\r\n0 0.5 1\r\n",
    "Mortality\n1 5\n1990 1992\n1 3\n3\n0.1\n",
    "Fraction\n1 5\n1990 1992\n1 3\n5\n0.1\n0.2\n0.3\n",
]
RCT3 = [
    "Stock\n2 3 2\n1990 10 -11 1.5\n1991 20, 3,\t2\n1992 -11 4 5\nvpa\nQ1\nQ3\n",
    "Stock\n1 2 3 a b\n1990 10 1\n1991 20 2\n" * 2,
    "Stock\n2 2 2\nQ1\nQ3\n1990,10,1,2\n1991,20,2,3\n1992,1,1,1\n",
]
NUMERALS = ["1.5\n-2\n1.2E+05\n.5", "1,234\n12,345.6\n-999", "1.234,5\n1 000\n2,5\nNA", "8+\n1\n-9"]
DATES = [
    "1990-01-31\n19900203\n1990-02-03T10:00:00Z",
    "31.01.1990\n01/02/1990\n3-2-1990 10:00",
    "33000\n33001.5\n-999",
    "31 Jan 1990\nFeb 3, 1990\nNA",
]
EFFECTS = ["capelin/cod", "log(prey*2.5e3)/`sea temp`", "(cod (kt)*temp)/ln(log10(prey/cod))"]
WORDS = """
NA -1 -11 -999 0 1 2 101 666 1990 1e999 1e-320 1e308 inf 1,234 1.234 8+ X8. +gp year age Mean date
31.02.1990 0000-00-00 99:99 Sept 1048576 XFD1048576 4000000000 -4000000000 Year/Age X
* log( ` (((((((((((( cod
"""
PIECES = [
    *"\n\r\t ,;|\"'#+-.:=/()[]\x00\x1a\x1b\x85\u00a0\u2028\ufeff\u2212²٣İ",
    *WORDS.split(),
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
    with contextlib.suppress(InputError):
        options = ReadOptions(missing=rng.choice(PIECES), header_row=rng.randrange(4))
        read_table(path, options).long()
    table = read_table(path, needs=("year", "age"))
    for name in table.columns[:8]:
        for convert in (table.numbers, table.integers, table.ages, table.dates):
            with contextlib.suppress(InputError):
                convert(name)
    with contextlib.suppress(InputError):
        table.require_unique(table.columns[:1])
    with contextlib.suppress(InputError):
        name = rng.choice(table.columns)
        read_table(path, ReadOptions(where={name: rng.choice(table.text(name))})).reading()
    with contextlib.suppress(InputError):
        inspection = inspect(path)
        inspection.to_text().encode()
        inspection.to_json()


def column_case(seeds: list[str], rng: random.Random) -> bytes:
    return damaged_text(rng.choice(seeds), rng).encode()


def use_column(methods: tuple[str, ...], path: Path, rng: random.Random) -> None:
    """Convert the lines of a file as one column, so that no other parser stands in the way."""
    table = read_table(pd.DataFrame({"x": path.read_bytes().decode().split("\n")}))
    method = rng.choice(methods)
    table.numbers("x", signed=True) if method == "signed" else getattr(table, method)("x")


def use_effect(path: Path, rng: random.Random) -> None:
    for effect in parse_all(path.read_bytes().decode(), rng.choice([(), ("cod (kt)", "a/b", "2")])):
        effect.product.values({name: np.array([-1.0, 0.0, 2.0]) for name in effect.columns})


PARSERS = {
    "delimited": (text_case, lambda: TABLES, use),
    "exports": (text_case, lambda: EXPORTS, use),
    "numerals": (
        column_case,
        lambda: NUMERALS,
        partial(use_column, ("numbers", "signed", "integers", "ages")),
    ),
    "dates": (column_case, lambda: DATES, partial(use_column, ("dates",))),
    "matrix": (text_case, lambda: MATRIX, use),
    "tuning": (text_case, lambda: TUNING, use),
    "rct3": (text_case, lambda: RCT3, use),
    "workbook": (workbook_case, workbooks, use),
    "effects": (column_case, lambda: EFFECTS, use_effect),
}


def fuzz(parser: str, seconds: float, seed: int, folder: Path) -> None:
    """Print one row of the table, and exit with status 1 if there was any other error."""
    warnings.simplefilter("error", RuntimeWarning)
    case, make_seeds, read_case = PARSERS[parser]
    rng, seeds = random.Random(seed), make_seeds()
    path = folder / f"{parser}.current"
    read = refused = failed = 0
    slowest, places, begun = 0.0, set(), time.process_time()
    while time.process_time() < begun + seconds:
        path.write_bytes(case(seeds, rng))
        started = time.process_time()
        try:
            read_case(path, rng)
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
        f"| {parser} | {time.process_time() - begun:.0f} s | {read + refused + failed:,} "
        f"| {read:,} | {refused:,} | {failed:,} | {slowest:.2f} s |\n",
        end="",
        flush=True,
    )
    sys.exit(failed > 0)


def main() -> None:
    options = argparse.ArgumentParser(description=__doc__)
    options.add_argument("parsers", nargs="*", default=list(PARSERS), help=", ".join(PARSERS))
    options.add_argument("--seconds", type=float, default=600)
    options.add_argument("--seed", type=int, default=0)
    given = options.parse_args()
    folder = Path(tempfile.mkdtemp(prefix="yearclass-fuzz-"))
    print(f"Inputs are written to {folder}", file=sys.stderr)
    print("| Parser | CPU time | Inputs | Read | Refused | Other errors | Slowest input |")
    print("| --- | --- | --- | --- | --- | --- | --- |", flush=True)
    runs = {
        name: multiprocessing.Process(target=fuzz, args=(name, given.seconds, given.seed, folder))
        for name in given.parsers
    }
    for name, run in runs.items():
        run.start()
        run.join()
        if run.exitcode not in (0, 1):
            print(f"| {name} | ended by {name}.current, with status {run.exitcode} |")
    sys.exit(any(run.exitcode for run in runs.values()))


if __name__ == "__main__":
    main()
