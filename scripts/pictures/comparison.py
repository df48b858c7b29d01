"""A morph beside plain interpolation between the same drawings, whose crossings are marked."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from PIL import Image, ImageDraw

import treemorph
from treemorph.core.arrays import Floats, Indices
from treemorph.core.certify import touching_edges
from treemorph.core.film.film import Film
from treemorph.core.film.footage import shooting
from treemorph.core.film.making import dressing
from treemorph.core.film.settings import Look, Picture, Timing
from treemorph.core.film.tracks import smoothstep
from treemorph.core.work import finish

from .stills import stills

TITLES = "Plain interpolation: edges cross", "TreeMorph: proved not to"
ALARM, RIM = (226, 18, 36), (255, 255, 255)
# A mark's radius, as a part of the picture's height. Marks are drawn this much larger, and reduced.
MARK, ZOOM = 0.016, 3


def contact_points(edges: Indices, positions: Floats) -> Floats:
    """A point for each pair of edges that touch. Which pairs do is decided exactly."""
    points = []
    for first, second in touching_edges(edges, positions):
        (a, b), (c, d) = positions[list(first)], positions[list(second)]
        along = np.linalg.lstsq(np.column_stack([b - a, c - d]), c - a, rcond=None)[0][0]
        points.append(a + along.clip(0, 1) * (b - a))
    return np.reshape(points, (-1, 3))


def comparison(morph: treemorph.Morph, timing: Timing, size: tuple[int, int]) -> Iterator[Image.Image]:
    """Each frame, with the two halves side by side."""
    (ours,) = finish(shooting(morph.legs, timing))
    source, target = ours.drawings
    if treemorph.certify(ours.segments, ours.drawings).crossing is None:
        raise SystemExit("Plain interpolation does not cross between these drawings. Choose others.")
    parts = smoothstep((ours.key_frames - ours.key_frames[0]) / np.ptp(ours.key_frames))
    plain = replace(ours, keyframes=source + parts[:, None, None] * (target - source))
    half = size[0] // 2, size[1]
    left, right = (
        finish(dressing([footage], Look(labels="none", title=title), Picture(aspect=half[0] / half[1])))
        for footage, title in zip((plain, ours), TITLES, strict=True)
    )
    for pictures in zip(_marked(left, half), _marked(right, half), strict=True):
        yield Image.fromarray(np.hstack(pictures))


def _marked(film: Film, size: tuple[int, int]) -> Iterator[Image.Image]:
    for frame, picture in zip(film.frames, stills(film, size, film.frames), strict=True):
        clip, progress, camera = film.at(frame)
        points = contact_points(clip.footage.segments, clip.footage.positions_at(progress))
        centers = ZOOM * (camera.project(points)[0] * (size[1], -size[1]) + np.divide(size, 2))
        marks = Image.new("RGBA", (ZOOM * size[0], ZOOM * size[1]), (*RIM, 0))
        for color, radius in ((RIM, 1.35 * MARK), (ALARM, MARK)):
            for center in centers.tolist():
                ImageDraw.Draw(marks).circle(center, ZOOM * radius * size[1], color)
        yield Image.alpha_composite(picture.convert("RGBA"), marks.reduce(ZOOM)).convert("RGB")
