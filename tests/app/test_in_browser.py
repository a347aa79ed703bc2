"""The app as it is used, in Chromium. All data here are simulated."""

import http.client
import io
import json
import shlex
import sys
import zipfile
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest

import yearclass
from yearclass import limits
from yearclass.study import simulated

expect = pytest.importorskip("playwright.sync_api").expect


def add(page, name, content):
    page.set_input_files("#chooser", {"name": name, "mimeType": "text/plain", "buffer": content})


def ask(page, command):
    page.click("nav >> text=Questions")
    page.click(f"#question-{command.replace(' ', '-')}")
    expect(page.locator("#ask [name=command]")).to_have_value(command)


def headline(page):
    return page.frame_locator("iframe").locator(".headline")


def tuning_file():
    rng = np.random.default_rng(1)
    strength = rng.normal(8, 0.8, 30)
    lines = ["Simulated stock", "102"]
    for fleet in ("Spring", "Autumn"):
        lines += [fleet, "2000 2019", "1 1 0.2 0.3", "1 4"]
        for year in range(20):
            logs = [
                strength[year + 4 - age] - 0.6 * age + rng.normal(0, 0.3) for age in range(1, 5)
            ]
            lines.append(" ".join(["1", *(f"{value:.1f}" for value in np.exp(logs))]))
    return "\n".join(lines).encode()


def test_from_a_tuning_file_to_a_download_that_repeats_the_run(page, cli, tmp_path, monkeypatch):
    add(page, "fleets 2019.dat", tuning_file())
    expect(page.get_by_role("region", name="Surveys")).to_contain_text("2000-2019")
    expect(page.locator("#file_view img")).to_be_visible()
    ask(page, "stages")
    expect(page.locator("#question-survival")).to_be_visible()
    expect(page.locator("#question-growth")).to_be_hidden()

    page.fill("#ask-recruits", "Summer age 3")
    page.fill("#ask-ages", "old")
    page.click("#run")
    expect(page.locator("#ask-ages-error")).to_contain_text("--ages is 'old'. Give the youngest")
    page.fill("#ask-ages", "1-2")
    page.click("#run")
    expect(page.locator("#ask-recruits-error")).to_contain_text("Summer")
    ask(page, "survival")
    ask(page, "stages")
    expect(page.locator("#ask-ages")).to_have_value("1-2")
    page.fill("#ask-recruits", "Autumn age 3")
    page.click("#run")

    shown = headline(page).inner_text()
    with page.expect_download() as alone:
        page.click("#download-report")
    with page.expect_download() as everything:
        page.click("#download-all")
    zipfile.ZipFile(everything.value.path()).extractall(tmp_path)
    monkeypatch.chdir(tmp_path)
    assert Path(alone.value.path()).read_bytes() == Path("report/report.html").read_bytes()
    assert Path("report/findings.csv").exists()
    saved = json.loads(Path("report/result.json").read_text())
    assert saved["headline"] == shown
    command = Path("command.txt").read_text()
    assert command == 'yearclass stages "fleets 2019.dat" --recruits "Autumn age 3" --ages 1-2\n'
    assert cli(*shlex.split(command)[1:], "--json").json["tables"] == saved["tables"]
    assert cli("run", "study.toml", "--json").json["parts"]["stages"]["tables"] == saved["tables"]
    exec(Path("repeat.py").read_text(), {})
    assert json.loads(Path("again/result.json").read_text())["tables"] == saved["tables"]


def test_a_workbook_is_corrected_and_then_answers_as_the_clean_table_does(page):
    clean = simulated.year_classes()[["year_class", "recruits", "age0"]].round(2)
    book = openpyxl.Workbook()
    book.active.title = "Old"
    for sheet in (book.active, book.create_sheet("New")):
        sheet.append(["Simulated"])
        sheet.append(["born", "area", "N3", "age0"])
        for area, scale in (("North", 1), ("South", 2)):
            for place, (born, recruits, index) in enumerate(clean.itertuples(index=False)):
                sheet.append([born, area, recruits, 7777 if place == 3 else index**scale])
    book.save(content := io.BytesIO())
    add(page, "stock.xlsx", content.getvalue())
    expect(page.locator("#correct-sheet-error")).to_contain_text("more than one sheet")
    page.select_option("#correct-sheet", "New")
    expect(page.get_by_role("region", name="The top of the file")).to_contain_text("born")

    page.fill("#correct-header_row", "second")
    for place, (part, column) in enumerate([("year_class", "born"), ("recruits", "N3")]):
        page.locator("[name=column]").nth(place).fill(part)
        page.locator("[name='column.value']").nth(place).fill(column)
    page.fill("#correct-missing", "7777")
    page.fill("#correct-where", "area")
    page.fill("#correct-where-value", "North")
    page.click("#read-again")
    expect(page.locator("#correct-header_row-error")).to_contain_text("Give a whole number")
    expect(page.locator("#correct-missing")).to_have_value("7777")
    page.fill("#correct-header_row", "2")
    page.click("#read-again")
    expect(page.locator("#file_list small")).to_have_text("Recruitment")

    ask(page, "stages")
    page.click("#run")
    clean.loc[clean.index[3], "age0"] = np.nan
    expected = yearclass.compare_stages(clean.rename(columns={"recruits": "N3"}), recruits="N3")
    expect(headline(page)).to_have_text(expected.headline)


