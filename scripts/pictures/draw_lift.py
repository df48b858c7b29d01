"""Draw the thirteen steps of Lift(P) into docs/images/lift-path.png. Needs Pillow."""

from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw, ImageFont

from treemorph.core.certify import certify
from treemorph.core.drawing import Drawing
from treemorph.core.grid.algorithms import lifting_paths
from treemorph.core.grid.ascent import Ascent

OUTPUT = Path(__file__).resolve().parents[2] / "docs" / "images" / "lift-path.png"

# Chosen so that no step is idle: two edges of P point to +x, and v2 is a light child.
PLACES = {
    "v0": (0, 0),
    "v1": (1, 0),
    "v2": (2, 0),
    "v3": (3, 1),
    "a": (0, 1),
    "b": (1, 1),
    "c": (1, 2),
    "d": (2, 2),
    "e": (3, -1),
}
HANGING = [["v0", "a"], ["v1", "b", "c"], ["b", "d"], ["v2", "e"]]
PATH = ["v0", "v1", "v2", "v3"]
STRETCH = 3

PATH_COLOR, GHOST, FLOOR, SHADOW, INK = "#d1341f", "#d9d9d9", "#f1efe9", "#c9c4b6", "#222222"
SUBTREE_COLORS = {"v0": "#2a8a4a", "v1": "#2563c9", "v2": "#d98a00"}
COLUMNS, WIDTH, HEIGHT = 5, 260, 280
# Drawn this much larger and then reduced, for smooth lines.
ZOOM = 3


def lift_of_path():
    """The tree, the vertex of P that each vertex hangs from, and a title and keyframe for each panel."""
    ids = tuple(PLACES)
    paths = [[ids.index(name) for name in path] for path in [*HANGING, PATH]]
    edges = [(path[index - 1], path[index]) for path in paths for index in range(1, len(path))]
    tree = Drawing(ids=ids, edges=edges, positions=list(PLACES.values()))
    ascent = Ascent(lifting_paths(tree, paths), tree.positions)
    stage, moves = ascent.stage(len(HANGING), STRETCH), list(ascent.lift(len(HANGING), STRETCH))
    if certify(tree.edges, [stage.keyframe(), *(move.keyframe for move in moves)]).crossing:
        raise SystemExit("The pictured lift crosses itself. Raise STRETCH.")
    # Of a step with two moves, the later keyframe is kept.
    panels = {name.removeprefix("Lift(P) "): keyframe for name, keyframe in moves}
    return tree, stage.anchors, {"Before": stage.keyframe(), **panels}


def on_page(point):
    x, y, z = point
    return ZOOM * (52 + 19 * x + 6 * y), ZOOM * (HEIGHT - 50 - 12 * z - 7.5 * y + 0.8 * x)


def draw_panel(tree, anchors, title, keyframe, previous):
    panel = Image.new("RGB", (WIDTH * ZOOM, HEIGHT * ZOOM), "white")
    pen = ImageDraw.Draw(panel)
    pen.polygon([on_page((x, y, 0)) for x, y in [(-1, -5), (9.5, -5), (9.5, 4), (-1, 4)]], fill=FLOOR)

    def draw_edges(points, color, width):
        for parent, child in tree.edges:
            pen.line([on_page(points[parent]), on_page(points[child])], color or color_of(child), width)

    def color_of(vertex):
        return PATH_COLOR if anchors[vertex] == vertex else SUBTREE_COLORS[tree.ids[anchors[vertex]]]

    draw_edges(keyframe * (1, 1, 0), SHADOW, ZOOM)
    draw_edges(previous, GHOST, 2 * ZOOM)
    draw_edges(keyframe, None, 2 * ZOOM)
    for vertex, (x, y) in enumerate(map(on_page, keyframe)):
        pen.circle((x, y), 2.6 * ZOOM, color_of(vertex))
        if title == "Before" and tree.ids[vertex] in PATH:
            pen.text((x, y + 5 * ZOOM), tree.ids[vertex], INK, ImageFont.load_default(13 * ZOOM), "ma")
    pen.text((14 * ZOOM, 10 * ZOOM), title, INK, ImageFont.load_default(15 * ZOOM))
    return panel.reduce(ZOOM)


def main():
    tree, anchors, panels = lift_of_path()
    sheet = Image.new("RGB", (COLUMNS * WIDTH, -(-len(panels) // COLUMNS) * HEIGHT), "white")
    previous = panels["Before"]
    for index, (title, keyframe) in enumerate(panels.items()):
        if index and np.array_equal(keyframe, previous):
            raise SystemExit(f"Step {title} moves nothing in this tree.")
        row, column = divmod(index, COLUMNS)
        sheet.paste(draw_panel(tree, anchors, title, keyframe, previous), (column * WIDTH, row * HEIGHT))
        previous = keyframe
    sheet.quantize(256, Image.Quantize.MAXCOVERAGE).save(OUTPUT, optimize=True)


if __name__ == "__main__":
    main()
