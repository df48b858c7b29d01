"""Long work as a generator of short slices, so that a caller can show progress, or stop by not resuming."""

from collections.abc import Callable, Generator
from typing import NamedTuple, TypeVar

Result = TypeVar("Result")


class Progress(NamedTuple):
    """How far the work is, from 0 to 1, and what it is doing."""

    fraction: float
    task: str


Work = Generator[Progress, None, Result]


def finish(work: Work[Result], on_progress: Callable[[Progress], object] | None = None) -> Result:
    """Run `work` to its end. An exception from `on_progress` cancels it."""
    try:
        while True:
            try:
                progress = next(work)
            except StopIteration as done:
                result: Result = done.value
                return result
            if on_progress is not None:
                on_progress(progress)
    finally:
        work.close()


def portion(work: Work[Result], start: float, end: float, task: str | None = None) -> Work[Result]:
    """Report `work` as the part from `start` to `end` of a larger job, under another name if one is given.

    The fraction never falls, even where `work` goes back to try another way.
    """
    reached = 0.0
    try:
        while True:
            try:
                progress = next(work)
            except StopIteration as done:
                result: Result = done.value
                return result
            reached = max(reached, progress.fraction)
            yield Progress(start + (end - start) * reached, task or progress.task)
    finally:
        work.close()
