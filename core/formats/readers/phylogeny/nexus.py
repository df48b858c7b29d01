"""NEXUS: the trees of its TREES blocks, with their TRANSLATE tables and the taxa that they are linked to."""

import re
from collections import ChainMap
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import partial

from ....errors import InputError
from ...messages import error_at
from ...options import ReadOptions
from ...raw_graph import Listed, RawGraph
from .annotations import annotations
from .clades import raw_graph_of
from .newick import parse_clades
from .statements import COMMENT, QUOTED, statements, unquoted

_OPENING = re.compile(rf"(?:\s|{COMMENT})*(#nexus|(?=begin\s+\w+\s*;))", re.I)
_TOKEN = re.compile(rf"(?P<comment>{COMMENT})|(?P<quoted>{QUOTED})|[,=]|[^\s,=\[]+")
_Token = re.Match[str]


@dataclass
class _Taxa:
    """The names for which a leaf's label may stand, and each name's annotations, by `_folded` keys."""

    names: dict[str, str] = field(default_factory=dict)
    data: dict[str, dict[str, str]] = field(default_factory=dict)

    def number(self, names: list[str]) -> None:
        # A leaf may stand for a taxon by its number, unless that is some taxon's name.
        taken = set(names)
        self.names = {str(n): name for n, name in enumerate(names, 1) if str(n) not in taken}


def recognizes(text: str) -> bool:
    """Tell whether `text` starts with #NEXUS or with a block."""
    return bool(_OPENING.match(text))


def read(text: str, options: ReadOptions) -> list[Listed]:
    """List the trees in `text`."""
    trees = []
    block = ""
    latest = taxa = _Taxa()
    titled: dict[str, _Taxa] = {}
    translation: dict[str, str] = {}
    for start, end in statements(text):
        everything = _TOKEN.finditer(text, start, end)
        tokens = (token for token in everything if token.lastgroup != "comment")
        words = (_folded(_word(token)) for token in tokens)
        command = next(words, "")
        if command == "begin":
            block, translation = next(words, ""), {}
            latest = taxa = _Taxa() if block == "taxa" else latest
        elif command == "title" and block == "taxa":
            titled[next(words, "")] = taxa
        elif command == "link":
            linked = [word for word in words if word != "="]
            taxa = titled.get(dict(zip(linked[::2], linked[1::2], strict=False)).get("taxa", ""), taxa)
        elif command == "taxlabels":
            _read_labels(everything, taxa)
        elif command == "matrix" and block in ("data", "characters") and not taxa.names:
            taxa.number(_row_names(text, start, end))
        elif block == "trees" and command == "translate":
            translation = _translation(text, list(tokens))
        elif block == "trees" and command in ("tree", "utree"):
            name, start = _tree_name(text, start, tokens)
            names = ChainMap(translation, taxa.names)
            trees.append(Listed(name, partial(_read_tree, text, (start, end), names, taxa)))
    if not trees:
        raise InputError("This NEXUS file has no TREE in a TREES block. Give the file that holds the tree.")
    return trees


def _read_tree(text: str, span: tuple[int, int], names: Mapping[str, str], taxa: _Taxa) -> RawGraph:
    clades = parse_clades(text, span)
    for leaf in clades:
        if leaf.label and not leaf.children:
            leaf.label = names.get(leaf.label) or names.get(_folded(leaf.label), leaf.label)
            leaf.annotate(dict(taxa.data.get(_folded(leaf.label), ())))
    return raw_graph_of(clades)


def _tree_name(text: str, start: int, tokens: Iterator[_Token]) -> tuple[str, int]:
    """A tree's name, and where its brackets start."""
    name: list[str] = []
    for token in tokens:
        if token[0] == "=":
            return " ".join(name).lstrip("* "), token.end()
        name.append(_word(token))
    raise error_at(text, start, "this TREE has no '='. Write it like TREE name = ((a,b),c);")


def _word(token: _Token) -> str:
    return unquoted(token[0]) if token.lastgroup == "quoted" else token[0]


def _folded(word: str) -> str:
    """NEXUS overlooks letter case, and takes an underscore for a space."""
    return word.lower().replace("_", " ")


def _read_labels(tokens: Iterator[_Token], taxa: _Taxa) -> None:
    names: list[str] = []
    for token in tokens:
        if token.lastgroup != "comment":
            names.append(_word(token))
        elif names and token[0].startswith("[&"):
            taxa.data.setdefault(_folded(names[-1]), {}).update(annotations(token[0]))
    taxa.number(names)


def _row_names(text: str, start: int, end: int) -> list[str]:
    """Without a TAXA block, the rows of the matrix are the taxa. None if its rows run over several lines."""
    lines = re.sub(COMMENT, "", text[start:end]).split("\n")[1:]
    rows = [(token, line[token.end() :]) for line in lines if (token := _TOKEN.search(line))]
    return (
        list(dict.fromkeys(_word(token) for token, _ in rows))
        if all(rest.strip() for _, rest in rows)
        else []
    )


def _translation(text: str, tokens: list[_Token]) -> dict[str, str]:
    """The names by their keys, as written and folded."""
    entries: list[list[_Token]] = [[]]
    for token in tokens:
        if token[0] == ",":
            entries.append([])
        else:
            entries[-1].append(token)
    names = {}
    for key, *name in filter(None, entries):
        # Programs leave names with spaces unquoted, but never spread one over lines.
        written = text[name[0].start() : name[-1].end()] if name else "\n"
        if _word(key) in names or (len(name) != 1 and "\n" in written):
            raise error_at(text, key.start(), "a TRANSLATE entry needs a key of its own, a name and a comma.")
        names[_word(key)] = _word(name[0]) if len(name) == 1 else written
    return {_folded(key): name for key, name in names.items()} | names
