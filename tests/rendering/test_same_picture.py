"""The painter, the page and Blender put each vertex in the same place.

All three draw large balls on hair-thin branches, with no floor. The balls are then found in their pixels.
"""

import dataclasses
import itertools

import numpy as np
import pytest
from scipy import ndimage
from scipy.spatial import KDTree

import treemorph
from support.browser import Tab, chromium, pixels
from treemorph.core.drawing import NO_STYLE
from treemorph.core.work import finish
from treemorph.rendering.filming import filming_job
from treemorph.rendering.job import Job
from treemorph.rendering.options import RenderOptions

bpy = pytest.importorskip("bpy")
composing = pytest.importorskip("treemorph.rendering.blender.scene").composing
Painter = pytest.importorskip("treemorph.paint.painter").Painter

SIZE = (640, 360)
# A smooth morph is planned for 96 frames of motion, and a .blend needs them all.
FRAMES = (1, 35, 58, 97)
OPTIONS = {
    "size": SIZE,
    "seconds": 97 / 24,
    "hold": 0,
    "easing": "ends",
    "labels": "none",
    "transparent": True,
}
# In pixels: the tolerance, a ball's radius, and the radii from which a spot is surely a ball, and may be one.
TOLERANCE, BALL, SURE_BALL, POSSIBLE_BALL = 2.0, 5.5, 4.0, 2.5
THICKNESS = 0.1
BEFORE, AFTER = "((a,b,(c,d)u)x,(e,(f,g)v)y,h)r;", "((b,(c,d)u)x,((f,g)v,new)y,(h)z,a,e)r;"


def plain():
    tree = treemorph.read(BEFORE)
    return treemorph.morph(treemorph.layout(tree), treemorph.layout(tree, "radial", mirror=True))


def with_bends():
    """Without their styles, phylograms have a ball on each vertex."""
    tree = treemorph.read(BEFORE)
    ends = treemorph.layout(tree, "rectangular"), treemorph.layout(tree, "circular", mirror=True)
    return treemorph.morph(*(dataclasses.replace(end, style=NO_STYLE) for end in ends), smooth=True)


def change():
    return treemorph.morph(treemorph.read(BEFORE), treemorph.read(AFTER), smooth=True)


@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        yield browser


def job(name, options):
    return Job.of(name, RenderOptions(**options))


def painted(morph, options):
    painter = Painter(finish(filming_job(morph, job("a.png", options), print)), SIZE, transparent=True)
    for frame in FRAMES:
        painter.paint(frame)
        yield pixels(painter.png())


def played(morph, folder, options, browser):
    treemorph.render(morph, folder / "a.html", **options)
    tab = Tab(browser, folder / "a.html")
    tab.fit_picture(*SIZE)
    for frame in FRAMES:
        tab.seek(frame)
        yield tab.canvas()
    tab.page.close()
    assert tab.faults == []


def rendered(morph, folder, options):
    scene, _, _ = finish(composing(morph, job("a.png", options)))
    scene.cycles.samples, scene.cycles.max_bounces, scene.cycles.use_denoising = 1, 0, False
    scene.render.image_settings.file_format, scene.render.image_settings.color_mode = "PNG", "RGBA"
    scene.render.use_persistent_data = True
    scene.render.filepath = str(folder / "blender.png")
    for frame in FRAMES:
        scene.frame_set(frame)
        bpy.ops.render.render(write_still=True)
        yield pixels((folder / "blender.png").read_bytes())


def ball_middles(picture, least_radius):
    """The pixels that lie deepest in an opaque spot. A ball has a few of them, round its center."""
    depths = ndimage.distance_transform_edt(picture[..., 3] > 160)
    return np.argwhere((depths >= least_radius) & (depths >= ndimage.maximum_filter(depths, 5) - 0.3))


def count_balls(picture):
    middles = ball_middles(picture, SURE_BALL)
    is_near = np.linalg.norm(middles[:, None] - middles, axis=2) < SURE_BALL
    return (~np.triu(is_near, 1).any(axis=0)).sum()


def worst_miss(one, other):
    return KDTree(ball_middles(other, POSSIBLE_BALL)).query(ball_middles(one, SURE_BALL))[0].max()


@pytest.mark.parametrize("make", [plain, with_bends, change])
def test_every_vertex_lands_within_two_pixels_in_all_three(make, tmp_path, browser):
    morph = make()
    film = finish(filming_job(morph, job("a.png", OPTIONS), print))
    unit = SIZE[1] * min(film.shot.at(frame).project(np.zeros(3))[1] for frame in FRAMES)
    options = OPTIONS | {
        "thickness": THICKNESS,
        "node_size": BALL / (THICKNESS * film.clips[0].radius * unit),
    }
    # The page sets its legend as text, which is not on its canvas.
    tree_rows = slice(round(SIZE[1] * film.margins[0]), round(SIZE[1] * (1 - film.margins[1])))
    back_ends = {
        "painter": [picture[tree_rows] for picture in painted(morph, options)],
        "page": [picture[tree_rows] for picture in played(morph, tmp_path, options, browser)],
        "Blender": [picture[tree_rows] for picture in rendered(morph, tmp_path, options)],
    }
    for name, pictures in back_ends.items():
        first, *flying, last = map(count_balls, pictures)
        assert (first, last) == (len(morph.source.drawing), len(morph.target.drawing)), name
        # In flight a few may hide behind others.
        assert min(flying) >= 0.7 * first, name
    for one, other in itertools.permutations(back_ends, 2):
        misses = list(map(worst_miss, back_ends[one], back_ends[other]))
        assert max(misses) <= TOLERANCE, (one, other, misses)
    flying = back_ends["page"][1]
    assert worst_miss(flying, np.roll(flying, 4, axis=1)) > TOLERANCE
    assert worst_miss(flying, back_ends["page"][0]) > TOLERANCE
