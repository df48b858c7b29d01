"""Polynomials in time with integer coefficients, and exact signs at their real roots (Sturm and Tarski)."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise, zip_longest


def sign(value: int) -> int:
    return (value > 0) - (value < 0)


class Polynomial:
    """Coefficients run from the constant term up. The zero polynomial has none, and is false."""

    __slots__ = ("coefficients",)

    def __init__(self, coefficients: Iterable[int]) -> None:
        self.coefficients = list(coefficients)
        while self.coefficients and not self.coefficients[-1]:
            self.coefficients.pop()

    def __bool__(self) -> bool:
        return bool(self.coefficients)

    def __add__(self, other: Polynomial) -> Polynomial:
        return Polynomial([a + b for a, b in zip_longest(self.coefficients, other.coefficients, fillvalue=0)])

    def __sub__(self, other: Polynomial) -> Polynomial:
        return Polynomial([a - b for a, b in zip_longest(self.coefficients, other.coefficients, fillvalue=0)])

    def __mul__(self, other: Polynomial) -> Polynomial:
        product = [0] * (len(self.coefficients) + len(other.coefficients))
        for i, a in enumerate(self.coefficients):
            for j, b in enumerate(other.coefficients):
                product[i + j] += a * b
        return Polynomial(product)

    def derivative(self) -> Polynomial:
        return Polynomial([power * a for power, a in enumerate(self.coefficients)][1:])

    def sign_at(self, time: Fraction) -> int:
        value, scale = 0, 1
        for coefficient in reversed(self.coefficients):
            value = value * time.numerator + coefficient * scale
            scale *= time.denominator
        return sign(value)

    def sign_just_after_zero(self) -> int:
        return sign(next(filter(None, self.coefficients), 0))

    def divide(self, divisor: Polynomial) -> tuple[Polynomial, Polynomial]:
        """The quotient and the remainder, each times some positive number that keeps it in integers."""
        remainder, quotient = self.coefficients[:], list[int]()
        lead = divisor.coefficients[-1]
        while len(remainder) >= len(divisor.coefficients):
            factor = remainder[-1] * sign(lead)
            quotient = [factor] + [a * abs(lead) for a in quotient]
            remainder = [a * abs(lead) for a in remainder]
            for power, a in enumerate(divisor.coefficients, len(remainder) - len(divisor.coefficients)):
                remainder[power] -= factor * a
            remainder.pop()
        return _reduced(quotient), _reduced(remainder)


@dataclass(frozen=True)
class Root:
    """The one root of the square-free `polynomial` between `low` and `high`, which are not roots."""

    polynomial: Polynomial
    low: Fraction
    high: Fraction

    def sign_of(self, other: Polynomial) -> int:
        """The sign of `other` at this root, by a Tarski query."""
        chain = _sturm_chain(self.polynomial, self.polynomial.derivative() * other)
        return _sign_changes(chain, self.low) - _sign_changes(chain, self.high)

    def approximation(self, bits: int) -> Fraction:
        """This root, to within 2 ** -bits."""
        low, high = self.low, self.high
        sign_below = self.polynomial.sign_at(low)
        for _ in range(bits):
            middle = (low + high) / 2
            sign_there = self.polynomial.sign_at(middle)
            if not sign_there:
                return middle
            low, high = (middle, high) if sign_there == sign_below else (low, middle)
        return (low + high) / 2


def inner_roots(polynomial: Polynomial) -> list[Root]:
    """The distinct roots strictly between 0 and 1, in order. The zero polynomial is given none."""
    if len(polynomial.coefficients) < 2:
        return []
    repeated = _sturm_chain(polynomial, polynomial.derivative())[-1]
    simple = polynomial.divide(repeated)[0]
    for end in (0, 1):
        if not simple.sign_at(Fraction(end)):
            simple = simple.divide(Polynomial([-end, 1]))[0]
    chain = _sturm_chain(simple, simple.derivative())
    roots = []
    intervals = [(Fraction(0), Fraction(1))]
    while intervals:
        low, high = intervals.pop()
        count = _sign_changes(chain, low) - _sign_changes(chain, high)
        if count == 1:
            roots.append(Root(simple, low, high))
        elif count > 1:
            middle = (low + high) / 2
            while not simple.sign_at(middle):
                middle = (low + middle) / 2
            intervals += [(middle, high), (low, middle)]
    return roots


def _reduced(coefficients: list[int]) -> Polynomial:
    divisor = math.gcd(*coefficients) or 1
    return Polynomial([a // divisor for a in coefficients])


def _sturm_chain(first: Polynomial, second: Polynomial) -> list[Polynomial]:
    """Negated remainders, ending with the greatest common divisor."""
    chain = [first]
    while second:
        chain.append(second)
        second = Polynomial([]) - chain[-2].divide(second)[1]
    return chain


def _sign_changes(chain: list[Polynomial], time: Fraction) -> int:
    signs = filter(None, (polynomial.sign_at(time) for polynomial in chain))
    return sum(a != b for a, b in pairwise(signs))
