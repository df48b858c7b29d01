"""The canonical drawing C(T), where the two halves of a morph meet (Section 2).

Departure: the root's light children are placed too.
"""

import numpy as np

from ..arrays import Flags, Indices
from ..tree import Tree
from .decompositions import heavy_children, rooted_pathwidths


class CanonicalDrawing:
    """A tree standing in the plane y = 0, with its root at the origin.

    x counts the light edges above a vertex, so it stays under rpw. z is the vertex's place in the preorder
    that visits the heavy child last, so every subtree has a range of heights to itself.
    """

    def __init__(self, tree: Tree) -> None:
        self.tree = tree
        self.pathwidth = rooted_pathwidths(tree)[tree.root]
        heavy, sizes = heavy_children(tree), tree.sizes.tolist()
        x, z = [0] * len(tree), [0] * len(tree)
        for vertex in tree.preorder.tolist():
            height = z[vertex] + 1
            for child in sorted(tree.children[vertex], key=heavy[vertex].__eq__):
                x[child], z[child] = x[vertex] + (child != heavy[vertex]), height
                height += sizes[child]
        self.x, self.z = np.array(x, dtype=np.int64), np.array(z, dtype=np.int64)
        self._upward = np.argsort(self.z)

    def anchors(self, lifted: Flags) -> Indices:
        """For each vertex, the nearest one at or above it that is not `lifted`: the v of its T'(v).

        Every descendant of a lifted vertex must be lifted too.
        """
        order, parents = self._upward, self.tree.parents
        starts_subtree = (lifted & ~lifted[parents])[order]
        latest_start = np.maximum.accumulate(np.where(starts_subtree, np.arange(len(order)), 0))
        return np.where(lifted[order], parents[order[latest_start]], order)[self.z]
