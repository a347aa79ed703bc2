"""One app and one browser for all of these tests."""

import os
import subprocess
import sys
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import pytest

from page_checks import chromium

PATIENCE = 240_000
"""Milliseconds. The first run on a slow machine compiles the kernels."""


@dataclass
class Server:
    process: subprocess.Popen
    address: str
    temporary: Path

    @property
    def port(self):
        return int(self.address.rstrip("/").rpartition(":")[2])


@contextmanager
def started(temporary):
    pytest.importorskip("shiny")
    environment = os.environ | dict.fromkeys(("TMPDIR", "TEMP", "TMP"), str(temporary))
    line = [sys.executable, "-m", "yearclass", "app", "--no-browser"]
    with subprocess.Popen(line, stdout=subprocess.PIPE, text=True, env=environment) as process:
        try:
            yield Server(process, process.stdout.readline().split()[-1], temporary)
        finally:
            process.terminate()


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    with started(tmp_path_factory.mktemp("app")) as running:
        yield running


@pytest.fixture
def own_server(tmp_path):
    """For the test that stops it."""
    with started(tmp_path) as running:
        yield running


@pytest.fixture(scope="module")
def browser():
    with chromium() as launched:
        yield launched


@pytest.fixture
def page(server, browser):
    """The app's page. It must raise no error, and ask nothing of any other address."""
    from playwright.sync_api import expect

    expect.set_options(timeout=PATIENCE)
    with browser.new_context(viewport={"width": 1280, "height": 900}) as context:
        context.set_default_timeout(PATIENCE)
        page, faults, asked = context.new_page(), [], []
        page.on("pageerror", lambda error: faults.append(error))
        page.on("console", lambda m: "Content Security" in m.text and faults.append(m.text))
        page.on("request", lambda request: asked.append(request.url))
        page.goto(server.address)
        yield page
        assert not page.locator(".shiny-output-error").count()
        assert page.locator("#lost").is_hidden()
    assert not faults
    assert all(url.startswith((server.address, "data:")) for url in asked)
