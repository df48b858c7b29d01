"""Moves an MP4's index in front of its pictures, so that a browser can play it while it loads."""

import struct
from collections.abc import Iterator
from pathlib import Path

# The boxes on the way from the index to its tables of offsets, and the width of an offset in each kind of
# table.
CONTAINERS = (b"moov", b"trak", b"mdia", b"minf", b"stbl")
OFFSET_TABLES = {b"stco": "I", b"co64": "Q"}


def make_fast_start(path: Path) -> None:
    video = path.read_bytes()
    places = {kind: (start, end) for kind, start, _, end in _boxes(video, 0, len(video))}
    (start, end), pictures = places[b"moov"], places[b"mdat"][0]
    # Past 4 GB the offsets would need wider tables.
    if start < pictures or len(video) >= 2**32:
        return
    index = bytearray(video[start:end])
    spans = [(0, len(index))]
    for span in spans:
        for kind, _, body, stop in _boxes(index, *span):
            if kind in CONTAINERS:
                spans.append((body, stop))
            elif kind in OFFSET_TABLES:
                table = struct.Struct(f">{struct.unpack_from('>I', index, body + 4)[0]}{OFFSET_TABLES[kind]}")
                table.pack_into(
                    index, body + 8, *(at + len(index) for at in table.unpack_from(index, body + 8))
                )
    path.write_bytes(b"".join([video[:pictures], index, video[pictures:start], video[end:]]))


def _boxes(data: bytes | bytearray, start: int, end: int) -> Iterator[tuple[bytes, int, int, int]]:
    """Each box's kind, and where it starts, where its content does, and where it ends."""
    while start + 8 <= end:
        size, kind = struct.unpack_from(">I4s", data, start)
        body = start + 8
        if size == 1:
            (size,), body = struct.unpack_from(">Q", data, body), body + 8
        yield kind, start, body, start + size if size else end
        start = start + size if size else end
