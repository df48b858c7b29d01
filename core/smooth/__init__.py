"""Smooth motion that keeps the tree's shape: eased, along arcs, and linear and certified step by step."""

from .choice import ALGORITHM
from .figures import distortion, jolt
from .planner import smoothing
from .rounding import USUAL_FRAMES, rounding

__all__ = ["ALGORITHM", "USUAL_FRAMES", "distortion", "jolt", "rounding", "smoothing"]
