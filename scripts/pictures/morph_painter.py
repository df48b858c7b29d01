"""Quick pictures of a morph: a tilted view over a floor, with soft shadows. Needs Pillow and bpy."""

from functools import cache
from pathlib import Path

import bpy
import numpy as np
from PIL import Image, ImageDraw, ImageFilter, ImageFont

from treemorph.core.arrays import Floats
from treemorph.core.certify import touching_edges
from treemorph.core.film.colors import linear, vertex_colors
from treemorph.core.film.colors.palettes import HUES
from treemorph.core.morph import Morph

PAPER, FLOOR, RIM, SHADOW = (255, 255, 255), (241, 243, 247), (214, 219, 228), (52, 64, 92)
INK, FAINT_INK, ALARM, GLOW = (31, 37, 48), (104, 114, 132), (226, 18, 36), (250, 205, 208)
# Red is kept for the crossings.
RED, PINK = HUES[3], HUES[7]
# The camera's angle above the floor, and its distance in widths of the drawing.
ELEVATION, DISTANCE = np.radians(42), 3.2
# How far a shadow falls from under a point, for each unit of height.
LIGHT = np.array([0.10, -0.06])
SHADOW_LAYERS = 4
# Drawn this much larger and then reduced, for smooth lines.
ZOOM = 3


@cache
def font(size: int, weight: str = "Regular") -> ImageFont.FreeTypeFont:
    """Blender's own typeface."""
    face = ImageFont.truetype(Path(bpy.utils.system_resource("DATAFILES"), "fonts", "Inter.woff2"), size)
    face.set_variation_by_name(weight)
    return face


def positions_at(morph: Morph, time: float) -> Floats:
    """Where the vertices are at a time from 0 to 1."""
    place = np.interp(time, morph.times, range(len(morph.keyframes)))
    step = min(int(place), len(morph.steps) - 1)
    start, end = morph.keyframes[step : step + 2].astype(float)
    return (1 - (place - step)) * start + (place - step) * end


def contact_points(edges: np.ndarray, positions: Floats) -> list[Floats]:
    """A point for each pair of edges that touch. Which pairs do is decided exactly."""
    points = []
    for first, second in touching_edges(edges, positions):
        (a, b), (c, d) = positions[list(first)], positions[list(second)]
        along = np.linalg.lstsq(np.column_stack([b - a, c - d]), c - a, rcond=None)[0][0]
        points.append(a + along.clip(0, 1) * (b - a))
    return points


