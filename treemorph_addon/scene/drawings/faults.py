"""What keeps a mesh from being a drawing that can be morphed."""

from typing import NamedTuple

from ....core.bends import finding_touching_edges_of
from ....core.errors import InputError, describe_contact
from ....core.work import Progress, Work
from ..blender.handles import Handle
from .objects import read_mesh

# A tangle can have as many crossings as it has pairs of edges.
MOST_PAIRS = 5000


class Fault(NamedTuple):
    """Vertices are given by their index in the mesh, and edges as pairs of those."""

    message: str
    vertices: tuple[int, ...]
    edges: tuple[tuple[int, int], ...]


def finding_fault(obj: Handle) -> Work[Fault | None]:
    """None for a flat tree in which no two edges touch."""
    try:
        mesh = read_mesh(obj())
        yield Progress(0.0, "Checking the drawing")
        drawing = mesh.drawn_in(mesh.own_plane())
    except InputError as error:
        return Fault(str(error), error.vertices, error.edges)
    pairs = yield from finding_touching_edges_of(drawing, MOST_PAIRS)
    if not pairs:
        return None
    edges = tuple(dict.fromkeys(edge for pair in pairs for edge in pair))
    example = describe_contact(pairs[0], drawing.describe_vertex)
    count = f"{'At least ' * (len(pairs) == MOST_PAIRS)}{len(edges):,} edges are"
    message = (
        f"{mesh.name!r} crosses itself: {example}. {count if len(edges) > 1 else 'That edge is'} at fault. "
        "Move vertices, use Lay Out, or turn on Options > Allow Crossings."
    )
    return Fault(message, (), tuple(mesh.mesh_edges(edges)))
