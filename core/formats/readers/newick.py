"""Newick, with NHX and the other comments that programs put in it."""

import math
import re
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from ...errors import InputError
from .. import limits
from ..attributes import as_length
from ..messages import error_at, quoted
from ..options import ReadOptions
from ..raw_graph import RawGraph
from ..text.numerals import parse_number
from ..text.scanning import skipped

COMMENT = r"\[[^\[\]]*(?:\[[^\[\]]*\][^\[\]]*)*\]"
QUOTED = r"""'[^']*(?:''[^']*)*'|"[^"]*(?:""[^"]*)*"|‘[^‘’]*’|“[^“”]*”"""
# A quote opens a label only at its start, so that O'Brien and 5'UTR are plain words.
_TOKEN = re.compile(
    r":(?P<length>-?[0-9]{1,99}(?:\.[0-9]*)?(?:[eE]-[0-9]+)?)(?=[,);])|"
    rf"(?P<mark>[(),:;])|(?P<quoted>{QUOTED})|{COMMENT}|\{{[^{{}}]*\}}"
    r"""|(?P<word>[^\s(),:;\[\]'"](?:[^\n(),:;\[\]{]+|\{[^{}]*\}|\{)*)|(?P<stray>\S)"""
)
_STATEMENT_END = re.compile(rf"(?=[;\['\"‘“])(?:;|{COMMENT}|(?<![^\s(),:;=\]])(?:{QUOTED}))")
_BLANK = re.compile(rf"(?:\s|{COMMENT}|^#[^\n]*\n|^#[^\n(]*\Z)*", re.M)
# What stands before a tree: a count or a score, a name, a line ">name", or a title.
_LEAD_IN = re.compile(r"""[-\d.\s]{1,80}(?=\()|[^\n(),;'"\[]{1,200}[=\t\n]|>[^\n]*\n""")
# HyPhy and pplacer put a tag in braces after a label or a length.
_TAG = re.compile(r"\{[^{}]*\}$")
_LONE_VERTEX = re.compile(r"[^\n,;()]*;\s*")
# PAML marks a branch after its length.
_BRANCH_MARK = re.compile(r"[#$]\d+$")
_SUPPORT = re.compile(r"[-+]?[\d.]+(?:e[-+]?\d+)?%?(?:[/|][-+\d.e%*]*)*", re.I)
_HYBRID = re.compile(r"#(?:H|LGT|R)\d+$")
_DECIMAL_COMMA = re.compile(r":\s*-?\d+,\d+(?:[eE][-+]?\d+)?\s*[,);]")


@dataclass(slots=True)
class _Vertex:
    children: list[int] = field(default_factory=list)
    label: str | None = None
    length: float | None = None


def recognizes(text: str) -> bool:
    """Tell whether `text` opens a bracket first and closes one in its last tree."""
    ending = re.sub(rf"{COMMENT}|{QUOTED}|\n#.*", "", text[-2000:]).rstrip()
    start = skipped(_BLANK, text, 0)
    if text.startswith("(", start) and ending.endswith(")"):
        return True
    if text.startswith("(", _tree_start(text, start)):
        return bool(re.search(r"\)[^\n(),;]*\s*;$", ending))
    return bool(_LONE_VERTEX.fullmatch(text))


def read(text: str, options: ReadOptions) -> RawGraph:
    """Read one of the trees in `text`."""
    # Programs go on to write scores and remarks after their trees.
    found = enumerate(statements(text))
    spans = [span for number, span in found if number == 0 or text.find("(", *span) >= 0]
    if not spans:
        raise InputError("It holds no tree. A Newick tree looks like ((a,b),c);")
    chosen, notes = options.pick_tree([""] * len(spans))
    raw = parse_tree(text, spans[chosen], {})
    raw.notes += notes
    return raw


def statements(text: str) -> Iterator[tuple[int, int]]:
    """The start and end of each stretch between semicolons that holds more than comments."""
    start = 0
    ends = (found.start() for found in _STATEMENT_END.finditer(text) if found[0] == ";")
    for end in [*ends, len(text)]:
        start = skipped(_BLANK, text, start)
        if start < end or text[start:] == ";" == text.strip():
            yield start, end
        start = max(start, end + 1)


def unquoted(token: str) -> str:
    """The text in a quoted label. A line break in it is only where a program wrapped the line."""
    return token[1:-1].replace(token[0] * 2, token[0]).replace("\n", "")


