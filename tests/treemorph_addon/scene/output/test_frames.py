import io

import bpy
import numpy as np
import pytest
from PIL import Image, ImageSequence

from support.scenes import build, in_picture, planned, played
from treemorph.core.film.settings import Look
from treemorph.core.work import finish
from treemorph.rendering.frame_files import is_finished, marked
from treemorph.treemorph_addon.scene import set_quality, set_stage
from treemorph.treemorph_addon.scene.blender.versions import strips_of
from treemorph.treemorph_addon.scene.output.frames import Renderer, StageRenderer
from treemorph.treemorph_addon.scene.output.gif import writing_gif
from treemorph.treemorph_addon.scene.output.pictures import read_pixels
from treemorph.treemorph_addon.scene.output.video import write_video
from treemorph.treemorph_addon.settings import Stage


def pixels(png):
    return np.array(Image.open(io.BytesIO(png)).convert("RGB"), dtype=int)


def saved(pictures, folder):
    files = [folder / f"{number}.png" for number in range(len(pictures))]
    for picture, file in zip(pictures, files, strict=True):
        Image.fromarray(picture.astype(np.uint8)).save(file)
    return files


@pytest.mark.parametrize("theme, floor", [("light", (243, 243, 243)), ("dark", (54, 60, 74))])
def test_the_picture_has_colors_labels_and_shadows_and_trimming_the_floor_changes_nothing(
    theme, floor, tmp_path
):
    scene = bpy.context.scene
    obj = build(planned(), look=Look(thickness=3.0))
    set_quality(scene, "standard", (240, 160))
    set_stage(scene, obj, Stage(theme=theme))
    whole = pixels(Renderer(scene, tmp_path).picture(40))
    assert np.abs(whole[0, 0] - floor).max() <= 1
    x, y = (in_picture(played(obj, 40)) * (240, 160)).astype(int).T
    assert np.median(np.ptp(whole[159 - y, x], axis=1)) > 60
    is_gray = np.ptp(whole, axis=2) < 25
    assert (is_gray & (whole.sum(axis=2) < 0.9 * sum(floor))).sum() > 150
    assert (whole.sum(axis=2) < sum(floor) - 60).sum() > 50
    differences = np.abs(pixels(StageRenderer(scene, tmp_path, obj).picture(40)) - whole).max(axis=2)
    # Now and then a single ray at a shadow's rim falls otherwise.
    assert (differences > 2).sum() <= 3 and differences.max() < 20


def test_a_gif_holds_its_frames_and_their_time(tmp_path):
    rng = np.random.default_rng(0)
    colors = rng.integers(0, 64, (200, 3)) * 4
    noise = colors[rng.integers(0, 200, (2, 91, 151))]
    patched = noise[1].copy()
    patched[5:9, 100:] = colors[0]
    finish(writing_gif(saved([noise[0], noise[1], noise[1], patched], tmp_path), tmp_path / "a.gif", 24))
    with Image.open(tmp_path / "a.gif") as gif:
        frames = [
            (np.array(each.convert("RGB")), each.info["duration"]) for each in ImageSequence.Iterator(gif)
        ]
    assert [duration for _, duration in frames] == [40, 80, 50]
    assert np.array_equal([picture for picture, _ in frames], [*noise, patched])


def test_a_gif_of_many_colors_comes_close(tmp_path):
    x, y = np.meshgrid(np.arange(256), np.arange(256))
    ramp = np.stack([x, y, (x + y) // 2], axis=2)
    finish(writing_gif(saved([ramp], tmp_path), tmp_path / "a.gif", 100))
    assert np.abs(pixels((tmp_path / "a.gif").read_bytes()) - ramp).max() < 20


def test_a_video_holds_its_frames_in_order_and_in_their_colors(tmp_path):
    scene = bpy.context.scene
    scene.render.resolution_x, scene.render.resolution_y, scene.render.fps = 64, 48, 30
    colors = np.array([(243, 242, 239), (42, 120, 214), (217, 68, 95)])
    write_video(
        saved([np.full((48, 64, 3), color) for color in colors], tmp_path), tmp_path / "a#.mp4", scene
    )

    editor = scene.sequence_editor_create()
    strips = strips_of(editor)
    strip = strips.new_movie("Video", str(tmp_path / "a#.mp4"), channel=1, frame_start=1)
    assert (strip.frame_duration, strip.fps) == (3, 30)
    scene.view_settings.view_transform = "Standard"
    for frame, color in enumerate(colors, 1):
        assert np.abs(pixels(Renderer(scene, tmp_path).picture(frame)) - color).max() < 8


def test_a_frame_is_finished_if_it_is_whole_and_not_of_another_job(tmp_path):
    picture = np.arange(24).reshape(2, 4, 3)
    (file,) = saved([picture], tmp_path)
    assert is_finished(file, "job") and not is_finished(tmp_path / "none.png", "job")
    file.write_bytes(marked(file.read_bytes(), "job"))
    assert is_finished(file, "job") and not is_finished(file, "other")
    assert np.array_equal(read_pixels(file)[:, :, :3], picture)
    file.write_bytes(file.read_bytes()[:-5])
    assert not is_finished(file, "job")
