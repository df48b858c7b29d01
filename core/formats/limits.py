"""How much a file may hold."""

import re
from itertools import islice

from ..errors import InputError

MOST_BYTES = 256 * 2**20
MOST_VERTICES = 1_000_000
MOST_CELLS = 100_000_000
# A field has a place for every vertex. Past this many fields, the emptiest are dropped until no more than
# so many places stand for each value, which keeps memory linear in the file's size.
SPARSE_FIELDS, GAPS_PER_VALUE = 100, 20
# Vertices times keyframes. A morph file is streamed, so this bounds its memory, at 24 bytes each.
MOST_POSITIONS = 200_000_000
MOST_MORPH_BYTES = 32 * 2**30
# Turning digits into an integer takes quadratic time.
MOST_DIGITS = 100_000
# Levels of a format's own round the root and inside a leaf.
_WRAPPING = 20


def check_vertex_count(count: int) -> None:
    """Refuse a tree that is known to have `count` vertices or more, if that is too many."""
    if count > MOST_VERTICES:
        raise InputError(f"It passes the limit of {MOST_VERTICES:,} vertices. Prune the tree first.")


def check_nesting(depth: int) -> None:
    """Refuse brackets or elements that are nested deeper than the largest tree could need."""
    if depth > MOST_VERTICES + _WRAPPING:
        raise InputError(
            f"It is nested deeper than the limit of {MOST_VERTICES:,} vertices allows. Prune it."
        )


def check_byte_count(count: int, most: int | None = None) -> None:
    """Refuse a file that has, or unpacks to, `count` bytes, if that is too many."""
    most = most or MOST_BYTES
    if count > most:
        raise InputError(
            f"It passes the limit of {most // 2**20:,} MB. Save the one tree that you need alone."
        )


def check_path_bytes(count: int) -> None:
    """Refuse a tree whose ids, which are whole paths, have `count` characters, if that is too many."""
    if count > MOST_BYTES:
        raise InputError(
            f"Its paths pass the limit of {MOST_BYTES // 2**20} MB in all. Give ids and parents instead."
        )


def check_cell_count(count: int) -> None:
    """Refuse a table of `count` cells, if that is too many."""
    if count > MOST_CELLS:
        raise InputError(f"It passes the limit of {MOST_CELLS:,} cells. Keep only the columns of the tree.")


def check_signs_of_vertices(pattern: str, text: str, *, spare: int = 0) -> None:
    """Refuse, without parsing it, a text in which `pattern` shows too many vertices."""
    if len(text) > MOST_VERTICES:
        signs = islice(re.finditer(pattern, text, re.M | re.I), MOST_VERTICES + spare + 1)
        check_vertex_count(sum(1 for _ in signs) - spare)


def check_signs_in_json(document: object) -> None:
    """Refuse, before any reader sees it, JSON with too many "children", or too many keys in one object."""
    holders, children = [document], 0
    for holder in holders:
        if isinstance(holder, dict):
            inner = holder.get("children")
            children += len(inner) if isinstance(inner, list) else 0
            check_vertex_count(max(children, len(holder)))
            holders += [value for value in holder.values() if isinstance(value, list | dict) and value]
        elif isinstance(holder, list):
            holders += [value for value in holder if isinstance(value, dict)]
