"""Files as R, FLR, SAM, surveyIndex, DATRAS and ICES write them. Every number is made up."""

import gzip
import io
import zipfile

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal

from yearclass.errors import InputError
from yearclass.io import names
from yearclass.io.choices import ReadOptions
from yearclass.io.read import File, read_table, read_tables


def at_age(table):
    table = table.long()
    ages, plus = table.ages(table.require("age"))
    rows = (
        table.integers(table.require("year")),
        ages,
        plus,
        table.numbers(table.require("abundance")),
    )
    return sorted(zip(*(column.tolist() for column in rows), strict=True))


MATRIX = [(2000 + j, 1 + i, False, 10 * (i + 1) + j) for j in range(3) for i in range(2)]
FLQUANT = """An object of class "FLQuant"
, , unit = unique, season = all, area = unique

   year
age 2000 2001
  1 10   11
  2 20   21
   year
age 2002
  1 12
  2 22

units:  thousands
"""
FRAME = '"","age","year","unit","season","area","iter","data"\n' + "".join(
    f'"{i}",{age},{year},"unique","all","unique","1",{value}\n'
    for i, (year, age, _, value) in enumerate(MATRIX, 1)
)


@pytest.mark.parametrize(
    "text",
    [
        '"","2000","2001","2002"\n"1",10,11,12\n"2",20,21,22\n',
        '"2000" "2001" "2002"\n"1" 10 11 12\n"2" 20 21 22\n',
        "X,X2000,X2001,X2002\n1,10,11,12\n2,20,21,22\n",
        "X2000\tX2001\tX2002\n1\t10\t11\t12\n2\t20\t21\t22\n",
        "Numbers at age\n;2000;2001;2002\nAge 1;10;11;12\nAge 2;20;21;22\n",
        "age,year2000,year2001,year2002\n1,10,11,12\n2,20,21,22\n",
        "  2000 2001\n1   10   11\n2   20   21\n  2002\n1   12\n2   22\n",
        "Year\\Age,\t1,\t2\n2000,\t10,\t20\n2001,\t11,\t21\n2002,\t12,\t22\n",
        "    age\nyear 1 2\n 2000 10 20\n 2001 11 21\n 2002 12 22\n",
        FLQUANT,
        FRAME,
    ],
)
def test_one_matrix_however_it_is_exported(read, text):
    assert at_age(read(text)) == MATRIX


def test_a_dataframe_with_ages_as_its_index():
    frame = pd.DataFrame([[10, 11, 12], [20, 21, 22]], [1, 2], [2000, 2001, 2002])
    assert at_age(read_table(frame)) == MATRIX


def test_ages_in_rows(cases, read):
    rows = at_age(read_table(cases / "ages_in_rows.csv"))
    assert (rows[0], rows[-1], len(rows)) == ((2000, 1, False, 197.8), (2019, 4, False, 5.5), 80)
    assert at_age(read(",2000,2001,2002\n1,1,1,1\n+gp,2,2,2\n"))[1] == (2000, 2, True, 2)


def test_prints_with_several_seasons_or_with_years_left_out(read):
    seasons = FLQUANT.replace("= all", "= 1") + FLQUANT.replace("= all", "= 2").replace("10", "99")
    assert at_age(read(seasons, where={"season": 1})) == MATRIX
    with pytest.raises(InputError, match="R has left part of the table out"):
        read(FLQUANT.replace("   year\nage 2002", "  [ ...  5 years]\n   year\nage 2002"))


@pytest.mark.parametrize(
    "text",
    [
        "Year,\tR(age 1),\tLow,\tHigh,\tSSB,\tLow,\tHigh\n2000,\t5,\t4,\t6,\t50,\t40,\t60\n",
        '"","R(age 1)","Low","High","SSB","Low","High"\n"2000",5,4,6,50,40,60\n',
        "     R(age 1) Low High SSB Low High\n2000 5 4 6 50 40 60\n",
        "X,R.age.1.,Low,High,SSB,Low.1,High.1\n2000,5,4,6,50,40,60\n",
        "Year,Low,Recruitment,High,Low,SSB,High\n2000,4,5,6,40,50,60\n",
        "Year,Recruitment,High,Low,SSB,High,Low\n2000,5,6,4,50,60,40\n",
    ],
)
def test_summaries_with_repeated_limits(read, text):
    table = read(text)
    recruits = table.require("recruits")
    wanted = [table.require("year"), recruits, f"{recruits} Low", "SSB Low", "SSB High"]
    assert [table.numbers(name)[0] for name in wanted] == [2000, 5, 4, 40, 60]


