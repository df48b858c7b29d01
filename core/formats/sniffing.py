"""Telling a file's format: by the user's word, else by its content, else by its name."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

from ..errors import InputError
from . import limits
from .attributes import HOLDER_KEYS
from .messages import FilePath, quoted, remarking
from .options import ReadOptions
from .registry import FORMATS, Reader, Takes
from .text.decoding import Text, decoded, read_bytes
from .text.json_stream import looks_like_json, parse_json
from .text.other_texts import refuse_other_formats
from .text.pipes import rereadable
from .text.xml_text import root_name

# Any of the formats that take JSON.
_JSON = "json"
# No text passes for one of these and for a format before it too.
_SURE = ("graphml", "gexf", "phyloxml", "dot", "gml", "newick")
_MARKDOWN_LINE = re.compile(r"^(?:#+| *[-*+]| *\d+[.)]) |^(?:===+|---+)$", re.M)
_NEWICK = re.compile(r"\s*\(.*;\s*", re.S)
_PATH = re.compile(r"[/\\>;|]|\w\.\w+\.\w")
_DEEPEST_WRAPPING = 4
# Nearly any JSON is objects by name, so this is tried only when no wrapper holds anything surer.
_LAST_RESORT = "json_keyed"
# These have no columns, and no faults by which to say that a file of their name is damaged.
_OF_LINES = ("tree_output", "markdown", "outline", "paths")


class Content(NamedTuple):
    """A format, and what its reader takes."""

    format: str
    value: Any
    # If `value` is a list of documents, each with a tree of its own: those.
    parts: Sequence[Any] = ()
    text: Text = Text("")
    # For a value in memory, which has no format.
    reader: Reader | None = None


def identify(path: FilePath, options: ReadOptions, *, several: bool = False) -> Content:
    """What is at `path`. With `several`, a JSON list of trees is not taken for one forest."""
    local = rereadable(path)
    if local.is_dir():
        return Content(_taking("folder")[0], local)
    extension = Path(Path(path).name.lower().removesuffix(".gz")).suffix
    return identify_bytes(read_bytes(path), options, extension, several=several)


def identify_bytes(
    data: bytes, options: ReadOptions, extension: str = "", *, several: bool = False
) -> Content:
    """What `data` is: in the user's format, else by its content, else by its file's `extension`."""
    wanted = _named(options.format) if options.format else None
    for name in _taking("bytes"):
        if name == wanted or (b"\0" in data[:64] and FORMATS[name].recognizes(data)):
            return Content(name, data)
    if wanted in _taking("folder"):
        raise InputError("This is a file, and no folder. Leave out --format.")
    text = decoded(data, options.encoding)
    name = wanted or _sniffed(text.content, _by_extension(extension), has_columns=bool(options.columns))
    if name != _JSON and FORMATS[name].takes == "text":
        return Content(name, text.content, text=text)
    with remarking(text.caveats):
        return identify_json(parse_json(text.content), options, several=several)._replace(text=text)


def identify_json(document: Any, options: ReadOptions, *, several: bool = False) -> Content:
    """The format of a parsed document, and the part of it that holds the tree."""
    if isinstance(document, dict) and (document.get("format") == "treemorph" or "keyframes" in document):
        raise InputError("This is a morph file, where a tree is needed. Give the file that it was made from.")
    limits.check_signs_in_json(document)
    wanted = _named(options.format) if options.format else _JSON
    if wanted == _LAST_RESORT:
        return Content(wanted, document)
    candidates = [name for name in _taking("json") if wanted in (_JSON, name)]
    sure = [name for name in candidates if name != _LAST_RESORT]
    inner = document
    for _ in range(_DEEPEST_WRAPPING):
        if isinstance(inner, list):
            limits.check_vertex_count(len(inner))
            if found := _list_of_trees(inner, sure, several):
                return found
            if inner is not document and _are_names(inner):
                break
        if name := _recognizing(inner, sure):
            return Content(name, inner)
        inner = _unwrapped(inner)
    if name := _recognizing(document, candidates):
        return Content(name, document)
    raise InputError(
        f"No tree was found in this JSON{'' if wanted == _JSON else f' as {wanted}'}. It needs objects with "
        '"children", a list of objects with "id" and "parent", or lists of "nodes" and "edges". '
        f"To take every key for a vertex, give --format {_LAST_RESORT}."
    )


def _are_names(items: list[Any]) -> bool:
    """Tell a list of children from a list of paths."""
    return all(isinstance(item, str | int) for item in items) and not any(map(_PATH.search, map(str, items)))


def _taking(takes: Takes) -> list[str]:
    return [name for name, entry in FORMATS.items() if entry.takes == takes]


def _recognizing(document: Any, candidates: list[str]) -> str | None:
    return next((name for name in candidates if FORMATS[name].recognizes(document)), None)


def _list_of_trees(items: list[Any], candidates: list[str], several: bool) -> Content | None:
    """A list of graphs, of tables or of XMind's sheets is several trees. So is one of roots, if asked."""
    first = items[0] if items else None
    if isinstance(first, str) and all(isinstance(item, str) and _NEWICK.fullmatch(item) for item in items):
        return Content("newick", "\n".join(items))
    if isinstance(first, dict) and "rootTopic" in first:
        items, several = list(map(_unwrapped, items)), True
    elif isinstance(first, list):
        several = bool(first) and isinstance(first[0], dict)
    elif not isinstance(first, dict):
        return None
    name = _recognizing(items[0], candidates)
    if name is None or (name == "json_nested" and several and _recognizing(items, [name]) is None):
        return None
    if (several or not FORMATS[name].rooted) and all(map(FORMATS[name].recognizes, items)):
        # An object alone may pass for a table, but a list of them is its rows.
        return None if name == "json_flat" and isinstance(first, dict) else Content(name, items, items)
    return None


