"""Array types, and coordinates held without rounding."""

import math
from contextlib import suppress
from numbers import Rational, Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .errors import InputError

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]
Flags = NDArray[np.bool_]
# float64, int64, or Python ints and floats (dtype object) where neither of those holds every value exactly.
Coordinates = NDArray[Any]

LARGEST_EXACT_FLOAT = 2**53
# Leaves room to subtract any two values without overflow.
LARGEST_INT64 = 2**62 - 1


def exact_array(values: Any) -> Coordinates:
    """Return `values` in the fastest type that rounds none of them.

    >>> exact_array([1, 2]).dtype, exact_array([1, 0.5]).dtype, exact_array([10**30, 0.5]).dtype
    (dtype('int64'), dtype('float64'), dtype('O'))
    """
    if isinstance(values, np.ndarray):
        if values.dtype.kind == "f" and values.dtype.itemsize <= 8:
            return np.asarray(values, dtype=np.float64)
        if values.dtype.kind in "iu" and _magnitude(np.asarray(values)) <= LARGEST_INT64:
            return np.asarray(values, dtype=np.int64)
    try:
        boxed = np.array(values, dtype=object)
    except ValueError as error:
        raise InputError("Coordinates must be numbers, in rows of equal length.") from error
    kinds = set(map(type, boxed.flat))
    if not all(issubclass(kind, Real) for kind in kinds):
        raise InputError("Coordinates must be numbers, in rows of equal length.")
    if not kinds <= {int, float}:
        boxed = np.asarray(np.frompyfunc(_plain_number, 1, 1)(boxed), dtype=object)
        kinds = set(map(type, boxed.flat))
    if int not in kinds:
        return boxed.astype(np.float64)
    if float not in kinds:
        return boxed.astype(np.int64) if _magnitude(boxed) <= LARGEST_INT64 else boxed
    fits = all(type(value) is float or abs(value) <= LARGEST_EXACT_FLOAT for value in boxed.flat)
    return boxed.astype(np.float64) if fits else boxed


def finite(values: Coordinates) -> Flags:
    """Tell, for each value, whether it is neither infinite nor NaN."""
    if values.dtype != object:
        return np.isfinite(values)
    flags = [type(value) is int or math.isfinite(value) for value in values.flat]
    return np.array(flags, dtype=bool).reshape(values.shape)


def read_only(array: NDArray[Any]) -> NDArray[Any]:
    """Return a view of `array` that cannot be written to."""
    view = array.view()
    view.flags.writeable = False
    return view


def sealed(array: NDArray[Any]) -> NDArray[Any]:
    """Forbid writing to `array` and to what it is a view of, which the caller must own, and return it."""
    owner: Any = array
    while isinstance(owner, np.ndarray):
        owner.flags.writeable = False
        owner = owner.base
    return array


def private(array: NDArray[Any]) -> NDArray[Any]:
    """A read-only array of these values that no write to `array` can change. A `sealed` one is not copied."""
    owner: Any = array
    while isinstance(owner, np.ndarray) and not owner.flags.writeable:
        owner = owner.base
    return read_only(array if owner is None else sealed(array.copy()))


def places_within(counts: Indices) -> Indices:
    """0 to count - 1, for each count in turn.

    >>> places_within(np.array([2, 0, 3])).tolist()
    [0, 1, 0, 1, 2]
    """
    return np.arange(counts.sum()) - (np.cumsum(counts) - counts).repeat(counts)


def joined_exactly(*parts: Coordinates) -> Coordinates:
    """Concatenate coordinates of any types, with none of their numbers rounded."""
    parts = tuple(part for part in parts if len(part)) or parts[:1]
    if all(part.dtype == np.float64 or np.abs(part).max(initial=0) <= LARGEST_EXACT_FLOAT for part in parts):
        return np.concatenate(parts)
    return exact_array(np.concatenate([part.astype(object) for part in parts]))


def _magnitude(integers: NDArray[Any]) -> int:
    return max(int(integers.max(initial=0)), -int(integers.min(initial=0)))


def _plain_number(value: Any) -> int | float:
    if isinstance(value, Rational) and value.denominator == 1:
        return int(value.numerator)
    with suppress(OverflowError):
        if float(value) == value or math.isnan(value):
            return float(value)
    raise InputError(f"The coordinate {value} is neither an integer nor a float. Scale it to one.")
