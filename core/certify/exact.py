"""The exact test for one pair of moving segments ab and cd, in integers.

The four points can meet only at a root of their coplanarity cubic. Where that is identically zero, contact
begins at time 0 or where an end lands on the other segment: at a root of a collinearity quadratic or, where
those vanish too, of a linear coincidence. Each such moment is decided by exact signs.
A point is a segment whose ends are the same.
"""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from typing import TypeVar

from .polynomials import Polynomial, inner_roots, sign

Scalar = TypeVar("Scalar", int, Polynomial)
Vector = Sequence[Scalar]
# The points a, b, c and d.
Quad = Sequence[Sequence[Scalar]]

TIME_BITS = 64
DISTANCE_BITS = 40


def first_contact(
    start: Quad[int], end: Quad[int], *, skip_start: bool = False, skip_end: bool = False
) -> float | None:
    """The first time in [0, 1] at which the segments touch, or None. Either end instant can be left out.

    >>> bar = [(-1, 0, 0), (1, 0, 0)]
    >>> first_contact([*bar, (0, -1, 1), (0, 1, 1)], [*bar, (0, -1, -3), (0, 1, -3)])
    0.25
    """
    paths = _paths(start, end)
    if _touch(start, sign) and (not skip_start or _touch(paths, Polynomial.sign_just_after_zero)):
        return 0.0
    times = [
        root.approximation(TIME_BITS)
        for event in _events(paths)
        for root in inner_roots(event)
        if _touch(paths, root.sign_of)
    ]
    if times:
        return float(min(times))
    return 1.0 if not skip_end and _touch(end, sign) else None


def touch(points: Quad[int]) -> bool:
    """Whether two segments that hold still share a point."""
    return _touch(points, sign)


def least_squared_distance(start: Quad[int], end: Quad[int]) -> Fraction:
    """The least squared distance of two moving segments that never touch.

    It is reached at an end instant, or where the distance of two points, of a point and a line, or of
    the two lines is stationary. Those times are refined until the distance is right to `DISTANCE_BITS`.
    """
    roots = [
        root
        for top, bottom in _squared_distances(_paths(start, end))
        for root in inner_roots(top.derivative() * bottom - top * bottom.derivative())
    ]
    # The distance changes no faster than this.
    speed = 4 * max(abs(x) for move in map(_minus, end, start) for x in move)
    bits = TIME_BITS
    while True:
        times = {Fraction(0), Fraction(1), *(root.approximation(bits) for root in roots)}
        least = min(_squared_distance_at(start, end, time) for time in times)
        if least * 4 ** (bits - DISTANCE_BITS) >= speed**2:
            return least
        bits *= 2


def _paths(start: Quad[int], end: Quad[int]) -> Quad[Polynomial]:
    return [
        [Polynomial([x, y - x]) for x, y in zip(here, there, strict=True)]
        for here, there in zip(start, end, strict=True)
    ]


def _minus(u: Vector[Scalar], v: Vector[Scalar]) -> Vector[Scalar]:
    return u[0] - v[0], u[1] - v[1], u[2] - v[2]


def _dot(u: Vector[Scalar], v: Vector[Scalar]) -> Scalar:
    return u[0] * v[0] + u[1] * v[1] + u[2] * v[2]


def _cross(u: Vector[Scalar], v: Vector[Scalar]) -> Vector[Scalar]:
    return u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]


def _ends_to_other_segment(points: Quad[Scalar]) -> Iterator[tuple[Vector[Scalar], Vector[Scalar]]]:
    """For each of the four ends, the vectors from it to the two ends of the other segment."""
    a, b, c, d = points
    for point, tail, head in ((a, c, d), (b, c, d), (c, a, b), (d, a, b)):
        yield _minus(tail, point), _minus(head, point)


def _normal_and_volume(points: Quad[Scalar]) -> tuple[Vector[Scalar], Scalar]:
    a, b, c, d = points
    normal = _cross(_minus(b, a), _minus(d, c))
    return normal, _dot(_minus(c, a), normal)


def _straddle(points: Quad[Scalar], normal: Vector[Scalar], sign_of: Callable[[Scalar], int]) -> bool:
    """Whether the segments meet when seen along `normal`, which is not zero."""
    a, b, c, d = (sign_of(_dot(_cross(*spokes), normal)) for spokes in _ends_to_other_segment(points))
    return a * b <= 0 and c * d <= 0


def _touch(points: Quad[Scalar], sign_of: Callable[[Scalar], int]) -> bool:
    normal, volume = _normal_and_volume(points)
    if sign_of(volume):
        return False
    if any(map(sign_of, normal)):
        return _straddle(points, normal, sign_of)
    return any(
        not any(map(sign_of, _cross(to_tail, to_head))) and sign_of(_dot(to_tail, to_head)) <= 0
        for to_tail, to_head in _ends_to_other_segment(points)
    )


def _events(paths: Quad[Polynomial]) -> Iterator[Polynomial]:
    """Polynomials among whose roots is every moment at which contact begins."""
    volume = _normal_and_volume(paths)[1]
    if volume:
        yield volume
        return
    for to_tail, to_head in _ends_to_other_segment(paths):
        area = _cross(to_tail, to_head)
        for must_vanish in [area] if any(area) else [to_tail, to_head]:
            yield next(filter(None, must_vanish), volume)


def _squared_distances(paths: Quad[Polynomial]) -> Iterator[tuple[Polynomial, Polynomial]]:
    """The squared distances of line to line, end to line and end to end, as numerator and denominator."""
    normal, volume = _normal_and_volume(paths)
    yield volume * volume, _dot(normal, normal)
    for index, (to_tail, to_head) in enumerate(_ends_to_other_segment(paths)):
        area, base = _cross(to_tail, to_head), _minus(to_head, to_tail)
        yield _dot(area, area), _dot(base, base)
        if index < 2:
            yield _dot(to_tail, to_tail), Polynomial([1])
            yield _dot(to_head, to_head), Polynomial([1])


def _squared_distance_at(start: Quad[int], end: Quad[int], time: Fraction) -> Fraction:
    points = [
        [x * time.denominator + (y - x) * time.numerator for x, y in zip(here, there, strict=True)]
        for here, there in zip(start, end, strict=True)
    ]
    candidates = []
    normal, volume = _normal_and_volume(points)
    if any(normal) and _straddle(points, normal, sign):
        candidates.append(Fraction(volume * volume, _dot(normal, normal)))
    for to_tail, to_head in _ends_to_other_segment(points):
        area, base = _cross(to_tail, to_head), _minus(to_head, to_tail)
        if _dot(to_tail, base) < 0 < _dot(to_head, base):
            candidates.append(Fraction(_dot(area, area), _dot(base, base)))
        else:
            candidates.append(Fraction(min(_dot(to_tail, to_tail), _dot(to_head, to_head))))
    return min(candidates) / time.denominator**2
