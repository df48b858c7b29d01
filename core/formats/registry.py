"""The one table from format to reader, and how a file's format is told."""

from collections.abc import Callable
from typing import Any, NamedTuple

from . import newick, nexus, node_link
from .json_text import parse_json
from .options import ReadOptions
from .sketch import Sketch
from .wording import FilePath


class Format(NamedTuple):
    """Both functions take a file's text or, for a JSON format, its parsed document."""

    read: Callable[[Any, ReadOptions], Sketch]
    recognises: Callable[[Any], bool]
    extensions: tuple[str, ...]
    # It describes a hierarchy, whose leaves have no children. In a graph, a leaf has one edge.
    rooted: bool


# In the order in which they are tried: the surest signs first.
FORMATS = {
    "nexus": Format(nexus.read, nexus.recognises, (".nex", ".nexus", ".nxs", ".trees", ".t"), True),
    "json_nodelink": Format(node_link.read, node_link.recognises, (".json",), False),
    "newick": Format(
        newick.read, newick.recognises, (".nwk", ".newick", ".new", ".nhx", ".tre", ".tree"), True
    ),
}
FORMAT_NAMES = tuple(FORMATS)
EXTENSIONS = tuple(dict.fromkeys(suffix for entry in FORMATS.values() for suffix in entry.extensions))


def identify(path: FilePath, text: str, wanted: str | None) -> tuple[str, Any]:
    """The name of the file's format, and what its reader takes."""
    if text.lstrip().startswith("{"):
        return "json_nodelink", parse_json(text)
    return "nexus" if nexus.recognises(text) else "newick", text
