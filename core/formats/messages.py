"""Pieces of messages that every reader needs."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from os import PathLike

from ..errors import InputError

FilePath = str | PathLike[str]
STANDARD_INPUT = "-"


def file_name(path: FilePath) -> str:
    """What a message calls the file at `path`."""
    return "standard input" if str(path) == STANDARD_INPUT else str(path)


def quoted(value: object) -> str:
    """Show a piece of a file in a message, cut short if it is long."""
    text = "{...}" if isinstance(value, dict) else "[...]" if isinstance(value, list) else value
    if isinstance(value, int) and value.bit_length() > 200:
        text = "a huge integer"
    text = str(text)
    return repr(text if len(text) <= 60 else text[:57] + "...")


def some_of(items: Sequence[str], most: int = 5) -> str:
    """List the first few of `items`.

    >>> some_of(list("abc")), some_of(list("abc"), 2)
    ('a, b and c', 'a, b and 1 more')
    """
    shown = [*items[:most], f"{len(items) - most:,} more"] if len(items) > most else list(items)
    return " and ".join(filter(None, [", ".join(shown[:-1]), *shown[-1:]]))


def error_at(text: str, offset: int, message: str) -> InputError:
    """An error that names the line and column of `offset`."""
    line = text.count("\n", 0, offset) + 1
    column = offset - text.rfind("\n", 0, offset)
    return InputError(f"Line {line}, column {column}: {message}")


@contextmanager
def naming(path: FilePath, action: str = "read") -> Iterator[None]:
    """Put the file's name before any error about it, and make the system's errors ours."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{file_name(path)}: {error}", vertices=error.vertices, edges=error.edges) from None
    except OSError as error:
        raise InputError(
            f"{file_name(path)}: Cannot {action} it: {error.strerror or error}. Check the path."
        ) from error


@contextmanager
def remarking(remarks: Sequence[str]) -> Iterator[None]:
    """Add `remarks` to the end of any error's message."""
    try:
        yield
    except InputError as error:
        error.args = (" ".join([str(error), *remarks]),)
        raise
