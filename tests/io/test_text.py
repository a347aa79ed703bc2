"""Delimited text: separators, encodings, and what lies around the table."""

import csv
import hashlib
import io

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_array_equal

from yearclass.errors import InputError
from yearclass.io import delimited

HEADER, ROWS = "year,age,index\n", "1990,1,2.5\n1991,2,30\n1992,3,0\n"
PLACES = ["Bodø", "Þórshöfn", "Ålesund", "Ísafjörður", "Værøy"]


def assert_clean(table):
    assert table.columns == ["year", "age", "index"]
    found = [table.numbers(name).tolist() for name in table.columns]
    assert found == [[1990, 1991, 1992], [1, 2, 3], [2.5, 30, 0]]


@pytest.mark.parametrize("separator", [",", ";", "\t", " ", "    ", ", ", " \t", "|"])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_separators_and_line_endings(read, separator, end):
    assert_clean(read((HEADER + ROWS).replace(",", separator).replace("\n", end)))


@pytest.mark.parametrize("separator", [";", "\t", " "])
def test_decimal_commas_are_not_separators(read, separator):
    assert_clean(read((HEADER + ROWS).replace(",", separator).replace(".", ",")))


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252", "cp850"]
)
def test_nordic_names_survive(read, encoding):
    table = read(("År;område\n" + "".join(f"1990;{p}\n" for p in PLACES)).encode(encoding))
    assert table.columns == ["År", "område"]
    assert table.text("område") == PLACES
    assert ("inferred" in table.reading().form) == encoding.startswith("cp")


@pytest.mark.parametrize(
    ("encoding", "names"),
    [("cp1251", ["треска"]), ("cp1250", ["Gdańsk", "Łeba", "Świnoujście"]), ("cp1252", ["Ø"])],
)
def test_other_code_pages(read, encoding, names):
    text = "year,name\n" + "".join(f"1990,{name}\n" for name in names)
    assert read(text.encode(encoding)).text("name") == names


def test_rows_pasted_from_a_code_page_into_utf8(read):
    raw = "year,area\n1990,Þórshöfn\n".encode() + "1991,Bodø\n".encode("cp1252")
    assert read(raw).text("area") == ["Þórshöfn", "Bodø"]


@pytest.mark.parametrize(
    ("text", "reported"),
    [
        ("Table 3. Cod, 1990, 1992\nDraft\n\n" + HEADER + ROWS, "2 lines above the header"),
        ('# year, age, "index\n# 1, 2, 3\n' + HEADER + ROWS, "above the header (rows 1-2)"),
        (HEADER + ROWS.replace("1991", "# 1991,2,99\n1991"), "starting with # (row 3)"),
        (HEADER + "(y),(y),(millions)\n" + ROWS, "units"),
        (HEADER + ROWS.replace("1991", HEADER + "1991"), "repeating the header (row 3)"),
        (HEADER + ROWS.replace("1991", "\n,,\n1991"), "2 empty rows"),
        (HEADER + ROWS + "\nSource: the survey\n1) provisional\n", "below the data (rows 6-7)"),
        (HEADER + ROWS + "Mean,2,10.8\n", "'Mean 2 10.8'"),
        (HEADER + ROWS + "Mean 1990-92,2,10.8\nSD,1,16\n", "2 lines below the data"),
        ('"",' + HEADER + '"1",1990,1,2.5\n"2",1991,2,30\n"3",1992,3,0\n', "Ignored column 1"),
        ("X," + HEADER + "1,1990,1,2.5\n2,1991,2,30\n3,1992,3,0\n", "R's row numbers"),
        ('year age index\n"4" 1990 1 2.5\n"9" 1991 2 30\n"12" 1992 3 0\n', "Ignored column 1"),
    ],
)
def test_what_is_skipped_is_reported(read, notes, text, reported):
    table = read(text)
    assert_clean(table)
    assert reported in notes(table)


@pytest.mark.parametrize(
    "text",
    [
        "#" + HEADER + ROWS,
        ("# " + HEADER + ROWS).replace(",", " "),
        "sep=;\n" + (HEADER + ROWS).replace(",", ";"),
        "".join(f",{line.replace(',', ',,')},\n" for line in (HEADER + ROWS).splitlines()),
        HEADER + ROWS + "\x1a",
    ],
)
def test_commented_headers_and_empty_columns(read, text):
    assert_clean(read(text))


@pytest.mark.parametrize("label", ["West of Scotland", "ICES: IV"])
def test_a_last_row_with_an_unusual_label_is_data(read, label):
    table = read(f"area,year,index\n4,1990,2\n4,1991,3\n\n{label},1992,4\n")
    assert table.numbers("index").tolist() == [2, 3, 4]


