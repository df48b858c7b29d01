"""The moves between two trees whose inner vertices have names, once their vertices are matched."""

from collections.abc import Container

from .values import UNMATCHED, Move, Side


def hierarchy_moves(source: Side, target: Side, by_name: Container[int], *, levels: bool) -> list[Move]:
    """A move for each vertex that has another parent.

    With `levels`, a level that was put in or taken out above a vertex does not move it. `by_name` holds the
    source's vertices that were matched by their names alone.
    """
    anchors = source.anchors(), target.anchors()
    keeps_a_child = {
        parent
        for parent, partner in zip(source.parents, source.partners, strict=True)
        if parent >= 0
        and partner != UNMATCHED
        and UNMATCHED != source.partners[parent] == target.parents[partner]
    }
    moves: list[Move] = []
    move_of: dict[int, Move] = {}
    for vertex in source.preorder:
        partner = source.partners[vertex]
        if partner == UNMATCHED:
            continue
        anchor, other_anchor = anchors[0][vertex], anchors[1][partner]
        parent, other_parent = source.parents[vertex], target.parents[partner]
        taken_out, put_in = parent != anchor, other_parent != other_anchor
        stays = other_anchor == (source.partners[anchor] if anchor != UNMATCHED else UNMATCHED)
        if stays and (taken_out or put_in):
            if not levels:
                stays = False
            elif taken_out and put_in:
                stays = not (source.names[parent] and target.names[other_parent])
            elif vertex in by_name and not source.children[vertex]:
                # A file that left its neighbors for a new folder has moved, and so has one that comes back.
                stays = anchor not in keeps_a_child
        if not stays:
            moves.append(move_of.setdefault(vertex, Move([vertex], parent, other_parent)))
        elif anchor in move_of:
            move_of.setdefault(vertex, move_of[anchor]).vertices.append(vertex)
    return moves
