"""The smooth rise and fall that gives a subtree the height that it needs at each time."""

import numpy as np

from ...arrays import Floats

# Far over any height that is of use. Heights may multiply at each fork of a deep tree, and must stay finite.
CEILING = 1e12


class Swells:
    """For keyframes at these `times`, from 0 to 1."""

    def __init__(self, times: Floats) -> None:
        # Each column is an eased rise from the first time to its own, and a fall from there to the last.
        peaks = times.clip(times[1], times[-2])
        parts = np.minimum(times[:, None] / peaks, (1 - times[:, None]) / (1 - peaks))
        self._curves = parts * parts * (3 - 2 * parts)

    def over(self, needed: Floats) -> Floats:
        """Heights that are 0 at both ends, and between them nowhere under those `needed`."""
        heights: Floats = (self._curves * np.minimum(needed, CEILING)).max(axis=1)
        return heights
