"""The result that every public function returns."""

from __future__ import annotations

import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

from yearclass.declare.wording import for_python
from yearclass.report import folder, text
from yearclass.report.layout import ANSWER, Chart, Layout
from yearclass.result import Record

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Result(Record):
    """What an analysis found.

    ``headline`` is the answer in a sentence, and ``summary`` the longer account. ``tables`` holds
    tidy DataFrames, ``findings`` first. Each of ``checks`` has a ``name``, ``ok``, a ``message``
    and a ``severity``. ``command``, ``settings``, ``methods`` and ``inputs`` say how the answer was
    reached, ``draws`` keeps resampled statistics, and ``parts`` a study's analyses.
    """

    _layout: Layout
    parts: Mapping[str, Result] = field(default_factory=dict)

    def plot(self) -> dict[str, Figure]:
        """The figures of the report, by name, as pyplot figures that can be shown or changed."""
        from yearclass.report import figures

        return {name: figures.draw(*one) for name, one in self._charts().items()}

    def save(self, directory: str | os.PathLike[str]) -> Path:
        """Write the report, the JSON, the tables and the figures, and return the report's path.

        An earlier result in ``directory`` is replaced. Any other file is left alone, and if one
        is in the way, nothing is written.
        """
        from yearclass.report import export

        analyses = self._analyses()
        inputs = {reading.sha256 for _, record, _ in analyses for reading in record.inputs}
        directory = Path(directory).expanduser()
        folder.write(directory, export.files(analyses), inputs)
        return directory / "report.html"

    def _analyses(self) -> list[tuple[str, Record, Layout]]:
        return [(name, part, part._layout) for name, part in {"": self, **self.parts}.items()]

    def _charts(self) -> dict[str, tuple[Chart, Mapping[str, str]]]:
        """Each chart with its labels, by name. That of an analysis's answer comes first."""
        return {
            f"{name}/{chart.name}" if name else chart.name: (chart, record._labels)
            for name, record, layout in self._analyses()
            for chart in sorted(layout.charts(record), key=lambda chart: chart.place != ANSWER)
        }

    def __repr__(self) -> str:
        return text.brief(self, for_python, "See .checks, and .save(folder) for the report.")

    def _repr_html_(self) -> str:
        from yearclass.report import html

        return html.fragment(self, self._layout)
