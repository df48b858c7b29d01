"""XML as elements with plain names. No entity is expanded, and nothing outside the file is read."""

import re
from collections.abc import Iterator, Sequence
from functools import cache
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from ...errors import InputError
from .. import limits
from .scanning import skipped, unescaped

_PROLOG = re.compile(r"(?:\s+|<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^>\[]*>)*", re.S | re.I)
_ROOT = re.compile(r"<(?:[\w.-]+:)?([\w.-]+)[\s/>]|<!DOCTYPE\s+([\w.-]+)", re.I)
_FOREIGN_ENTITY = re.compile(r"&(?!(?:amp|lt|gt|quot|apos|#\d+|#x[\da-fA-F]+);)(?:\w{1,12};)?")
_HTML_TAG = re.compile(
    r"</?(?:html|body|p|div|span|font|a|b|i|u|s|em|strong|code|mark|del|sub|sup|img|ul|ol|li)(?:\s[^<>]*)?/?>",
    re.I,
)


def root_name(text: str) -> str:
    """The name of the outermost element, in lower case; empty if `text` is no XML."""
    root = _ROOT.match(text, skipped(_PROLOG, text, 0))
    return (root[1] or root[2]).lower() if root else ""


def parse_xml(text: str, *, lenient: bool = False) -> Element:
    """The outermost element. Names of elements and attributes are in lower case and have no prefix.

    If `lenient`, a bare & and HTML's names for characters are read too.
    """
    text = _FOREIGN_ENTITY.sub(_as_xml, text) if lenient else text
    limits.check_signs_of_vertices(r"<(?:node|clade|outline)[\s>]", text)
    builder = TreeBuilder()
    plain = cache(lambda name: name.rpartition(":")[2].lower())
    depth = 0

    def start_element(name: str, attributes: dict[str, str]) -> None:
        nonlocal depth
        depth += 1
        limits.check_nesting(depth // 2)
        builder.start(plain(name), {plain(key): value for key, value in attributes.items()})

    def end_element(name: str) -> None:
        nonlocal depth
        depth -= 1
        builder.end(plain(name))

    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartDoctypeDeclHandler = _refuse_definitions
    parser.StartElementHandler = start_element
    parser.EndElementHandler = end_element
    parser.CharacterDataHandler = builder.data
    # Without its prolog, the text names no outside definitions and no encoding that it no longer has.
    start = skipped(_PROLOG, text, 0)
    try:
        parser.Parse("\n" * text.count("\n", 0, start) + text[start:], True)
    except expat.ExpatError as error:
        fault = expat.ErrorString(error.code)
        raise InputError(
            f"Line {error.lineno}: this is not valid XML ({fault}). Is the file whole?"
        ) from None
    except UnicodeError:
        raise InputError("It holds characters that XML cannot. Name its --encoding.") from None
    return builder.close()


def nested_nodes(graph: Element) -> Iterator[tuple[Element, Element | None]]:
    """Every node in `graph`, in the file's order, with the node that it lies in."""
    stack: list[tuple[Element, Element | None]] = [(graph, None)]
    while stack:
        element, holder = stack.pop()
        if element.tag == "node":
            yield element, holder
            holder = element
        stack += [(inner, holder) for inner in reversed(element) if inner.tag in ("graph", "nodes", "node")]


def descendants(roots: Sequence[Element], tag: str) -> list[tuple[Element, int]]:
    """`roots` and the elements called `tag` within them, in preorder, each with its parent's place or -1."""
    found: list[tuple[Element, int]] = []
    stack = [(root, -1) for root in reversed(roots)]
    while stack:
        found.append(stack.pop())
        stack += [(inner, len(found) - 1) for inner in reversed(found[-1][0]) if inner.tag == tag]
    return found


def required(element: Element, attribute: str) -> str:
    """An attribute without which `element` means nothing."""
    value = element.get(attribute)
    if value is None:
        others = "".join(f' {key}="{text[:30]}"' for key, text in list(element.items())[:3])
        raise InputError(f"The element <{element.tag}{others}> has no {attribute}. Give it one.")
    return value


def without_tags(text: str) -> str:
    """The text that a scrap of HTML shows. Other angle brackets, as in List<T>, stay."""
    if not (_HTML_TAG.search(text) or "<br" in text):
        return unescaped(text).strip()
    body = " ".join(text.rpartition("</head>")[2].split())
    lines = _HTML_TAG.sub("", re.sub(r"<br\s*/?>|</(?:p|li|div)>", "\n", body)).split("\n")
    return unescaped("\n".join(filter(None, map(str.strip, lines))))


def hex_color(channels: Sequence[str | None]) -> str | None:
    """Red, green and blue, from 0 to 255, as #rrggbb."""
    digits = [(channel or "").strip() for channel in channels]
    if not all(re.fullmatch("[0-9]{1,3}", channel) for channel in digits):
        return None
    return "#" + "".join(f"{min(int(channel), 255):02x}" for channel in digits)


def _as_xml(entity: re.Match[str]) -> str:
    return "".join(f"&#{ord(character)};" for character in unescaped(entity[0]))


def _refuse_definitions(*_: object) -> None:
    raise InputError(
        "Its DOCTYPE defines entities or defaults, which are never expanded. Remove the DOCTYPE."
    )
