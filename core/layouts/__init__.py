"""Planar drawings for any tree. A new layout is one file and one line in `registry.py`."""

from .arrange import SIZE, layout
from .frame import aspect_ratio
from .registry import DIRECTIONS, LAYOUTS, LayoutOptions

__all__ = ["DIRECTIONS", "LAYOUTS", "SIZE", "LayoutOptions", "aspect_ratio", "layout"]
