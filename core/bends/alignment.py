"""Giving an edge the same number of points in two drawings, by adding points along it.

Sharp corners are paired from the child's end, so that an elbow stays an elbow. Between them, the line with
fewer points gets those that it lacks, about as far along it as their partners are.
"""

from bisect import bisect_left
from itertools import accumulate, pairwise

from .polylines import Polyline, distances_along

# A segment that is added is at least this part of an even share, unless its partner is shorter still.
# No clearance is more than the shortest segment.
LEAST_SHARE = 0.5


def aligned(first: Polyline, second: Polyline) -> tuple[Polyline, Polyline]:
    """The same two lines with equally many points, and with joints that hold those of both."""
    if len(first.points) == len(second.points) == 2:
        return first, second
    one, other = _paired(first, second)
    if max(one.leading, other.leading) + max(one.trailing, other.trailing) >= len(one.points) - 1:
        # The two joints would leave nothing between them, so pair a segment that is free in each.
        (first, at), (second, other_at) = _with_free_point(first), _with_free_point(second)
        one, other = _paired(first, second, [(at, other_at)])
    leading, trailing = max(one.leading, other.leading), max(one.trailing, other.trailing)
    return Polyline(one.points, leading, trailing), Polyline(other.points, leading, trailing)


def _with_free_point(line: Polyline) -> tuple[Polyline, int]:
    """The line with a point in the middle of its first segment outside a joint, and that point's index."""
    points, at = line.points, line.leading + 1
    return line._replace(points=[*points[:at], (points[at - 1] + points[at]) / 2, *points[at:]]), at


def _paired(
    first: Polyline, second: Polyline, anchors: list[tuple[int, int]] | None = None
) -> tuple[Polyline, Polyline]:
    """Add points to both until they have equally many. `anchors` are indices that must become partners."""
    if anchors is None:
        anchors = list(zip(_corners(first.points)[::-1], _corners(second.points)[::-1], strict=False))[::-1]
    lines = first.points, second.points
    results = [[points[0]] for points in lines]
    # The new index of each old point.
    places: list[list[int]] = [[0], [0]]
    for start, end in pairwise([(0, 0), *anchors, (len(lines[0]) - 1, len(lines[1]) - 1)]):
        parts = [points[start[side] : end[side] + 1] for side, points in enumerate(lines)]
        for side in (0, 1):
            points, kept = _filled(parts[side], parts[1 - side])
            places[side] += [len(results[side]) - 1 + index for index in kept[1:]]
            results[side] += points[1:]
    one, other = (
        Polyline(points, new[line.leading], new[-1] - new[-1 - line.trailing])
        for line, points, new in zip((first, second), results, places, strict=True)
    )
    return one, other


def _corners(points: list[complex]) -> list[int]:
    """The indices at which a polyline turns by more than 45 degrees."""
    steps = [head - tail for tail, head in pairwise(points)]
    turns = (after * before.conjugate() for before, after in pairwise(steps))
    return [index for index, turn in enumerate(turns, 1) if abs(turn.imag) > turn.real]


def _filled(points: list[complex], model: list[complex]) -> tuple[list[complex], list[int]]:
    """`points` with as many as `model` has, if that is more, and the new index of each old one."""
    if len(points) >= len(model):
        return points, list(range(len(points)))
    own, theirs = distances_along(points), distances_along(model)
    kept = [0]
    for index in range(1, len(points) - 1):
        goal = own[index] / own[-1] * theirs[-1]
        nearest = min(bisect_left(theirs, goal), len(model) - 1)
        nearest -= goal - theirs[nearest - 1] < theirs[nearest] - goal
        kept.append(min(max(nearest, kept[-1] + 1), len(model) - len(points) + index))
    kept.append(len(model) - 1)

    filled = [points[0]]
    for (tail, head), (first, last) in zip(pairwise(points), pairwise(kept), strict=True):
        length, partners = abs(head - tail), [far - near for near, far in pairwise(theirs[first : last + 1])]
        least, stretch = LEAST_SHARE * length / len(partners), length / (sum(partners) or 1.0)
        reached = list(
            accumulate(max(partner * stretch, min(least, partner or least)) for partner in partners)
        )
        filled += [tail + (head - tail) * (part / (reached[-1] or 1.0)) for part in reached[:-1]]
        filled.append(head)
    return filled, kept
