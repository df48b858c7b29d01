"""One drawing on a sheet of paper, in the colors, widths, labels and insets that a film would give it.

A film fits the tree into its frame, and drops the names that have no room. Here the sheet grows until every
leaf has its name. Lengths are in pixels from the lower left corner.
"""

from .making import still_of
from .sizing import phylogram_breadth
from .values import Stamp, Still

__all__ = ["Stamp", "Still", "phylogram_breadth", "still_of"]
