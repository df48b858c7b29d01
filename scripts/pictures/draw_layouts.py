"""Draw docs/images/layouts.svg: one tree in every layout."""

import random
from pathlib import Path

import treemorph
from treemorph.core.film.settings import Look
from treemorph.core.layouts import LAYOUTS
from treemorph.core.svg import svg_text

OUTPUT = Path(__file__).resolve().parents[2] / "docs/images/layouts.svg"
CELL, TITLE, COLUMNS = 300, 30, 3


def sample_tree() -> treemorph.Tree:
    draw = random.Random(3)
    edges: list[tuple[int, int]] = []
    depths = [0]
    for vertex, depth in enumerate(depths):
        for _ in range(draw.choice((3,) if depth < 1 else (2, 3) if depth < 2 else (0, 2, 3)) * (depth < 4)):
            edges.append((vertex, len(depths)))
            depths.append(depth + 1)
    vertices = range(len(depths))
    return treemorph.Tree(ids=tuple(map(str, vertices)), edges=edges, anonymous=frozenset(vertices))


def cell(tree: treemorph.Tree, name: str, index: int) -> str:
    drawing = treemorph.layout(tree, name, aspect=1)
    picture = svg_text(drawing, Look(thickness=3.5 if drawing.is_bent else 1))
    left, top = index % COLUMNS * CELL, index // COLUMNS * (CELL + TITLE) + TITLE
    return (
        f'<text x="{left + CELL // 2}" y="{top - 6}">{name}</text>\n'
        f'<svg x="{left}" y="{top}" width="{CELL}" height="{CELL}" {picture[picture.index("viewBox") :]}'
    )


def main() -> None:
    tree = sample_tree()
    width, height = COLUMNS * CELL, -(-len(LAYOUTS) // COLUMNS) * (CELL + TITLE)
    OUTPUT.write_text(
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
        f'font-family="sans-serif" font-size="16" text-anchor="middle">\n'
        f'<rect width="{width}" height="{height}" fill="white"/>\n'
        + "".join(cell(tree, name, index) for index, name in enumerate(LAYOUTS))
        + "</svg>\n"
    )


if __name__ == "__main__":
    main()
