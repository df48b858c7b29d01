"""The names that a film has no room for. The page shows them, in the film's style, as one zooms in."""

from typing import Any

import numpy as np

from ..core.arrays import Floats, Indices
from ..core.drawing import Drawing
from ..core.film.film import Clip
from ..core.film.labels.gathering import is_level
from ..core.film.labels.names import Names, name_halves
from ..core.film.labels.rectangles import unit
from ..core.film.labels.rows import IN_LINE, Rows
from ..core.film.labels.values import CARD, NAME
from .archive import COLOR_STEP, Rounded

# In radians, and in font sizes.
ANGLE_STEP, WIDTH_STEP = np.pi / 4096, 1 / 32


def spare_names(clip: Clip, at: int, names: Names, inks: Floats) -> dict[str, Any]:
    """For the clip's end number `at`. The arrays have a row for each of `vertices`, the foremost first."""
    footage, labels = clip.footage, clip.labels
    end, kinds = footage.ends[at], np.array(labels.kinds, dtype=str)
    tree, positions = end.drawing, footage.drawings[at][end.points, :2]
    leaves = tree.preorder[tree.sizes[tree.preorder] == 1]
    vertex_at = np.zeros(footage.keyframes.shape[1], dtype=np.intp)
    vertex_at[end.points] = np.arange(len(tree))

    shown = labels.resting[at] & (kinds == NAME)
    named = vertex_at[labels.points[shown]]
    poses = labels.poses.at(footage.spans[at - 1][1] if at else footage.spans[0][0])[shown]
    on_leaf = tree.sizes[named] == 1
    ways = _ways(tree, positions, named[on_leaf], unit(poses[on_leaf, :2]))
    is_in_line = tree.style.layout in IN_LINE
    leads = Rows(tree, positions, names).leads if is_in_line else np.zeros(len(tree))

    has_cards = (labels.resting[at] & (kinds == CARD)).any()
    vertices = _foremost_first(tree, leaves)
    vertices = vertices[names.wanted[vertices] & ~has_cards]
    halves = np.array([name_halves(names.texts[vertex]) for vertex in vertices.tolist()]).reshape(-1, 2)
    return {
        "vertices": vertices,
        "leafCount": int((tree.sizes[vertices] == 1).sum()),
        "halves": Rounded(halves, WIDTH_STEP),
        "ways": Rounded(np.arctan2(ways[vertices, 1], ways[vertices, 0]), ANGLE_STEP),
        "leads": leads[vertices].astype(np.float32),
        "tints": Rounded(inks[vertices], COLOR_STEP),
        "isLevel": bool(on_leaf.any() and is_level(poses[on_leaf, 2]).mean() > 0.5),
        "isInLine": is_in_line,
        "size": float(np.median(poses[:, 3])) if len(poses) else None,
    }


def _ways(tree: Drawing, positions: Floats, named: Indices, sides: Floats) -> Floats:
    """The way from each vertex to its name, by the rule that best explains the `sides` of the `named`."""
    axes = np.array([(0.0, -1.0), (0.0, 1.0), (-1.0, 0.0), (1.0, 0.0)])
    rules = [unit(tree.headings), unit(positions - positions[tree.root])]
    rules += [np.broadcast_to(axis, positions.shape) for axis in axes]
    return max(rules, key=lambda ways: round(float((ways[named] * sides).sum()), 3))


def _foremost_first(tree: Drawing, leaves: Indices) -> Indices:
    """Leaves from all over the tree, ever closer together; then inner vertices by the number below them."""
    ranks = np.arange(1, len(leaves) + 1)
    inner = tree.preorder[tree.sizes[tree.preorder] > 1]
    return np.concatenate(
        [
            leaves[np.argsort(-(ranks & -ranks), kind="stable")],
            inner[np.argsort(-tree.sizes[inner], kind="stable")],
        ]
    )
