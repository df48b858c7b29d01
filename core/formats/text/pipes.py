"""Standard input and other pipes, which can be read only once, as files that can be read again."""

import os
import stat
import sys
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from contextvars import ContextVar
from pathlib import Path
from typing import BinaryIO

from ...errors import InputError
from .. import limits
from ..messages import STANDARD_INPUT, FilePath

_CHUNK = 2**20
# While pipes are kept: each one's copy, and what removes the copies.
_KEPT: ContextVar[tuple[dict[str, Path], ExitStack] | None] = ContextVar("kept", default=None)


@contextmanager
def keeping_pipes() -> Iterator[None]:
    """Within this block, or the outermost of several, a pipe gives the same bytes each time it is read."""
    if _KEPT.get() is not None:
        yield
        return
    with ExitStack() as cleanup:
        cleanup.callback(_KEPT.reset, _KEPT.set(({}, cleanup)))
        yield


def rereadable(path: FilePath) -> Path:
    """`path` itself, or, for `-` or a pipe inside `keeping_pipes`, a temporary file with all that it gave."""
    name, kept = os.fspath(path), _KEPT.get()
    if kept is None:
        return Path(name)
    copies, cleanup = kept
    if name not in copies:
        if name != STANDARD_INPUT and stat.S_IFMT(Path(name).stat().st_mode) in (stat.S_IFREG, stat.S_IFDIR):
            return Path(name)
        copy = Path(cleanup.enter_context(tempfile.TemporaryDirectory(prefix="treemorph-"))) / "piped"
        with ExitStack() as opened:
            stream = _standard_input() if name == STANDARD_INPUT else opened.enter_context(open(name, "rb"))  # noqa: PTH123
            _copy(stream, copy)
        copies[name] = copy
    return copies[name]


def _standard_input() -> BinaryIO:
    if not hasattr(sys.stdin, "buffer") or sys.stdin.isatty():
        raise InputError("Nothing is piped in. Name a file, or pipe one in: cat FILE | treemorph info -")
    return sys.stdin.buffer


def _copy(stream: BinaryIO, path: Path) -> None:
    chunk = stream.read(_CHUNK)
    # Only a morph file may be huge, so an endless pipe of anything else does not fill the disk.
    is_morph = b'"treemorph"' in chunk or b'"keyframes"' in chunk
    most = limits.MOST_MORPH_BYTES if is_morph else limits.MOST_BYTES
    with path.open("wb") as copy:
        while chunk:
            copy.write(chunk)
            limits.check_byte_count(copy.tell(), most)
            chunk = stream.read(_CHUNK)
