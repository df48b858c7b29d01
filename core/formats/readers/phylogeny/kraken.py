"""The report of Kraken, Bracken and Centrifuge: counts of reads, and then a taxon's indented name."""

import re

from ....errors import InputError
from ... import limits
from ...options import ReadOptions
from ...raw_graph import RawGraph
from ...text.scanning import first_lines
from ..outlines.items import parents_by_depth

# Kraken 2 may add two counts of minimizers before the rank.
_LINE = re.compile(r" *(\d+\.\d+)\t(\d+)\t(\d+)\t(?:\d+\t\d+\t)?([A-Z-]\d*)\t(\d+)\t( *)(\S.*)")
_FIELDS = ("percent", "reads", "own reads", "rank")


def recognizes(text: str) -> bool:
    """Tell whether the first line is one of a report."""
    return any(map(_LINE.fullmatch, first_lines(text)[:1]))


def read(text: str, options: ReadOptions) -> RawGraph:
    """Read a vertex for each taxon, with its tax id as its id."""
    limits.check_signs_of_vertices(r"^ *\d", text, spare=1)
    raw = RawGraph(directed=True, untyped=True, implies_root=True, integer_ids=True)
    depths = []
    for number, line in enumerate(text.split("\n"), 1):
        found = _LINE.fullmatch(line)
        if found is None and line.strip():
            raise InputError(
                f"Line {number} should hold a percentage, two counts, a rank, a tax id and a name."
            )
        if found and found[4] == "U":
            raw.notes.append(f"Its unclassified reads, {found[1]}% of all, were left out.")
        elif found:
            raw.add_vertex(found[5], found[7].strip())
            raw.add_data(found[5], dict(zip(_FIELDS, found.groups(), strict=False)))
            depths.append(len(found[6]))
    ids = list(raw.labels)
    for vertex, parent in zip(ids, parents_by_depth(depths), strict=True):
        if parent >= 0:
            raw.add_edge(ids[parent], vertex)
    return raw
