"""From the clades of a phylogeny to its vertices: what is a name, what is a support value, what is data."""

import math
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any

from ... import limits
from ...fields import plain_value
from ...raw_graph import RawGraph
from .annotations import SHOWN_NAME, annotations

# IQ-TREE and others join the values of several tests with slashes.
_SUPPORT = re.compile(r"[-+]?[\d.]+(?:e[-+]?\d+)?%?(?:[/|][-+\d.e%*]*)*", re.I)
# GTDB writes the support and the taxon as one label.
_SUPPORTED_TAXON = re.compile(r"(\d{1,3}(?:\.\d*)?):\s*(\D.*)", re.S)


@dataclass(slots=True)
class Clade:
    """A vertex as a phylogeny's file has it. `children` are places in the list of all clades."""

    children: list[int] = field(default_factory=list)
    label: str | None = None
    length: float | None = None
    data: dict[str, Any] | None = None

    def annotate(self, values: dict[str, Any]) -> None:
        """Add fields. Of two with one name, the first counts."""
        self.data = values | self.data if self.data else values


def in_postorder(
    root: Any, children_of: Callable[[Any], Iterable[Any]], clade_of: Callable[[Any], Clade]
) -> list[Clade]:
    """The clades of a tree of any objects, each after its children."""
    done: list[Clade] = []
    end = object()
    stack = [(clade_of(root), iter(children_of(root)))]
    while stack:
        child = next(stack[-1][1], end)
        if child is end:
            done.append(stack.pop()[0])
            if stack:
                stack[-1][0].children.append(len(done) - 1)
        else:
            stack.append((clade_of(child), iter(children_of(child))))
            limits.check_vertex_count(len(done) + len(stack))
    return done


def raw_graph_of(clades: list[Clade]) -> RawGraph:
    """The tree of `clades`, of which the last is the root. A name that occurs once is its vertex's id."""
    raw = RawGraph(directed=True, untyped=True)
    ids = raw.ids_for([_name(clade) for clade in clades])
    for vertex, clade in zip(ids, clades, strict=True):
        label = clade.label or ""
        if clade.data:
            label = str(clade.data.pop(SHOWN_NAME, label))
            for name, value in clade.data.items():
                if (value := plain_value(value)) is not None:
                    raw.data.setdefault(name, {})[vertex] = value
        raw.add_vertex(vertex, label)
        for child in clade.children:
            length = clades[child].length
            raw.add_edge(vertex, ids[child], math.nan if length is None else length)
    raw.root = ids[-1]
    return raw


def _name(clade: Clade) -> str:
    """What the clade is known by. Whatever else an inner label holds is moved to the data."""
    label = clade.label or ""
    if not clade.children or not label:
        return label
    if _SUPPORT.fullmatch(label):
        values = enumerate(re.split("[/|]", label.replace("%", "")), 1)
        clade.annotate({f"support {n}".removesuffix(" 1"): value for n, value in values if value.strip("*-")})
        return ""
    if label[0] + label[-1] == "[]" and "=" in label:
        clade.annotate(annotations(label))
        clade.label = ""
    elif found := _SUPPORTED_TAXON.fullmatch(label):
        clade.annotate({"support": found[1]})
        clade.label = found[2]
    return clade.label or ""
