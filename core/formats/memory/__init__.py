"""Trees from the values that people hold in memory. None of their packages is imported."""

from typing import Any

from ...tree import Tree
from .networkx_graph import from_networkx

__all__ = ["as_tree", "from_networkx"]


def as_tree(value: Any) -> Tree:
    """The tree that `value` is or holds."""
    return value if isinstance(value, Tree) else from_networkx(value)
