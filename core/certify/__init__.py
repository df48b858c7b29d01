"""Exact proof, over continuous time, that no two edges touch. It knows nothing of how a motion was made."""

from .inputs import NO_JOINT
from .motion import certify, certifying, finding_crossing
from .planarity import finding_touching_edges, is_planar, touching_edges
from .verdict import Certificate, Crossing

__all__ = [
    "NO_JOINT",
    "Certificate",
    "Crossing",
    "certify",
    "certifying",
    "finding_crossing",
    "finding_touching_edges",
    "is_planar",
    "touching_edges",
]
