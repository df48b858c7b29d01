"""The one table from format to reader."""

from collections.abc import Callable
from typing import Any, NamedTuple

from . import (
    cytoscape,
    delimited,
    dot,
    dot_json,
    gexf,
    gml,
    graphml,
    json_flat,
    json_nested,
    newick,
    nexus,
    node_link,
    swc,
)
from .options import ReadOptions
from .sketch import Sketch


class Format(NamedTuple):
    """Both functions take a file's text or, if the format's name starts with "json", its parsed document."""

    read: Callable[[Any, ReadOptions], Sketch]
    recognises: Callable[[Any], bool]
    # It describes a hierarchy, whose leaves have no children. In a graph, a leaf has one edge.
    rooted: bool
    extensions: str


# In the order in which they are tried: the surest signs first.
FORMATS = {
    "nexus": Format(nexus.read, nexus.recognises, True, ".nex .nexus .nxs .trees"),
    "graphml": Format(graphml.read, graphml.recognises, False, ".graphml .graphmlz .xml"),
    "gexf": Format(gexf.read, gexf.recognises, False, ".gexf"),
    "dot": Format(dot.read, dot.recognises, False, ".dot .gv .xdot"),
    "gml": Format(gml.read, gml.recognises, False, ".gml"),
    "newick": Format(
        newick.read,
        newick.recognises,
        True,
        ".nwk .newick .new .nw .nh .nhx .tre .tree .treefile .contree .dnd .ph",
    ),
    "json_graphviz": Format(dot_json.read, dot_json.recognises, False, ".json"),
    "json_cytoscape": Format(cytoscape.read, cytoscape.recognises, False, ".json .cyjs"),
    "json_nodelink": Format(node_link.read, node_link.recognises, False, ".json"),
    "json_nested": Format(json_nested.read, json_nested.recognises, True, ".json"),
    "json_flat": Format(json_flat.read, json_flat.recognises, True, ".json .jsonl"),
    "swc": Format(swc.read, swc.recognises, True, ".swc"),
    "csv": Format(delimited.read, delimited.recognises, True, ".csv .tsv .tab .txt .edges .edgelist"),
}
FORMAT_NAMES = tuple(FORMATS)
EXTENSIONS = tuple(dict.fromkeys(" ".join(entry.extensions for entry in FORMATS.values()).split()))
