"""Different trees: what changed from one to the next, and a morph that shows it."""

from .diff import Diff, diffing
from .matching import same_tree
from .motion import changing, with_renames
from .versions import Versions, preparing_versions

__all__ = ["Diff", "Versions", "changing", "diffing", "preparing_versions", "same_tree", "with_renames"]
