"""Numbered PNG frames: their names, and a mark that tells which job made one."""

import re
import struct
import zlib
from collections.abc import Iterator
from pathlib import Path

SIGNATURE = b"\x89PNG\r\n\x1a\n"
MARK = b"TreeMorph\0"
# Blender notes the date and the render time in these, which would make equal frames differ.
NOTES = (b"tEXt", b"iTXt", b"zTXt", b"tIME")


def frame_path(pattern: Path, frame: int) -> Path:
    """The file of one frame: its number stands for the name's last run of #, or else before the suffix.

    >>> frame_path(Path("a_##.png"), 7).name, frame_path(Path("a.png"), 7).name
    ('a_07.png', 'a_0007.png')
    """
    stem = pattern.stem if "#" in pattern.stem else f"{pattern.stem}_####"
    numbered = re.sub(r"#+(?=[^#]*$)", lambda run: str(frame).zfill(len(run[0])), stem)
    return pattern.with_name(numbered + pattern.suffix)


def marked(png: bytes, mark: str) -> bytes:
    """The same picture, with our mark in place of any other notes."""
    header, *rest = (chunk for chunk in _chunks(png) if chunk[0] not in NOTES)
    return _joined([header, (b"tEXt", MARK + mark.encode()), *rest])


def is_finished(path: Path, mark: str) -> bool:
    """Whether a file is a whole PNG, and not one that we made for a different job."""
    chunks = list(_chunks(path.read_bytes())) if path.is_file() else []
    marks = {data for kind, data in chunks if kind == b"tEXt" and data.startswith(MARK)}
    return bool(chunks) and chunks[-1][0] == b"IEND" and marks <= {MARK + mark.encode()}


def _chunks(png: bytes) -> Iterator[tuple[bytes, bytes]]:
    at = len(SIGNATURE)
    while png.startswith(SIGNATURE) and at + 12 <= len(png):
        (length,) = struct.unpack_from(">I", png, at)
        yield png[at + 4 : at + 8], png[at + 8 : at + 8 + length]
        at += length + 12


def _joined(chunks: list[tuple[bytes, bytes]]) -> bytes:
    return SIGNATURE + b"".join(
        struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))
        for kind, data in chunks
    )
