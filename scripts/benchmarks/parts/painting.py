"""The painter, beside Manim. Both are whole processes, from the start to the finished MP4."""

import json
import os
import random
import sys
from collections.abc import Iterator
from pathlib import Path

import treemorph

from .. import outside_jobs
from ..bench import Bench
from ..isolation import Measurement
from ..markdown import number
from ..rows import Row

SECONDS, FPS, SIZE = 6, 24, (1280, 720)
# Manim needs a newer numpy than bpy allows, so scripts/benchmark gives it an environment of its own.
MANIM_PYTHON = "MANIM_PYTHON"
FEW = 50
MOST_GROWTH, MOST_MEGABYTES = 10, 1500


def paint_rows(bench: Bench) -> Iterator[Row]:
    ours = Measurement()
    for count, times in ((min(FEW, bench.sizes.small), 2), (bench.sizes.small, 6)):
        path = _write_tree(bench.scratch, count)
        ours, peer = _paint(bench, path), _animate_with_manim(bench, path)
        part = ours.seconds / peer.seconds
        result = peer.failure or f"{number(part)} of its time"
        yield Row(_title(count), ours, f"1/{times} of Manim's", part <= 1 / times, result, f"Manim: {peer}")
    large = _paint(bench, _write_tree(bench.scratch, bench.sizes.large))
    growth = large.seconds / ours.seconds
    # The command and its one painter run side by side, and neither is larger than the measured peak.
    met = growth <= MOST_GROWTH and 2 * large.megabytes <= MOST_MEGABYTES
    target = f"{MOST_GROWTH} × the last; {MOST_MEGABYTES:,} MB for both processes"
    yield Row(_title(bench.sizes.large), large, target, met, f"{number(growth)} × the last")


def _title(count: int) -> str:
    return f"Plan and paint a {SECONDS} s MP4, layered to balloon, {count:,} vertices"


def _write_tree(folder: Path, count: int) -> Path:
    """A random recursive tree."""
    rng, path = random.Random(count), folder / f"painted-{count}.csv"
    rows = (f"Node {vertex},Node {rng.randrange(vertex)}\n" for vertex in range(1, count))
    path.write_text("".join(["id,parent\nNode 0,\n", *rows]))
    return path


def _paint(bench: Bench, path: Path) -> Measurement:
    size = "x".join(map(str, bench.sizes.picture or SIZE))
    command = [sys.executable, "-m", "treemorph", "render", path, "--to", "balloon", "--engine", "paint"]
    command += ["--size", size, "--seconds", str(SECONDS), "--fps", str(FPS), "-o", path.with_suffix(".mp4")]
    return bench.measure(outside_jobs.run_command, command)


def _animate_with_manim(bench: Bench, path: Path) -> Measurement:
    if not os.environ.get(MANIM_PYTHON):
        return Measurement(failure=f"not run, as {MANIM_PYTHON} is not set")
    tree = treemorph.read(path)
    task = {
        "edges": tree.edges.tolist(),
        "names": [(vertex, tree.ids[vertex]) for vertex in range(len(tree)) if not tree.children[vertex]],
        "source": treemorph.layout(tree, "layered").positions.tolist(),
        "target": treemorph.layout(tree, "balloon").positions.tolist(),
        "size": bench.sizes.picture or SIZE,
        "seconds": SECONDS,
        "fps": FPS,
    }
    path.with_suffix(".json").write_text(json.dumps(task))
    script = Path(__file__).parents[1] / "manim_film.py"
    command = [os.environ[MANIM_PYTHON], "-P", script, path.with_suffix(".json")]
    return bench.measure(outside_jobs.run_command, command)


PARTS = {"paint": paint_rows}
