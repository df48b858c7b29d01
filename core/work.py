"""Long work as a generator of short slices, so that a caller can show progress, or stop by not resuming."""

from collections.abc import Callable, Generator
from contextlib import closing
from typing import NamedTuple, TypeVar

Result = TypeVar("Result")


class Progress(NamedTuple):
    """How far the work is, from 0 to 1, and what it is doing."""

    fraction: float
    task: str


Work = Generator[Progress, None, Result]


def finish(work: Work[Result], on_progress: Callable[[Progress], object] | None = None) -> Result:
    """Run `work` to its end. An exception from `on_progress` cancels it."""
    results: list[Result] = []
    with closing(_slices(work, results)) as slices:
        for progress in slices:
            if on_progress is not None:
                on_progress(progress)
    return results[0]


def portion(work: Work[Result], start: float, end: float, task: str | None = None) -> Work[Result]:
    """Report `work` as the part from `start` to `end` of a larger job, under another name if one is given.

    The fraction never falls, even where `work` goes back to try another way.
    """
    results: list[Result] = []
    reached = 0.0
    with closing(_slices(work, results)) as slices:
        for progress in slices:
            reached = max(reached, progress.fraction)
            yield Progress(start + (end - start) * reached, task or progress.task)
    return results[0]


def _slices(work: Work[Result], results: list[Result]) -> Work[None]:
    results.append((yield from work))
