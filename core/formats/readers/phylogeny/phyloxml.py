"""PhyloXML: nested clades, with their taxonomy, sequences, confidences and properties."""

from functools import partial
from xml.etree.ElementTree import Element

from ....errors import InputError
from ...attributes import as_length
from ...options import ReadOptions
from ...raw_graph import Listed, RawGraph
from ...text.xml_text import hex_color, parse_xml, root_name
from .clades import Clade, in_postorder, raw_graph_of

# What names a clade that has no <name>, the likeliest first.
_NAMES = (
    *("taxonomy/scientific_name", "taxonomy/common_name", "sequence/name", "sequence/symbol"),
    *("sequence/accession", "taxonomy/code"),
)
_UNREAD = ("clade", "name", "branch_length", "mol_seq")


def recognizes(text: str) -> bool:
    """Tell whether `text` is XML with <phyloxml> or a lone <phylogeny> outermost."""
    return root_name(text) in ("phyloxml", "phylogeny")


def read(text: str, options: ReadOptions) -> list[Listed]:
    """List the phylogenies in `text`."""
    trees = [
        Listed(_text(phylogeny.find("name")), partial(_read_tree, root))
        for phylogeny in parse_xml(text).iter("phylogeny")
        if (root := phylogeny.find("clade")) is not None
    ]
    if not trees:
        raise InputError("It holds no <phylogeny> with a <clade>. Give the file that holds the tree.")
    return trees


def _read_tree(root: Element) -> RawGraph:
    return raw_graph_of(in_postorder(root, lambda element: element.findall("clade"), _clade))


def _clade(element: Element) -> Clade:
    label = _text(element.find("name"))
    if not label and any(part.tag in ("taxonomy", "sequence") for part in element):
        label = next(filter(None, (_text(element.find(path)) for path in _NAMES)), "")
    length = as_length(element.findtext("branch_length") or element.get("branch_length"))
    return Clade(label=label, length=length, data=_fields(element))


def _fields(element: Element) -> dict[str, str | None]:
    fields: dict[str, str | None] = {}
    for part in element:
        if part.tag == "confidence":
            fields[part.get("type", "confidence") if "support" in fields else "support"] = _text(part)
        elif part.tag == "property":
            fields[part.get("ref", "property").rpartition(":")[2]] = _text(part)
        elif part.tag == "color":
            fields["color"] = hex_color([part.findtext(channel) for channel in ("red", "green", "blue")])
        elif part.tag not in _UNREAD:
            fields[part.tag] = _text(part)
            inner = (item for item in part if item.tag != "mol_seq")
            fields |= {f"{part.tag}.{item.tag}": _text(item) for item in inner}
    return fields


def _text(element: Element | None) -> str:
    return "" if element is None else " ".join((element.text or "").split())
