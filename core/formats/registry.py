"""The one table from format to reader."""

from collections.abc import Callable
from typing import Any, NamedTuple

from .options import ReadOptions
from .raw_graph import RawGraph
from .readers import delimited, gexf, gml, graphml, newick, nexus, swc
from .readers.dot import graph as dot
from .readers.json import cytoscape, dot_json, json_flat, json_nested, node_link


class Format(NamedTuple):
    """Both functions take a file's text or, if the format's name starts with "json", its parsed document."""

    read: Callable[[Any, ReadOptions], RawGraph]
    recognizes: Callable[[Any], bool]
    # It describes a hierarchy, whose leaves have no children. In a graph, a leaf has one edge.
    rooted: bool
    extensions: str


# In the order in which they are tried: the surest signs first.
FORMATS = {
    "nexus": Format(nexus.read, nexus.recognizes, True, ".nex .nexus .nxs .trees"),
    "graphml": Format(graphml.read, graphml.recognizes, False, ".graphml .graphmlz .xml"),
    "gexf": Format(gexf.read, gexf.recognizes, False, ".gexf"),
    "dot": Format(dot.read, dot.recognizes, False, ".dot .gv .xdot"),
    "gml": Format(gml.read, gml.recognizes, False, ".gml"),
    "newick": Format(
        newick.read,
        newick.recognizes,
        True,
        ".nwk .newick .new .nw .nh .nhx .tre .tree .treefile .contree .dnd .ph",
    ),
    "json_graphviz": Format(dot_json.read, dot_json.recognizes, False, ".json"),
    "json_cytoscape": Format(cytoscape.read, cytoscape.recognizes, False, ".json .cyjs"),
    "json_nodelink": Format(node_link.read, node_link.recognizes, False, ".json"),
    "json_nested": Format(json_nested.read, json_nested.recognizes, True, ".json"),
    "json_flat": Format(json_flat.read, json_flat.recognizes, True, ".json .jsonl"),
    "swc": Format(swc.read, swc.recognizes, True, ".swc"),
    "csv": Format(delimited.read, delimited.recognizes, True, ".csv .tsv .tab .txt .edges .edgelist"),
}
FORMAT_NAMES = tuple(FORMATS)
EXTENSIONS = tuple(dict.fromkeys(" ".join(entry.extensions for entry in FORMATS.values()).split()))
