"""Finds what is cut off, or too small to read, in a report that a browser has open."""

import shutil
from contextlib import contextmanager

import pytest

from yearclass.report.drawing import SMALL, WIDTH

QUIET = ["--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking"]

# Paper is the printable width of A4.
VIEWS = [("screen", 1280), ("screen", 390), ("print", 680)]
SMALLEST_PIXELS = 7.5

UNFOLD = "document.querySelectorAll('details').forEach(one => one.open = true)"
FIND = """smallest => {
    const found = [], page = document.documentElement;
    const name = one => `${one.tagName} ${(one.alt ?? one.textContent).trim().slice(0, 60)}`;
    if (page.scrollWidth > page.clientWidth) found.push("the page scrolls sideways");
    for (const one of document.body.querySelectorAll("*")) {
        const box = one.getBoundingClientRect();
        if (!box.width) continue;
        if (box.left < -0.5 || box.right > page.clientWidth + 0.5)
            found.push(`${name(one)} leaves the page`);
        // A figure takes a phone's margins, and so reaches beyond the boxes that hold it.
        else if (one.querySelector("img")) continue;
        else if (one.clientWidth && one.scrollWidth > one.clientWidth + 1)
            found.push(`${name(one)} overflows its box`);
    }
    for (const image of document.images)
        if (!image.naturalWidth || image.width < smallest)
            found.push(`${name(image)} is illegible`);
    return found.slice(0, 5);
}"""


def faults(page):
    """A sentence for each fault at a desk, on a phone and on paper, with everything unfolded."""
    page.evaluate(UNFOLD)
    found = []
    for media, width in VIEWS:
        page.emulate_media(media=media)
        page.set_viewport_size({"width": width, "height": 900})
        narrowest_figure = 72 * WIDTH * SMALLEST_PIXELS / SMALL
        found += [f"{media} {width}: {fault}" for fault in page.evaluate(FIND, narrowest_figure)]
    return found


@contextmanager
def chromium():
    """A headless browser. Without one, the test is skipped."""
    playwright = pytest.importorskip("playwright.sync_api")
    found = filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"]))
    if (path := next(found, None)) is None:
        pytest.skip("Chromium is not on the PATH")
    with playwright.sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=path, args=QUIET)
