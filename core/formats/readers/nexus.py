"""NEXUS: the trees of its TREES blocks, with their TRANSLATE tables."""

import re
from typing import NamedTuple

from ...errors import InputError
from ..messages import error_at
from ..options import ReadOptions
from ..raw_graph import RawGraph
from .newick import COMMENT, QUOTED, parse_tree, statements, unquoted

_OPENING = re.compile(rf"(?:\s|{COMMENT})*(#nexus|(?=begin\s+\w+\s*;))", re.I)
_TOKEN = re.compile(rf"{COMMENT}|(?P<quoted>{QUOTED})|(?P<word>[,=]|[^\s,=\[]+)")


class _Listed(NamedTuple):
    name: str
    span: tuple[int, int]
    taxa: dict[str, str]


def recognizes(text: str) -> bool:
    """Tell whether `text` starts with #NEXUS or with a block."""
    return bool(_OPENING.match(text))


def read(text: str, options: ReadOptions) -> RawGraph:
    """Read one of the trees in `text`."""
    trees = _list_trees(text)
    if not trees:
        raise InputError("This NEXUS file has no TREE in a TREES block. Give the file that holds the tree.")
    chosen, notes = options.pick_tree([tree.name for tree in trees])
    raw = parse_tree(text, trees[chosen].span, trees[chosen].taxa)
    raw.notes += notes
    return raw


def _list_trees(text: str) -> list[_Listed]:
    trees = []
    block = ""
    numbered: dict[str, str] = {}
    taxa: dict[str, str] = {}
    for start, end in statements(text):
        tokens = (token for token in _TOKEN.finditer(text, start, end) if token.lastgroup)
        words = (token[0].lower() for token in tokens)
        command = next(words, "")
        if command == "#nexus":
            command = next(words, "")
        if command == "begin":
            block, taxa = next(words, ""), numbered
        elif command == "taxlabels":
            names = [_word(token) for token in tokens]
            # A leaf may stand for a taxon by its number, unless that is some taxon's name.
            numbered = {str(number): name for number, name in enumerate(names, 1)}
            numbered.update(zip(names, names, strict=True))
        elif block == "trees" and command == "translate":
            taxa = _translation(text, list(tokens))
        elif block == "trees" and command in ("tree", "utree"):
            name: list[str] = []
            for token in tokens:
                if token[0] == "=":
                    trees.append(_Listed(" ".join(name).lstrip("* "), (token.end(), end), taxa))
                    break
                name.append(_word(token))
            else:
                raise error_at(text, start, "this TREE has no '='. Write it like TREE name = ((a,b),c);")
    return trees


def _word(token: re.Match[str]) -> str:
    return unquoted(token[0]) if token.lastgroup == "quoted" else token[0]


def _translation(text: str, tokens: list[re.Match[str]]) -> dict[str, str]:
    entries: list[list[re.Match[str]]] = [[]]
    for token in tokens:
        if token[0] == ",":
            entries.append([])
        else:
            entries[-1].append(token)
    taxa = {}
    for key, *name in filter(None, entries):
        # Programs leave names with spaces unquoted, but never spread one over lines.
        written = text[name[0].start() : name[-1].end()] if name else "\n"
        if _word(key) in taxa or (len(name) != 1 and "\n" in written):
            raise error_at(text, key.start(), "a TRANSLATE entry needs a key of its own, a name and a comma.")
        taxa[_word(key)] = _word(name[0]) if len(name) == 1 else written
    return taxa
