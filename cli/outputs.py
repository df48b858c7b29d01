"""Finding out that an output cannot be written before the work that makes it."""

import tempfile
from collections.abc import Iterable
from pathlib import Path

from ..core.errors import InputError


def check_output(path: str | Path, inputs: Iterable[str | Path]) -> None:
    """Refuse a path that is a folder, one of `inputs`, or in a place where no file can be made."""
    path = Path(path)
    if path.is_dir():
        raise InputError(f"{path} is a folder. Give -o the name of a file.")
    if not path.parent.is_dir():
        raise InputError(f"{path} cannot be written: there is no folder {path.parent}. Make it first.")
    if path.exists() and any(Path(other).exists() and path.samefile(other) for other in inputs):
        raise InputError(f"{path} is an input, and would be overwritten. Give -o another name.")
    try:
        tempfile.TemporaryFile(dir=path.parent).close()
    except OSError as error:
        raise InputError(f"{path} cannot be written: {error.strerror}. Give -o another place.") from error
