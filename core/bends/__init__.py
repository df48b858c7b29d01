"""Edges with bends, made ready for the planners and the certifier, which know only points and segments."""

from .alignment import align
from .joints import jointed
from .subdivision import Subdivision, finding_touching_edges_of, subdividing, touching_edges_of

__all__ = ["Subdivision", "align", "finding_touching_edges_of", "jointed", "subdividing", "touching_edges_of"]