def test_a_bad_file_gets_its_message_and_costs_no_other(page):
    hostile = "<img src=x onerror=alert(1)>"
    table = pd.DataFrame({"year": range(2000, 2020), hostile: np.arange(20) % 7})
    add(page, "a&amp;b's.csv", table.to_csv(index=False).encode())
    expect(page.get_by_role("region", name="Columns")).to_contain_text(hostile)
    dropped = page.evaluate_handle("new DataTransfer()")
    dropped.evaluate(r"it => it.items.add(new File(['PK\x03\x04 and no more'], 'broken.xlsx'))")
    page.dispatch_event(".drop", "drop", {"dataTransfer": dropped})
    expect(page.locator("#file_view > .error")).to_contain_text("broken.xlsx cannot be opened")
    expect(page.locator("#file_list button")).to_contain_text(["a&amp;b's.csv", "Needs correcting"])
    large = f"new File([new Uint8Array({limits.UPLOAD_BYTES + 1})], 'large.csv')"
    dropped.evaluate(f"it => {{ it.items.clear(); it.items.add({large}); }}")
    page.dispatch_event(".drop", "drop", {"dataTransfer": dropped})
    expect(page.locator("#upload-error")).to_contain_text("large.csv is past the app's limit")
    expect(page.locator("#reading")).to_be_empty()
    page.click("#remove")
    expect(page.locator("#file_view h2")).to_have_text("a&amp;b's.csv")
    assert not page.locator("img[src=x]").count()


def children(server):
    tasks = Path("/proc", str(server.process.pid), "task")
    return {pid for task in tasks.glob("*/children") for pid in task.read_text().split()}


def test_a_cancelled_run_stops_and_the_next_one_works(page, server):
    ask(page, "power stages")
    page.fill("#ask-years", "100,200,300,400,500")
    page.click("summary:text('More options')")
    page.fill("#ask-replicates", "1000000")
    page.click("#run")
    expect(page.locator("#doing")).to_contain_text("Simulating designs")
    assert page.locator("#progress").get_attribute("value") is not None
    before = children(server)
    page.click("#cancel")
    expect(page.locator("#doing")).to_have_text("Cancelled.")
    if before:  # Where the system lists them, the process that did the work is seen to be gone.
        assert len(before - children(server)) == 1
    expect(page.locator("#ask-years")).to_have_value("100,200,300,400,500")
    page.fill("#ask-years", "20")
    page.fill("#ask-replicates", "20")
    page.click("#run")
    expect(headline(page)).to_contain_text("With 20 years")


def test_the_explorer_follows_its_sliders_with_the_numbers_of_the_power_function(page):
    page.locator("#explorer-state").evaluate(
        "it => new MutationObserver(() => (window.states ??= []).push(it.textContent))"
        ".observe(it, {childList: true})"
    )
    page.click("nav >> text=Design explorer")
    expect(page.locator("#explorer_curve img")).to_be_visible()
    page.select_option("#design", "power stages")
    for years in (12, 40):
        page.fill("#stages-years", str(years))
        expect(page.locator("#explorer-state")).to_contain_text("From 1,000")
        design = {"years": years, "survey_cv": 0.3, "autocorrelation": 0.4}
        power = yearclass.stages_power(effect_size=0.6, **design).tables["power"].power[0]
        expect(page.locator("#explorer_curve .headline")).to_contain_text(f"detected {power:.0%}")
    states = [state.split()[0] for state in page.evaluate("states")]
    assert states[-4:] == ["Simulating…", "A", "Refining", "From"]


def tab_to(page, selector):
    expect(page.locator(selector)).to_be_visible()
    for _ in range(60):
        if page.evaluate("selector => document.activeElement.matches(selector)", selector):
            return
        page.keyboard.press("Tab")
    pytest.fail(f"The Tab key does not reach {selector}")


