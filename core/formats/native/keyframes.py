"""The keyframes of a morph file, one at a time and without rounding."""

from itertools import chain
from typing import Any

import numpy as np

from ...arrays import LARGEST_EXACT_FLOAT, Coordinates, exact_array, sealed
from ...errors import InputError
from .. import limits
from ..text.json_stream import JsonStream
from ..text.numerals import number_text


def keyframe_text(keyframe: Coordinates) -> str:
    """One keyframe as JSON."""
    values = keyframe.ravel().tolist()
    texts = map(number_text, values) if keyframe.dtype == object else values
    return "[" + ",".join(["[%s,%s,%s]"] * len(keyframe)) % tuple(texts) + "]"


def read_keyframes(stream: JsonStream) -> Coordinates | InputError:
    """Take the list of keyframes at the cursor. A fault is returned: a later version may explain it."""
    # One array that grows in place, so that the morph is never held twice.
    stack: Coordinates = np.empty((0, 0, 3))
    fault = None
    count = 0
    for _ in stream.items():
        keyframe = _keyframe(stream.value())
        count += 1
        if keyframe is None or (count > 1 and keyframe.shape != stack.shape[1:]):
            fault = fault or InputError(
                f"Keyframe {count} must be a list of [x, y, z], three numbers for each node."
            )
        elif count == 1:
            stack = keyframe[None].copy()
        elif fault is None:
            check_position_count(count * len(keyframe))
            if keyframe.dtype != stack.dtype:
                stack = stack.astype(_exact_type(stack, keyframe), copy=False)
            if count > len(stack):
                stack.resize((count + count // 8, *keyframe.shape), refcheck=False)
            stack[count - 1] = keyframe
    return fault or sealed(stack[:count])


def check_position_count(count: int) -> None:
    """Refuse a morph whose vertices times keyframes are too many."""
    if count > limits.MOST_POSITIONS:
        raise InputError(
            f"The morph passes the limit of {limits.MOST_POSITIONS:,} positions (vertices times keyframes). "
            "Use --algorithm compact, which needs few keyframes."
        )


def _exact_type(*arrays: Coordinates) -> type:
    """The type that holds both arrays, which differ in theirs, without rounding."""
    fit = (
        array.dtype.kind == "f" or (array.dtype.kind == "i" and np.abs(array).max() <= LARGEST_EXACT_FLOAT)
        for array in arrays
    )
    return np.float64 if all(fit) else object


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
