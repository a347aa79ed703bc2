"""The files that one page has been given, in a folder that goes when the page does."""

import re
import shutil
import tempfile
from collections.abc import AsyncIterable
from pathlib import Path

from yearclass import limits
from yearclass.errors import InputError

_UNSAFE = re.compile(r"""[\x00-\x1f\x7f-\x9f<>:"|?*]|^[-~. ]|[. ]$""")
# Windows' devices, and what a download puts beside the data.
_TAKEN = re.compile(
    r"(con|prn|aux|nul|(com|lpt)\d)(\..*)?|report|study\.toml|command\.txt|repeat\.py",
    re.IGNORECASE,
)
_LONGEST_NAME = 150


def safe_name(given: str) -> str:
    """A name that means one file in the current folder, on any system and to any command."""
    name = re.split(r"[/\\]", given)[-1].encode(errors="replace")[-_LONGEST_NAME:]
    text = _UNSAFE.sub("_", name.decode(errors="ignore")) or "data"
    return f"_{text}" if _TAKEN.fullmatch(text) else text


class Uploads:
    """Files by name. The browser chooses among the names, and never gives a path."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.paths: dict[str, Path] = {}

    async def receive(self, given: str, size: int, chunks: AsyncIterable[bytes]) -> str:
        """Keep a file that is said to have ``size`` bytes, and return its name."""
        name = safe_name(given)
        # On Windows and macOS, names that differ only in case are one file.
        name = next((old for old in self.paths if old.casefold() == name.casefold()), name)
        self._require_room(name, size)
        path, written = self._place(name), 0
        try:
            with path.open("wb") as stream:
                async for chunk in chunks:
                    written += len(chunk)
                    self._require_room(name, written)
                    stream.write(chunk)
        except BaseException as error:
            shutil.rmtree(path.parent, ignore_errors=True)
            if isinstance(error, OSError):
                raise InputError(
                    f"{name} could not be kept ({error.strerror}). Check that the disk has room."
                ) from None
            raise
        self._keep(name, path)
        return name

    def add(self, name: str, content: bytes) -> None:
        """Keep a file of our own."""
        self._require_room(name, len(content))
        path = self._place(name)
        path.write_bytes(content)
        self._keep(name, path)

    def remove(self, name: str) -> None:
        """Forget a file, and delete our copy."""
        if path := self.paths.pop(name, None):
            shutil.rmtree(path.parent, ignore_errors=True)

    def close(self) -> None:
        """Delete everything, results included."""
        shutil.rmtree(self.folder, ignore_errors=True)

    def _place(self, name: str) -> Path:
        """Each file has its own folder, so an earlier version lasts until the new one is whole."""
        return Path(tempfile.mkdtemp(dir=self.folder)) / name

    def _keep(self, name: str, path: Path) -> None:
        self.remove(name)
        self.paths[name] = path

    def _require_room(self, name: str, size: int) -> None:
        if size > limits.UPLOAD_BYTES:
            raise InputError(
                f"{name} is past the app's limit of {limits.UPLOAD_BYTES / 1e6:,.0f} MB on file "
                "size. Copy only the rows and columns that you need to a new file."
            )
        if name not in self.paths and len(self.paths) >= limits.UPLOADS:
            raise InputError(
                f"{name} was not added, since the app holds {limits.UPLOADS} files at most. "
                "Remove one first."
            )
