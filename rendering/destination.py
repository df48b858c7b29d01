"""Finding out that an output cannot be written before the work that makes it."""

import os
import tempfile
from collections.abc import Iterable
from pathlib import Path

from ..core.errors import InputError


def check_output(path: str | Path, inputs: Iterable[str | Path]) -> None:
    """Refuse a path that is a folder, one of `inputs`, or in a place where no file can be made."""
    path = Path(path)
    if path.exists() and not path.is_file():
        raise InputError(f"{path} is a folder or a device. Give -o the name of a file.")
    if path.exists() and any(Path(other).exists() and path.samefile(other) for other in inputs):
        raise InputError(f"{path} is an input, and would be overwritten. Give -o another name.")
    # Missing folders are made when the output is written.
    folder = next(parent for parent in Path(os.path.realpath(path)).parents if parent.exists())
    try:
        tempfile.TemporaryFile(dir=folder).close()
    except OSError as error:
        raise InputError(f"{path} cannot be written: {error.strerror}. Give -o another place.") from error
