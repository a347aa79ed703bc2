"""``load``: a saved result, whole, without recomputing."""

import json
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from yearclass import limits
from yearclass.declare.catalogue import analyses
from yearclass.errors import InputError
from yearclass.report.result import Result
from yearclass.result import FORMAT, stored_fields
from yearclass.study.schema import is_name


def load(directory: str | os.PathLike[str]) -> Result:
    """Open the result that ``--out`` or ``save`` wrote to ``directory``, or its JSON file."""
    path = Path(directory).expanduser()
    try:
        path = path / "result.json" if path.is_dir() else path
        if not path.is_file():
            raise InputError(f"There is no {path}. Give a folder that --out or save() wrote.")
        if path.stat().st_size > limits.FILE_BYTES:
            raise InputError(f"{path} is over the limit of {limits.FILE_BYTES:,} bytes.")
        stored = json.loads(path.read_bytes())
        if stored["format"] > FORMAT:
            raise InputError(
                f"{path} has format {stored['format']}, and this yearclass reads up to {FORMAT}. "
                "Upgrade it."
            )
        return _result(stored)
    except InputError:
        raise
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}. Check its permissions.") from None
    except (ValueError, LookupError, TypeError, AttributeError, OverflowError, RecursionError):
        raise InputError(
            f"{path} is not a whole yearclass result; it may have been edited or cut short. Give "
            "an unchanged copy, or run the analysis again."
        ) from None


def _result(stored: Mapping[str, Any]) -> Result:
    if not all(map(is_name, [*stored["tables"], *stored["parts"]])):  # They become file names.
        raise ValueError
    return Result(
        **stored_fields(stored),
        parts={name: _result(part) for name, part in stored["parts"].items()},
        _layout=analyses()[_command(stored)].layout(),
    )


def _command(stored: Mapping[str, Any]) -> str:
    """A command of two words, such as ``power growth``, stores its second as the setting ``of``."""
    kind = "run" if stored["analysis"] == "study" else stored["analysis"]
    return f"{kind} {stored['settings'].get('of', '')}".strip()
