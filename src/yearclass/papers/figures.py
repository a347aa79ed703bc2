"""The presentation of ``reproduce``."""

from yearclass.papers import bradford, de_barros_toresen, mertz_myers, shelton
from yearclass.papers.declaration import PAPERS
from yearclass.report import references
from yearclass.report.layout import Chart, Layout
from yearclass.result import Record

MODULES = dict(zip(PAPERS, (bradford, mertz_myers, de_barros_toresen, shelton), strict=True))


def _charts(record: Record) -> list[Chart]:
    return [chart for paper in record.settings["papers"] for chart in MODULES[paper].charts(record)]


LAYOUT = Layout(
    title="Do we get the papers' numbers?",
    captions={
        "disagreements": "Published figures that ours do not match, each with the reason.",
        "comparison": "Every published figure beside ours.",
        **{name: text for paper in MODULES.values() for name, text in paper.CAPTIONS.items()},
    },
    key_tables=("disagreements",),
    charts=_charts,
    references=(
        references.BRADFORD,
        references.DE_BARROS_TORESEN,
        references.MERTZ_MYERS,
        references.SHELTON,
    ),
)