class Painter:
    """One fixed view that holds the whole of a morph."""

    def __init__(self, morph: Morph, size: tuple[int, int], *, width: float, margin: float = 8) -> None:
        """`width` is that of a branch, in pixels."""
        self.edges, self.size, self.width = morph.edges, size, width
        colors = vertex_colors(morph.tree, "subtree", morph.algorithm)
        colors[(colors == linear(RED)).all(axis=1)] = linear(PINK)
        self.colors = [tuple(row) for row in np.rint(255 * colors[:, :3] ** (1 / 2.2)).astype(int).tolist()]
        points = morph.keyframes.astype(float).reshape(-1, 3)
        low, high = points[:, :2].min(axis=0), points[:, :2].max(axis=0)
        self.center, self.extent = np.append((low + high) / 2, 0), (high - low).max() or 1.0
        self.top = max(points[:, 2].max(), self.extent / 10)

        floor = _rounded_rectangle(low, high, 0.05 * self.extent)
        underside = floor - (0, 0, 0.014 * self.extent)
        seen = self._seen(np.vstack([points, floor, underside]))[0]
        self.scale = ((np.array(size) - 2 * margin) / np.ptp(seen, axis=0)).min()
        self.offset = np.array(size) / 2 - self.scale * (seen.min(axis=0) + seen.max(axis=0)) / 2

        background = Image.new("RGB", (ZOOM * size[0], ZOOM * size[1]), PAPER)
        for outline, color in ((underside, RIM), (floor, FLOOR)):
            ImageDraw.Draw(background).polygon((ZOOM * self._on_page(outline)).ravel().tolist(), color)
        self.background = background.reduce(ZOOM)

    def paint(self, positions: Floats, marks: list[Floats] | None = None) -> Image.Image:
        """The tree at `positions`, with a red dot at each of `marks`."""
        picture = self.background.copy()
        self._cast_shadows(picture, positions)
        large = picture.resize((ZOOM * self.size[0], ZOOM * self.size[1]), Image.Resampling.NEAREST)
        pen = ImageDraw.Draw(large)
        centers = (ZOOM * self._on_page(np.reshape(marks or [], (-1, 3)))).tolist()
        for center in centers:
            pen.circle(center, ZOOM * 4.6 * self.width, GLOW)
        self._draw_tree(pen, positions)
        for radius, color in ((1.9, PAPER), (1.45, ALARM)):
            for center in centers:
                pen.circle(center, ZOOM * radius * self.width, color)
        return large.reduce(ZOOM)

    def _seen(self, points: Floats) -> tuple[Floats, Floats]:
        """Places in the camera's view, with y downward, and how much each is enlarged by its nearness."""
        x, y, z = ((points - self.center) / self.extent).T
        sine, cosine = np.sin(ELEVATION), np.cos(ELEVATION)
        nearness = DISTANCE / (DISTANCE + y * cosine - z * sine)
        return np.column_stack([x, -y * sine - z * cosine]) * nearness[:, None], nearness

    def _on_page(self, points: Floats) -> Floats:
        return self.offset + self.scale * self._seen(points)[0]

    def _pieces(self, positions: Floats) -> tuple[Floats, np.ndarray]:
        """The edges in short pieces, each of about one height and distance, and each piece's child vertex."""
        starts, ends = positions[self.edges.T]
        counts = 1 + (np.linalg.norm(ends - starts, axis=1) / self.extent * 40).astype(int)
        edge = np.repeat(np.arange(len(counts)), counts)
        index = np.arange(len(edge)) - np.repeat(np.cumsum(counts) - counts, counts)
        along = (index[:, None] + (0, 1)) / counts[edge, None]
        return starts[edge, None] + along[:, :, None] * (ends - starts)[edge, None], self.edges[edge, 1]

    def _cast_shadows(self, picture: Image.Image, positions: Floats) -> None:
        """The higher a piece is, the softer its shadow. Each is shared between the two nearest layers."""
        pieces = self._pieces(positions)[0]
        levels = (pieces[:, :, 2].mean(axis=1) / self.top).clip(0, 1) * (SHADOW_LAYERS - 1)
        fallen = (pieces + pieces[:, :, 2:] * (*LIGHT, -1)).reshape(-1, 3)
        lines = ZOOM * (self._on_page(fallen) + np.array([0, self.width / 2])).reshape(-1, 4)
        for layer in range(SHADOW_LAYERS):
            mask = Image.new("L", (ZOOM * self.size[0], ZOOM * self.size[1]))
            pen = ImageDraw.Draw(mask)
            for line, share in zip(lines.tolist(), 1 - abs(levels - layer), strict=True):
                if share > 0:
                    pen.line(line, round(62 * share), round(ZOOM * self.width * (1 + 0.15 * layer)))
            blur = ImageFilter.GaussianBlur(self.width * (0.35 + 0.22 * layer))
            picture.paste(SHADOW, mask=mask.reduce(ZOOM).filter(blur))

    def _draw_tree(self, pen: ImageDraw.ImageDraw, positions: Floats) -> None:
        """From far to near. A node is a piece of no length, drawn a little ahead of its branches."""
        pieces, owners = self._pieces(positions)
        is_node = np.arange(len(pieces) + len(positions)) >= len(pieces)
        pieces = np.vstack([pieces, np.stack([positions, positions], axis=1)])
        owners = np.append(owners, np.arange(len(positions)))
        nearness = self._seen(pieces.mean(axis=1))[1]
        lines = (ZOOM * self._on_page(pieces.reshape(-1, 3))).reshape(-1, 4).tolist()
        for index in np.argsort(nearness + 0.01 * is_node, kind="stable"):
            color, line, width = self.colors[owners[index]], lines[index], ZOOM * self.width * nearness[index]
            if is_node[index]:
                _draw_ball(pen, line[0], line[1], 1.25 * width, color)
            else:
                _draw_rod(pen, line, width, color)


def _draw_rod(pen: ImageDraw.ImageDraw, line: list[float], width: float, color: tuple) -> None:
    # Pillow rounds a wide line's corners, which would show at every joint between pieces.
    x0, y0, x1, y1 = line
    scale = width / 2 / (np.hypot(x1 - x0, y1 - y0) or 1)
    dx, dy = (y0 - y1) * scale, (x1 - x0) * scale
    pen.polygon([x0 + dx, y0 + dy, x1 + dx, y1 + dy, x1 - dx, y1 - dy, x0 - dx, y0 - dy], color)


def _draw_ball(pen: ImageDraw.ImageDraw, x: float, y: float, radius: float, color: tuple) -> None:
    pen.circle((x, y), radius, color)
    pen.circle(
        (x - 0.3 * radius, y - 0.35 * radius), 0.3 * radius, tuple((part + 255) // 2 for part in color)
    )


def _rounded_rectangle(low: Floats, high: Floats, radius: float) -> Floats:
    """The outline on the floor that lies `radius` outside a box."""
    corners = np.repeat([high, (low[0], high[1]), low, (high[0], low[1])], 12, axis=0)
    angles = (np.arange(4)[:, None] + np.linspace(0, 1, 12)).ravel() * np.pi / 2
    return np.column_stack([corners + radius * np.column_stack([np.cos(angles), np.sin(angles)]), 0 * angles])
