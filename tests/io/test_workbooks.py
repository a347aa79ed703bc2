"""xlsx, xls and ods."""

import datetime
import io

import pandas as pd
import pytest

from yearclass.errors import InputError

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
