"""Edges with bends, made ready for the planners and the certifier, which know only points and segments."""

from .joints import bar_parts
from .sheet import bending, sheet_between
from .subdivision import Subdivision, finding_touching_edges_of, subdividing, touching_edges_of

__all__ = [
    "Subdivision",
    "bar_parts",
    "bending",
    "finding_touching_edges_of",
    "sheet_between",
    "subdividing",
    "touching_edges_of",
]
