"""Every feature, by every way in, in every output. Each result is held against the Film that Python makes.

Each feature goes alone to the painter, the page, the scene and an export. Blender takes seconds to start, so
the files that the command and Python get from it are made of all features together.
"""

import itertools
from functools import cache
from pathlib import Path

import numpy as np
import pytest
from scipy import ndimage
from scipy.spatial import KDTree

import treemorph
from support import command
from support.browser import Tab, chromium, pixels
from support.features import EVERYTHING, FEATURES, FILES, LENGTH
from treemorph.core.film.colors import srgb
from treemorph.core.pipeline import with_table
from treemorph.core.work import finish
from treemorph.rendering.filming import filming_job
from treemorph.rendering.job import Job
from treemorph.rendering.options import RenderOptions

bpy = pytest.importorskip("bpy")
Painter = pytest.importorskip("treemorph.paint.painter").Painter
from support.addon_scene import registered  # noqa: E402, F401
from support.scenes import evaluated, import_file, surface  # noqa: E402
from treemorph.rendering.blender.scene import composing  # noqa: E402
from treemorph.treemorph_addon.scene import morphs_in  # noqa: E402
from treemorph.treemorph_addon.scene.blender.meshes import read_array  # noqa: E402
from treemorph.treemorph_addon.scene.morph.clips import clips_of  # noqa: E402

SIZE = (640, 360)
PICTURE = {"size": "640x360", "transparent": True, "thickness": 2}
EXPORTS = (".glb", ".fbx", ".abc", ".usdc")
IN_FLIGHT = 1 + LENGTH // 3
# In an export, a branch that has gone has no width, but for rounding. Its faces are smaller than this.
SLIVER = 2e-6

each_feature = pytest.mark.parametrize("feature", FEATURES.values(), ids=FEATURES)


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    for name, text in FILES.items():
        (tmp_path / name).write_text(text)
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        yield browser


def job_of(feature, name="a.png", **options):
    return Job.of(name, RenderOptions(**feature.options | options))


def morph_of(feature):
    morph = feature.in_python()
    return with_table(morph, feature.options["data"])[0] if feature.has_data else morph


@cache
def film_of(feature, **options):
    return finish(filming_job(morph_of(feature), job_of(feature, **options), print))


def by_command(feature, name, **options):
    outcome = command.treemorph("render", *feature.words(**options), "-o", name)
    assert outcome.status == 0, outcome.err


def by_python(feature, name, **options):
    treemorph.render(feature.in_python(), name, **feature.options | options)


def rests(feature):
    return [1 + leg * LENGTH for leg in range(feature.legs + 1)]


def along_branches(film, frame, count=200):
    """Points along each branch that shows, (branches, count, 3), and the branches' solids."""
    clip, progress, _ = film.at(frame)
    solids = clip.solids_at(progress, film.look)
    return np.linspace(solids.tubes[:, 0], solids.tubes[:, 1], count, axis=1), solids


