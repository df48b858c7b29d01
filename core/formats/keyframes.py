"""The keyframes of a morph file, one at a time and without rounding."""

from itertools import chain
from typing import Any

import numpy as np

from ..arrays import LARGEST_EXACT_FLOAT, Coordinates, exact_array
from ..errors import InputError
from . import limits
from .json_stream import JsonStream
from .numerals import number_text


def keyframe_text(keyframe: Coordinates) -> str:
    """One keyframe as JSON."""
    values = keyframe.ravel().tolist()
    texts = map(number_text, values) if keyframe.dtype == object else values
    return "[" + ",".join(["[%s,%s,%s]"] * len(keyframe)) % tuple(texts) + "]"


def read_keyframes(stream: JsonStream) -> list[Coordinates | None]:
    """Take the list of keyframes at the cursor. A faulty one is None: a later version may explain it."""
    keyframes = []
    positions = 0
    for _ in stream.items():
        keyframes.append(keyframe := _keyframe(stream.value()))
        positions += 0 if keyframe is None else len(keyframe)
        check_position_count(positions)
    return keyframes


def check_position_count(count: int) -> None:
    """Refuse a morph whose vertices times keyframes are too many."""
    if count > limits.MOST_POSITIONS:
        raise InputError(
            f"The morph passes the limit of {limits.MOST_POSITIONS:,} positions (vertices times keyframes). "
            "Use --algorithm compact, which needs few keyframes."
        )


def stacked(keyframes: list[Coordinates]) -> Coordinates:
    """One array of all `keyframes`. The list is emptied on the way, so that none is held twice."""
    kinds = {keyframe.dtype.kind for keyframe in keyframes}
    integers = (keyframe for keyframe in keyframes if keyframe.dtype.kind == "i")
    fit_floats = "O" not in kinds and all(np.abs(ints).max() <= LARGEST_EXACT_FLOAT for ints in integers)
    dtype = np.int64 if kinds == {"i"} else np.float64 if fit_floats else object
    stack = np.empty((len(keyframes), *keyframes[0].shape), dtype=dtype)
    while keyframes:
        last = keyframes.pop()
        stack[len(keyframes)] = last
    return stack


def _keyframe(points: Any) -> Coordinates | None:
    if not isinstance(points, list) or set(map(type, points)) != {list} or set(map(len, points)) != {3}:
        return None
    values = list(chain.from_iterable(points))
    kinds = set(map(type, values))
    if not kinds <= {int, float}:
        return None
    if len(kinds) == 1:
        try:
            return exact_array(np.array(values, dtype=np.int64 if int in kinds else np.float64)).reshape(
                -1, 3
            )
        except OverflowError:
            pass
    return exact_array(values).reshape(-1, 3)
