"""Trees of linked objects: of Biopython, DendroPy, ETE, scikit-bio, treelib, anytree, bigtree and SciPy."""

from collections.abc import Mapping
from functools import partial
from typing import Any

from ..attributes import as_length
from ..options import ReadOptions
from ..raw_graph import Listed, RawGraph
from ..readers.phylogeny.annotations import annotations
from ..readers.phylogeny.clades import Clade, in_postorder, raw_graph_of

# What only links the objects, or is read as the label or the length.
_NO_FIELDS = frozenset(["name", "dist", "length", "children", "parent", "id"])


def recognizes(value: Any) -> bool:
    """Tell whether `value` is such a tree, a node of one, or a list of trees."""
    return _is_tree(value) or (_is_list(value) and len(value) > 0 and all(map(_is_tree, value)))


def read(value: Any, options: ReadOptions) -> list[Listed]:
    """List the trees. A name that occurs once is its vertex's id, as in Newick."""
    return [
        Listed(_title(tree), partial(_read_tree, tree)) for tree in (value if _is_list(value) else [value])
    ]


def _is_list(value: Any) -> bool:
    return isinstance(value, list | tuple) or hasattr(value, "new_tree")


def _is_tree(value: Any) -> bool:
    signs = ("clade", "clades", "seed_node", "child_nodes", "all_nodes", "get_left")
    has_children = isinstance(getattr(value, "children", None), list | tuple)
    return has_children or any(hasattr(value, sign) for sign in signs)


def _title(tree: Any) -> str:
    return str(getattr(tree, "label" if hasattr(tree, "seed_node") else "name", None) or "")


def _read_tree(tree: Any) -> RawGraph:
    if hasattr(tree, "all_nodes"):
        return _from_treelib(tree)
    if hasattr(tree, "clade") or hasattr(tree, "clades"):
        clades = in_postorder(tree.root, lambda node: node.clades, _from_biopython)
    elif hasattr(tree, "seed_node") or hasattr(tree, "child_nodes"):
        clades = in_postorder(
            getattr(tree, "seed_node", tree), lambda node: node.child_nodes(), _from_dendropy
        )
    elif hasattr(tree, "get_left"):
        return _from_clusters(tree)
    else:
        clades = in_postorder(
            tree, lambda node: [child for child in node.children if child is not None], _from_node
        )
    return raw_graph_of(clades)


def _clade(name: Any, length: Any, data: dict[str, Any]) -> Clade:
    return Clade(label="" if name is None else str(name), length=as_length(length), data=data)


def _from_biopython(node: Any) -> Clade:
    names = (taxon.scientific_name or taxon.code for taxon in getattr(node, "taxonomies", ()))
    confidences = [confidence.value for confidence in getattr(node, "confidences", ())]
    data = {
        "support": confidences[0] if confidences else node.confidence,
        "color": node.color and node.color.to_hex(),
    }
    if comment := getattr(node, "comment", None):
        data = annotations(f"[{str(comment).strip('[]')}]") | {
            key: value for key, value in data.items() if value is not None
        }
    data |= {item.ref.rpartition(":")[2]: item.value for item in getattr(node, "properties", ())}
    return _clade(node.name or next(names, None), node.branch_length, data)


def _from_dendropy(node: Any) -> Clade:
    owners = [owner for owner in (node.taxon, node.edge, node) if owner is not None and owner.has_annotations]
    data = {annotation.name: annotation.value for owner in owners for annotation in owner.annotations}
    return _clade(node.label if node.taxon is None else node.taxon.label, node.edge.length, data)


def _from_node(node: Any) -> Clade:
    """ETE 4 keeps a node's fields in `props`, and ETE 3 names them in `features`. Others use attributes."""
    if isinstance(getattr(node, "props", None), Mapping):
        values = node.props
    elif isinstance(getattr(node, "features", None), set):
        values = {name: getattr(node, name, None) for name in sorted(node.features)}
    else:
        values = getattr(node, "__dict__", {})
    data = {
        name: value for name, value in values.items() if name not in _NO_FIELDS and not name.startswith("_")
    }
    return _clade(getattr(node, "name", None), getattr(node, "dist", getattr(node, "length", None)), data)


def _from_clusters(root: Any) -> RawGraph:
    def clade(node: Any) -> Clade:
        return _clade(node.id if node.is_leaf() else None, None, {"height": node.dist})

    clades = in_postorder(root, lambda node: () if node.is_leaf() else (node.left, node.right), clade)
    heights = [(clade.data or {})["height"] for clade in clades]
    for parent, height in zip(clades, heights, strict=True):
        for child in parent.children:
            clades[child].length = as_length(height - heights[child])
    return raw_graph_of(clades)


def _from_treelib(tree: Any) -> RawGraph:
    """Its identifiers are often made up afresh in each run, so the tags are the names."""

    def clade(node: Any) -> Clade:
        return _clade(
            node.tag, None, dict(node.data) if isinstance(node.data, Mapping) else {"data": node.data}
        )

    if tree.root is None:
        return RawGraph()
    return raw_graph_of(in_postorder(tree[tree.root], lambda node: tree.children(node.identifier), clade))
