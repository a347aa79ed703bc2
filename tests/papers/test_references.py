"""The manual's references are those that the reports cite."""

from pathlib import Path

from yearclass.report import references

PAGE = Path(__file__).resolve().parents[2] / "docs" / "references.md"


def test_the_manual_lists_each_work_as_the_reports_give_it():
    listed = PAGE.read_text("utf-8").replace("*", "").replace(" †", "")
    cited = [text for name, text in vars(references).items() if name.isupper()]
    assert cited
    assert [text for text in cited if f"| {text} |" not in listed] == []
