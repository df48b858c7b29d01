"""The table of data that is joined to a morph's trees. The .blend keeps a copy, so the file may go."""

import base64
import tempfile
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

import bpy
from bpy.types import Object

from ....core import formats
from ....core.errors import InputError
from ....core.film.footage import Footage

PROPERTY = "treemorph_data"


class DataTable(NamedTuple):
    path: str
    # The file's bytes, in Base64.
    content: str

    @staticmethod
    def read(path: str) -> "DataTable":
        try:
            return DataTable(path, base64.b64encode(Path(bpy.path.abspath(path)).read_bytes()).decode())
        except OSError as error:
            raise InputError(f"{path} cannot be read: {error.strerror}. Pick another table.") from error


def data_of(morph: Object | None) -> DataTable | None:
    stored = morph and morph.get(PROPERTY)
    return DataTable(stored["path"], stored["content"]) if stored else None


def store_data(morph: Object, table: DataTable | None) -> None:
    morph.pop(PROPERTY, None)
    if table:
        morph[PROPERTY] = table._asdict()


def with_data(footages: Sequence[Footage], table: DataTable) -> list[Footage]:
    """The same footage, with the table's columns among the fields of every tree, and a note on the match."""
    ends = [end for footage in footages for leg in footage.legs for end in (leg.source, leg.target)]
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, Path(table.path.replace("\\", "/")).name)
        path.write_bytes(base64.b64decode(table.content))
        try:
            trees, note = formats.join_data([end.drawing for end in ends], path)
        except InputError as error:
            raise InputError(str(error).replace(str(path), path.name)) from error
    joined: Any = iter([end._replace(drawing=tree) for end, tree in zip(ends, trees, strict=True)])
    return [
        replace(
            footage,
            legs=tuple(replace(leg, ends=(next(joined), next(joined))) for leg in footage.legs),
            notes=(note,),
        )
        for footage in footages
    ]
