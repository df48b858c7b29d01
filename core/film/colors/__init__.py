"""A color for each vertex, and the legend that explains it. An edge takes its child's."""

from .palettes import linear, srgb
from .structure import vertex_colors

__all__ = ["linear", "srgb", "vertex_colors"]
