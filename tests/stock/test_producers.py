"""Files in the habits of ICES, DATRAS, NOAA, DFO and RAM Legacy. Every number is made up."""

import re

import numpy as np
import pytest

import yearclass
from support import refused

YEARS = range(2000, 2016)


def recruits(year_class):
    return 1000 + 370 * (year_class * 7 % 11)


def index(year, age):
    return recruits(year - age) / 2**age


def length(year, age):
    return round(90 * (1 - np.exp(-0.25 * age))) + year % 3


@pytest.fixture
def file(tmp_path):
    def write(head, rows, sep=","):
        lines = [head, *(sep.join(map(str, row)) for row in rows)]
        (tmp_path / "made.csv").write_text("\n".join(lines), encoding="utf-8")
        return tmp_path / "made.csv"

    return write


def notes(frame):
    return " ".join(frame.attrs["notes"])


def assert_indices(frame, ages):
    frame = frame.dropna(subset=["age", "abundance"])
    assert (sorted(set(frame.year)), sorted(set(frame.age))) == (list(YEARS), list(ages))
    assert frame.abundance.tolist() == list(map(index, frame.year, frame.age))


def assert_recruits(path, age, indices, **options):
    frame = yearclass.read(path, "recruits", **options).dropna(subset="recruits")
    assert frame.year_class.tolist() == [year - age for year in YEARS]
    assert frame.recruits.tolist() == list(map(recruits, frame.year_class))
    found = yearclass.compare_stages(path, **options).tables["correlations"]
    assert found["index"].tolist() == indices


@pytest.mark.parametrize("heading", ["{} år", "AG {}", "{} wr", "{}-ringers", "Age group {}"])
def test_headings_of_ages(file, heading):
    head = ",".join(["Year", *map(heading.format, range(4))])
    path = file(head, [[y, *(index(y, a) for a in range(4))] for y in YEARS])
    assert_indices(yearclass.read(path), range(4))


@pytest.mark.parametrize(
    "head",
    [
        "YEAR,AGE,AGEPOP",
        "EST_YEAR,AGE,NO_AT_AGE",
        "year__année,age__âge,mean_number_per_tow__nombre_moyen_par_trait",
    ],
)
def test_long_tables_with_unaged_fish(file, head):
    path = file(head, [[y, a, index(y, abs(a))] for y in YEARS for a in (-9, 1, 2, 3)])
    assert_indices(yearclass.read(path), [1, 2, 3])


def test_datras_writes_minus_nine_past_its_oldest_age(file):
    rows = [["X", y, 1, -9, index(y, 1), index(y, 2), index(y, 3), -9] for y in YEARS]
    path = file("Survey,Year,Quarter,PlusGr,Age_1,Age_2,Age_3,Age_4", rows)
    assert yearclass.inspect(path).problems == []
    assert_indices(yearclass.read(path), [1, 2, 3])


def test_read_does_not_drop_the_column_that_tells_rows_apart(file):
    rows = [[y, area, index(y, 1), index(y, 2)] for y in YEARS for area in "NS"]
    with refused("--where Area=N"):
        yearclass.read(file("Year,Area,Age_1,Age_2", rows))


@pytest.mark.parametrize("mark", ["*", "**", "¹", " a)", "(1)"])
def test_a_footnote_on_a_year(file, mark):
    rows = [[f"{y}{mark if y % 5 == 0 else ''}", index(y, 1), index(y, 2)] for y in YEARS]
    frame = yearclass.read(file("Year,1,2", rows))
    assert_indices(frame, [1, 2])
    assert "footnotes" in notes(frame)


def test_a_split_year_is_not_offered_as_missing(file):
    with refused("spans two years"):
        yearclass.read(file("Year,1,2", [[f"{y}/{y + 1}", 8, 3] for y in YEARS]))


def test_effort_beside_catches(file):
    for effort, warned in ((lambda y: y % 3 + 1, True), (lambda y: 1, False)):
        path = file("Year,Effort,1,2", [[y, effort(y), index(y, 1), index(y, 2)] for y in YEARS])
        assert ("Effort varies" in notes(yearclass.read(path))) == warned


def test_any_negative_number_in_a_tuning_file_is_missing(file):
    rows = [[2, 2 * index(y, 1), -2.5 if y == 2003 else 2 * index(y, 2)] for y in YEARS]
    frame = yearclass.read(file("Made up\n101\nA\n2000 2015\n1 1 0 1\n1 2", rows, " "))
    assert_indices(frame, [1, 2])
    assert frame.abundance.isna().sum() == 1
    assert "1 negative value (-2.5)" in notes(frame)


def test_a_matrix_whose_rows_continue_on_the_next_line(file):
    rows = [[index(y, a) for a in ages] for y in YEARS for ages in ((1, 2, 3), (4, 5))]
    path = file("Made up\n1 2\n2000 2015\n1 5\n1", rows, " ")
    assert_indices(yearclass.read(path, "abundance"), range(1, 6))


@pytest.mark.parametrize(
    "head",
    [
        "Year,Recruitment Age 2,97.5%,2.5%,SSB,97.5%,2.5%,Catch",
        "Year,Recruitment,,,SSB,,,Catch\n,Age 2,High,Low,SSB,High,Low,\n,thousands,,,t,,,t",
        "Year,Recruitment (age 2),,,SSB,,,Catch\n,Value,High,Low,Value,High,Low,tonnes",
        "Year,Age-2 recruits (millions),TBbest,TCbest,SSB,YoverSSB,Depletion,Exploitation rate",
    ],
)
def test_summaries(file, head):
    rows = [[y, recruits(y - 2), *(y * k % 97 + 5 for k in range(2, 8))] for y in YEARS]
    assert_recruits(file(head, rows), 2, ["SSB"])