def _named(wanted: str) -> str:
    name = re.sub(r"[-\s]", "_", wanted.strip(". ").lower())
    found = name if name in FORMATS else _by_extension(f".{name}")
    if found is None:
        raise InputError(f"There is no format {quoted(wanted)}. Give --format one of: {', '.join(FORMATS)}.")
    return found


def _by_extension(extension: str) -> str | None:
    name = next((name for name, entry in FORMATS.items() if extension in entry.extensions.split()), None)
    return _JSON if name in _taking("json") else name


def _sniffed(text: str, by_name: str | None, *, has_columns: bool) -> str:
    refuse_other_formats(text)
    # Asking its likely reader first saves loading the others.
    if by_name in _SURE and FORMATS[by_name].recognizes(text):
        return by_name
    if by_name == _JSON and looks_like_json(text):
        return _JSON
    root = root_name(text) if text.rstrip().endswith(">") else ""
    for name, entry in FORMATS.items():
        if entry.takes == "json" and looks_like_json(text):
            return _JSON
        if entry.takes != "text" or (name in _OF_LINES and (has_columns or root)) or (name == "csv" and root):
            continue
        if entry.recognizes(text):
            return name
        # Markdown may hold any text between its headings, so only its name can speak for it.
        if name == by_name == "markdown" and len(_MARKDOWN_LINE.findall(text)) > 1:
            return name
    if root:
        raise InputError(
            f"This is XML of another kind, <{root[:40]}>. "
            "Export the tree as Newick, PhyloXML, GraphML, GEXF or OPML."
        )
    # A damaged file goes to the reader that can best say what is wrong with it.
    by_start = {"(": "newick", "{": _JSON}.get(text.lstrip()[0])
    return by_start or (by_name if by_name not in (None, *_OF_LINES, *_taking("bytes")) else None) or "csv"


def _unwrapped(document: Any) -> Any:
    if not isinstance(document, dict):
        return None
    inner = {key: value for key, value in document.items() if isinstance(value, dict | list) and value}
    key = next((key for key in HOLDER_KEYS if key in inner), None)
    if key is None:
        return next(iter(inner.values())) if len(inner) == 1 else None
    return inner[key]
