"""Save each real CSV again in every form that the reader claims, and analyse it both ways.

    python validation/forms.py [FILE ...]

A form passes if every number of the result is that of the clean file, or, where the form is
ambiguous, if the message names the cause. The exit status is 1 if any form fails.
"""

import csv
import datetime
import io
import re
import sys
import tempfile
import zipfile
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import cache, partial
from pathlib import Path
from xml.sax.saxutils import escape

import numpy as np
import pandas as pd

import yearclass
from yearclass.errors import InputError

DATA = Path(__file__).resolve().parents[2] / "shared" / "data"
KEYS = ("year", "year_class", "age")
QUICK = {"resamples": 19, "workers": 1}
BERING = {"effect": ["walleye_pollock_biomass_kt/pacific_cod_biomass_kt", "bottom_temp_c"]}
BERING |= {"ages": "1-8"}
BARENTS = {"effect": "capelin_biomass_kt", "ages": "3-10", "lag": 1, "cube_root": True}


def sizes(covariates, given, path, **reading):
    return yearclass.fit_growth(path, covariates=DATA / covariates, **given, **QUICK, **reading)


def covariates(sizes, given, path, sheet=None, **reading):
    reading["covariates_sheet"] = sheet
    return yearclass.fit_growth(DATA / sizes, covariates=path, **given, **QUICK, **reading)


survival = partial(yearclass.fit_survival, **QUICK)
# Each file's analysis, and a column of it that cannot be negative.
FILES = {
    "alaska/cod.csv": (yearclass.compare_stages, "larval_cpue"),
    "alaska/pollock.csv": (yearclass.compare_stages, "larval_cpue"),
    "rct3/twelve_surveys.csv": (yearclass.forecast, "NT1"),
    "barents-capelin/abundance.csv": (partial(survival, ages="1-3"), "abundance_1e9"),
    "barents-herring/may_acoustic.csv": (survival, "abundance_thousands"),
    "barents-cod/weight_at_age.csv": (
        partial(sizes, "barents-cod/covariates.csv", BARENTS), "weight_kg"),
    "barents-cod/covariates.csv": (
        partial(covariates, "barents-cod/weight_at_age.csv", BARENTS), "capelin_biomass_kt"),
    "bering-cod/length_at_age.csv": (
        partial(sizes, "bering-cod/covariates.csv", BERING), "mean_length_cm"),
    "bering-cod/fish.csv": (partial(sizes, "bering-cod/covariates.csv", BERING), "length_cm"),
    "bering-cod/covariates.csv": (
        partial(covariates, "bering-cod/length_at_age.csv", BERING), "pacific_cod_biomass_kt"),
}  # fmt: skip


@dataclass(frozen=True)
class Form:
    """A file's bytes, the options to read it with, and what should come of it."""

    name: str
    write: Callable[[], bytes]
    options: dict = field(default_factory=dict)
    clean: pd.DataFrame | None = None
    """The table that it must agree with, if that is not the original."""
    cause: str | None = None
    """Words of the message with which it may be refused."""


def text(table, sep=",", encoding="utf-8", end="\n", above="", below="", **how):
    def write():
        body = table.to_csv(sep=sep, lineterminator="\n", **{"index": False, **how})
        return (above + body + below).replace("\n", end).encode(encoding)

    return write


def respelled(table, spell):
    """The table with each number, other than years and ages, spelled another way."""
    values = [name for name in table if name not in KEYS]
    return table.assign(**{c: [x and spell(Decimal(x)) for x in table[c]] for c in values})


def marks(thousands, decimal):
    return lambda x: f"{x:,f}".translate({ord(","): thousands, ord("."): decimal})


def workbook(kind, sheets):
    """Sheets, each a list of rows, as the bytes of an xlsx, xls or ods file."""
    stream = io.BytesIO()
    if kind == "xlsx":
        import openpyxl

        book = openpyxl.Workbook(write_only=True)
        for title, rows in sheets.items():
            sheet = book.create_sheet(title)
            for row in rows:
                sheet.append([None if cell == "" else cell for cell in row])
        book.save(stream)
    elif kind == "xls":
        import xlwt

        book, dated = xlwt.Workbook(), xlwt.easyxf(num_format_str="DD.MM.YYYY")
        for title, rows in sheets.items():
            sheet = book.add_sheet(title)
            for i, row in enumerate(rows):
                for j, cell in enumerate(row):
                    style = dated if isinstance(cell, datetime.date) else xlwt.Style.default_style
                    sheet.write(i, j, cell, style)
        book.save(stream)
    else:
        with zipfile.ZipFile(stream, "w") as archive:
            archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
            archive.writestr("META-INF/manifest.xml", "<manifest/>")
            archive.writestr("content.xml", ods_content(sheets))
    return stream.getvalue()