def test_the_keyboard_alone_goes_from_the_demo_to_a_download(page):
    for selector in ("#open-demo", "#onward", "#question-stages"):
        tab_to(page, selector)
        page.keyboard.press("Enter")
    expect(page.locator("#asked")).to_have_text("How well do my surveys predict recruitment?")
    expect(page.locator("#asked")).to_be_focused()
    unnamed = "all => all.filter(one => !one.labels.length && !one.ariaLabel).length"
    assert not page.locator("form :is(select, input:not([type=hidden]))").evaluate_all(unnamed)
    tab_to(page, "#ask-index")
    page.keyboard.type("Coastal\n")
    expect(headline(page)).to_contain_text("Coastal")
    tab_to(page, "#download-all")
    with page.expect_download() as download:
        page.keyboard.press("Enter")
    assert b"--index Coastal" in zipfile.ZipFile(download.value.path()).read("command.txt")


def status(server, method, path, body=None, **headers):
    connection = http.client.HTTPConnection("127.0.0.1", server.port)
    try:
        connection.request(method, path, body, {k.replace("_", "-"): v for k, v in headers.items()})
        return connection.getresponse().status
    finally:
        connection.close()


def test_only_its_own_host_and_origin_are_answered(server):
    own, other = server.address.rstrip("/"), f"example.invalid:{server.port}"
    assert status(server, "GET", "/") == 200
    assert status(server, "GET", "/", Host=f"localhost:{server.port}") == 200
    assert status(server, "GET", "/", Host=other) == 403
    assert status(server, "GET", "/", Origin=f"http://{other}") == 403
    socket = {
        "Connection": "Upgrade",
        "Upgrade": "websocket",
        "Sec_WebSocket_Version": "13",
        "Sec_WebSocket_Key": "AAAAAAAAAAAAAAAAAAAAAA==",
    }
    assert status(server, "GET", "/websocket/", **socket, Origin=own) == 101
    for origin in (f"http://{other}", "http://127.0.0.1:1", "null"):
        assert status(server, "GET", "/websocket/", **socket, Origin=origin) == 403
        assert status(server, "POST", "/upload/none", Origin=origin) == 403
    assert status(server, "GET", "/websocket/", **socket) == 403
    assert (
        status(server, "GET", "/websocket/", **socket, Host=other, Origin=f"http://{other}") == 403
    )


def test_uploads_are_limited_kept_in_their_folder_and_removed_with_the_page(page, server, tmp_path):
    session = page.wait_for_function("() => Shiny.shinyapp?.config?.sessionId").json_value()
    own, path = server.address.rstrip("/"), f"/upload/{session}?name=../../../escaped.csv"
    assert status(server, "POST", f"{path}&size={limits.UPLOAD_BYTES + 1}", Origin=own) == 400
    assert status(server, "POST", f"/session/{session}/upload/1", Origin=own) == 403
    assert status(server, "POST", path, b"year,x\n", Origin=own) == 200
    (kept,) = server.temporary.rglob("escaped.csv")
    assert len(kept.relative_to(server.temporary).parts) == 4

    (secret := tmp_path / "secret.csv").write_bytes(
        simulated.inputs()["simulated_year_classes.csv"]
    )
    page.click("nav >> text=Questions")
    expect(page.locator("#asked")).to_be_visible()
    page.evaluate("data => send('ask', {command: ['stages'], data: [data]})", str(secret))
    expect(page.locator("#tab-questions")).to_contain_text("Choose one of your files")

    page.on("dialog", lambda dialog: dialog.accept())
    page.reload()
    expect(page.locator("#question_list")).to_contain_text("Add files")
    assert not kept.exists()


@pytest.mark.skipif(sys.platform == "win32", reason="terminate() there is a kill")
def test_stopping_it_leaves_no_upload_and_no_process(own_server, browser):
    with browser.new_context() as context:
        page = context.new_page()
        page.goto(own_server.address, timeout=0)
        with page.expect_response("**/upload/**", timeout=0):
            add(page, "mine.csv", b"year,x\n2000,1\n")
        assert list(own_server.temporary.rglob("mine.csv"))
        workers = [Path("/proc", pid, "cmdline") for pid in children(own_server)]
        workers = [path for path in workers if b"spawn_main" in path.read_bytes()]
        own_server.process.terminate()
        assert own_server.process.wait() == 0
        expect(page.locator("#lost")).to_be_visible()
    assert not list(own_server.temporary.iterdir())
    assert not any(path.exists() for path in workers)
