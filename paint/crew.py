"""The processes that paint, one for each core.

Each takes every n-th frame and writes it to a pipe, so frames arrive in order, and no more of them wait than
there are painters. These are plain subprocesses: unlike a pool's, they run none of the caller's script again.
"""

import os
import pickle
import subprocess
import sys
from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from pathlib import Path
from typing import NamedTuple, Self

from ..core.errors import InputError
from ..core.film.film import Film
from ..rendering.processes import START, WorkerError, worker_environment

# A process takes about as long to start as to paint this many frames. And the encoder keeps no more busy.
FRAMES_FOR_ONE, MOST_PAINTERS = 6, 16
ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
ADVICE = {
    "cannot open shared object": "It lacks a system library. On Debian, install libegl1 libgl1 libexpat1."
}


class Commission(NamedTuple):
    film: Film
    size: tuple[int, int]
    transparent: bool
    # Otherwise a picture is rows of blue, green, red and alpha bytes, not premultiplied.
    as_png: bool


class Crew:
    """Leaving it as a context ends every process."""

    def __init__(self, commission: Commission, folder: Path) -> None:
        self.commission, self._folder, self._stack = commission, folder, ExitStack()
        # The characters that no font had.
        self.missing: set[str] = set()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self._stack.close()

    def pictures(self, frames: Sequence[int]) -> Iterator[bytes]:
        """One for each frame. Through a hold it is the same object, painted once."""
        moments = [self.commission.film.at(frame) for frame in frames]
        is_new = [
            not index or not moment.looks_like(moments[index - 1]) for index, moment in enumerate(moments)
        ]
        new = [frame for frame, wanted in zip(frames, is_new, strict=True) if wanted]
        cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
        count = min(cores, MOST_PAINTERS, -(-len(new) // FRAMES_FOR_ONE))
        if count:
            (self._folder / "commission").write_bytes(pickle.dumps(self.commission))
        painters = [self._start(number, new[number::count]) for number in range(count)]
        picture, received = b"", 0
        for wanted in is_new:
            if wanted:
                picture, received = self._receive(received % count, painters[received % count]), received + 1
            yield picture

    def _start(self, number: int, frames: list[int]) -> subprocess.Popen[bytes]:
        order = self._folder / f"frames-{number}"
        order.write_bytes(pickle.dumps(frames))
        process = subprocess.Popen(
            [sys.executable, "-P", "-c", START],
            env=worker_environment("paint.worker", order) | ONE_THREAD,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=self._stack.enter_context((self._folder / f"log-{number}").open("wb")),
        )
        self._stack.enter_context(process)
        self._stack.callback(process.kill)
        return process

    def _receive(self, number: int, process: subprocess.Popen[bytes]) -> bytes:
        assert process.stdout is not None
        try:
            picture, missing = pickle.load(process.stdout)
        except (EOFError, pickle.UnpicklingError):
            status, log = process.wait(), (self._folder / f"log-{number}").read_text(errors="replace")
            raise WorkerError("A painting process", status, log, ADVICE) from None
        if isinstance(picture, str):
            raise InputError(picture)
        self.missing |= missing
        return bytes(picture)
