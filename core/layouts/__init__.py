"""Planar straight-line drawings for any tree. A new layout is one file and one line in `registry.py`."""

from .arrange import SIZE, layout
from .registry import DIRECTIONS, LAYOUTS, LayoutOptions

__all__ = ["DIRECTIONS", "LAYOUTS", "SIZE", "LayoutOptions", "layout"]
