"""Lets Skia load on a bare Linux server or container.

Its wheel is linked against OpenGL, which the painter never calls, and against Expat, which it calls only to
look for the system's fonts. Where one is absent, an empty library of that name is loaded in its place.
"""

import ctypes
import re
import struct
import sys
import tempfile
from importlib.util import find_spec
from pathlib import Path

# The names that Skia and the libraries in its wheel take from each.
IMPORTS = {"libEGL.so.1": rb"egl[A-Z]\w+", "libGL.so.1": rb"gl[A-Z]\w+", "libexpat.so.1": rb"XML_\w+"}
HEADER, SEGMENT, SYMBOL, ENTRY = (
    struct.Struct(f"<{layout}") for layout in ("16sHHIQQQIHHHHHH", "IIQQQQQQ", "IBBHQQ", "QQ")
)
# The numbers of the ELF specification.
SHARED_OBJECT, GLOBAL_FUNCTION, READ_WRITE = 3, 0x12, 6
LOAD, DYNAMIC, STACK = 1, 2, 0x6474E551
HASH, STRINGS, SYMBOLS, STRINGS_SIZE, SYMBOL_SIZE, OWN_NAME = 4, 5, 6, 10, 11, 14
LARGEST_PAGE = 0x10000


def stand_in_for_absent_libraries() -> list[str]:
    """Returns the names of those that were absent."""
    absent = [name for name in IMPORTS if sys.platform == "linux" and not _loads(name)]
    spec = find_spec("skia")
    if absent and spec and spec.origin:
        skia = Path(spec.origin)
        code = b"".join(
            path.read_bytes() for path in [skia, *skia.parent.glob("skia_python.libs/libfontconfig*")]
        )
        for name in absent:
            symbols = sorted(set(re.findall(rb"\0(" + IMPORTS[name] + rb")(?=\0)", code)))
            with tempfile.NamedTemporaryFile(suffix=".so") as file:
                file.write(empty_library(name, symbols, code[: HEADER.size]))
                file.flush()
                # Once it is loaded, the loader takes it for any library of its own name.
                _loads(file.name)
    return absent


def empty_library(name: str, symbols: list[bytes], model: bytes) -> bytes:
    """A 64-bit ELF library that defines `symbols` and has no code, for the same processor as `model`."""
    strings = b"\0".join([b"", name.encode(), *symbols, b""])
    table = bytes(SYMBOL.size)
    for symbol in symbols:
        table += SYMBOL.pack(strings.index(b"\0" + symbol + b"\0") + 1, GLOBAL_FUNCTION, 0, 1, HEADER.size, 0)
    # One bucket, from which each symbol leads to the one before it.
    chains = [1, len(symbols) + 1, len(symbols), 0, *range(len(symbols))]
    hashes = struct.pack(f"<{len(chains)}I", *chains)

    at_entries, entries_size = HEADER.size + 3 * SEGMENT.size, 7 * ENTRY.size
    at_table = at_entries + entries_size
    at_hashes = at_table + len(table)
    at_strings = at_hashes + len(hashes)
    size = at_strings + len(strings)
    entries = [(HASH, at_hashes), (STRINGS, at_strings), (SYMBOLS, at_table), (STRINGS_SIZE, len(strings))]
    entries += [(SYMBOL_SIZE, SYMBOL.size), (OWN_NAME, 1), (0, 0)]
    identity, _, machine, *_ = HEADER.unpack(model)
    parts = [
        HEADER.pack(
            identity, SHARED_OBJECT, machine, 1, 0, HEADER.size, 0, 0, HEADER.size, SEGMENT.size, 3, 0, 0, 0
        ),
        SEGMENT.pack(LOAD, READ_WRITE, 0, 0, 0, size, size, LARGEST_PAGE),
        SEGMENT.pack(DYNAMIC, READ_WRITE, *[at_entries] * 3, *[entries_size] * 2, 8),
        SEGMENT.pack(STACK, READ_WRITE, 0, 0, 0, 0, 0, 16),
        *(ENTRY.pack(*entry) for entry in entries),
    ]
    return b"".join([*parts, table, hashes, strings])


def _loads(name: str) -> bool:
    try:
        ctypes.CDLL(name, ctypes.RTLD_GLOBAL)
    except OSError:
        return False
    return True
