"""xlsx, xls and ods."""

import datetime
import io
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pytest

from yearclass.errors import InputError
from yearclass.io.choices import ReadOptions
from yearclass.io.read import read_table

DAY = datetime.date(1990, 1, 31)
DATA = [["Title"], [""], ["year", "area", "date", "index"], [1990, "Bodø", DAY, 1.234]]
DATA += [[1991, "Værøy", DAY, "NA"], [1992, "Bodø", DAY, "2,5"]]
NOTES = [["Notes"], ["Updated", 2024], ["Ask before quoting"]]


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
def test_the_one_sheet_that_fits(read, forms, notes, kind):
    table = read(forms.workbook(kind, {"Notes": NOTES, "Empty": [], "Data": DATA}))
    assert table.text("area") == ["Bodø", "Værøy", "Bodø"]
    assert table.numbers("index")[[0, 2]].tolist() == [1.234, 2.5]
    assert table.dates("date").tolist() == [DAY] * 3
    assert table.place(0) == "survey.txt, sheet 'Data', row 4"
    assert "'Data' is the one that fits" in notes(table)
    assert kind in table.reading().form


def test_an_ods_file_from_odfpy(read):
    stream = io.BytesIO()
    pd.DataFrame({"year": [1990, 1991], "index": [2.5, 2.5]}).to_excel(stream, engine="odf")
    assert read(stream.getvalue()).numbers("index").tolist() == [2.5, 2.5]


def test_sheets_are_chosen_by_flag_or_by_their_columns_or_else_listed(read, forms):
    book = forms.workbook("xlsx", {"Sea": DATA, "Fish": [["year", "age"], [1990, 3]]})
    assert read(book, sheet="fish").columns == ["year", "age"]
    assert read(book, needs=["year", "age"]).columns == ["year", "age"]
    with pytest.raises(InputError, match=r"Its sheets are 'Sea' and 'Fish'.*--sheet Sea"):
        read(book)
    with pytest.raises(InputError, match="Did you mean 'Fish'"):
        read(book, sheet="Fisk")
    with pytest.raises(InputError, match="not a workbook"):
        read("year,age\n1990,3\n", sheet="Fish")


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
def test_a_workbook_cut_short(read, forms, kind):
    with pytest.raises(InputError, match="cannot be opened as a workbook"):
        read(forms.workbook(kind, {"Data": DATA})[:300])


def test_a_hidden_sheet_is_read_only_by_name(cases, notes):
    table = read_table(cases / "hidden_sheet.xlsx", needs=["recruits"])
    assert len(table) == 36
    assert "hidden sheet 'Old' was not read" in notes(table)
    assert len(read_table(cases / "hidden_sheet.xlsx", ReadOptions(sheet="Old"))) == 24


def test_cells_without_a_result_are_named(cases):
    table = read_table(cases / "error_cells.xlsx")
    with pytest.raises(InputError, match="row 35, column 'recruits': '#REF!'"):
        table.numbers("recruits")
    assert np.isnan(table.numbers("a")[8])  # #N/A is Excel's own word for missing.
    with pytest.raises(InputError, match=r"row 37, column 'a': '=C36\*2' is a formula"):
        read_table(cases / "formula_no_cache.xlsx").numbers("a")


def test_a_whole_column_of_uncomputed_formulas_is_not_passed_over(read):
    book, stream = openpyxl.Workbook(), io.BytesIO()
    for row in [["year", "index"], [1990, "=A2*2"], [1991, "=A3*2"]]:
        book.active.append(row)
    book.save(stream)
    assert read(stream.getvalue()).numeric_columns() == ["year", "index"]


def test_an_error_cell_of_an_ods_sheet(read, forms):
    error = '<table:table-cell office:value-type="string" office:string-value="" '
    error += 'calcext:value-type="error"><text:p>#DIV/0!</text:p></table:table-cell>'
    source, stream = (
        forms.workbook("ods", {"Data": [["year", "n"], [1990, 5], [1991]]}),
        io.BytesIO(),
    )
    with zipfile.ZipFile(io.BytesIO(source)) as old, zipfile.ZipFile(stream, "w") as new:
        for name in old.namelist():
            start, end, rest = old.read(name).decode().rpartition("</table:table-row>")
            new.writestr(name, start + (error if end else "") + end + rest)
    with pytest.raises(InputError, match="row 3, column 'n': '#DIV/0!'"):
        read(stream.getvalue()).numbers("n")


def test_a_stray_cell_stops_only_its_own_sheet(cases):
    path = cases / "stray_cell_other_sheet.xlsx"
    assert len(read_table(path)) == len(read_table(path, ReadOptions(sheet="Data"))) == 36
    with pytest.raises(InputError, match=r"Sheet 'Notes'.*limit of 2,000 columns"):
        read_table(path, ReadOptions(sheet="Notes"))


def test_a_title_spread_over_cells(cases):
    table = read_table(cases / "title_in_cells.xlsx")
    assert (table.columns[:2], table.numbers("1")[0]) == (["Year/age", "1"], 17.6)
