"""Files that appear whole or not at all."""

import os
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from ..errors import InputError
from .messages import FilePath, naming


@contextmanager
def whole_file(path: FilePath) -> Iterator[Path]:
    """Yield a path to write to, which becomes `path` if the block ends without an error.

    It has the same name as `path`, in a hidden folder beside it. Missing folders are made.
    """
    # Through a link, not over it.
    final = Path(os.path.realpath(path))
    with naming(path, "write"):
        if final.exists() and not final.is_file():
            raise InputError("That is a folder or a device. Name a file to write.")
        final.parent.mkdir(parents=True, exist_ok=True)
        folder = Path(tempfile.mkdtemp(prefix=".treemorph-", dir=final.parent))
    try:
        temporary = folder / Path(path).name
        yield temporary
        if final.exists():
            shutil.copymode(final, temporary)
        temporary.replace(final)
    except OSError as error:
        with naming(path, "write"):
            raise error
    finally:
        shutil.rmtree(folder, ignore_errors=True)
