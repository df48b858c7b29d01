"""A real folder. Links are not followed, and what version control keeps for itself is left out."""

import os
import unicodedata
from pathlib import Path

from ... import limits
from ...attributes import id_text
from ...messages import quoted, some_of
from ...options import ReadOptions
from ...raw_graph import RawGraph
from .items import Item, paths_of, raw_graph_of

_LEFT_OUT = (".git", ".hg", ".svn")
# IO_REPARSE_TAG_MOUNT_POINT, which Python names only on Windows.
_JUNCTION = 0xA0000003


def recognizes(path: Path) -> bool:
    """Tell whether `path` is a folder."""
    return path.is_dir()


def read(path: Path, options: ReadOptions) -> RawGraph:
    """Read the names in order. Ids are paths below `path`, so that two copies of a folder match."""
    items: list[Item] = []
    unreadable = []
    # Each item with the folder to list for it, if it is one.
    stack: list[tuple[Item, str | None]] = [
        (Item(_label(path.resolve().name or str(path)), -1, {"kind": "folder"}), str(path))
    ]
    while stack:
        item, folder = stack.pop()
        items.append(item)
        try:
            stack += _entries(folder, len(items) - 1, len(items) + len(stack)) if folder else []
        except OSError:
            if item.parent < 0:
                raise
            unreadable.append(quoted(item.label))
    raw = raw_graph_of(items, paths_of(items, from_root=False))
    raw.untyped = False
    if unreadable:
        raw.notes.append(f"Folders that cannot be opened were taken for empty: {some_of(unreadable)}.")
    return raw


def _entries(folder: str, parent: int, count: int) -> list[tuple[Item, str | None]]:
    """What `folder` holds, the last name first. `count` vertices were found before."""
    found: list[tuple[Item, str | None]] = []
    with os.scandir(folder) as entries:
        for entry in entries:
            if entry.name not in _LEFT_OUT:
                data = _fields(entry)
                found.append(
                    (Item(_label(entry.name), parent, data), entry.path if data["kind"] == "folder" else None)
                )
                limits.check_vertex_count(count + len(found))
    return sorted(found, key=lambda pair: pair[0].label, reverse=True)


def _fields(entry: os.DirEntry[str]) -> dict[str, str | int]:
    try:
        status = entry.stat(follow_symlinks=False)
    except OSError:
        return {"kind": "file"}
    # A junction of Windows is a link that passes for a folder.
    is_junction = getattr(status, "st_reparse_tag", 0) == _JUNCTION
    if entry.is_symlink() or is_junction:
        return {"kind": "link"}
    if entry.is_dir(follow_symlinks=False):
        return {"kind": "folder"}
    return {"kind": "file", "size": status.st_size, "extension": _label(Path(entry.name).suffix.lower())}


def _label(name: str) -> str:
    return unicodedata.normalize("NFC", id_text(name))