def parse_tree(text: str, span: tuple[int, int], taxa: Mapping[str, str]) -> RawGraph:
    """Read the tree in `span` of `text`. `taxa` gives the names for which leaves' labels stand."""
    if span[1] - span[0] > limits.MOST_VERTICES:
        bare = re.sub(rf"{COMMENT}|{QUOTED}", "", text[slice(*span)])
        limits.check_vertex_count(bare.count(",") + bare.count("("))
    vertices = _parse_vertices(text, _tree_start(text, span[0]))
    labels = [
        (vertex.label or "") if vertex.children else taxa.get(vertex.label or "", vertex.label or "")
        for vertex in vertices
    ]
    _refuse_networks(labels)
    raw = RawGraph(directed=True)
    ids = raw.ids_for(
        [
            "" if vertex.children and _SUPPORT.fullmatch(label) else label
            for vertex, label in zip(vertices, labels, strict=True)
        ]
    )
    for parent, label, vertex in zip(ids, labels, vertices, strict=True):
        raw.add_vertex(parent, label)
        for child in vertex.children:
            length = vertices[child].length
            raw.add_edge(parent, ids[child], math.nan if length is None else length)
    raw.root = ids[-1]
    return raw


def _tree_start(text: str, start: int) -> int:
    start = skipped(_BLANK, text, start)
    bracket = skipped(_BLANK, text, skipped(_LEAD_IN, text, start))
    return bracket if text.startswith("(", bracket) else start


def _parse_vertices(text: str, start: int) -> list[_Vertex]:
    """The vertices in the order of their labels: each after its children."""
    done: list[_Vertex] = []
    # Where each open bracket stands, and the children that it holds so far.
    brackets: list[tuple[int, list[int]]] = []
    vertex = _Vertex()
    after_colon = False
    end = None
    for token in _TOKEN.finditer(text, start):
        kind, word = token.lastgroup, token[0]
        if kind is None:
            continue
        # A short cut for the usual way to write a length.
        if kind == "length" and vertex.length is None:
            vertex.length = float(token[kind])
            continue
        if kind == "word":
            word = (_TAG.sub("", word.rstrip()) if "{" in word else word).rstrip()
        if word in (",", ")") and brackets:
            brackets[-1][1].append(len(done))
            done.append(vertex)
            vertex = _Vertex(brackets.pop()[1]) if word == ")" else _Vertex()
        elif word == "(" and not vertex.children and vertex.label is None and vertex.length is None:
            brackets.append((token.start(), []))
        elif word == ":" and vertex.length is None:
            vertex.length = math.nan
        elif word == ";":
            end = token.start()
            break
        elif (
            kind == "word"
            and after_colon
            and (length := parse_number(_BRANCH_MARK.sub("", word))) is not None
        ):
            vertex.length = as_length(length)
        elif kind in ("word", "quoted") and vertex.label is None and vertex.length is None:
            vertex.label = word if kind == "word" else unquoted(word)
        elif kind == "word" and vertex.label and vertex.length is None and text[token.start() - 1] == "]":
            # A comment may stand inside a label.
            vertex.label += word
        else:
            raise error_at(text, token.start(), _fault(word, kind, after_colon, bool(brackets)))
        after_colon = word == ":"
    if brackets:
        raise error_at(text, brackets[-1][0], "this '(' is never closed. Is the file cut short?")
    if end is None and not done:
        raise error_at(text, start, "this is no Newick tree, which looks like ((a,b),c); See --format.")
    _refuse_decimal_commas(text, start, end or len(text))
    return [*done, vertex]


def _fault(word: str, kind: str, after_colon: bool, in_brackets: bool) -> str:
    if kind == "stray":
        return f"this {word} has no partner. Close the quote or comment, or remove it."
    if after_colon:
        return f"the branch length {quoted(word)} is no number. Put a label that holds ':' in quotes."
    if word in (",", ")") and not in_brackets:
        return f"this {word!r} is outside all brackets. Add the '(' that is missing."
    return (
        f"{quoted(word)} cannot stand here. Is a ',' or ';' missing before it? "
        "Put a label that holds any of ( ) , : ; in quotes."
    )


def _refuse_decimal_commas(text: str, start: int, end: int) -> None:
    """(a:0,5,b:0,7) is valid Newick for four leaves, but its author meant two."""
    found = _DECIMAL_COMMA.findall(text, start, end)
    if len(found) > 1 and 2 * len(found) > text.count(":", start, end):
        where = text.index(found[0], start)
        raise error_at(text, where, "the branch lengths have decimal commas. Write them with points.")


def _refuse_networks(labels: list[str]) -> None:
    tags = Counter(found[0] for label in labels if "#" in label and (found := _HYBRID.search(label)))
    for tag, count in tags.items():
        if count > 1:
            raise InputError(f"This is a network: the hybrid {tag} has {count} parents. Keep one of them.")