def test_comma_and_tab(cases):
    table = read_table(cases / "comma_tab.csv")
    assert [table.numbers(c)[0] for c in table.numeric_columns()] == [
        2000,
        5062,
        33244,
        0.613,
        11081,
    ]


@pytest.mark.parametrize(
    ("name", "roles"),
    [
        ("year_année", ["year"]),
        ("Année / Year", ["year"]),
        ("age_âge", ["age"]),
        ("mean length_longueur moyenne", ["length"]),
        ("spawning.year", ["year_class"]),
        ("AgeRings", ["age"]),
        ("LngtClass", ["length"]),
        ("CANoAtLngt", ["n"]),
        ("IndWgt", ["weight"]),
        ("R(age 1)", ["recruits"]),
        ("RecAge", ["recruit_age"]),
        ("recruitment_age", ["recruit_age"]),
        ("StockSize", ["ssb"]),
        *[(name, []) for name in ("AssessmentYear", "Low_Recruitment", "R(age 1) Low", "FAge")],
        *[(name, []) for name in ("R2", "year_age_x", "yearly", "AgeSource", "LngtClass_sd")],
    ],
)
def test_names(name, roles):
    assert names.roles_of(name) == roles


def test_a_usual_name_wins_over_a_rarer_one():
    assert names.playing("length", ["LngtClass", "length"]) == ["length"]


def test_years_of_two_digits_are_named_as_the_cause(cases):
    with pytest.raises(InputError, match=r"years have two digits \('year70'"):
        read_table(cases / "year73_columns.csv").long()


def test_datras_exchange(cases, read):
    path = cases / "exchange.csv"
    table = read_table(path, needs=["year", "age"])
    assert table.numbers(table.require("length")).tolist() == [220, 310]
    assert table.place(0) == "exchange.csv, row 7"
    assert read_table(path, needs=["Depth"]).numbers("Depth").tolist() == [80, 95]
    assert len(read_table(path, ReadOptions(where=["RecordType=HL"]))) == 1
    assert read(path.read_text() * 2).numbers("AgeRings").tolist() == [1, 2, 1, 2]


FLEET = "2000 2003\n1 1 0.1 0.2\n1 3\n1 100 50 20\n1 120 60 25\n1 90 70 30\n1 80 45 33\n"
VALUES = [100, 50, 20, 120, 60, 25, 90, 70, 30, 80, 45, 33]


@pytest.mark.parametrize("name", ["count_1", "flr_na_times", "hash_head", "text_line2"])
def test_tuning_cases(cases, notes, name):
    table = read_table(cases / f"tuning_{name}.dat")
    assert (set(table.text("survey")), table.numbers("abundance").tolist()) == ({"IBTS"}, VALUES)
    untimed = name == "flr_na_times"
    np.testing.assert_allclose(table.numbers("timing"), np.nan if untimed else 0.15)
    assert ("states no time of year" in notes(table)) == untimed


@pytest.mark.parametrize("name", ["blank_head", "text_line2"])
def test_matrix_cases(cases, name):
    assert read_table(cases / f"matrix_{name}.dat").numbers("value").tolist() == VALUES[:9]


@pytest.mark.parametrize(
    ("text", "fleets"),
    [
        (FLEET, ["fleet 1"]),
        (f"Q1\n{FLEET}Q3\n{FLEET}", ["Q1", "Q3"]),
        (f"Title\n102\n# Q1\n{FLEET}#Q3\n{FLEET}", ["Q1", "Q3"]),
        (f"\n\nQ1\n{FLEET}", ["Q1"]),
        (f"Title\n1 2\nQ1\n{FLEET}", ["Q1"]),
    ],
)
def test_fleets_without_the_usual_head(read, text, fleets):
    table = read(text)
    assert table.text("survey") == [name for name in fleets for _ in VALUES]
    assert table.numbers("abundance").tolist() == VALUES * len(fleets)


@pytest.mark.parametrize("ages", ["99 99", "-1 -1", "-1 0", "NA NA"])
def test_biomass_fleets(cases, read, ages):
    table = read((cases / "tuning_age_99.dat").read_text().replace("99 99", ages))
    assert np.isnan(table.ages("age")[0]).tolist() == [False] * 12 + [True] * 4


@pytest.mark.parametrize(
    ("code", "given"), [("-9999", None), ("99999", None), ("7", 7), ("x", "x")]
)
def test_codes_are_found_before_division_by_effort(read, code, given):
    table = read("Q1\n" + FLEET.replace("1 100 50", f"2 100 {code}"), missing=given)
    assert_array_equal(table.numbers("abundance")[:3], [50, np.nan, 10])


