"""Which vertex of one tree is which of a different tree, and which subtrees moved."""

from .comparing import comparing, of_one_tree, same_tree
from .values import Comparison, Move

__all__ = ["Comparison", "Move", "comparing", "of_one_tree", "same_tree"]