def ods_content(sheets):
    """Written directly, since odfpy takes minutes over a file of single fish."""

    def cell(value):
        if isinstance(value, str):
            kind = 'office:value-type="string"' if value else ""
            return f"<table:table-cell {kind}><text:p>{escape(value)}</text:p></table:table-cell>"
        kind, key = ("date", "date-value") if hasattr(value, "year") else ("float", "value")
        return f'<table:table-cell office:value-type="{kind}" office:{key}="{value}"/>'

    tables = "".join(
        f'<table:table table:name="{title}">'
        + "".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in rows)
        + "</table:table>"
        for title, rows in sheets.items()
    )
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    body = f"<office:body><office:spreadsheet>{tables}</office:spreadsheet></office:body>"
    return f"<office:document-content {spaces}>{body}</office:document-content>"


def cells(table):
    rows = table.to_numpy().tolist()
    return [list(table), *([float(x) if isinstance(x, str) and x else x for x in r] for r in rows)]


def separators(table, value) -> Iterator[Form]:
    yield Form("semicolons", text(table, ";"))
    yield Form("tabs", text(table, "\t"))
    yield Form("spaces", text(table.replace("", "NA"), " "))
    yield Form("aligned", lambda: table.replace("", "NA").to_string(index=False).encode())
    yield Form("all quoted", text(table, quoting=csv.QUOTE_ALL))
    yield Form("exponents", text(respelled(table, lambda x: f"{x:E}")))
    for name, sep in (("semicolons", ";"), ("tabs", "\t"), ("commas", ",")):
        for thousands, decimal in ("", ","), (",", "."), (".", ","), (" ", ","), ("\u00a0", ","):
            spelled = text(respelled(table, marks(thousands, decimal)), sep)
            cause = (
                "could be .* and nothing else in the column" if thousands in (",", ".") else None
            )
            yield Form(f"1{thousands}234{decimal}5 with {name}", spelled, cause=cause)


def surroundings(table, value) -> Iterator[Form]:
    yield Form("CRLF", text(table, end="\r\n"))
    yield Form("CR", text(table, end="\r"))
    yield Form("titles", text(table, above="Table 3.1. Survey results, 2024\nDraft\n\n"))
    yield Form("# lines", text(table, above="# From the survey, 2024\n# year, age, 3 more\n"))
    yield Form("# header", text(table, above="#"))
    yield Form("notes below", text(table, below="\nSource: the survey\n* 2019 is provisional\n"))
    means = ["Mean", *(f"{pd.to_numeric(table[c]).mean():.2f}" for c in table.columns[1:])]
    yield Form("row of means", text(table, below=",".join(means) + "\n"))
    spread = table.reindex([*table.index[:5], -1, *table.index[5:], -2])
    spread.insert(2, "", "")
    spread.insert(0, "", "", allow_duplicates=True)
    yield Form("empty rows and columns", text(spread))
    named = table.replace("", "NA").set_axis(range(1, len(table) + 1))
    yield Form("R write.csv", text(named, index=True))
    yield Form("R write.table", text(named, " ", index=True, index_label=False))


def workbooks(table, value) -> Iterator[Form]:
    rows, notes = cells(table), [["Notes"], ["Updated", 2024.0], ["Ask before quoting"]]
    for kind in ("xlsx", "xls", "ods"):
        yield Form(kind, partial(workbook, kind, {"Data": rows}))
        later = {"Notes": notes, "Data": [["Survey results"], [""], *rows]}
        yield Form(f"{kind} after notes", partial(workbook, kind, later))
    two = partial(workbook, "xlsx", {"Old": rows[:12], "New": rows})
    yield Form("two sheets, --sheet", two, {"sheet": "New"})
    yield Form("two sheets", two, cause="'Old' and 'New'")


def headings(table, value) -> Iterator[Form]:
    for year, year_class in ("Year", "Year class"), (" YEAR ", "YC"), ("yr", "cohort"):
        new = {"year": year, "year_class": year_class, "age": "Age"}
        new |= {"length_cm": "Length (cm)", "mean_length_cm": "Mean length (cm)"}
        yield Form(f"{year!r}, {year_class!r}", text(table.rename(columns=new)))
    key = table.columns[0]
    foreign = text(table.rename(columns={key: "År"}))
    yield Form("--column", foreign, {"column": {key: "År"}})
    yield Form("mistyped --column", foreign, {"column": {key: "Årr"}}, cause="no column 'Årr'")


