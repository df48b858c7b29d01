"""A slow exact crossing test that shares neither code nor method with the certifier.

Whether two edges touch is a formula in the signs of a few polynomials in time. Sturm's theorem cuts [0, 1]
into cells, points and open intervals, on each of which none of them changes sign. The whole formula is then
decided on every cell. All pairs of edges are tried, and no case is special.
"""

import math
from fractions import Fraction
from itertools import combinations, pairwise, zip_longest
from typing import NamedTuple


class Polynomial:
    """Integer coefficients, the constant first."""

    def __init__(self, coefficients):
        self.terms = list(coefficients)
        while self.terms and not self.terms[-1]:
            self.terms.pop()

    def __add__(self, other):
        return Polynomial(a + b for a, b in zip_longest(self.terms, other.terms, fillvalue=0))

    def __neg__(self):
        return Polynomial(-term for term in self.terms)

    def __sub__(self, other):
        return self + -other

    def __mul__(self, other):
        product = [0] * (len(self.terms) + len(other.terms))
        for i, a in enumerate(self.terms):
            for j, b in enumerate(other.terms):
                product[i + j] += a * b
        return Polynomial(product)

    def __mod__(self, divisor):
        """The remainder, times whatever positive number keeps its coefficients whole and small."""
        rest, divisor = self, divisor if divisor.terms[-1] > 0 else -divisor
        while (excess := len(rest.terms) - len(divisor.terms)) >= 0:
            rest = rest * Polynomial(divisor.terms[-1:]) - divisor * Polynomial(
                [0] * excess + rest.terms[-1:]
            )
        common = math.gcd(*rest.terms)
        return Polynomial(term // common for term in rest.terms)

    def derivative(self):
        return Polynomial(power * term for power, term in enumerate(self.terms) if power)

    def sign(self, time, side=0):
        """The sign at `time`, or just after it (side 1) or just before it (side -1)."""
        numerator, denominator = time.as_integer_ratio()
        value, scale = 0, 1
        for term in reversed(self.terms):
            value, scale = value * numerator + term * scale, scale * denominator
        if value or not side or not self.terms:
            return (value > 0) - (value < 0)
        return side * self.derivative().sign(time, side)


def _remainders(first, second):
    """Euclid's algorithm with Sturm's signs. The last entry is a greatest common divisor."""
    chain = [first]
    while second.terms:
        chain.append(second)
        second = -(chain[-2] % second)
    return chain


def _sturm_chain(polynomial):
    return _remainders(polynomial, polynomial.derivative())


def _count_roots(chain, low, high):
    """The distinct roots strictly between `low` and `high`."""

    def changes(time, side):
        return sum(a != b for a, b in pairwise(link.sign(time, side) for link in chain))

    return changes(low, 1) - changes(high, -1)


def _single_root(chains, low, high):
    """A Sturm chain for the one point between `low` and `high` where any of these vanish, if it is one."""
    common = chains[0][0]
    for chain in chains:
        if _count_roots(chain, low, high) != 1:
            return None
        common = _remainders(common, chain[0])[-1]
    chain = _sturm_chain(common)
    return chain if _count_roots(chain, low, high) else None


def _locate(chain, low, high):
    for _ in range(50):
        middle = (low + high) / 2
        low, high = (low, middle) if _count_roots(chain, low, middle) else (middle, high)
        if chain[0].sign(middle) == 0:
            return middle
    return (low + high) / 2


def _first_time(polynomials, holds, skip_start, skip_end):
    """Where the first cell begins on which `holds(*signs)`, or None."""
    chains = [_sturm_chain(polynomial) for polynomial in polynomials]

    def holds_at(time, side=0, vanishing=()):
        return holds(*(0 if chain in vanishing else chain[0].sign(time, side) for chain in chains))

    zero, one = Fraction(0), Fraction(1)
    cells = [(one, one, [])] * (not skip_end) + [(zero, one, chains)] + [(zero, zero, [])] * (not skip_start)
    while cells:
        low, high, unsettled = cells.pop()
        if holds_at(low, side=int(low < high)):
            return low
        vanishing = [chain for chain in unsettled if _count_roots(chain, low, high)]
        if not vanishing:
            continue
        if root := _single_root(vanishing, low, high):
            if holds_at(low, 1, vanishing) or holds_at(high, -1):
                return _locate(root, low, high)
        else:
            middle = (low + high) / 2
            cells += [(middle, high, vanishing), (middle, middle, []), (low, middle, vanishing)]
    return None


def _minus(p, q):
    return [a - b for a, b in zip(p, q, strict=True)]


def _dot(p, q):
    return p[0] * q[0] + p[1] * q[1] + p[2] * q[2]


def _cross(p, q):
    return [p[i - 2] * q[i - 1] - p[i - 1] * q[i - 2] for i in range(3)]


def _area_and_angle(corner, p, q):
    """The first is zero if the three are in line. The second is negative if the corner is obtuse."""
    one, other = _minus(p, corner), _minus(q, corner)
    normal = _cross(one, other)
    return [_dot(normal, normal), _dot(one, other)]


def _formula(points, first, second):
    """The polynomials for two edges, and the rule on their signs that says that the edges are at fault."""
    a, b, c, d = (points[vertex] for vertex in (*first, *second))
    if first == second:
        return [_dot(_minus(a, b), _minus(a, b))], lambda length: length == 0
    if shared := set(first) & set(second):
        far_ends = (points[vertex] for vertex in set(first) ^ set(second))
        return _area_and_angle(points[shared.pop()], *far_ends), lambda area, angle: area == 0 and angle >= 0

    u, v, w = _minus(b, a), _minus(d, c), _minus(c, a)
    normal = _cross(u, v)
    # Lines that meet in one point do so at a + u * along_u / whole = c + v * along_v / whole.
    whole, along_u, along_v = _dot(normal, normal), _dot(_cross(w, v), normal), _dot(_cross(w, u), normal)
    polynomials = [_dot(w, normal), along_u, whole - along_u, along_v, whole - along_v]
    for end, p, q in ((a, c, d), (b, c, d), (c, a, b), (d, a, b)):
        polynomials += _area_and_angle(end, p, q)

    def touch(volume, *signs):
        insides_cross = volume == 0 and min(signs[:4]) > 0
        ends = zip(signs[4::2], signs[5::2], strict=True)
        return insides_cross or any(area == 0 and angle <= 0 for area, angle in ends)

    return polynomials, touch


def _in_separate_boxes(start, end, first, second):
    for axis in range(3):
        one, other = (
            [frame[vertex][axis] for frame in (start, end) for vertex in edge] for edge in (first, second)
        )
        if max(one) < min(other) or max(other) < min(one):
            return True
    return False


class SlowCrossing(NamedTuple):
    """The first step with a contact, and when each pair of edges first touches in it (to 2 ** -50)."""

    step: int
    times: dict[frozenset, Fraction]


def slow_crossing(edges, keyframes, allow_crossings=False, joints=None, present=None):
    """None if no edge of a simple graph ever touches another or has length zero, else a SlowCrossing.

    Two edges of one joint are excused, and an edge counts only from its first step to its last.
    """
    all_edges = [tuple(edge) for edge in edges]
    joint_of = {} if joints is None else dict(zip(all_edges, joints, strict=True))
    joint_of = {edge: joint for edge, joint in joint_of.items() if joint not in (None, -1)}
    scale = max(Fraction(value).denominator for frame in keyframes for point in frame for value in point)
    frames = [[[int(Fraction(value) * scale) for value in point] for point in frame] for frame in keyframes]
    for step, (start, end) in enumerate(pairwise(frames)):
        points = [
            [Polynomial([a, b - a]) for a, b in zip(before, after, strict=True)]
            for before, after in zip(start, end, strict=True)
        ]
        skips = allow_crossings and step == 0, allow_crossings and step == len(frames) - 2
        times = {}
        edges = [
            edge
            for at, edge in enumerate(all_edges)
            if present is None or present[at][0] <= step <= present[at][1]
        ]
        for first, second in [*combinations(edges, 2), *zip(edges, edges, strict=True)]:
            if first != second and first in joint_of and joint_of[first] == joint_of.get(second):
                continue
            if not _in_separate_boxes(start, end, first, second):
                time = _first_time(*_formula(points, first, second), *skips)
                if time is not None:
                    times[frozenset([first, second])] = time
        if times:
            return SlowCrossing(step, times)
    return None
