"""The two ends of a morph: matching their vertices, laying them out, and placing one over the other."""

from .differences import DifferentTrees
from .matching import match
from .preparing import Stop, drawing_of, prepare_ends, preparing

__all__ = ["DifferentTrees", "Stop", "drawing_of", "match", "prepare_ends", "preparing"]
