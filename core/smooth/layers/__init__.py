"""Makes a flat track free of crossings by heights alone, so that from above the tree keeps its shape.

At each fork the children have one order from low to high, and each is raised with its whole subtree until it
is over all that it overlaps of the lower ones. The edge to a raised child slopes, so it must rise the more,
the nearer to the fork it is met. That fails only where two subtrees sweep over their own fork.
"""

from .attempts import Layers
from .wedges import suits_wedges

__all__ = ["Layers", "suits_wedges"]
