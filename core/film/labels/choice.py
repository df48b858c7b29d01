"""Which labels to show, and how large."""

import re
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Indices
from ...tree import Tree
from ...work import Progress, Work
from ..extent import largest_size
from ..settings import Look
from .lettering import shortened
from .placement import Sheet

# Font sizes to try, as parts of the drawing's size. All can be read in a picture 720 high.
SIZES = (1 / 53, 1 / 46, 1 / 41, 1 / 36, 1 / 31, 1 / 26, 1 / 21)
USUAL_SIZE = SIZES[1]
# A larger size is taken while it hides no more labels, and puts no more than this part of them over branches.
OVER_BRANCHES = 0.1
# More labels than this never all fit, so they get the usual size.
MOST_LARGE = 200
# How many are tried at all.
MOST_LEAVES, MOST_INNER = 400, 100
ROUNDING = 1e-6
# Support values and serial numbers, which say little.
NUMBER = re.compile(r"[-+\d.,/%eE ]*\d[.%]?")

# Gives the width of each text, at a font size of 1.
Measure = Callable[[list[str]], Work[Floats]]


class Labels(NamedTuple):
    """Labels that are ready to show. `anchors`, `offsets` and `poses` are (drawings, labels, 3)."""

    texts: list[str]
    vertices: Indices
    anchors: Floats
    offsets: Floats
    poses: Floats
    font: str
    notes: tuple[str, ...] = ()


def preparing_labels(tree: Tree, ends: Floats, radius: float, look: Look, measuring: Measure) -> Work[Labels]:
    """Choose and place the labels of each drawing."""
    named = _named(tree, look.labels) if look.label_size else []
    vertices = _most_important(tree, ends, np.array(named, dtype=np.intp))
    texts = [shortened(tree.caption(vertex)) for vertex in vertices.tolist()]
    if not texts:
        return Labels([], vertices, ends[:, :0], ends[:, :0], ends[:, :0], look.font)
    widths = yield from measuring(texts)

    sizes, layouts = np.zeros((len(ends), 1)), []
    for size, end in zip(sizes, ends, strict=True):
        yield Progress(0.5, "Placing labels")
        # Drawings that differ only by rounding need the same poses, since a label at rest shows their mean.
        twin = next(other for other in ends if np.abs(other - end).max() <= ROUNDING * largest_size(ends))
        sheet = Sheet(tree, twin[:, :2], vertices, radius)
        size[:] = look.label_size * (yield from _fitting(sheet, widths, largest_size(ends)))
        layouts.append((yield from sheet.arranging(widths, size[0])))

    offsets, directions, shown, _ = (np.stack(field) for field in zip(*layouts, strict=True))
    angles, offsets = _in_own_frames(offsets, directions, (widths / 2 + 1) * sizes.mean() + radius)
    poses = np.stack([angles, shown * sizes, np.broadcast_to(widths / 2, shown.shape)], axis=2)
    # Towards the camera too, so that no branch hides a letter.
    offsets = np.pad(offsets, ((0, 0), (0, 0), (0, 1)), constant_values=1.05 * radius)
    kept = np.flatnonzero(shown.any(axis=0))
    notes = []
    if (fewest := int(shown.sum(axis=1).min())) < len(named):
        notes.append(
            f"A drawing has room for {fewest:,} of the {len(named):,} labels. Smaller ones fit more."
        )
    texts, vertices = [texts[at] for at in kept], vertices[kept]
    return Labels(
        texts, vertices, ends[:, vertices], offsets[:, kept], poses[:, kept], look.font, tuple(notes)
    )


def _named(tree: Tree, labeling: str) -> list[int]:
    """The vertices that should have a label if there is room, in preorder."""
    if labeling == "none":
        return []
    named = []
    for vertex in tree.preorder.tolist():
        caption = tree.caption(vertex).strip()
        inner_too = labeling == "all" or (labeling == "auto" and not NUMBER.fullmatch(caption))
        if caption and (inner_too or not tree.children[vertex]):
            named.append(vertex)
    return named


def _most_important(tree: Tree, ends: Floats, named: Indices) -> Indices:
    """Leaves from all over the tree, and then the inner vertices with the most below them."""
    leaves, inner = named[tree.sizes[named] == 1], named[tree.sizes[named] > 1]
    leaves = leaves[np.linspace(0, len(leaves) - 1, min(len(leaves), MOST_LEAVES)).round().astype(np.intp)]
    inner = inner[np.argsort(-tree.sizes[inner], kind="stable")]
    if len(inner) > MOST_INNER:
        # In a deep tree the largest subtrees hang from one spot, where only one of their labels would fit.
        spots = np.floor(np.hstack(list(ends[:, inner])) / (2 * USUAL_SIZE * largest_size(ends)))
        inner = inner[np.sort(np.unique(spots, axis=0, return_index=True)[1])]
    return np.concatenate([leaves, inner[:MOST_INNER]])


def _fitting(sheet: Sheet, widths: Floats, drawing_size: float) -> Work[float]:
    """The largest font size that costs little. The very smallest is taken only if every label then shows."""
    chosen = USUAL_SIZE
    for part in SIZES if len(widths) <= MOST_LARGE else ():
        poses = yield from sheet.arranging(widths, drawing_size * part)
        if not poses.shown.all() or (part > USUAL_SIZE and poses.covering.mean() > OVER_BRANCHES):
            break
        chosen = part
    return drawing_size * chosen


def _in_own_frames(offsets: Floats, directions: Floats, reaches: Floats) -> tuple[Floats, Floats]:
    """Each label's angle in each drawing, and its offset along and across its own line.

    A half turn changes nothing that shows, since labels right themselves. Of the two ways to write a pose,
    the one nearer to the last is taken, so that a label swings round its vertex or slides, but not both.
    """
    angles = np.arctan2(directions[..., 1], directions[..., 0])
    turned = (offsets[..., 0] + 1j * offsets[..., 1]) * np.exp(-1j * angles)
    for drawing in range(1, len(angles)):
        swings = (angles[drawing] - angles[drawing - 1] + [[np.pi], [0]]) % (2 * np.pi) - np.pi
        places = turned[drawing] * [[1], [-1]]
        way = (np.abs(swings) + np.abs(places - turned[drawing - 1]) / reaches).argmin(axis=0)
        angles[drawing] = angles[drawing - 1] + np.choose(way, swings)
        turned[drawing] = np.choose(way, places)
    return angles, np.stack([turned.real, turned.imag], axis=2)
