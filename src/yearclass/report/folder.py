"""Writes a set of files to a folder, atomically, and never over anything of the user's.

A manifest in the folder holds the checksum of each file written. A file is ours to replace only
while it still has that checksum, so one that the user has edited since is theirs.
"""

import hashlib
import json
import os
import tempfile
from collections.abc import Collection, Iterable, Mapping
from pathlib import Path, PurePosixPath

from yearclass.errors import InputError

MANIFEST = ".yearclass-files.json"
_REMEDY = "Nothing was written. Choose another folder, or move that file."


def check_free(folder: Path, names: Iterable[str], inputs: Collection[str | None] = ()) -> None:
    """Refuse if writing ``names`` would replace a foreign file, or one with an input's checksum."""
    try:
        ours = _manifest(folder)
        for name in names:
            path = folder / name
            for parent in path.parents:
                if parent.exists() and not parent.is_dir():
                    raise InputError(f"{parent} is a file, not a folder. {_REMEDY}")
            if not os.path.lexists(path):
                continue
            digest = _digest(folder, name)
            if digest is not None and digest in inputs:
                raise InputError(f"{path} is an input of this analysis. {_REMEDY}")
            if digest not in ours.get(name, ()):
                raise InputError(
                    f"{path} was not written by yearclass, or has been changed since. {_REMEDY}"
                )
    except OSError as error:
        raise _unwritable(folder, error) from None


def write(folder: Path, files: Mapping[str, bytes], inputs: Collection[str | None] = ()) -> None:
    """Write ``files`` by relative name, and remove what is left of an earlier result there."""
    check_free(folder, files, inputs)
    try:
        folder.mkdir(parents=True, exist_ok=True)
        old = _manifest(folder)
        new = {name: [hashlib.sha256(data).hexdigest()] for name, data in files.items()}
        with tempfile.TemporaryDirectory(prefix=".yearclass-", dir=folder) as scratch:
            staged = {name: Path(scratch, str(i)) for i, name in enumerate(files)}
            for name, path in staged.items():
                path.write_bytes(files[name])
            # Both generations stay listed until the end, so an interrupted run can be repeated.
            both = {name: old.get(name, []) + new.get(name, []) for name in old | new}
            _write_manifest(folder, Path(scratch), both)
            for name, path in staged.items():
                (folder / name).parent.mkdir(exist_ok=True)
                path.replace(folder / name)
            for name in old.keys() - new.keys():
                digest = _digest(folder, name)
                if digest in old[name] and digest not in inputs:
                    (folder / name).unlink()
            _write_manifest(folder, Path(scratch), new)
    except OSError as error:
        raise _unwritable(folder, error) from None


def _unwritable(folder: Path, error: OSError) -> InputError:
    return InputError(
        f"Cannot write to {folder}: {error.strerror or error}. Close any of its files that are "
        "open in another program, or choose another folder."
    )


def _digest(folder: Path, name: str) -> str | None:
    """The checksum of a plain file inside the folder. Anything else has none."""
    path = folder / name
    if path.is_symlink() or not path.is_file() or folder.resolve() not in path.resolve().parents:
        return None
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _manifest(folder: Path) -> dict[str, list[str]]:
    path = folder / MANIFEST
    if not path.is_file():
        return {}
    try:
        listed = json.loads(path.read_bytes())["yearclass_wrote"]
        return {str(PurePosixPath(name)): list(map(str, sums)) for name, sums in listed.items()}
    except (ValueError, KeyError, TypeError, AttributeError):
        raise InputError(f"{path} is not a list of files that yearclass wrote. {_REMEDY}") from None


def _write_manifest(folder: Path, scratch: Path, listed: Mapping[str, list[str]]) -> None:
    (scratch / MANIFEST).write_text(json.dumps({"yearclass_wrote": listed}, indent=1), "utf-8")
    (scratch / MANIFEST).replace(folder / MANIFEST)
