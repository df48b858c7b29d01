"""Telling a file's format: by the user's word, else by its content, else by its name."""

import re
from pathlib import Path
from typing import Any

from ..errors import InputError
from . import limits
from .messages import FilePath, quoted
from .registry import FORMATS
from .text.json_text import looks_like_json, parse_json
from .text.xml_text import root_name

_JSON_FORMATS = [name for name in FORMATS if name.startswith("json")]
# Where a JSON object that only wraps a tree keeps it, if it holds several things.
_WRAPPER_KEYS = ("tree", "root", "graph", "graphs", "nodes", "nodeDataArray", "data", "items")
_DEEPEST_WRAPPING = 4
_GRAPHVIZ_PLAIN = re.compile(r"graph(?: [\d.]+){3}\nnode ")


def identify(path: FilePath, text: str, wanted: str | None) -> tuple[str, Any]:
    """The name of the file's format, and what its reader takes."""
    name = _named(wanted) if wanted else _sniffed(path, text)
    if not name.startswith("json"):
        return name, text
    document = parse_json(text)
    if isinstance(document, dict) and (document.get("format") == "treemorph" or "keyframes" in document):
        raise InputError("This is a morph file, where a tree is needed. Give the file that it was made from.")
    for _ in range(_DEEPEST_WRAPPING):
        if isinstance(document, list):
            limits.check_vertex_count(len(document))
        for candidate in _JSON_FORMATS if name == "json" else [name]:
            if FORMATS[candidate].recognizes(document):
                return candidate, document
        document = _unwrapped(document)
    raise InputError(
        f"No tree was found in this JSON{'' if name == 'json' else f' as {name}'}. It needs objects with "
        '"children", a list of objects with "id" and "parent", or lists of "nodes" and "edges".'
    )


def _named(wanted: str) -> str:
    name = re.sub(r"[-\s]", "_", wanted.strip(". ").lower())
    found = name if name in FORMATS else _by_extension(f".{name}")
    if found is None:
        raise InputError(f"There is no format {quoted(wanted)}. Give --format one of: {', '.join(FORMATS)}.")
    return found


def _by_extension(extension: str) -> str | None:
    name = next((name for name, entry in FORMATS.items() if extension in entry.extensions.split()), None)
    return "json" if name in _JSON_FORMATS else name


def _sniffed(path: FilePath, text: str) -> str:
    if _GRAPHVIZ_PLAIN.match(text):
        raise InputError("This is Graphviz's plain output. Run Graphviz with -Tdot or -Tjson instead.")
    by_name = _by_extension(Path(Path(path).name.lower().removesuffix(".gz")).suffix)
    for name, entry in FORMATS.items():
        if looks_like_json(text) if name in _JSON_FORMATS else entry.recognizes(text):
            return "json" if name in _JSON_FORMATS else name
    if (root := root_name(text)) and text.rstrip().endswith(">"):
        raise InputError(
            f"This is XML of another kind, <{root[:40]}>. Export the tree as GraphML, GEXF or Newick."
        )
    # A damaged file goes to the reader that can best say what is wrong with it.
    by_start = {"(": "newick", "{": "json"}.get(text.lstrip()[0])
    return by_start or by_name or "csv"


def _unwrapped(document: Any) -> Any:
    if not isinstance(document, dict):
        return None
    inner = {key: value for key, value in document.items() if isinstance(value, dict | list) and value}
    key = next((key for key in _WRAPPER_KEYS if key in inner), None)
    if key is None:
        return next(iter(inner.values())) if len(inner) == 1 else None
    # The JSON Graph Format may list its one graph.
    return (
        inner[key][0]
        if key == "graphs" and isinstance(inner[key], list) and len(inner[key]) == 1
        else inner[key]
    )
