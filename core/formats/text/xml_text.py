"""XML as elements with plain names. No entity is expanded, and nothing outside the file is read."""

import re
from collections.abc import Iterator
from functools import cache
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from ...errors import InputError
from .. import limits
from .scanning import skipped

_PROLOG = re.compile(r"(?:\s+|<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^>\[]*>)*", re.S | re.I)
_ROOT = re.compile(r"<(?:[\w.-]+:)?([\w.-]+)[\s/>]|<!DOCTYPE\s+([\w.-]+)", re.I)


def root_name(text: str) -> str:
    """The name of the outermost element, in lower case; empty if `text` is no XML."""
    root = _ROOT.match(text, skipped(_PROLOG, text, 0))
    return (root[1] or root[2]).lower() if root else ""


def parse_xml(text: str) -> Element:
    """The outermost element. Names of elements and attributes are in lower case and have no prefix."""
    limits.check_signs_of_vertices(r"<node\s", text)
    builder = TreeBuilder()
    plain = cache(lambda name: name.rpartition(":")[2].lower())
    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartDoctypeDeclHandler = _refuse_definitions
    parser.StartElementHandler = lambda name, attributes: builder.start(
        plain(name), {plain(key): value for key, value in attributes.items()}
    )
    parser.EndElementHandler = lambda name: builder.end(plain(name))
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


def required(element: Element, attribute: str) -> str:
    """An attribute without which `element` means nothing."""
    value = element.get(attribute)
    if value is None:
        others = "".join(f' {key}="{text[:30]}"' for key, text in list(element.items())[:3])
        raise InputError(f"The element <{element.tag}{others}> has no {attribute}. Give it one.")
    return value


def _refuse_definitions(*_: object) -> None:
    raise InputError(
        "Its DOCTYPE defines entities or defaults, which are never expanded. Remove the DOCTYPE."
    )
