"""The first whole number that passes a costly test."""

from collections.abc import Callable

from ..work import Work

# Up to here no number is skipped, since a test may pass at one number and fail at the next.
THOROUGH_UP_TO = 32


def finding_first(passes: Callable[[int], Work[bool]], start: int, sure: int) -> Work[int]:
    """A number from `start` to `sure` that passes, while the one before it fails or is under `start`.

    `sure` is taken to pass. Beyond `THOROUGH_UP_TO` the search gallops and then bisects.
    """
    failed, stride = start - 1, 1
    while failed + stride < sure and not (yield from passes(failed + stride)):
        failed += stride
        stride = 1 if failed < THOROUGH_UP_TO else 2 * stride
    passed = min(failed + stride, sure)
    while passed - failed > 1:
        middle = (failed + passed) // 2
        if (yield from passes(middle)):
            passed = middle
        else:
            failed = middle
    return passed
