"""Lowestoft and RCT3 files."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_array_equal

from yearclass.errors import InputError
from yearclass.io.codes import has_form
from yearclass.io.read import read_table

FLEET = "Title\n101\nQ1\n1990 1991\n1 1 0.5 0.75\n1 2\n"
MATRIX = "Title\n1 4\n1990 1991\n1 2\n"
RCT3 = "1990 50 1 2\n1991 -11 3 -11\n"


def rows(table, *names):
    return np.column_stack([table.numbers(name) for name in names])


def test_the_index_is_the_value_divided_by_effort(read):
    table = read(FLEET + "2 10 30\n0.5 10 -1\n")
    expected = [[1990, 1, 5], [1990, 2, 15], [1991, 1, 20], [1991, 2, np.nan]]
    assert_array_equal(rows(table, "year", "age", "abundance"), expected)
    assert table.numbers("timing").tolist() == [0.625] * 4


@pytest.mark.parametrize("effort", ["0", "-1", "NA"])
def test_a_year_without_effort_is_missing(read, notes, effort):
    table = read(FLEET + f"{effort} 10 30\n1 0 2\n")
    assert_array_equal(table.numbers("abundance"), [np.nan, np.nan, 0, 2])
    assert "Row 7 has no effort" in notes(table)


def test_a_biomass_index_has_no_age(read):
    table = read(FLEET.replace("\n1 2\n", "\n-1 -1\n") + "2 10\n1 30\n")
    assert_array_equal(rows(table, "age", "abundance"), [[np.nan, 5], [np.nan, 30]])


@pytest.mark.parametrize("gap", [" ", "\t\t"])
def test_columns_past_the_declared_ages_are_ignored_and_reported(read, notes, gap):
    table = read(FLEET + "1 2 3 4\n1 5 6 7 # stop('never run')\n".replace(" ", gap))
    assert table.numbers("abundance").tolist() == [2, 3, 5, 6]
    assert "more values than its declared ages in rows 7-8" in notes(table)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (FLEET + "1 2 3\n", "declares 2 years .* but has 1 row"),
        (FLEET + "1 2 3\n" * 3, "declares 2 years .* but has 3 rows"),
        (FLEET + "1 2 3\n1 2\n", "row 8: '1 2' has 2 values where 3 are needed"),
        (FLEET + "1990 2 3\n1991 2 3\n", "starts with a year"),
        (FLEET + "1990 1 2 3\n1991 1 2 3\n", "starts with a year"),
        (FLEET + "1 2,5 3,5\n1 2 3\n", "commas within its numbers"),
        (FLEET + "1\t\t6\t7\n1\t1\t2\t3\n", "row 7.*has an empty cell"),
        (FLEET + "1 -0.2 -3.1\n1 -1.4 3\n", "If these are logarithms"),
        (FLEET + "1 2 2*3\n1 2 3\n", r"row 7, column 3: '2\*3' is not a number"),
        (FLEET.replace("0.75", "9") + "1 2 3\n" * 2, "fractions of a year"),
        (FLEET.replace(" 0.5 0.75", "") + "1 2 3\n" * 2, "the survey's start and end"),
        (MATRIX + "1\n1 2\n", "has 1 row of data, but layout 1 for 1990-1991 needs 2"),
        (MATRIX + "1\n1990 1\n1991 2\n", "starts with a year"),
        (MATRIX + "3\n1 2\n", "layout 3 is one number"),
        (MATRIX + "5\n1 2\n3 4\n", "layout 5 is one number a year"),
        (MATRIX + "4\n1 2\n", "not a layout code"),
        ("Title\n2 3 2\n" + RCT3, "declares 3 year classes in row 2 but has 2 rows"),
        ("Title\n1 2 2\n" + RCT3, "has more than 3 values"),
        ("Title\n2 2 2\n" + RCT3 + "a\nb\nc\nd\n", "4 names, but there are 2 surveys"),
    ],
)
def test_faults_are_named(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


@pytest.mark.parametrize(
    ("text", "names"),
    [
        (f"2 2 2\n{RCT3}vpa\nIBTS Q1\n0 group\n", ["vpa", "IBTS Q1", "0 group"]),
        (f"2 2 2\n{RCT3}Q1\nQ3\n", ["recruits", "Q1", "Q3"]),
        (f"2 2 2 vpa Q1 Q3\n{RCT3}", ["vpa", "Q1", "Q3"]),
        (f"2 2 2\nQ1\nQ3\n{RCT3}", ["recruits", "Q1", "Q3"]),
        (f"2 2 2 (surveys, year classes, column)\n{RCT3}Q1\nQ3\n", ["recruits", "Q1", "Q3"]),
        (f"2 2 2\n{RCT3}1992 1 1 1\n", ["recruits", "survey1", "survey2"]),
    ],
)
def test_rct3_names_and_declared_rows(read, text, names):
    table = read("Title\n" + text)
    assert table.columns == ["year_class", *names]
    assert table.find("recruits") == names[0]
    assert_array_equal(rows(table, *names), [[50, 1, 2], [np.nan, 3, np.nan]])


VALUES = st.floats(0, 1e9).filter(lambda value: not has_form(value)) | st.just(np.nan)
NAMES = st.sampled_from(["IBTS Q1", "2nd survey", "0 group", "FLT07: Eco (Btr)", "Øst", "Net #2"])
TITLES = st.sampled_from(["Cod in 4, 7d (16/Mar/2020)", "2020 assessment", ""])
STYLES = st.tuples(
    st.sampled_from([" ", "\t", "   ", ",\t"]),
    st.sampled_from(["\n", "\r\n", "\t\t\n", " # 1990 1\n", "\n\n"]),
)


def block(data, height, width):
    size = height * width
    return np.reshape(data.draw(st.lists(VALUES, min_size=size, max_size=size)), (height, width))


def written(lines, style, missing):
    gap, end = style
    texts = (gap.join(missing if v != v else str(v) for v in line) for line in lines)
    return "".join(text + end for text in texts)


@given(st.data(), TITLES, STYLES, st.sampled_from([1, 2, 3, 5]), st.sampled_from(["NA", "-1"]))
def test_round_trip_of_a_matrix(read, data, title, style, layout, missing):
    year, age, years, ages = (
        data.draw(st.integers(*r)) for r in [(1900, 2020), (0, 3), *[(1, 4)] * 2]
    )
    values = block(data, years if layout in (1, 5) else 1, ages if layout in (1, 2) else 1)
    head = [[title], [1, 4], [year, year + years - 1], [age, age + ages - 1], [layout]]
    table = read(written([*head, *values], style, missing))
    full = np.broadcast_to(values, (years, ages))
    expected = [[year + i, age + j, value] for (i, j), value in np.ndenumerate(full)]
    assert_array_equal(rows(table, "year", "age", "value"), expected)


@given(st.data(), TITLES, STYLES, st.lists(NAMES | st.just("1995"), min_size=1, unique=True))
def test_round_trip_of_tuning_fleets(read, data, title, style, fleets):
    lines = [[title], [data.draw(st.sampled_from([100 + len(fleets), 666]))]]
    expected, surveys = [], []
    for name in fleets:
        year, age, years, ages = (
            data.draw(st.integers(*r)) for r in [(1900, 2020), (0, 3), (1, 4), (1, 4)]
        )
        values, effort = block(data, years, ages), data.draw(st.floats(0.01, 1000))
        lines += [[name], [year, year + years - 1], [1, 1, 0.25, 0.5], [age, age + ages - 1]]
        lines += [[effort, *row] for row in values]
        expected += [[year + i, age + j, v / effort] for (i, j), v in np.ndenumerate(values)]
        surveys += [name] * values.size
    table = read(written(lines, style, data.draw(st.sampled_from(["NA", "-1"]))))
    assert table.text("survey") == surveys
    assert_array_equal(rows(table, "year", "age", "abundance"), expected)


@given(st.data(), TITLES, STYLES, st.lists(NAMES, min_size=1, unique=True), st.integers(5, 8))
def test_round_trip_of_rct3(read, data, title, style, surveys, classes):
    column, values = (
        data.draw(st.integers(2, len(surveys) + 2)),
        block(data, classes, len(surveys) + 1),
    )
    recruits = data.draw(st.sampled_from([[], ["VPA"]]))
    lines = [[title], [len(surveys), classes, column]]
    lines += [[1990 + i, *row] for i, row in enumerate(values)]
    table = read(written(lines + [[name] for name in recruits + surveys], style, "-11"))
    assert table.integers("year_class").tolist() == list(range(1990, 1990 + classes))
    assert_array_equal(table.numbers(table.require("recruits")), values[:, column - 2])
    assert_array_equal(rows(table, *surveys), np.delete(values, column - 2, axis=1))


def plain_lines(path):
    """The lines after the title, for readings that trust the declared counts and share no code."""
    lines = [line.split("#")[0].strip() for line in path.read_text().splitlines()[1:]]
    return iter(filter(None, lines))


def floats(line):
    return [np.nan if word in ("NA", "-1") else float(word) for word in line.split()]


def inclusive(line):
    first, last = map(int, line.split())
    return range(first, last + 1)


TUNING = {
    "nea-haddock/survey.dat": 4, "nscod/survey.dat": 2, "nsherring/fleet.txt": 4,
    "nsplaice/fleet.txt": 4, "nssh/survey.dat": 3,
}  # fmt: skip
MATRICES = [
    "nea-haddock/sw.dat", "nscod/sw.dat", "nsherring/west_raw.txt", "nsplaice/matprop.txt",
    "nsplaice/natmor.txt", "nsplaice/west.txt",
]  # fmt: skip


@pytest.mark.parametrize("name", TUNING)
def test_real_tuning_files(data, name):
    lines, expected, surveys = plain_lines(data / "lowestoft" / name), [], []
    next(lines)
    for survey in lines:
        years, timing, ages = inclusive(next(lines)), floats(next(lines)), inclusive(next(lines))
        for year in years:
            effort, *values = floats(next(lines))
            for i, age in enumerate(ages):
                expected.append([year, age, (timing[2] + timing[3]) / 2, values[i] / effort])
                surveys.append(survey)
    table = read_table(data / "lowestoft" / name)
    assert table.text("survey") == surveys
    assert len(set(surveys)) == TUNING[name]
    assert_array_equal(rows(table, "year", "age", "timing", "abundance"), expected)


@pytest.mark.parametrize("name", MATRICES)
def test_real_matrices(data, name):
    _, years, ages, _, *lines = plain_lines(data / "lowestoft" / name)
    years, ages = inclusive(years), inclusive(ages)
    values = np.broadcast_to([floats(line)[: len(ages)] for line in lines], (len(years), len(ages)))
    expected = [[years[i], ages[j], value] for (i, j), value in np.ndenumerate(values)]
    table = read_table(data / "lowestoft" / name)
    assert_array_equal(rows(table, "year", "age", "value"), expected)


@pytest.mark.parametrize(
    ("name", "classes", "names"),
    [
        ("mackerel_input.txt", 23, ["SAM", "IBTS.index"]),
        ("saithe_input.txt", 15, ["vpa", "ORAS3", "IBTS3", "NORACU"]),
    ],
)
def test_real_rct3_files(data, name, classes, names):
    lines = (data / "rct3" / name).read_text().replace(",", " ").splitlines()
    expected = np.loadtxt(lines[2 : 2 + classes])
    table = read_table(data / "rct3" / name)
    assert table.columns == ["year_class", *names]
    assert table.find("recruits") == names[0]
    assert_array_equal(rows(table, *table.columns), np.where(expected == -11, np.nan, expected))