def assert_picture_shows(picture, film, frame):
    """The branches are drawn where the film has them and in their hues, and nothing else but its cards."""
    points, solids = along_branches(film, frame)
    clip, progress, camera = film.at(frame)

    def in_pixels(places):
        return SIZE[1] * places[..., ::-1] * (-1, 1) + np.array(SIZE[::-1]) / 2 - 0.5

    places, scales = camera.project(points)
    drawn = picture[..., 3] > 100
    gaps, nearest = ndimage.distance_transform_edt(~drawn, return_indices=True)
    spots = tuple(np.rint(in_pixels(places)).astype(int).reshape(-1, 2).T)
    assert (gaps[spots] <= 2).mean() > 0.97

    shown = clip.labels.opacities.at(progress) > 0
    anchors, units = camera.project(clip.labels.anchors(clip.footage.positions_at(progress))[shown])
    reaches = np.linalg.norm(clip.labels.corners(progress)[shown], axis=2).max(axis=1) * units
    top, bottom = np.rint(SIZE[1] * np.array(film.margins)).astype(int)
    inked = np.argwhere(drawn[top : SIZE[1] - bottom]) + np.array([top, 0])
    is_label = (np.linalg.norm(inked[:, None] - in_pixels(anchors), axis=2) < SIZE[1] * reaches + 2).any(
        axis=1
    )
    distances = KDTree(in_pixels(places).reshape(-1, 2)).query(inked[~is_label])[0]
    assert distances.max() < SIZE[1] * clip.radius * scales.max() + 3

    # Light and shade change a color's brightness. Its difference from gray keeps its direction.
    seen = picture[tuple(nearest[(slice(None), *spots)])][:, :3].reshape(len(points), -1, 3) / 255
    meant, seen = (
        color - color.mean(axis=-1, keepdims=True) for color in (srgb(solids.tube_colors)[:, None, :3], seen)
    )
    is_colorful = np.linalg.norm(meant[:, 0], axis=1) > 0.15
    agrees = (meant * seen).sum(axis=2) > 0.8 * np.linalg.norm(meant, axis=2) * np.linalg.norm(seen, axis=2)
    assert is_colorful.any() and agrees[is_colorful].mean() > 0.6


def assert_meshes_show(objects, film, frame):
    """The faces that have an area lie on the film's branches, cover all of them, and have their colors."""
    found, colors = [], []
    for obj in objects:
        points, mesh = surface(obj, frame), evaluated(obj, frame).data
        has_area = (read_array(mesh.polygons, "area") > SLIVER).repeat(
            read_array(mesh.polygons, "loop_total", dtype=np.int32)
        )
        found.append(points[read_array(mesh.loops, "vertex_index", dtype=np.int32)[has_area]])
        if frame == 1:
            colors += {each.color[:3] for layer in mesh.color_attributes for each in layer.data}
    found, (points, solids) = np.concatenate(found), along_branches(film, frame)
    # The panel plans from float32 coordinates, and so may choose other widths.
    tolerance = 1.5 * film.at(frame).clip.radius + 0.05
    assert KDTree(points.reshape(-1, 3)).query(found)[0].max() < tolerance, frame
    assert KDTree(found).query(solids.tubes.reshape(-1, 3))[0].max() < tolerance, frame
    if frame == 1:
        assert KDTree(colors).query(solids.tube_colors[:, :3])[0].max() < 0.02


def painted(film, frame):
    painter = Painter(film, SIZE, transparent=True)
    painter.paint(frame)
    return pixels(painter.png())


def clips_in_scene():
    (morph,) = morphs_in(bpy.context.scene)
    return clips_of(morph)


@pytest.mark.parametrize("feature", [*FEATURES.values(), EVERYTHING], ids=[*FEATURES, "everything"])
def test_the_command_and_python_give_one_film_to_the_painter_and_the_page(feature, browser, folder):
    by_command(feature, "command.html", **PICTURE)
    by_python(feature, "python.html", **PICTURE)
    assert (folder / "command.html").read_bytes() == (folder / "python.html").read_bytes()
    film, tab = film_of(feature, **PICTURE), Tab(browser, folder / "command.html")
    tab.fit_picture(*SIZE)
    for frame in (IN_FLIGHT, film.frames[-1]):
        tab.seek(frame)
        assert_picture_shows(tab.canvas(), film, frame)
        assert_picture_shows(painted(film, frame), film, frame)
    tab.page.close()
    assert tab.faults == []


@each_feature
def test_a_feature_reaches_the_scene_of_the_command_and_of_python(feature):
    """Both hand Blender a morph file."""
    job, film = job_of(feature, "a.blend"), film_of(feature)
    treemorph.write(morph_of(feature), "morph.json")
    finish(composing(treemorph.read_morph("morph.json"), job))
    for frame in (IN_FLIGHT, *rests(feature)):
        assert_meshes_show(clips_in_scene(), film, frame)