def test_a_slip_in_the_last_year_is_not_a_note(read):
    with pytest.raises(InputError, match=r"row 5, column 'year': '199O'"):
        read(HEADER + ROWS + "199O,4,5\n").numbers("year")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "is empty"),
        (HEADER, "no rows of data"),
        (ROWS, "no row of column names"),
        (HEADER + "1990,1,2,5\n1991,2,30\n", "row 2 has 4 cells but the header has 3"),
        ("year age index\n1990 1 2\n1991   3\n1992 1 2\n", "row 3 has 2 cells"),
        ('year,index,note\n1990,1,"big\n1991,2,x\n1992,3,y\n', "row 2: a quotation mark"),
        (HEADER + "1990,1\x00,2\n", "row 2 holds a zero byte"),
        (bytes(range(256)) * 4, "neither text nor a workbook"),
        (b"\xef\xbb\xbfyear,area\n1990,Bod\xf8\n", "is not UTF-8"),
    ],
)
def test_damage_is_named(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content)


def test_rows_are_numbered_as_an_editor_shows_them(read):
    table = read('Title\n\nyear,note,index\n1990,"two\nlines",1\n\n1991,x,about 3\n')
    with pytest.raises(InputError, match=r"survey.txt, row 7, column 'index': 'about 3'.*NA"):
        table.numbers("index")


def test_the_reading_counts_rows_once_and_has_the_checksum(read, notes):
    table = read(HEADER + ROWS)
    table.require("year")
    table.leave_out(np.array([True, False, True]), "too old")
    table.leave_out(np.array([True, False, False]), "too young")
    reading = table.reading()
    assert (reading.rows, reading.rows_used, reading.columns) == (3, 1, {"year": "year"})
    assert reading.sha256 == hashlib.sha256((HEADER + ROWS).encode()).hexdigest()
    assert notes(table) == "Left out 2 rows: too old (rows 2 and 4 of the file)."


LABELS = st.text("abæøþ ,;\t\"'#=|", max_size=8).map(lambda text: f"a{text}z")
RECORDS = st.lists(
    st.tuples(st.integers(1900, 2100), LABELS, st.floats(0, 1e12) | st.none()),
    min_size=2,
    max_size=12,
)


def written(records, delimiter, quoting, end="\n"):
    stream = io.StringIO()
    writer = csv.writer(stream, delimiter=delimiter, quoting=quoting, lineterminator=end)
    writer.writerows([("year", "area", "index", "cv"), *((*row, 0.5) for row in records)])
    return stream.getvalue()


@given(
    RECORDS,
    st.sampled_from(",;\t"),
    st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL, csv.QUOTE_NONNUMERIC]),
    st.sampled_from(["\n", "\r\n"]),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
)
def test_round_trip_of_what_the_csv_module_writes(read, records, delimiter, quoting, end, encoding):
    table = read(written(records, delimiter, quoting, end).encode(encoding))
    years, areas, values = zip(*records, strict=True)
    assert table.integers("year").tolist() == list(years)
    assert table.text("area") == list(areas)
    assert_array_equal(table.numbers("index"), np.array(values, float))


@given(
    RECORDS,
    st.sampled_from(",;\t"),
    st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
    st.sampled_from(["", "\n", "# a, b\n", '1,"two\nlines",3,4\n', "1,2\n1,2,3,4,5,6\n"]),
)
def test_a_file_read_in_sections_is_the_same(records, delimiter, quoting, oddity):
    text = written(records, delimiter, quoting)
    text = f"sep={delimiter}\nTitle\n{text}{oddity.replace(',', delimiter)}{text}Note"

    def grid():
        found = delimited.read_grid("file", text, "UTF-8")
        cells = found.cells.values[found.cells.codes]
        return [part.tolist() for part in (cells, found.cells.kinds, found.rows, found.lengths)]

    whole = grid()
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(delimited, "_MARGIN", 10)
        patch.setattr(delimited, "_SECTION", 60)
        assert grid() == whole


def test_a_large_file_keeps_its_rows_and_their_numbers(read):
    rows = [f"{1990 + i % 30},{i % 9},{i}.5\n" for i in range(40_000)]
    table = read("Title\n" + HEADER + "".join(rows) + "Mean,4,20000\n")
    assert_array_equal(table.numbers("index"), np.arange(40_000) + 0.5)
    assert table.place(20_000) == "survey.txt, row 20003"
