"""The algorithms of Arseneva, Gangopadhyay and Istomina, "Morphing tree drawings in a small 3D grid".

Section 2, definitions   decompositions.py, canonical.py, diameter.py
Section 3, tools         tools.py
Section 4, Lift(P)       lift_path.py
Section 5, Lift(edges)   lift_edges.py
The three theorems       algorithms.py (what is lifted when), ascent.py (one half), morphing.py (both)

Each module begins with its departures from the paper; docs/paper.md gives the reasons.
"""

from .morphing import grid_morph

__all__ = ["grid_morph"]