def test_ram_legacy_stacks_its_series(file):
    rows = [
        [stock, quantity, y, value]
        for stock, scale in (("A", 3), ("B", 1))
        for y in range(1998, 2016)
        for quantity, value in (("SSB-MT", y % 7 + 2), ("R-E00", scale * recruits(y)), ("F-1/T", 1))
        if y in YEARS or quantity == "SSB-MT"
    ]
    path = file("stockid,tsid,tsyear,tsvalue", rows)
    frame = yearclass.read(path, "recruits", where="stockid=B")
    assert frame.spawners.tolist() == [y % 7 + 2 for y in range(1998, 2016)]
    assert frame.recruits.dropna().tolist() == list(map(recruits, YEARS))
    assert yearclass.inspect(path).commands[0].endswith("--where stockid=A")


def test_stock_smart_describes_the_age(file):
    rows = [["Recruitment", y, recruits(y - 1), "Abundance - Age 1", "Thousand"] for y in YEARS]
    rows += [["SSB", y, y % 7 + 2, "Mature", "mt"] for y in YEARS]
    assert_recruits(file("Metric,Year,Value,Description,Units", rows), 1, ["SSB"])


@pytest.mark.parametrize("count", ["Number", "Antall", "CPUE_number_per_hour"])
def test_counts_at_length_under_other_names(file, count):
    rows = [
        [y, a, length(y, a) + k, n * (y % 30 + a)]
        for y in YEARS
        for a in range(1, 6)
        for k, n in enumerate((1, 1, 8))
    ]
    frame = yearclass.read(file(f"Year,Age,Length,{count}", rows))
    np.testing.assert_allclose(frame.mean_length - list(map(length, frame.year, frame.age)), 1.7)


def fish(extra):
    return [
        [y, a, length(y, a) + k // 2, extra(y, k)]
        for y in YEARS
        for a in range(1, 6)
        for k in range(4)
    ]


@pytest.mark.parametrize(
    ("name", "extra", "warning"),
    [
        ("Number", lambda y, k: k // 2 + 1, "Each row was taken for one fish"),
        ("Season", lambda y, k: ["spring", "fall"][k % 2], "change of season"),
        ("Month", lambda y, k: 2 if y < 2008 else 10, "change of season"),
    ],
)
def test_a_warning_about_fish_is_settled_by_its_flag(file, name, extra, warning):
    path = file(f"Year,Age,Length,{name}", fish(extra))
    (message,) = [note for note in yearclass.read(path).attrs["notes"] if warning in note]
    flag, value = re.search(r"--(\w+) (\S+)\.$", message).groups()
    assert warning not in notes(yearclass.read(path, **{flag: value}))


def test_months_that_do_not_shift_are_pooled_quietly(file):
    path = file("Year,Age,Length,Month", fish(lambda y, k: 2 + k % 2))
    assert "change of season" not in notes(yearclass.read(path))


def test_a_change_of_unit_that_no_column_marks(file):
    rows = [[y, a, length(y, a) * (10 if y > 2010 else 1)] for y in YEARS for a in range(1, 6)]
    with refused("from 2010 to 2011, as if the unit changed"):
        yearclass.fit_growth(file("year,age,length", rows))


def test_fish_that_are_dated_by_their_trip(file):
    rows = [[f"{y}-07-15", a, size] for y, a, size, _ in fish(lambda y, k: 0)]
    frame = yearclass.read(file("Trip start date,Specimen age,Fork length (cm)", rows))
    assert frame.mean_length_cm.tolist() == [length(y, a) + 0.5 for y in YEARS for a in range(1, 6)]


def test_age_zero_for_unaged_fish(file):
    rows = [[y, a, length(y, a or 3)] for y in YEARS for a in range(6)]
    assert "--ages 1-5" in notes(yearclass.read(file("year,age,length", rows)))


def test_weights_under_no_name(file):
    for power, warned in ((3, True), (1, False)):
        rows = [[y, *(length(y, a) ** power for a in range(1, 6))] for y in YEARS]
        assert ("--cube-root" in notes(yearclass.read(file("Year,1,2,3,4,5", rows)))) == warned


@pytest.mark.parametrize(
    ("row", "kind"),
    [
        (lambda y: [a * 3 ** ((y - a) % 4) for a in range(1, 5)], "abundance"),
        (lambda y: [0, 10 + y % 5, 60 + y % 7, 100, 100], None),
        (lambda y: [round(10 + 4 * np.sin(m / 2) + y % 3, 1) for m in range(12)], "covariates"),
    ],
    ids=["catches that rise with age", "percent mature", "numbered months"],
)
def test_what_a_wide_table_holds(file, row, kind):
    head = ",".join(["Year", *map(str, range(1, len(row(2000)) + 1))])
    assert yearclass.inspect(file(head, [[y, *row(y)] for y in YEARS])).kind == kind


@pytest.mark.parametrize(
    "months",
    [
        "Jan Feb Mär Apr Mai Jun Jul Aug Sep Okt Nov Dez",
        "jan feb mar apr mai jun jul aug sep okt nov des",
        "janv. févr. mars avr. mai juin juil. août sept. oct. nov. déc.",
        "Ene Feb Mar Abr May Jun Jul Ago Sep Oct Nov Dic",
    ],
)
def test_months_in_other_languages(file, months):
    rows = [[y, *(m + 0.5 for m in range(1, 13))] for y in YEARS]
    frame = yearclass.read(file(",".join(["Year", *months.split()]), rows))
    assert (frame.value - frame.month).tolist() == [0.5] * 12 * len(YEARS)
