"""Writes a set of files to a folder, all or none, and never over anything of the user's.

A manifest in the folder holds the checksum of each file written. A file is ours to replace only
while it still has that checksum, so one that the user has edited since is theirs.
"""

import hashlib
import json
import os
import secrets
import shutil
from collections.abc import Collection, Iterable, Mapping, Sequence
from contextlib import suppress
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
    """Write ``files`` by relative name, and remove what is left of an earlier result there.

    If any step fails, as when Excel holds a file open, the folder is put back as it was.
    """
    check_free(folder, files, inputs)
    try:
        old = _manifest(folder)
        new = {name: [hashlib.sha256(data).hexdigest()] for name, data in files.items()}
        stale = [
            name
            for name in sorted(old.keys() - new.keys())
            if (digest := _digest(folder, name)) in old[name] and digest not in inputs
        ]
    except OSError as error:
        raise _unwritable(folder, error) from None
    # Both generations stay listed until the end, so that a run which is killed can be repeated.
    both = {name: old.get(name, []) + new.get(name, []) for name in old | new}
    changes = [
        (MANIFEST, _listed(both)),
        *((name, None) for name in stale),
        *files.items(),
        (MANIFEST, _listed(new)),
    ]
    _apply([(folder / name, data) for name, data in changes], folder)


def _apply(changes: Sequence[tuple[Path, bytes | None]], folder: Path) -> None:
    """Give each path its contents, or remove it if it has none: all of them, or none."""
    made: list[Path] = []
    spares: list[Path] = []
    done: list[tuple[Path, Path | None]] = []

    def spare(path: Path) -> Path:
        # Beside its target, since a file takes the permissions of the folder where it is made.
        spares.append(path.with_name(f".yearclass-{secrets.token_hex(8)}"))
        return spares[-1]

    path = folder
    try:
        staged = []
        for path, data in changes:
            for parent in reversed(path.parents):
                if not parent.exists():
                    parent.mkdir(exist_ok=True)
                    made.append(parent)
            staged.append(None if data is None else spare(path))
            if data is not None:
                spares[-1].write_bytes(data)
        for (path, _), fresh in zip(changes, staged, strict=True):
            earlier = Path(shutil.copy2(path, spare(path))) if path.exists() else None
            if fresh is None:
                path.unlink()
            else:
                fresh.replace(path)
            done.append((path, earlier))
        made.clear()
    except BaseException as error:
        restored = _undo(done)
        if not isinstance(error, OSError):
            raise
        raise _unwritable(folder if path.name == MANIFEST else path, error, restored) from None
    finally:
        for remove in [*(one.unlink for one in spares), *(one.rmdir for one in reversed(made))]:
            with suppress(OSError):
                remove()


def _undo(done: Sequence[tuple[Path, Path | None]]) -> bool:
    """Put back what was changed, latest first, and say whether that worked."""
    try:
        for path, earlier in reversed(done):
            if earlier is None:
                path.unlink()
            else:
                earlier.replace(path)
    except OSError:
        return False  # The manifest, which is undone last, still lists both generations.
    return True


def _unwritable(path: Path, error: OSError, restored: bool = True) -> InputError:
    state = (
        "Nothing was changed."
        if restored
        else "The folder now holds parts of two results, so save again before you use it."
    )
    return InputError(
        f"Cannot write to {path}: {error.strerror or error}. {state} Close any of the folder's "
        "files that are open in another program, or choose another folder."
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


def _listed(checksums: Mapping[str, list[str]]) -> bytes:
    return json.dumps({"yearclass_wrote": checksums}, indent=1).encode()
