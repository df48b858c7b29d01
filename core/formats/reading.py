"""From a file to a tree: decode, tell the format, read, assemble."""

from itertools import chain
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ..tree import Tree
from .assembly import assemble
from .messages import FilePath, file_name, naming, remarking
from .options import ReadOptions
from .registry import FORMATS
from .sniffing import identify
from .text.decoding import read_text
from .text.pipes import keeping_pipes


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


def read(path: FilePath, **options: Any) -> Tree:
    """Read a tree from a file of any known format. It is a Drawing if every vertex has a position.

    The options are `format`, `encoding`, `tree`, `forest`, `columns`, `path_separator` and `y_axis`.
    What the user should be told is in the tree's `notes`.
    """
    return read_file(path, **options).tree


def read_file(path: FilePath, **options: Any) -> TreeFile:
    """Like `read`, and tell the format too."""
    chosen = ReadOptions(**options)
    with naming(path), keeping_pipes():
        text = read_text(path, chosen.encoding)
        with remarking(text.caveats):
            name, content = identify(path, text.content, chosen.format)
            raw = FORMATS[name].read(content, chosen)
        raw.notes += text.doubts(chain(raw.labels.values(), raw.labels, chain.from_iterable(raw.edges)))
        return TreeFile(assemble(raw, chosen, f"{Path(file_name(path)).name}: "), name)
