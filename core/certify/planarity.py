"""Whether a single drawing, flat or in space, touches itself."""

from typing import Any

from ..arrays import exact_array
from ..work import Progress, Work, finish
from .inspection import Inspection
from .verdict import Edge


def is_planar(edges: Any, positions: Any, *, joints: Any = None) -> bool:
    """Whether no two edges cross, touch or overlap, and none has length zero. The answer is exact.

    >>> is_planar([(0, 1), (0, 2)], [(0, 0), (2, 2), (1, 1)])
    False
    """
    return not touching_edges(edges, positions, limit=1, joints=joints)


def touching_edges(
    edges: Any, positions: Any, limit: int | None = None, *, joints: Any = None
) -> list[tuple[Edge, Edge]]:
    """The pairs of edges at fault in a drawing: all of them, or the first `limit` that are found.

    Where two edges overlap at their common vertex, the next edge at the overlapping end may be named instead.
    """
    return finish(finding_touching_edges(edges, positions, limit, joints=joints))


def finding_touching_edges(
    edges: Any, positions: Any, limit: int | None = None, *, joints: Any = None
) -> Work[list[tuple[Edge, Edge]]]:
    """`touching_edges`, in slices."""
    found = set()
    inspection = Inspection(edges, exact_array(positions)[None], measure=False, joints=joints)
    for contact in inspection.contacts_in_keyframe(0):
        if contact:
            found.add(contact[1])
            if len(found) == limit:
                break
        yield Progress(0.0, "Checking the drawing")
    return sorted(found)