@pytest.mark.parametrize(("name", "suffix"), list(zip(FEATURES, itertools.cycle(EXPORTS))))
def test_a_feature_reaches_the_panels_scene_and_its_export(name, suffix, folder):
    feature = FEATURES[name]
    film = film_of(feature)
    feature.in_panel(folder)
    assert bpy.ops.treemorph.check_animation() == {"FINISHED"}
    for frame in rests(feature):
        assert_meshes_show(clips_in_scene(), film, frame)
    bpy.ops.treemorph.export(filepath=str(folder / f"a{suffix}"))
    objects = import_file(folder / f"a{suffix}")
    for frame in rests(feature):
        assert_meshes_show(objects, film, frame)


@pytest.mark.parametrize(
    ("way_in", "engine"), [(by_command, "paint"), (by_python, "paint"), (by_command, "cycles")]
)
def test_everything_reaches_a_picture(way_in, engine):
    quality = {"quality": "preview"} if engine == "cycles" else {}
    way_in(EVERYTHING, "##.png", frames=IN_FLIGHT, engine=engine, **PICTURE, **quality)
    picture = pixels(Path(f"{IN_FLIGHT}.png").read_bytes())
    assert_picture_shows(picture, film_of(EVERYTHING, **PICTURE), IN_FLIGHT)


@pytest.mark.parametrize(
    ("suffix", "way_in"), [(".blend", by_python), (".glb", by_command), (".abc", by_python)]
)
def test_everything_reaches_a_scene_file_and_an_export(suffix, way_in, folder):
    """The exporters are the panel's, whose test goes through all four."""
    way_in(EVERYTHING, f"a{suffix}")
    if suffix == ".blend":
        bpy.ops.wm.open_mainfile(filepath=str(folder / "a.blend"))
    objects = clips_in_scene() if suffix == ".blend" else import_file(folder / f"a{suffix}")
    for frame in (IN_FLIGHT, *rests(EVERYTHING)):
        assert_meshes_show(objects, film_of(EVERYTHING), frame)


def test_everything_reaches_the_panels_render_its_scene_file_and_each_export(folder):
    film = film_of(EVERYTHING)
    EVERYTHING.in_panel(folder)
    for suffix in EXPORTS:
        bpy.ops.treemorph.export(filepath=str(folder / f"a{suffix}"))
    bpy.ops.treemorph.set_stage(floor=False)
    bpy.ops.wm.save_as_mainfile(filepath=str(folder / "a.blend"))
    bpy.ops.wm.open_mainfile(filepath=str(folder / "a.blend"))
    scene, last = bpy.context.scene, film.frames[-1]
    for frame in rests(EVERYTHING):
        assert_meshes_show(clips_in_scene(), film, frame)
    scene.render.resolution_x, scene.render.resolution_y, scene.render.resolution_percentage = *SIZE, 100
    scene.render.film_transparent, scene.render.filepath = True, str(folder / "a.png")
    scene.render.image_settings.file_format, scene.render.image_settings.color_mode = "PNG", "RGBA"
    scene.cycles.samples, scene.cycles.use_denoising = 4, False
    bpy.ops.render.render(write_still=True)
    assert_picture_shows(pixels((folder / "a.png").read_bytes()), film, last)
    for suffix in EXPORTS:
        objects = import_file(folder / f"a{suffix}")
        for frame in rests(EVERYTHING):
            assert_meshes_show(objects, film, frame)


def test_another_film_is_told_apart():
    film, other = (film_of(FEATURES[name]) for name in ("data colors", "layered to radial"))
    with pytest.raises(AssertionError):
        assert_picture_shows(painted(film, 1), other, 1)
    with pytest.raises(AssertionError):
        assert_picture_shows(painted(film, 1), film, IN_FLIGHT)
    finish(composing(FEATURES["layered to radial"].in_python(), job_of(FEATURES["layered to radial"])))
    with pytest.raises(AssertionError):
        assert_meshes_show(clips_in_scene(), film, 1)


def test_the_panel_refuses_a_page(folder):
    FEATURES["change"].in_panel(folder)
    with pytest.raises(RuntimeError, match="must end in one of"):
        bpy.ops.treemorph.export(filepath=str(folder / "a.html"))