@pytest.mark.parametrize(
    ("head", "plus"),
    [
        ("Sprat; Last age is plus group, calculated 2020-01-31", True),
        ("Title\n101\nIBTS ages 1-3+", True),
        ("Title\n101\nIBTS (plusgroup 3)", True),
        ("Oldest age is a plus group\n101\nIBTS", True),
        ("Title\n101\nIBTS, last age is not a plus group", False),
        ("Title\n101\nIBTS no plusgroup", False),
        ("Title\n101\nIBTS plusgroup 10", False),
        ("Title\n101\nIBTS Q3+Q4 in areas 3+4", False),
        ("COD,COMBSEX,PLUSGROUP\n101\nIBTS", False),
    ],
)
def test_a_declared_plus_group(read, head, plus):
    assert read(f"{head}\n{FLEET}").text("age")[:3] == ["1", "2", "3+" if plus else "3"]


def test_a_plus_group_in_the_title_of_a_matrix(read):
    assert read("COD,PLUSGROUP\n1 4\n2000 2000\n1 2\n1\n5 6\n").text("age") == ["1", "2+"]


def zipped():
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        archive.writestr("Exchange Data.csv", "a,b\n")
    return stream.getvalue()


@pytest.mark.parametrize(
    ("content", "what"),
    [
        ("#V3.30.21\n#C data file\n1971 #_StartYr\n2001 #_EndYr\n", "Stock Synthesis"),
        ("1971 #_styr\n2001 #_endyr\n1 #_nseas\n", "Stock Synthesis"),
        ("# Number of Years\n6\n# Number of Ages\n3\n", "ASAP"),
        (b"CDF\x01\x00\x00", "NetCDF"),
        (gzip.compress(b"RDX3\n", mtime=0), "RData"),
        (zipped(), "zip archive.*Exchange Data.csv"),
    ],
    ids=range(6),
)
def test_other_formats_are_named(read, content, what):
    with pytest.raises(InputError, match=what):
        read(content)


def test_asap_is_named_and_a_table_that_mentions_it_is_read(cases, read):
    with pytest.raises(InputError, match="is an ASAP input file"):
        read_table(cases / "asap_like.dat")
    assert len(read("# ASAP VERSION 3, Stock Synthesis\nyear,rec\n1990,5\n")) == 1


@pytest.mark.parametrize(
    ("codec", "words"),
    [
        ("cp1250", "Gdańska"),
        ("cp1250", "łowisko Świnoujście"),
        ("cp1250", "Třeboň Štěchovice"),
        ("cp1257", "Rīgas līcis Liepāja"),
        ("cp1257", "Klaipėda Kuršių"),
        ("cp1251", "Баренцево море треска"),
        ("cp1252", "Coruña Ísafjörður Tromsø Côte Nazaré km²"),
        ("cp850", "Tromsø Ålesund"),
    ],
)
def test_code_pages(read, codec, words):
    assert read(f"year;area\n1990;{words}\n".encode(codec)).text("area") == [words]


def test_options_go_to_the_files_that_have_their_column(cases):
    files = [File(cases / "recruits.csv"), File(cases / "datras_indices.csv")]
    options = ReadOptions(where=["IndexArea=XX_Main"], column=["recruits=Rec"])
    recruits, indices = read_tables(files, options)
    assert (len(recruits), len(indices)) == (20, 20)
    assert (recruits.find("recruits"), indices.find("recruits")) == ("Rec", None)
    with pytest.raises(InputError, match="has no column 'Region'"):
        read_tables(files, ReadOptions(where=["Region=North"]))
    with pytest.raises(InputError, match="not a workbook"):
        read_tables(files, ReadOptions(sheet="Data"))
    both = read_tables([files[0], File(cases / "hidden_sheet.xlsx")], ReadOptions(sheet="Old"))
    assert list(map(len, both)) == [20, 24]


def test_a_header_row_goes_to_the_file_that_has_names_in_it(cases, tmp_path):
    path = tmp_path / "sea.csv"
    path.write_text("year,age\n\nwhen,warmth\n1990,5\n")
    sizes, sea = read_tables([File(cases / "sizes.csv"), File(path)], ReadOptions(header_row=3))
    assert (sizes.columns, sea.columns) == (["year", "age", "length"], ["when", "warmth"])
    with pytest.raises(InputError, match=r"Row 2 of sea\.csv is empty"):
        read_table(path, ReadOptions(header_row=2))


def test_no_header_row(read):
    table = read("1990,1,50\n1990,2,40\n", header_row=0, column={"age": "column 2"})
    assert table.numbers(table.require("age")).tolist() == [1, 2]
    assert table.require("year") == "column 1"
