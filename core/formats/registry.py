"""The one table from format to reader. A reader is a module in readers/ with `recognizes` and `read`."""

from collections.abc import Callable
from importlib import import_module
from typing import Any, Literal, NamedTuple

from .options import ReadOptions
from .raw_graph import Listed, RawGraph

# What a reader is given: decoded text, parsed JSON, a file's bytes, or a folder's path.
Takes = Literal["text", "json", "bytes", "folder"]
# It gives a RawGraph or, where a file may hold several trees, a list of them.
Reader = Callable[[Any, ReadOptions], RawGraph | list[Listed]]


class Format(NamedTuple):
    """A reader, which is loaded when it is first asked."""

    module: str
    extensions: str = ""
    takes: Takes = "text"
    # It describes a hierarchy, whose leaves have no children. In a graph, a leaf has one edge.
    rooted: bool = True

    @property
    def read(self) -> Reader:
        return import_module(f".readers.{self.module}", __package__).read

    @property
    def recognizes(self) -> Callable[[Any], bool]:
        return import_module(f".readers.{self.module}", __package__).recognizes


# In the order in which they are tried: the surest signs first.
FORMATS = {
    "folder": Format("outlines.folder", takes="folder"),
    "xlsx": Format("xlsx", ".xlsx .xlsm", "bytes"),
    "npy": Format("npy", ".npy", "bytes"),
    "nexus": Format("phylogeny.nexus", ".nex .nexus .nxs .trees .t .con"),
    "graphml": Format("graphml", ".graphml .graphmlz .xml", rooted=False),
    "gexf": Format("gexf", ".gexf", rooted=False),
    "phyloxml": Format("phylogeny.phyloxml", ".phyloxml"),
    "opml": Format("outlines.opml", ".opml"),
    "freemind": Format("outlines.freemind", ".mm"),
    "dot": Format("dot.graph", ".dot .gv .xdot", rooted=False),
    "gml": Format("gml", ".gml", rooted=False),
    "newick": Format(
        "phylogeny.newick", ".nwk .newick .new .nw .nh .nhx .tre .tree .treefile .contree .dnd .ph"
    ),
    "json_graphviz": Format("json.dot_json", ".json", "json", rooted=False),
    "json_cytoscape": Format("json.cytoscape", ".json .cyjs", "json", rooted=False),
    "json_nodelink": Format("json.node_link", ".json", "json", rooted=False),
    "json_nested": Format("json.json_nested", ".json", "json"),
    "json_flat": Format("json.json_flat", ".json .jsonl", "json"),
    "json_keyed": Format("json.json_keyed", ".json", "json"),
    "swc": Format("swc", ".swc"),
    "ncbi": Format("phylogeny.ncbi", ".dmp"),
    "kraken": Format("phylogeny.kraken", ".kreport .report"),
    "tree_output": Format("outlines.listing"),
    "markdown": Format("outlines.markdown", ".md .markdown"),
    "outline": Format("outlines.indented", ".yaml .yml"),
    "paths": Format("outlines.path_list"),
    "csv": Format("delimited", ".csv .tsv .tab .txt .edges .edgelist"),
}
FORMAT_NAMES = tuple(FORMATS)
EXTENSIONS = tuple(dict.fromkeys(ending for entry in FORMATS.values() for ending in entry.extensions.split()))
