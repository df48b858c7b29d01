"""Undoes a few crossings in space, by sliding each one off the end of the lesser subtree.

An edge that passes through another sweeps a wall: the plane of its direction and of their relative motion.
If the other edge's whole subtree stays on its root's side of that wall at that moment, the two miss. Each
crossing has two such ways out, and the shorter is asked for. The walls are only right near the crossing, so
this takes some rounds, and may fail.
"""

import numpy as np

from ..arrays import Floats, Indices, places_within
from ..certify.segments import dot
from ..compact.near_pairs import Approaches
from ..tree import Tree
from ..work import Work
from .nearness import Nearness, crossing, tangle_of

# A tangle that is soon undone in any tree.
EASY_TANGLE = 30
# For each point: the tangle that is undone sooner than a lift is made, and the most that is tried.
EASY_A_POINT, HARD_A_POINT = 1.0, 20.0
# It is given up after so many rounds, or so many without fewer crossings, or once the tangle is this many
# times that at first, and this much more.
MOST_ROUNDS, PATIENCE, WORSENING, SETBACK = 25, 6, 5, 200
# The part of its room by which a subtree clears a wall, and the part of its distance that a near pair keeps.
MARGIN, KEPT = 0.7, 0.7
# How strongly a vertex drags its neighbors along, and its longest push, as a part of the drawings' size.
COHESION, STRIDE = 10.0, 0.1
# How many times as hard the walls push after each round without fewer crossings.
INSISTENCE = 4.0
# So many of a subtree's vertices, at most, stand for all of it.
WITNESSES = 24
TINY = 1e-300


def untangling(nearness: Nearness) -> Work[bool]:
    """Push the crossings out of a surveyed draft. Tells whether none is left."""
    if not crossing(nearness.near).any():
        return True
    tree = nearness.problem.tree
    # From its centroid, every subtree is the lesser side of its edge.
    tree = tree.rooted_at(int(np.where(2 * tree.sizes > len(tree), tree.sizes, len(tree) + 1).argmin()))
    most_tangle = WORSENING * tangle_of(nearness.problem.tree, nearness.near) + SETBACK
    counts: list[int] = []
    for _ in range(MOST_ROUNDS):
        crosses = crossing(nearness.near)
        counts.append(int(crosses.sum()))
        if not counts[-1] or len(counts) - np.argmin(counts) > PATIENCE:
            break
        walls, others = (
            _ways_out(tree, nearness.draft, nearness.near.only(crosses)),
            nearness.near.only(~crosses),
        )
        wanted = np.concatenate([MARGIN * walls.room, KEPT * others.distance])
        near = Approaches.joined([walls, others])
        stride = STRIDE * nearness.problem.size
        # What has held out for some rounds is pushed harder, against the pairs that hem it in.
        stalls = len(counts) - 1 - int(np.argmin(counts))
        urgency = np.repeat([INSISTENCE**stalls, 1.0], [len(walls.room), len(others.room)])
        draft = yield from nearness.pushing(near, wanted, np.sqrt(tree.sizes), stride, COHESION, urgency)
        if not (yield from nearness.changing(draft, most_tangle)):
            return False
    return not counts[-1]


def _ways_out(tree: Tree, draft: Floats, crossings: Approaches) -> Approaches:
    """An approach to its wall for each vertex that must move clear of it."""
    swapped = crossings._replace(columns=crossings.columns[[2, 3, 0, 1]], place=crossings.place[[1, 0, 2]])
    sides = [_behind_walls(tree, draft, side) for side in (crossings, swapped)]
    costs = [
        np.bincount(origins, weights * np.minimum(near.distance - MARGIN * near.room, 0) ** 2)
        for near, origins, weights in sides
    ]
    # A tip that is tested as a point has no wall.
    is_point = crossings.columns[::2] == crossings.columns[1::2]
    is_first = is_point[0] | (~is_point[1] & (costs[0] <= costs[1]))
    return Approaches.joined(
        [
            near.only(chosen[origins] & (near.distance < MARGIN * near.room))
            for (near, origins, _), chosen in zip(sides, (is_first, ~is_first), strict=True)
        ]
    )


def _behind_walls(tree: Tree, draft: Floats, crossings: Approaches) -> tuple[Approaches, Indices, Floats]:
    """The first edges' subtrees against the second edges' walls.

    Each approach comes with the number of its crossing, and the count of the vertices that it stands for.
    """
    steps, vertices = np.divmod(crossings.columns, len(tree))
    step, (along_first, along_second, time) = steps[0], crossings.place
    moves = draft[:, step + 1, vertices] - draft[:, step, vertices]
    a, b, c, d = (draft[:, step, vertices] + time * moves).transpose(1, 0, 2)
    relative = (moves * [1 - along_first, along_first, along_second - 1, -along_second]).sum(axis=1)
    is_downward = tree.depths[vertices[1]] > tree.depths[vertices[0]]
    normals = np.cross(d - c, relative, axis=0)
    normals /= np.sqrt(dot(normals, normals)) + TINY
    normals *= np.where((dot(normals, b - a) > 0) == is_downward, -1, 1)

    tops = np.where(is_downward, vertices[1], vertices[0])
    counts = np.minimum(tree.sizes[tops], WITNESSES)
    origins = np.arange(len(tops)).repeat(counts)
    weights = (tree.sizes[tops] / counts)[origins]
    offsets = (places_within(counts) * weights).astype(np.intp)
    witnesses = tree.preorder[np.argsort(tree.preorder)[tops][origins] + offsets]
    step, time, contacts = step[origins], time[origins], (c + along_second * (d - c))[:, origins]
    places = draft[:, step, witnesses] * (1 - time) + draft[:, step + 1, witnesses] * time
    near = Approaches(
        columns=np.vstack([crossings.columns[2:, origins], np.tile(witnesses + step * len(tree), (2, 1))]),
        place=np.stack([along_second[origins], np.zeros(len(origins)), time]),
        normal=normals[:, origins],
        distance=dot(places - contacts, normals[:, origins]),
        room=crossings.room[origins],
    )
    return near, origins, weights
