"""What one analysis shows on the page, and in which place."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import PureWindowsPath

from yearclass import findings
from yearclass.report import tables, text
from yearclass.report.layout import ANSWER, DATA, DIAGNOSTICS, RESULTS, Chart, Layout
from yearclass.result import SERIOUS, Check, Record, Severity
from yearclass.words import counted, listing, relabel

METHODS = "Methods"
_STANDARD = (RESULTS, DIAGNOSTICS, DATA, METHODS)
_MOST_OPEN_ROWS = 12


@dataclass(frozen=True)
class Picture:
    """A figure, drawn."""

    number: str
    caption: str
    svg: bytes


@dataclass(frozen=True)
class Table:
    """A table, ready to be set."""

    title: str
    caption: str
    file: str
    rows: int
    columns: Sequence[tables.Column]
    open: bool


@dataclass
class Place:
    """One part of an analysis's page. ``other`` marks a method that is not the answer's."""

    name: str
    anchor: str
    other: bool
    pictures: list[Picture] = field(default_factory=list)
    tables: list[Table] = field(default_factory=list)

    @property
    def holds(self) -> str:
        """``2 figures and 5 tables``."""
        counts = {"figure": len(self.pictures), "table": len(self.tables)}
        return listing(counted(count, noun) for noun, count in counts.items() if count)


@dataclass(frozen=True)
class Section:
    """One analysis, with the user's labels applied. ``name`` is empty for the first on a page."""

    name: str
    record: Record
    layout: Layout
    numbering: str = ""
    """What the numbers of its figures begin with: ``2.`` for a study's second analysis."""

    def worded(self, prose: str) -> str:
        """``prose`` with the user's labels."""
        return relabel(prose, self.record._labels)

    @property
    def anchor(self) -> str:
        """What a link to the section points at. No name has a colon, so each is its own."""
        return f"part-{self.name.replace(' ', ':')}" if self.name else "answer"

    @property
    def files(self) -> list[str]:
        """The files analysed, by their labels or by their names without folders."""
        labels = self.record._labels
        names = [
            labels.get(one.name) or self.worded(PureWindowsPath(one.name).name)
            for one in self.record.inputs
            if one.sha256
        ]
        return list(dict.fromkeys(names))

    @property
    def findings(self) -> list[findings.Finding]:
        """The findings, in the user's words. A study's would only repeat its analyses' lines."""
        if self.record.parts:
            return []
        return [
            replace(one, question=self.worded(one.question), unit=self.worded(one.unit))
            for one in findings.of(self.record)
        ]

    @property
    def told_in_prose(self) -> bool:
        """Whether the summary must stand on the first screen, as release 1 stored no findings."""
        return not (self.findings or self.record.parts)

    @property
    def account(self) -> list[str]:
        """The paragraphs of the summary, less what the first screen has said."""
        record = self.record
        said = tuple(f"{name}: " for name in record.parts)
        lines = [line for line in record.summary.split("\n") if not line.startswith(said)]
        return text.account(record, lines)

    @property
    def headline(self) -> str:
        """The headline, unless it is only the first line of a study's list."""
        said = tuple(f"{name}: " for name in self.record.parts)
        return "" if self.record.headline.startswith(said) else self.record.headline

    def failed(self, severity: Severity) -> list[Check]:
        """The checks of one severity that did not pass."""
        return self.record._failed(severity)

    def leading(self, charts: Sequence[Chart]) -> Chart | None:
        """The chart that shows the answer. An older result may have none so placed."""
        for wanted in (ANSWER,) if self.record.parts else (ANSWER, RESULTS):
            for chart in charts:
                if chart.place == wanted:
                    return chart
        others = (chart for chart in charts if chart.place not in _STANDARD)
        return next(others, None)

    def arranged(self, drawn: Sequence[tuple[Chart, bytes]]) -> tuple[Picture | None, list[Place]]:
        """The answer's figure, and the places that have something to show, in order."""
        places = {name: self._place(name, i) for i, name in enumerate(_STANDARD)}

        def place(name: str) -> Place:
            name = RESULTS if name == ANSWER else name
            return places.setdefault(name, self._place(name, len(places)))

        leading, first = self.leading([chart for chart, _ in drawn]), None
        for chart, svg in drawn:
            picture = Picture(f"{self.numbering}1", self.worded(chart.caption), svg)
            if chart is leading:
                first = picture
            else:
                place(chart.place).pictures.append(picture)
        placed = self.layout.places(self.record)
        for name, table in self.record.tables.items():
            if name != "findings" and len(table):
                home = place(placed.get(name, RESULTS))
                home.tables.append(self._table(name, home.name))
        count = 0 if first is None else 1
        for one in places.values():
            one.pictures = [
                replace(picture, number=f"{self.numbering}{number}")
                for number, picture in enumerate(one.pictures, count + 1)
            ]
            one.tables.sort(key=lambda table: not table.open)
            count += len(one.pictures)
        return first, [one for one in places.values() if self._has_content(one)]

    def _place(self, name: str, order: int) -> Place:
        other = name not in _STANDARD
        anchor = f"method-{order - len(_STANDARD) + 1}" if other else name.lower()
        return Place(name, f"{self.anchor}/{anchor}" if self.name else anchor, other)

    def _has_content(self, place: Place) -> bool:
        words = {
            RESULTS: self.account and not self.told_in_prose,
            DIAGNOSTICS: len(self.record.checks) > len(self.failed(SERIOUS)),
            DATA: self.record.inputs,
            METHODS: True,
        }
        return bool(place.pictures or place.tables or words.get(place.name))

    def _table(self, name: str, place: str) -> Table:
        table, labels = self.record.tables[name], self.record._labels
        key = name in self.layout.key_tables and place not in (DIAGNOSTICS, DATA)
        return Table(
            title=tables.in_words(name),
            caption=self.worded(self.layout.captions.get(name, "")),
            file=f"{self.name}/{name}.csv".removeprefix("/"),
            rows=len(table),
            columns=tables.columns(name, table, self.layout.headings, labels, place == DATA),
            open=key and len(table) <= _MOST_OPEN_ROWS,
        )
