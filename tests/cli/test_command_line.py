"""The command as a real process."""

import os
import signal
import subprocess
import sys
import time

import pytest

COMMAND = [sys.executable, "-m", "yearclass"]


def test_help_imports_nothing_heavy():
    line = [sys.executable, "-X", "importtime", "-m", "yearclass", "--help"]
    done = subprocess.run(line, capture_output=True, text=True, check=True)
    imported = {line.split("|")[-1].strip() for line in done.stderr.splitlines()}
    assert "typer" in imported
    assert not imported & {"numpy", "pandas", "numba", "matplotlib", "scipy", "pydantic"}


@pytest.mark.parametrize("encoding", ["ascii", "cp437"])
def test_a_console_that_is_not_utf8(tmp_path, encoding):
    table = tmp_path / "life.csv"
    table.write_text("stage,mortality,days\nÞorskegg,0.1,20\nseiði,0.01,100\n", "utf-8")
    environment = os.environ | {"PYTHONIOENCODING": encoding, "PYTHONUTF8": "0", "LC_ALL": "C"}
    for arguments in (["--help"], ["predictability", table, "--out", tmp_path / "out"]):
        done = subprocess.run([*COMMAND, *arguments], capture_output=True, env=environment)
        assert done.returncode == 0
    assert b"orskegg" in done.stdout
    assert "Þorskegg" in (tmp_path / "out" / "report.html").read_text("utf-8")


@pytest.mark.skipif(os.name == "nt", reason="sends a POSIX signal")
def test_ctrl_c_stops_a_long_run_cleanly(tmp_path):
    arguments = "power growth --effect x --parameter linf=100 --parameter k=0.2 --covariate x=0,1 "
    arguments += "--ages 1-8 --years 30 --aged 50 --effect-size 5 --replicates 1000000 --workers 2"
    with subprocess.Popen(
        [*COMMAND, *arguments.split(), "--out", tmp_path / "out"],
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.default_int_handler),
    ) as process:
        try:
            assert any("Simulating" in line for line in process.stderr)
            time.sleep(0.5)
            process.send_signal(signal.SIGINT)
            assert process.wait(60) == 130
            assert "Traceback" not in process.stderr.read()
        finally:
            process.kill()
    assert not (tmp_path / "out").exists()


def test_a_fault_of_ours_is_a_message_too(cli, monkeypatch):
    monkeypatch.delenv("YEARCLASS_DEBUG")
    monkeypatch.setattr("yearclass.recruitment.variability.analysis.fit_line", None)
    outcome = cli("variability")
    assert outcome.status == 1
    assert "a fault in yearclass itself" in outcome.err
