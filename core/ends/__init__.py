"""The two ends of a morph: matching their vertices, laying them out, and placing one over the other."""

from .differences import DifferentTrees
from .matching import match
from .preparing import drawing_of, prepare_ends

__all__ = ["DifferentTrees", "drawing_of", "match", "prepare_ends"]
