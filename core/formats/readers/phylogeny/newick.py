"""Newick, with NHX and the other comments that programs put in it."""

import math
import re
from collections import Counter
from functools import partial

from ....errors import InputError
from ... import limits
from ...attributes import as_length
from ...messages import error_at, quoted
from ...options import ReadOptions
from ...raw_graph import Listed, RawGraph
from ...text.numerals import parse_number
from ...text.scanning import skipped
from .annotations import annotations
from .clades import Clade, raw_graph_of
from .statements import BLANK, COMMENT, QUOTED, statements, unquoted

# A quote opens a label only at its start, so that O'Brien and 5'UTR are plain words.
_TOKEN = re.compile(
    r":(?P<length>-?[0-9]{1,99}(?:\.[0-9]*)?(?:[eE]-[0-9]+)?)(?=[,);\[])|"
    rf"(?P<mark>[(),:;])|(?P<quoted>{QUOTED})|(?P<comment>{COMMENT})|(?P<tag>\{{[^{{}}]*\}})"
    r"""|(?P<word>[^\s(),:;\[\]'"](?:[^\n(),:;\[\]{]+|\{[^{}]*\}|\{)*)|(?P<stray>\S)"""
)
# What stands before a tree: a count or a score, a name, a line ">name", or a title.
_LEAD_IN = re.compile(r"""[-\d.\s]{1,80}(?=\()|[^\n(),;'"\[]{1,200}[=\t\n]|>[^\n]*\n""")
# HyPhy and pplacer put a tag in braces after a label or a length.
_TAG = re.compile(r"\{[^{}]*\}$")
_LONE_VERTEX = re.compile(r"[^\n,;()]*;\s*")
# PAML marks a branch after its length.
_BRANCH_MARK = re.compile(r"[#$]\d+$")
_HYBRID = re.compile(r"#(?:H|LGT|R)\d+$")
_DECIMAL_COMMA = re.compile(r":\s*-?\d+,\d+(?:[eE][-+]?\d+)?\s*[,);]")


def recognizes(text: str) -> bool:
    """Tell whether `text` opens a bracket first and closes one in its last tree."""
    ending = re.sub(rf"{COMMENT}|{QUOTED}|\n#.*", "", text[-2000:]).rstrip()
    start = skipped(BLANK, text, 0)
    if text.startswith("(", start) and ending.endswith(")"):
        return True
    if text.startswith("(", _tree_start(text, start)):
        # The last characters may start inside a quoted label, so they are tried as they are too.
        return any(re.search(r"\)[^\n(),;]*\s*;$", tail) for tail in (ending, text[-2000:].rstrip()))
    return bool(_LONE_VERTEX.fullmatch(text))


def read(text: str, options: ReadOptions) -> list[Listed]:
    """List the trees in `text`."""
    # Programs go on to write scores and remarks after their trees.
    found = enumerate(statements(text))
    spans = [span for number, span in found if number == 0 or text.find("(", *span) >= 0]
    if not spans:
        raise InputError("It holds no tree. A Newick tree looks like ((a,b),c);")
    return [Listed(_tree_name(text, span[0]), partial(_read_tree, text, span)) for span in spans]


def parse_clades(text: str, span: tuple[int, int]) -> list[Clade]:
    """The clades of the tree in `span` of `text`, each after its children."""
    if span[1] - span[0] > limits.MOST_VERTICES:
        bare = re.sub(rf"{COMMENT}|{QUOTED}", "", text[slice(*span)])
        limits.check_vertex_count(bare.count(",") + bare.count("("))
    clades = _parse_vertices(text, _tree_start(text, span[0]))
    _refuse_networks([clade.label or "" for clade in clades])
    return clades


def _read_tree(text: str, span: tuple[int, int]) -> RawGraph:
    return raw_graph_of(parse_clades(text, span))


def _tree_name(text: str, start: int) -> str:
    name = text[start : _tree_start(text, start)].partition("[")[0].strip(">= \t\n")
    return name if any(map(str.isalpha, name)) else ""


def _tree_start(text: str, start: int) -> int:
    start = skipped(BLANK, text, start)
    bracket = skipped(BLANK, text, skipped(_LEAD_IN, text, start))
    return bracket if text.startswith("(", bracket) else start


def _parse_vertices(text: str, start: int) -> list[Clade]:
    """The vertices in the order of their labels: each after its children."""
    done: list[Clade] = []
    # Where each open bracket stands, and the children that it holds so far.
    brackets: list[tuple[int, list[int]]] = []
    vertex = Clade()
    after_colon = False
    end = None
    for token in _TOKEN.finditer(text, start):
        kind, word = token.lastgroup, token[0]
        if kind in ("comment", "tag"):
            vertex.annotate(annotations(word) if kind == "comment" else {"tag": word[1:-1]})
            continue
        # A short cut for the usual way to write a length.
        if kind == "length" and vertex.length is None:
            vertex.length = float(token[kind])
            continue
        if kind == "word":
            word = word.rstrip()
            if "{" in word and (tag := _TAG.search(word)):
                vertex.annotate({"tag": tag[0][1:-1]})
                word = word[: tag.start()].rstrip()
        if word in (",", ")") and brackets:
            brackets[-1][1].append(len(done))
            done.append(vertex)
            vertex = Clade(brackets.pop()[1]) if word == ")" else Clade()
        elif word == "(" and not vertex.children and vertex.label is None and vertex.length is None:
            brackets.append((token.start(), []))
            vertex.data = None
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


def _fault(word: str, kind: str | None, after_colon: bool, in_brackets: bool) -> str:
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
