"""Reports in Chromium: release 1's with every kind of analysis, and those of the demo's data."""

from dataclasses import replace

import pytest

import page_checks
import yearclass
from yearclass import findings
from yearclass.result import SERIOUS, Check
from yearclass.study.demo import write_demo

TITLE = "Simulated <script>console.error(1)</script><img src=missing.png>"
LONG = "Norwegian_Barents_Sea_winter_bottom_trawl_survey_swept_area_index_at_age_one"
DEMO = {
    "stages": lambda: yearclass.compare_stages("simulated_year_classes.csv", label={"age0": LONG}),
    "forecast": lambda: yearclass.forecast("simulated_year_classes.csv", hindcast=True),
    "survival": lambda: yearclass.fit_survival("simulated_abundance.csv", resamples=39, workers=1),
    "growth": lambda: yearclass.fit_growth(
        "simulated_length_at_age.csv",
        covariates="simulated_covariates.csv",
        effect=["capelin/cod", "temperature"],
        resamples=39,
        workers=1,
    ),
    "sizes": lambda: yearclass.forecast_sizes(
        "simulated_length_at_age.csv",
        ages="1-7",
        covariates="simulated_covariates.csv",
        effect="capelin/cod",
        hindcast=True,
    ),
}


@pytest.fixture(scope="module")
def stored(root):
    return yearclass.load(root / "tests" / "fixtures" / "format-1")


def test_a_study_saved_by_release_1(stored, page, tmp_path):
    address = replace(stored, settings={"title": TITLE}).save(tmp_path).as_uri()
    requests, errors = [], []
    page.on("request", lambda request: requests.append(request.url))
    page.on("console", lambda message: errors.append(message.text))
    page.on("pageerror", errors.append)
    page.goto(address)

    assert [url for url in requests if not url.startswith("data:")] == [address]
    assert errors == []
    assert page.inner_text("h1") == TITLE

    assert page.locator(".overview dt").all_inner_texts() == list(stored.parts)
    assert page.locator("nav a").all_inner_texts() == ["Overview", *stored.parts]
    targets = page.evaluate("[...document.links].map(link => decodeURI(link.hash.slice(1)))")
    ids = page.evaluate("[...document.querySelectorAll('[id]')].map(one => one.id)")
    assert set(targets) <= set(ids)
    assert len(ids) == len(set(ids))

    alternatives = page.evaluate("[...document.images].map(image => image.alt)")
    assert len(alternatives) == len(list(tmp_path.rglob("*.svg"))) > 20
    assert all(len(words) > 30 for words in alternatives)
    everything = " ".join(page.text_content("main").split())
    for name, part in stored.parts.items():
        assert all(f"{name}/{key}.csv" in everything for key, t in part.tables.items() if len(t))
        assert page.locator(f"#part-{name} .checks li").count() == len(part.checks)

    page.locator("nav a").last.click()
    assert 0 <= page.locator("article h2").last.bounding_box()["y"] < 900
    assert page.locator("nav").bounding_box()["y"] == 0

    # On paper, each analysis has its methods though the screen folds them.
    methods = page.locator("[id$='/methods'] p").first
    assert not methods.is_visible()
    page.emulate_media(media="print")
    assert methods.evaluate("one => one.checkVisibility()")
    assert page.pdf(format="A4", page_ranges="1").startswith(b"%PDF")
    assert page_checks.faults(page) == []


@pytest.mark.parametrize("analysis", DEMO)
def test_the_reports_of_the_demos_data(analysis, page, tmp_path, monkeypatch):
    monkeypatch.chdir(write_demo(tmp_path).parent)
    page.goto(DEMO[analysis]().save("report").resolve().as_uri())
    page.locator("nav").get_by_text("Methods", exact=True).click()
    assert page.locator("nav").bounding_box()["y"] == 0
    assert page.inner_text("pre").startswith(f"yearclass {analysis} simulated_")
    assert page_checks.faults(page) == []


def test_long_names_are_not_cut_off_and_the_check_would_see_it(stored, page, tmp_path):
    found = [findings.Finding(LONG, "cannot tell", 3e9, 1e9, 9e9, f"per {LONG}", 0.2)] * 10
    part = stored.parts["variability"]
    tables = {name: table.assign(**{LONG: LONG}) for name, table in part.tables.items()}
    result = replace(
        part,
        headline=LONG,
        command=f"yearclass variability {LONG}",
        settings={"title": LONG},
        tables={"findings": findings.table(found), **tables},
        checks=[Check(LONG, False, f"--{LONG}", SERIOUS), Check(LONG, False, LONG)],
    )
    page.goto(result.save(tmp_path).as_uri())
    assert page_checks.faults(page) == []
    page.add_style_tag(content="h1 { white-space: nowrap; overflow: hidden }")
    assert any("H1" in fault for fault in page_checks.faults(page))