def missing(table, value) -> Iterator[Form]:
    known = table.index[table[value] != ""]
    gaps = table.index.isin(known[[len(known) // 2, -2]]) | (table[value] == "")
    clean = table.assign(**{value: table[value].mask(gaps, "")})
    for code in ("NA", "NaN", "-", ".", "#N/A", "-1", "-9", "-11", "-99", "-999"):
        yield Form(f"missing as {code}", text(clean.replace({value: {"": code}})), clean=clean)


def areas(table, value) -> Iterator[Form]:
    other = table.assign(**{value: [x and str(2 * Decimal(x)) for x in table[value]]})
    both = pd.concat([other.assign(area="Þórshöfn"), table.assign(area="Bodø")])
    for encoding in ("utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252", "cp850"):
        chosen = {"where": {"area": "Bodø"}}
        yield Form(f"{encoding}, --where", text(both, encoding=encoding), chosen)
    if value != "length_cm":  # Single fish are pooled over areas, and the report says so.
        yield Form("two areas", text(both), cause="differ in area")


def shapes(table, value) -> Iterator[Form]:
    if value == "length_cm":
        fish = table.astype({value: float}).groupby(["year", "age"])[value]
        yield Form(
            "fish against means", text(table), clean=fish.agg(length="mean", n="size").reset_index()
        )
    elif "age" in table:
        clean = table[["year", "age", value]]
        wide = clean.astype({"age": int}).pivot(index="year", columns="age", values=value)
        for style in ("{}", "Age{}", "AGE {}", "X{}"):
            headed = wide.rename(columns=style.format)
            yield Form(f"wide, {style.format(1)}", text(headed, index=True), clean=clean)
        oldest = {"abundance_1e9": 3, "mean_length_cm": 8}.get(value, wide.columns[-1])
        plus = wide.loc[:, :oldest].rename(columns={oldest: f"{oldest}+"})
        younger = clean[clean["age"].astype(int) < oldest]
        yield Form("wide, plus group", text(plus, index=True), clean=younger)


def dates(table, value) -> Iterator[Form]:
    if not {"year", "year_class"} <= set(table):
        return
    days = [datetime.date(int(year), 9, 1 + int(year) % 28) for year in table["year"]]
    base, hatch = table.drop(columns="year"), {"hatch": "04-01"}
    dated = Form("", bytes, hatch, base.assign(date=days))
    for style in ("%d.%m.%Y", "%d/%m/%Y", "%m/%d/%Y", "%Y-%m-%d 00:00:00"):
        spelled = base.assign(date=[day.strftime(style) for day in days])
        yield replace(dated, name=f"dates as {style}", write=text(spelled))
    serials = base.assign(date=[(day - datetime.date(1899, 12, 30)).days for day in days])
    yield replace(dated, name="dates as day numbers", write=text(serials))
    for kind in ("xlsx", "xls", "ods"):
        write = partial(workbook, kind, {"Data": cells(dated.clean)})
        yield replace(dated, name=f"dates in {kind}", write=write)
    unclear = text(base.assign(date=[f"03/09/{day.year}" for day in days]))
    yield Form("dates as 03/09", unclear, hatch, cause="could be .*-09-03 or .*-03-09")


GROUPS = (separators, surroundings, workbooks, headings, missing, areas, shapes, dates)


def same_numbers(one, other) -> bool:
    for name, table in one.tables.items():
        a, b = table.select_dtypes("number"), other.tables[name].select_dtypes("number")
        if name == "findings" and a.shape == b.shape:
            # An effect on size is given in percent where no column's name states the unit.
            percent = [result.tables[name]["unit"].str.startswith("%") for result in (one, other)]
            a, b = a[percent[0] == percent[1]], b[percent[0] == percent[1]]
        if a.shape != b.shape or not np.allclose(a, b, rtol=1e-6, atol=1e-9, equal_nan=True):
            return False
    return True


def outcomes(file, folder, only=None) -> Iterator[tuple[str, str, str]]:
    """Each form's name, its outcome (same, refused or FAILED), and any message."""
    analyse, value = FILES[file]
    table = pd.read_csv(DATA / file, dtype=str, keep_default_na=False)
    path, original = Path(folder, "form"), cache(partial(analyse, DATA / file))
    for form in (form for group in GROUPS for form in group(table, value)):
        if only is not None and form.name not in only:
            continue
        if form.clean is None:
            expected = original()
        else:
            path.write_bytes(text(form.clean)())
            expected = analyse(path, **form.options)
        path.write_bytes(form.write())
        try:
            same = same_numbers(expected, analyse(path, **form.options))
            yield form.name, "same" if same else "FAILED", "" if same else "other numbers"
        except Exception as error:
            named = isinstance(error, InputError) and re.search(form.cause or "(?!)", str(error))
            yield form.name, "refused" if named else "FAILED", f"{type(error).__name__}: {error}"


def main() -> None:
    failed = 0
    print("| File | Forms | Same result | Refused, naming the cause | Failed |")
    print("| --- | --- | --- | --- | --- |")
    for file in sys.argv[1:] or FILES:
        counts = Counter()
        with tempfile.TemporaryDirectory() as folder:
            for name, outcome, message in outcomes(file, folder):
                counts[outcome] += 1
                if message:
                    print(f"{file}, {name}: {outcome}. {message}", file=sys.stderr)
        row = [file, counts.total(), counts["same"], counts["refused"], counts["FAILED"]]
        print("| " + " | ".join(map(str, row)) + " |", flush=True)
        failed += counts["FAILED"]
    sys.exit(failed > 0)


if __name__ == "__main__":
    main()
