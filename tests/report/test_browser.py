"""A report with every kind of analysis, in Chromium."""

import shutil
from dataclasses import replace

import pytest

import yearclass

playwright = pytest.importorskip("playwright.sync_api")
TITLE = "Simulated <script>console.error(1)</script><img src=missing.png>"
QUIET = ["--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking"]
OVERFLOW = "document.documentElement.scrollWidth - document.documentElement.clientWidth"
HIDDEN = """[...document.querySelectorAll('.scroll')]
    .filter(box => box.checkVisibility() && box.scrollWidth > box.clientWidth + 1)
    .map(box => box.ariaLabel)"""


def test_the_report_in_a_browser(root, tmp_path):
    found = filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"]))
    if (chromium := next(found, None)) is None:
        pytest.skip("Chromium is not on the PATH")
    result = yearclass.load(root / "tests" / "fixtures" / "format-1")
    address = replace(result, settings={"title": TITLE}).save(tmp_path).as_uri()
    requests, errors = [], []
    with playwright.sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=chromium, args=QUIET)
        page = browser.new_page(viewport={"width": 360, "height": 740})
        page.on("request", lambda request: requests.append(request.url))
        page.on("console", lambda message: errors.append(message.text))
        page.on("pageerror", errors.append)
        page.goto(address)

        assert [url for url in requests if not url.startswith("data:")] == [address]
        assert errors == []
        assert page.inner_text("h1") == TITLE

        images = page.evaluate("[...document.images].map(i => [i.alt.length, i.naturalWidth])")
        assert len(images) == len(list(tmp_path.rglob("*.svg"))) > 20
        assert all(alt > 30 and width > 0 for alt, width in images)

        # On a phone the text fits, and only a table or a figure scrolls, within its own box.
        assert page.evaluate(OVERFLOW) <= 0
        assert page.locator(".answer").first.bounding_box()["y"] < 740

        # Paper cannot scroll, so everything must fit the printable width of A4.
        page.set_viewport_size({"width": 700, "height": 1000})
        page.emulate_media(media="print")
        assert page.evaluate(HIDDEN) == []
        assert page.evaluate(OVERFLOW) <= 0
        assert page.pdf(format="A4", page_ranges="1").startswith(b"%PDF")
