"""JSON with arrays in it, as compressed text. script/film/archive.js reads it.

The bytes are the JSON's length, the JSON, and the arrays. An array is stored as 32-bit words: predicted by
differences, zigzag coded, and split into byte planes, so that deflate finds long runs of zeros.
"""

import base64
import json
import math
import zlib
from typing import Any, NamedTuple

import numpy as np

MOST_DIFFERENCES = 4
# Steps for linear colors and for opacities. Both are finer than the eye.
COLOR_STEP, OPACITY_STEP = 1 / 4096, 1 / 64


class Rounded(NamedTuple):
    """An array that is stored as whole multiples of `step`. Any other array is stored bit for bit."""

    values: Any
    step: float


def archived(value: Any) -> str:
    """The text is Base64, so nothing that a user wrote can act as markup."""
    planes = bytearray()

    def plain(part: Any) -> Any:
        if isinstance(part, Rounded):
            return stored(np.rint(part.values / part.step).astype("<i4")) | {"step": part.step}
        if isinstance(part, np.ndarray):
            return stored(part.astype(f"<f{part.itemsize}" if part.dtype.kind == "f" else "<i4"))
        if isinstance(part, dict):
            return {key: plain(item) for key, item in part.items()}
        return list(map(plain, part)) if isinstance(part, list | tuple) else part

    def stored(array: Any) -> dict[str, Any]:
        words, strides = _differences(array)
        offset = len(planes)
        planes.extend(_zigzag(words).view(np.uint8).reshape(-1, 4).T.tobytes())
        return {"array": array.dtype.name, "offset": offset, "words": len(words), "strides": strides}

    text = json.dumps(plain(value), separators=(",", ":"), allow_nan=False).encode()
    return base64.b64encode(zlib.compress(len(text).to_bytes(4, "little") + text + planes)).decode()


def _differences(array: Any) -> tuple[Any, list[int]]:
    """The array's words, less their neighbors along whichever axes make them smaller, and those strides."""
    words = np.ascontiguousarray(array).reshape(-1).view("<i4")
    choices = [array.itemsize // 4 * math.prod(array.shape[axis + 1 :]) for axis in range(array.ndim)]
    strides: list[int] = []
    while len(words) and len(strides) < MOST_DIFFERENCES:
        tried = [np.concatenate([words[:stride], words[stride:] - words[:-stride]]) for stride in choices]
        best = int(np.argmin([_bits(own) for own in (words, *tried)]))
        if not best:
            break
        words = tried[best - 1]
        strides.append(choices[best - 1])
    return words, strides


def _zigzag(words: Any) -> Any:
    return ((words << 1) ^ (words >> 31)).astype("<u4")


def _bits(words: Any) -> int:
    return int(np.frexp(_zigzag(words))[1].sum())
