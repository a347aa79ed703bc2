"""The cache of compiled kernels, on a small package whose files change between runs."""

import json
import os
import subprocess
import sys
from collections import namedtuple

import numba
import numpy as np
import pytest

from yearclass.engine import cache, compiled

FILES = {
    "__init__.py": "",
    "constants.py": "import numpy as np\nSTEP = 1\nTABLE = np.array([10, 20])\n",
    "callee.py": """
from yearclass.engine.compiled import kernel
@kernel
def double(x):
    return 2 * x
""",
    "callers.py": """
from yearclass.engine.compiled import kernel
from toy import callee, constants
from toy.constants import TABLE
@kernel
def calls(x):
    return callee.double(x)
@kernel
def reads(x):
    return x + constants.STEP
@kernel
def looks_up(x):
    return TABLE[x]
@kernel
def alone(x):
    return -x
""",
}
RUN = """
import json
from toy.callers import alone, calls, looks_up, reads
kernels = calls, reads, looks_up, alone
print(json.dumps([[each(1) for each in kernels], [len(each.stats.cache_hits) for each in kernels]]))
"""


def test_an_upgrade_recompiles_what_it_changes_and_leaves_no_old_files(tmp_path):
    package = tmp_path / "toy"
    stored = package / "__pycache__"
    stored.mkdir(parents=True)
    for name, text in FILES.items():
        (package / name).write_text(text)

    def run():
        """The four answers, and whether each kernel came from the cache."""
        environment = {k: v for k, v in os.environ.items() if k != "NUMBA_CACHE_DIR"}
        line = [sys.executable, "-B", "-c", RUN]
        return json.loads(subprocess.check_output(line, cwd=tmp_path, env=environment))

    for suffix in ("nbi", "1.nbc"):  # Numba's own cache, as version 0.1 left it, and damaged.
        (stored / f"callers.calls-5.py3{sys.version_info.minor}.{suffix}").write_bytes(b"\x80?")
    assert run() == [[2, 2, 20, -1], [0, 0, 0, 0]]
    (package / "callee.py").write_text(FILES["callee.py"].replace("2 * x", "3 * x"))
    constants = FILES["constants.py"].replace("= 1", "= 7").replace("20", "50")
    (package / "constants.py").write_text(constants)
    assert run() == [[3, 8, 50, -1], [0, 0, 0, 1]]
    assert [path.suffix for path in stored.iterdir()] == [".kernel"] * 5


def add_one(x):
    return x + 1


def first_less_second(pair):
    return pair.a - pair.b


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path))
    return tmp_path


def from_cache(decorator=compiled.kernel):
    fresh = decorator(add_one)
    assert fresh(1) == 2
    return bool(fresh.stats.cache_hits)


def test_a_damaged_file_is_replaced(folder):
    assert not from_cache()
    (path,) = folder.rglob("*.kernel")
    sound = path.read_bytes()
    for damaged in (b"", sound.replace(b"add_one", b"add_two", 1)):
        path.write_bytes(damaged)
        assert not from_cache()
    assert from_cache()


def test_other_settings_or_another_compiler_compile_again(folder, monkeypatch):
    assert not from_cache()
    assert not from_cache(compiled.summing_kernel)
    assert from_cache(compiled.summing_kernel)
    monkeypatch.setattr(numba, "__version__", "99")
    assert not from_cache(compiled.summing_kernel)


def test_a_named_tuple_whose_fields_change_places_compiles_again(folder, monkeypatch):
    for fields, expected in (("a b", 2), ("b a", -2)):
        pair = namedtuple("Pair", fields, module=cache.__name__)
        monkeypatch.setattr(cache, "Pair", pair, raising=False)  # Where pickle can find it.
        assert compiled.kernel(first_less_second)(pair(np.int64(3), np.int64(1))) == expected


def test_kernels_run_where_nothing_can_be_written(folder, monkeypatch):
    def refuse(*_, **__):
        raise PermissionError

    monkeypatch.setattr("pathlib.Path.write_bytes", refuse)  # The disk fills after the import.
    assert not from_cache()
    monkeypatch.setattr(os, "makedirs", refuse)  # No folder is writable to begin with.
    assert not from_cache()
    assert not [path for path in folder.rglob("*") if path.is_file()]
