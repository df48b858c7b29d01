"""Edges with bends, made ready for the planners and the certifier, which know only points and segments."""

from .alignment import align
from .joints import jointed
from .sheet import bending, sheet_between
from .subdivision import Subdivision, finding_touching_edges_of, subdividing, touching_edges_of

__all__ = [
    "Subdivision",
    "align",
    "bending",
    "finding_touching_edges_of",
    "jointed",
    "sheet_between",
    "subdividing",
    "touching_edges_of",
]
