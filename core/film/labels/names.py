"""Which vertices are named, and with what text."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...arrays import Flags, Floats, Indices
from ...layouts.cards import usual_details
from ...tree import Tree
from ...typesetting import text_width
from ...work import Progress, Work, finish
from ..fields import as_text, field_values
from ..graphics import Graphic, Text
from ..settings import Look
from .lettering import shortened_apart

# The room that a line needs, in font sizes.
LINE = 1.12
# How many names are tried at all.
MOST_LEAVES, MOST_INNER, MOST_URGENT = 400, 100, 150
# Support values and serial numbers, which say little.
NUMBER = re.compile(r"[-+\d.,/%eE ]*\d[.%]?")


class Names(NamedTuple):
    """For each vertex of a tree: its text, a card's second line, and whether it is to be named if it fits."""

    texts: list[str]
    details: list[str]
    wanted: Flags
    # The texts before they were shortened, for cards and for paper.
    whole_texts: list[str]


def names_of(trees: Sequence[Tree], look: Look) -> list[Names]:
    return finish(naming(trees, look))


def naming(trees: Sequence[Tree], look: Look) -> Work[list[Names]]:
    labels = field_values(trees, look.label_by, "--label-by") if look.label_by else None
    details = field_values(trees, look.detail_by, "--detail-by") if look.detail_by else None
    found = []
    for index, tree in enumerate(trees):
        yield Progress(index / len(trees), "Naming")
        captions = list(map(as_text, labels[index]) if labels else map(tree.caption, range(len(tree))))
        texts = shortened_apart(captions)
        wanted = np.array([bool(text) for text in texts]) & (look.labels != "none" and look.label_size > 0)
        if look.labels == "leaves":
            wanted &= tree.sizes == 1
        elif look.labels == "auto" and not labels:
            for vertex in np.flatnonzero(wanted & (tree.sizes > 1)).tolist():
                is_serial = tree.integer_ids or vertex in tree.anonymous
                wanted[vertex] = not (is_serial and NUMBER.fullmatch(texts[vertex]))
        second_lines = list(map(as_text, details[index] if details else usual_details(tree)))
        found.append(Names(texts, second_lines, wanted, [text.strip() for text in captions]))
    return found


def most_important(tree: Tree, positions: Floats, wanted: Flags, urgent: Flags, spacing: float) -> Indices:
    """The `urgent` vertices, leaves from all over the tree, and the inner vertices with most below them."""
    named = tree.preorder[wanted[tree.preorder]]
    first, named = evenly(named[urgent[named]], MOST_URGENT), named[~urgent[named]]
    leaves, inner = named[tree.sizes[named] == 1], named[tree.sizes[named] > 1]
    inner = inner[np.argsort(-tree.sizes[inner], kind="stable")]
    if len(inner) > MOST_INNER:
        # In a deep tree the largest subtrees hang from one spot, where only one of their names would fit.
        inner = inner[np.sort(np.unique(np.floor(positions[inner] / spacing), axis=0, return_index=True)[1])]
    return np.concatenate([first, evenly(leaves, MOST_LEAVES), inner[:MOST_INNER]])


def every_name(tree: Tree, wanted: Flags) -> Indices:
    """The leaves in their order, and then the inner vertices, those with most below them first."""
    named = tree.preorder[wanted[tree.preorder]]
    return named[np.lexsort((-tree.sizes[named], tree.sizes[named] > 1))]


def evenly(items: Indices, most: int) -> Indices:
    return items[np.linspace(0, len(items) - 1, min(len(items), most)).round().astype(np.intp)]


def name_halves(text: str) -> tuple[float, float]:
    """Half the width and the height of a name, in font sizes."""
    lines = text.split("\n")
    return max(map(text_width, lines)) / 2, len(lines) * LINE / 2


def name_graphic(text: str, align: float) -> Graphic:
    lines, (half_width, half_height) = text.split("\n"), name_halves(text)
    x = (2 * align - 1) * half_width
    return tuple(
        Text(line, x, half_height - (row + 0.5) * LINE, 1.0, text_width(line), align)
        for row, line in enumerate(lines)
    )
