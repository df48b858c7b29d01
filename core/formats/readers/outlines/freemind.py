"""The mind maps of FreeMind and Freeplane."""

from xml.etree.ElementTree import Element

from ....errors import InputError
from ...options import ReadOptions
from ...raw_graph import RawGraph
from ...text.xml_text import descendants, parse_xml, root_name, without_tags
from .items import Item, raw_graph_of

_BLOCKS = ("p", "br", "li", "div", "tr", "h1", "h2", "h3")


def recognizes(text: str) -> bool:
    """Tell whether `text` is XML with <map> outermost, and has nodes."""
    return root_name(text) == "map" and "<node" in text


def read(text: str, options: ReadOptions) -> RawGraph:
    """Read the nodes. Their own ids, which stay when a node is renamed or moved, are kept if all have one."""
    found = descendants(parse_xml(text, lenient=True).findall("node"), "node")
    if not found:
        raise InputError("It has no <node> in its <map>. A tree needs at least one vertex.")
    items = [_item(element, parent) for element, parent in found]
    ids = [element.get("id", "") for element, _ in found]
    raw = raw_graph_of(items, ids if all(ids) else None)
    raw.hide_bare_ids(vertex for vertex, label in raw.labels.items() if not label)
    return raw


def _item(element: Element, parent: int) -> Item:
    fields = {name: value for name, value in element.items() if name not in ("id", "text", "localized_text")}
    label = without_tags(element.get("text") or element.get("localized_text", ""))
    for part in element:
        if part.tag == "attribute":
            fields[part.get("name") or "attribute"] = part.get("value", "")
        elif part.tag == "icon":
            fields.setdefault("icon", part.get("builtin", ""))
        elif part.tag == "richcontent" and part.get("type", "NODE").upper() == "NODE":
            label = _shown(part)
        elif part.tag == "richcontent":
            fields[part.get("type", "").lower()] = _shown(part)
    return Item(label, parent, fields)


def _shown(content: Element) -> str:
    """The text of a node's HTML, with a line for each paragraph."""
    body = next(content.iter("body"), content)
    pieces = []
    stack: list[Element | str] = [body]
    while stack:
        piece = stack.pop()
        if isinstance(piece, str):
            pieces.append(piece.replace("\n", " "))
            continue
        pieces.append("\n" * (piece.tag in _BLOCKS))
        for inner in reversed(piece):
            stack += [inner.tail or "", inner]
        stack.append(piece.text or "")
    return "\n".join(filter(None, (" ".join(line.split()) for line in "".join(pieces).split("\n"))))
