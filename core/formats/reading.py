"""From a file to its trees: decode, tell the format, read, assemble."""

import gc
import os
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from itertools import chain
from pathlib import Path
from typing import Any, NamedTuple, cast

import numpy as np

from ..tree import Tree
from .assembly import assemble
from .messages import file_name, naming, remarking
from .options import ReadOptions, pick_trees
from .raw_graph import Listed
from .registry import FORMATS
from .sniffing import Content, identify
from .text.pipes import keeping_pipes

_OPENS_A_TEXT = re.compile(r"\s*(?:[(\[{<]|(?:strict |di)?graph\b[^/\\]*[{\[])", re.I)


class TreeFile(NamedTuple):
    """A tree, and the name of the format that it was read from."""

    tree: Tree
    format: str

    @property
    def leaves(self) -> int:
        """The number of vertices without children in a hierarchy's format, or with one edge in a graph's."""
        edges, count = self.tree.edges, len(self.tree)
        if FORMATS[self.format].rooted:
            return count - len(np.unique(edges[:, 0]))
        return int(np.count_nonzero(np.bincount(edges.ravel()) == 1))


def read(path: Any, **options: Any) -> Tree:
    """Read a tree from a file of any known format, a folder, standard input as "-", or a value in memory.

    It is a Drawing if every vertex has a position. The options are `format`, `encoding`, `tree`, `forest`,
    `columns`, `path_separator`, `y_axis`, `sheet` and `bends`. Its `notes` tell what was guessed.
    """
    return path if isinstance(path, Tree) else read_file(path, **options).tree


def as_tree(value: Any) -> Tree:
    """The tree that `value` is, holds or names, with no options."""
    return read(value)


def read_file(path: Any, **options: Any) -> TreeFile:
    """Like `read`, and tell the format too."""
    chosen = ReadOptions(**options)
    with _opened(path, chosen, several=chosen.tree not in (None, "")) as content:
        listed, may_hold_several = _listed(content, chosen)
        names = [tree.name for tree in listed]
        # A format that holds only one tree ignores --tree.
        index, notes = chosen.pick_tree(names, listed[0].kind) if may_hold_several else (0, [])
        return TreeFile(_assembled(listed[index], content, chosen, _note_prefix(path), notes), content.format)


def read_trees(path: Any, trees: str = "all", **options: Any) -> list[tuple[str, Tree]]:
    """Several trees of one file, each with a name. `trees` is "all", or FIRST:LAST[:STEP] from 1."""
    chosen = ReadOptions(**options)
    with _opened(path, chosen, several=True) as content:
        listed = _listed(content, chosen)[0]
        names = Counter(tree.name for tree in listed)
        found = []
        for index in pick_trees(trees, len(listed)):
            with remarking([f"This is in tree {index + 1}."] * (len(listed) > 1)):
                tree = _assembled(listed[index], content, chosen, _note_prefix(path), [])
            name = listed[index].name if names[listed[index].name] == 1 else ""
            found.append((name if any(map(str.isalpha, name)) else f"Tree {name or index + 1}", tree))
        return found


@contextmanager
def _opened(source: Any, options: ReadOptions, *, several: bool) -> Iterator[Content]:
    with _without_collecting():
        if is_path(source):
            with naming(source), keeping_pipes():
                yield identify(source, options, several=several)
        else:
            from .memory import identify_value

            yield identify_value(source, options, several=several)


@contextmanager
def _without_collecting() -> Iterator[None]:
    """Python's search for garbage cycles finds none here, and would take a third of a large file's time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def is_path(value: Any) -> bool:
    """Tell a file's name from a tree's text, which has several lines, ends in ";" or is in brackets."""
    if not isinstance(value, str):
        return isinstance(value, os.PathLike)
    is_bracketed = _OPENS_A_TEXT.match(value) and value.rstrip()[-1] in ";)]}>"
    return not ("\n" in value or value.endswith(";") or is_bracketed) or os.path.lexists(value)


def _note_prefix(source: Any) -> str:
    return f"{Path(file_name(source)).name or source}: " if is_path(source) else ""


def _listed(content: Content, options: ReadOptions) -> tuple[list[Listed], bool]:
    """The trees in `content`, and whether it is a list of them."""
    reader = content.reader or FORMATS[content.format].read
    if content.parts:
        return [Listed("", partial(cast(Any, reader), part, options)) for part in content.parts], True
    with remarking(content.text.caveats):
        found = reader(content.value, options)
    return (found, True) if isinstance(found, list) else ([Listed("", lambda: found)], False)


def _assembled(tree: Listed, content: Content, options: ReadOptions, prefix: str, notes: list[str]) -> Tree:
    with remarking(content.text.caveats):
        raw = tree.read()
    names = chain(raw.labels.values(), raw.labels, chain.from_iterable(raw.edges))
    raw.notes += notes + content.text.doubts(names)
    return assemble(raw, options, prefix)
