"""The same video by Manim's `Graph.change_layout`: python manim_film.py TASK.json. It needs only Manim."""

import json
import shutil
import sys
import tempfile
from pathlib import Path

from manim import DOWN, Graph, Scene, Text, tempconfig

# Of Manim's frame, which is 8 units high.
FILLED = 7.0
MOST_LABELS = 60


class Change(Scene):
    def __init__(self, task: dict) -> None:
        super().__init__()
        self.task = task

    def construct(self) -> None:
        source, target = (_fitted(self.task[end]) for end in ("source", "target"))
        graph = Graph(
            list(source), list(map(tuple, self.task["edges"])), layout=source, vertex_config={"radius": 0.04}
        )
        self.add(graph)
        for vertex, name in self.task["names"][:MOST_LABELS]:
            label = Text(name, font_size=14)
            label.add_updater(
                lambda text, vertex=vertex: text.next_to(graph[vertex], DOWN, 0.05), call_updater=True
            )
            self.add(label)
        self.wait(1, frozen_frame=True)
        self.play(graph.animate.change_layout(target), run_time=self.task["seconds"] - 2)
        self.wait(1, frozen_frame=True)


def _fitted(places: list[list[float]]) -> dict[int, list[float]]:
    scale = FILLED / 2 / max(abs(value) for place in places for value in place)
    return {vertex: [scale * x, scale * y, 0.0] for vertex, (x, y) in enumerate(places)}


if __name__ == "__main__":
    path = Path(sys.argv[1])
    task = json.loads(path.read_text())
    settings = {"pixel_width": task["size"][0], "pixel_height": task["size"][1], "frame_rate": task["fps"]}
    settings |= {"disable_caching": True, "progress_bar": "none", "verbosity": "ERROR"}
    # A new folder each time, or Manim would reuse its pictures of the labels.
    with tempfile.TemporaryDirectory() as folder, tempconfig(settings | {"media_dir": folder}):
        Change(task).render()
        shutil.copy(next(Path(folder).glob("videos/**/Change.mp4")), path.with_suffix(".manim.mp4"))
