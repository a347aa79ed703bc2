"""Each limit that the reader enforces is named when it is passed."""

import io
import zipfile

import openpyxl
import pandas as pd
import pytest

from yearclass import limits
from yearclass.errors import InputError
from yearclass.io.read import read_table

TABLE = "year,age,index\n" + "1990,1,2\n" * 3
MATRIX = "Title\n1 4\n{}\n{}\n3\n0.1\n"


@pytest.mark.parametrize(
    ("limit", "size", "content", "words"),
    [
        ("FILE_BYTES", len(TABLE), TABLE, "on file size"),
        ("ROWS", 4, TABLE, "limit of 3 rows"),
        ("COLUMNS", 3, TABLE, "limit of 2 columns"),
        ("CELLS", 12, TABLE, "limit of 11 cells"),
        ("ASSESSMENT_LINES", 6, MATRIX.format("1990 1991", "1 2"), "limit of 5 lines"),
        ("YEAR_SPAN", 2, "Title\n1 2 2\n1990 5 1\n1991 6 2\n", "2 year classes, past the limit"),
    ],
)
def test_the_limit_itself_is_read_and_one_more_is_not(
    read, monkeypatch, limit, size, content, words
):
    monkeypatch.setattr(limits, limit, size)
    assert len(read(content))
    monkeypatch.setattr(limits, limit, size - 1)
    with pytest.raises(InputError, match=words):
        read(content)


def test_a_huge_file_is_refused_by_its_size(tmp_path):
    with (tmp_path / "huge.csv").open("wb") as stream:
        stream.truncate(limits.FILE_BYTES + 1)
    with pytest.raises(InputError, match="limit of 500 MB on file size"):
        read_table(tmp_path / "huge.csv")


@pytest.mark.parametrize(
    "form", [MATRIX, "Title\n101\nFleet\n{}\n1 1 0 1\n{}\n1 2\n"], ids=["matrix", "tuning"]
)
def test_declared_years_and_ages(read, form):
    with pytest.raises(InputError, match="past the limit of 1,000 years"):
        read(form.format("1990 19910000000", "1 1"))
    with pytest.raises(InputError, match="201 ages, past the limit of 200 ages"):
        read(form.format("1990 1990", "0 200"))


def test_the_largest_declared_ranges_are_read(read):
    assert len(read(MATRIX.format("1001 2000", "1 200"))) == limits.YEAR_SPAN * limits.AGE_SPAN


def test_unpacked_workbook(read, forms, monkeypatch):
    book = forms.workbook("xlsx", {"Data": [["year", "age"], *[[1990, 1]] * 1000]})
    monkeypatch.setattr(limits, "UNPACKED_WORKBOOK_BYTES", 3 * len(book))
    with pytest.raises(InputError, match="for an unpacked workbook"):
        read(book)


def test_a_stray_cell_in_the_far_corner_of_an_xlsx_sheet(read):
    book, stream = openpyxl.Workbook(), io.BytesIO()
    book.active["A1"], book.active["ZZ1048576"] = "year", 1
    book.save(stream)
    with pytest.raises(InputError, match="limit of 100,000,000 cells"):
        read(stream.getvalue())


def test_a_row_repeated_without_end_in_an_ods_sheet(read, forms):
    content = forms.ods_content({"Data": [[1990]]})
    repeated = '<table:table-row table:number-rows-repeated="2000000000">'
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        archive.writestr("content.xml", content.replace("<table:table-row>", repeated))
    with pytest.raises(InputError, match="limit of 10,000,000 rows"):
        read(stream.getvalue())


def test_dataframes_and_wide_tables_have_the_same_limits(read, monkeypatch):
    monkeypatch.setattr(limits, "ROWS", 5)
    with pytest.raises(InputError, match="limit of 5 rows"):
        read_table(pd.DataFrame({"year": range(6)}))
    with pytest.raises(InputError, match="with a row for each age, reaches 6 rows"):
        read("year,1,2,3\n1990,1,2,3\n1991,1,2,3\n").long()


def test_a_cell_without_end(read):
    with pytest.raises(InputError, match="row 3: a cell runs past the limit"):
        read('year,note\n1990,a\n1991,"' + "a" * 200_000)
