"""Climate indices in the layouts of their centres. Every number is made up."""

import calendar

import numpy as np
import pytest
from numpy.testing import assert_array_equal

from yearclass.errors import InputError
from yearclass.io.read import read_table

MONTHS = list(calendar.month_abbr)[1:]
YEARS = range(1990, 1996)
INDEX = np.random.default_rng(0).normal(0, 1, (6, 12)).round(2)
INDEX[-1, 4:] = np.nan
HEAD = "".join(f"{month:>7}" for month in MONTHS)


def wide(code, form="{:7.2f}", extra=""):
    def cell(value):
        return code if np.isnan(value) else form.format(value)

    rows = zip(YEARS, INDEX, strict=True)
    return "".join(f"{year}{''.join(map(cell, row))}{extra}\n" for year, row in rows)


def long(form, code="-99.99"):
    return "".join(
        form.format(y=1990 + i, m=j + 1, t=1990 + i + (j + 0.5) / 12, v=code if v != v else v)
        + "\n"
        for (i, j), v in np.ndenumerate(INDEX)
    )


WIDE = {
    "PSL": f" 1990 1995\n{wide(' -99.99')} -99.99\n An index, raw\n 1981 2010 base\n http://x",
    "PSL with a near code": f"1990 1995\n{wide('  -9.90')}  -9.9\nAn index\n",
    "PSL with no footer": f"1990 1995\n{wide(' -99.99')}",
    "CPC with a short last row": f"    {HEAD}\n{wide('')}",
    "CPC with fused codes": f"STANDARDIZED DATA\n\nYEAR{HEAD}\n{wide('-999.90')}",
    "NCEI": f"Made-up Index:\nYear{HEAD}\n{wide('  99.99')}",
    "NCAR": f" Station-Based Monthly Index\n{HEAD}\n{wide('  -999.')}",
    "CRU": wide(" -99.99", extra=" -99.99"),
    "CRU with coverage": "".join(
        f"{line}\n{line[:4]}{'     80' * 12}\n"
        for line in wide(" -9.999", extra=" 0.1").splitlines()
    ),
    "Met Office, YEAR as mean": f"Sea temp\n{HEAD}  YEAR\n{wide('  -99.9', extra=' 0.5')}",
    "Met Office, with gaps before seasons": f"Areal values\nyear{HEAD}    win\n"
    + wide(" " * 7, extra="   0.55"),
    "Met Office, with dashes": f"year{HEAD}\n{wide('    ---')}",
    "GISS": f"Means\nYear,{','.join(MONTHS)}\n{wide(',***', ',{}')}",
    "commas and a short last row": f"Year,{','.join(MONTHS)}\n{wide('', ',{}')}",
    "commas and no header": wide(",NA", ",{}"),
    "R's row names": f",{','.join(MONTHS)}\n{wide(',NA', ',{}')}",
    "KNMI": f"# an index [1] from somewhere\n# by year and month\n{wide(' -999.9000')}",
    "single spaces and a short last row": wide("", " {}"),
    "a provisional year": f"YEAR{HEAD}\n{wide('').replace('1995', '1995**')}\n** Provisional\n",
}


@pytest.mark.parametrize("style", WIDE)
def test_a_row_a_year(read, style):
    table = read(WIDE[style])
    assert table.integers(table.require("year")).tolist() == list(YEARS)
    assert_array_equal(np.column_stack([table.numbers(m, signed=True) for m in MONTHS]), INDEX)


LONG = {
    "CPC": (long(" {y} {m:4} {v}"), "survey"),
    "a title": ("Monthly mean made-up index\n" + long("{y} {m} {v}"), "survey"),
    "a commented header": ("# An index\n#YEAR MONTH NPGO\n" + long("{y} {m} {v}"), "NPGO"),
    "exponents": ("#YEAR MONTH NPGO index\n" + long(" {y:.7e} {m:.7e} {v}"), "survey"),
    "NCEI": ("Made-up index\nMissing: -999\nDate,Value\n" + long("{y}{m:02},{v}", "-999"), "Value"),
    "PSL": ("Date, AMO missing value -9.9 https://x\n" + long("{y}-{m:02}-01, {v}", "-9.9"), "AMO"),
    "ERDDAP": ("time,sst\nUTC,degree_C\n" + long("{y}-{m:02}-16T00:00:00Z,{v}", "NaN"), "sst"),
    "fractions of a year": ("# index\n" + long("{t:.4f} {v}"), "survey"),
}


@pytest.mark.parametrize("style", LONG)
def test_a_row_a_month(read, style):
    text, name = LONG[style]
    table = read(text)
    assert_array_equal(table.integers(table.require("year")), np.repeat(YEARS, 12))
    assert_array_equal(table.integers(table.require("month")), np.tile(range(1, 13), 6))
    assert_array_equal(table.numbers(name, signed=True), INDEX.ravel())


def test_a_count_of_days_is_not_taken_for_dates(read):
    text = "time,sst\n" + "".join(f"{69396 + 30 * i},5.5\n" for i in range(24))
    assert read(text).columns == ["time", "sst"]


@pytest.mark.parametrize("gap", [";", "\t"])
def test_a_bare_series_with_decimal_commas(read, gap):
    table = read("1990;-1,02\n1991;-1,24\n1992;0,5\n".replace(";", gap))
    assert table.numbers("survey", signed=True).tolist() == [-1.02, -1.24, 0.5]


def test_cases(cases):
    table = read_table(cases / "psl_index.data")
    assert (table.columns, len(table), table.stem) == (["year", *MONTHS], 26, "psl_index")
    assert "Made-up index, unsmoothed from a made-up field" in table.titles
    assert_array_equal(table.numbers("Jul", signed=True)[[0, -1]], [-0.07, np.nan])
    table = read_table(cases / "index_no_header.txt")
    assert (table.columns, len(table)) == (["year", "index_no_header"], 26)
    assert table.numbers("index_no_header", signed=True)[0] == 0.09


def test_two_tables_of_the_same_years_must_be_chosen_between(read):
    text = (
        f"ANOMALY\nYEAR{HEAD}\n{wide(' -999.9')}\nSTANDARDIZED DATA\nYEAR{HEAD}\n{wide(' -999.9')}"
    )
    with pytest.raises(InputError, match="--where table=1"):
        read(text).require_unique(["YEAR"])
    assert len(read(text, where={"table": 2})) == 6


def test_a_title_that_looks_like_a_header(read):
    text = "Winter index\n1990 0.5\n1991 -1.5\n1992 0.25\n"
    assert read(text).columns == ["Winter", "index"]
    assert read(text, header_row=0).columns == ["year", "survey"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (wide(" -99.99", " {}").replace(f" {INDEX[2, 3]} ", " ", 1), "row 3 has 12 cells"),
        (wide(" -99.99").replace("1992", "199Z"), "no row of column names"),
        ("1990 1 50\n1990 2 40\n1991 1 30\n1991 2 20\n", "no row of column names"),
    ],
)
def test_what_is_not_a_sound_series_is_refused(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


@pytest.mark.parametrize(
    ("name", "above", "years", "code"), [("amo.data", 1, 168, -99.99), ("pdo.dat", 2, 170, 99.99)]
)
def test_real_indices(data, name, above, years, code):
    path = data / "climate" / name
    table, plain = read_table(path), np.loadtxt(path, skiprows=above, max_rows=years)
    found = np.column_stack([table.numbers(name, signed=True) for name in table.columns])
    assert_array_equal(found, np.where(plain == code, np.nan, plain))
