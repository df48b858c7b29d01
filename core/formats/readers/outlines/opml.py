"""OPML, which outliners, mind-map programs and feed readers write."""

from ....errors import InputError
from ...options import ReadOptions
from ...raw_graph import RawGraph
from ...text.xml_text import descendants, parse_xml, root_name, without_tags
from .items import Item, raw_graph_of


def recognizes(text: str) -> bool:
    """Tell whether `text` is XML with <opml> outermost."""
    return root_name(text) == "opml"


def read(text: str, options: ReadOptions) -> RawGraph:
    """Read the outlines. Several at the top hang from the document's title."""
    document = parse_xml(text, lenient=True)
    items = []
    for element, parent in descendants(document.findall("body/outline"), "outline"):
        fields = dict(element.attrib)
        label = fields.pop("text", "") or fields.pop("title", "")
        items.append(Item(without_tags(label), parent, fields))
    if not items:
        raise InputError("It has no <outline> in its <body>. A tree needs at least one vertex.")
    raw = raw_graph_of(items, title=document.findtext("head/title", "").strip())
    raw.implies_root = True
    return raw
