"""The moves between two trees whose inner vertices have names, once their vertices are matched."""

from collections import Counter, defaultdict
from collections.abc import Container

from .values import UNMATCHED, Move, Side


def successors(source: Side, target: Side) -> dict[int, int]:
    """For each manager who left a post, the vertex of the target that took it over, with most of the team.

    One of the two is in both trees, as after a promotion, so they cannot be one vertex with a new name.
    """
    found = {}
    for manager, team in enumerate(source.children):
        above = source.parents[manager]
        if len(team) < 2 or (above >= 0 and source.is_free(above)):
            continue
        kept = [source.partners[child] for child in team if not source.is_free(child)]
        # A file's id changes with its folder, and a file that changes folders has moved.
        ids = {source.tree.ids[child] for child in team}
        heads = Counter(target.parents[child] for child in kept if target.tree.ids[child] in ids)
        for head, count in heads.most_common(1):
            if head < 0 or count < 2 or 2 * count <= len(kept) - (head in kept):
                continue
            post = source.partners[above] if above >= 0 else UNMATCHED
            has_left = source.is_free(manager) or target.parents[source.partners[manager]] != post
            has_come = target.is_free(head) or source.parents[target.partners[head]] != above
            is_known = not (source.is_free(manager) and target.is_free(head))
            if target.parents[head] == post and has_left and has_come and is_known:
                found[manager] = head
    return found


def hierarchy_moves(
    source: Side, target: Side, by_name: Container[int], heirs: dict[int, int], *, levels: bool
) -> list[Move]:
    """A move for each vertex that has another parent.

    With `levels`, a level that was put in or taken out above a vertex does not move it. `by_name` holds the
    source's vertices that were matched by their names alone. A team whose manager is succeeded, as
    `heirs` tells, stays where it is.
    """
    anchors = source.anchors(), target.anchors()
    keeps_a_child = {
        parent
        for parent, partner in zip(source.parents, source.partners, strict=True)
        if parent >= 0
        and partner != UNMATCHED
        and UNMATCHED != source.partners[parent] == target.parents[partner]
    }
    # For each vertex of the source, where the files below it come from and go to.
    ways: dict[int, set[tuple[int, int]]] = defaultdict(set)
    for vertex in filter(by_name.__contains__, source.preorder):
        if not source.children[vertex] and _has_same_anchor(source, anchors, vertex):
            ways[anchors[0][vertex]].add((source.parents[vertex], target.parents[source.partners[vertex]]))
    moves: list[Move] = []
    move_of: dict[int, Move] = {}
    for vertex in source.preorder:
        partner = source.partners[vertex]
        if partner == UNMATCHED:
            continue
        anchor, other_anchor = anchors[0][vertex], anchors[1][partner]
        parent, other_parent = source.parents[vertex], target.parents[partner]
        taken_out, put_in = parent != anchor, other_parent != other_anchor
        stays = _has_same_anchor(source, anchors, vertex)
        if stays and (taken_out or put_in):
            if not levels:
                stays = False
            elif taken_out and put_in:
                stays = not (source.names[parent] and target.names[other_parent])
            elif vertex in by_name and not source.children[vertex]:
                # A file that left its neighbors for a new folder has moved, and so has one that comes back.
                stays = anchor not in keeps_a_child and len(ways[anchor]) == 1
        if parent in heirs and heirs[parent] in (other_parent, partner):
            stays, anchor = heirs[parent] == other_parent, source.parents[parent]
        if not stays:
            moves.append(move_of.setdefault(vertex, Move([vertex], parent, other_parent)))
        elif anchor in move_of:
            move_of.setdefault(vertex, move_of[anchor]).vertices.append(vertex)
    return moves


def _has_same_anchor(source: Side, anchors: tuple[list[int], list[int]], vertex: int) -> bool:
    """Whether a matched vertex's nearest matched ancestor is the same in both trees."""
    anchor = anchors[0][vertex]
    return anchors[1][source.partners[vertex]] == (
        source.partners[anchor] if anchor != UNMATCHED else UNMATCHED
    )
