"""Trees from the values that people hold in memory. None of their packages is imported."""

from collections.abc import Mapping
from typing import Any

from ...errors import InputError
from .. import limits
from ..options import ReadOptions
from ..sniffing import Content, identify_bytes, identify_json
from . import arrays, networkx_graph, node_objects
from .plain_values import as_json


def identify_value(value: Any, options: ReadOptions, *, several: bool = False) -> Content:
    """What `value` is, and its reader."""
    if hasattr(value, "readline"):
        value = value.read(limits.MOST_BYTES + 1)
    if isinstance(value, str | bytes):
        data = value.encode("utf-8-sig", "replace") if isinstance(value, str) else value
        limits.check_byte_count(len(data))
        return identify_bytes(data, options, several=several)
    for kind in (networkx_graph, arrays, node_objects):
        if kind.recognizes(value):
            return Content("", value, reader=kind.read)
    if isinstance(value, Mapping | list | tuple):
        return identify_json(as_json(value), options, several=several)
    raise InputError(
        f"A tree is needed, not a {type(value).__name__}. Give a Tree, a file's path, Newick text, a dict, "
        "a pandas table, a linkage array, a networkx graph, or a tree of Biopython, DendroPy or ETE."
    )
