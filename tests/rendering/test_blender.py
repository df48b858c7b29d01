import json
import os
import signal
import subprocess
import sys
import time
from importlib.util import find_spec
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

import treemorph
from support.folders import enter_work_folder, names
from support.scenes import hop, planned
from treemorph.cli.main import main
from treemorph.rendering.blender import process as render_process

ROOT = Path(treemorph.__file__).parent
SMALL = ("--size", "64x48", "--quality", "preview", "--seconds", "1", "--fps", "8")
needs_bpy = pytest.mark.skipif(find_spec("bpy") is None, reason="needs the bpy module")
needs_posix = pytest.mark.skipif(os.name != "posix", reason="needs signals and shell scripts")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    work, scratch = enter_work_folder(tmp_path, monkeypatch)
    yield work
    assert not list(scratch.glob("treemorph-*"))


def render(*words):
    return main(["render", *words])


def in_blender(code):
    """Run code with plain bpy, and return what it leaves in `result`."""
    program = f"import bpy, json, os\n{code}\nopen('result', 'w').write(json.dumps(result))\nos._exit(0)"
    subprocess.run([sys.executable, "-c", program], check=True, capture_output=True)
    return json.loads(Path("result").read_text())


def program(path, body):
    Path(path).write_text(f"#!/bin/sh\n{body}\n")
    Path(path).chmod(0o755)


@needs_bpy
def test_chunks_match_a_whole_run_and_finished_frames_are_skipped(capsys):
    assert render("hop.json", *SMALL, "-o", "whole/") == 0
    assert names("whole") == [f"000{frame}.png" for frame in range(1, 9)]
    assert render("hop.json", *SMALL, "--frames", "5:", "-o", "parts/####.png") == 0
    assert names("parts") == names("whole")[4:]

    Path("parts/0006.png").write_bytes(Path("parts/0006.png").read_bytes()[:200])
    kept = Path("parts/0005.png").stat().st_mtime_ns
    assert render("hop.json", *SMALL, "--frames", "1:6", "-o", "parts/") == 0
    assert "frames 1 to 6, of which 1 " in capsys.readouterr().out
    assert Path("parts/0005.png").stat().st_mtime_ns == kept
    frames = [Path("whole", name).read_bytes() for name in names("whole")]
    assert [Path("parts", name).read_bytes() for name in names("parts")] == frames
    assert len(set(frames)) == 6

    assert render("hop.json", *SMALL, "--theme", "dark", "--frames", "5", "-o", "parts/") == 0
    assert np.median(Image.open("parts/0005.png")) < 80


@needs_bpy
def test_a_tree_file_becomes_a_video_with_even_sides(capsys):
    Path("tree.nwk").write_text("((a,b),(c,(d,e)));")
    assert render("tree.nwk", *SMALL, "--size", "65x47", "-o", "out #1/a#.mp4") == 0
    printed = capsys.readouterr()
    assert "Certified" in printed.out and "the video is 66x48" in printed.err
    clip = "clip = bpy.data.movieclips.load(os.path.abspath('out #1/a#.mp4'))"
    assert in_blender(f"{clip}\nresult = [*clip.size, clip.frame_duration, clip.fps]") == [66, 48, 8, 8]
    assert names("out #1") == ["a#.mp4"]
    video = Path("out #1/a#.mp4").read_bytes()
    assert video.index(b"moov") < video.index(b"mdat")


@needs_bpy
def test_a_transparent_webm_has_alpha():
    assert render("hop.json", *SMALL, "--transparent", "--frames", "1:2", "-o", "a.webm") == 0
    alphas = in_blender('result = bpy.data.images.load(os.path.abspath("a.webm")).pixels[:][3::4]')
    least, most = min(alphas), max(alphas)
    assert least < 0.02 and most > 0.3


@needs_bpy
def test_the_engine_and_the_device_reach_the_scene():
    assert render("hop.json", "--engine", "eevee", "-o", "a.blend") == 0
    assert (
        render("hop.json", "--template", "a.blend", "--engine", "cycles", "--device", "gpu", "-o", "b.blend")
        == 0
    )
    engines = in_blender("""
result = []
for name in ("a.blend", "b.blend"):
    bpy.ops.wm.open_mainfile(filepath=name)
    result += [bpy.context.scene.render.engine, bpy.context.scene.cycles.device]
""")
    assert engines[0].startswith("BLENDER_EEVEE") and engines[1:] == ["CPU", "CYCLES", "GPU"]


@needs_bpy
def test_a_gif_keeps_an_odd_size_and_the_running_time():
    assert render("hop.json", *SMALL, "--size", "65x47", "-o", "a.GIF") == 0
    with Image.open("a.GIF") as gif:
        durations = [gif.seek(frame) or gif.info["duration"] for frame in range(gif.n_frames)]
        assert (gif.size, len(durations), sum(durations)) == ((65, 47), 6, 1000)


@needs_bpy
def test_a_blend_plays_with_nothing_else(capsys):
    assert render("hop.json", "--seconds", "2", "--fps", "29.97", "--hold", "0", "-o", "a.blend") == 0
    assert "note" not in capsys.readouterr().err
    facts = in_blender("""
bpy.ops.wm.open_mainfile(filepath="a.blend", use_scripts=False)
scene = bpy.context.scene
scene.frame_set(30)
mesh = scene.objects["Morph"].evaluated_get(bpy.context.evaluated_depsgraph_get()).data
result = [scene.frame_end, round(scene.render.fps / scene.render.fps_base, 2), mesh.vertices[3].co.z]
result += [len(mesh.polygons) > 0, scene.camera.type, bpy.utils.blend_paths(packed=False)]
""")
    assert facts == [60, 29.97, 2, True, "CAMERA", []]


@needs_bpy
def test_a_morph_of_many_steps_gets_more_time_unless_a_length_is_given(capsys):
    morph = planned(24, "paths")
    treemorph.write(morph, "long.json")
    assert render("long.json", "-o", "a.blend") == 0
    printed = capsys.readouterr()
    assert "--seconds sets another length" in printed.err
    assert int(printed.out.split()[-1].rstrip(".")) > 2.5 * len(morph.steps) + 48
    assert render("long.json", "--seconds", "1", "--hold", "0", "-o", "a.blend") == 0
    printed = capsys.readouterr()
    assert "Lengthened" in printed.err and f"frames 1 to {len(morph.steps) + 1}." in printed.out


@needs_bpy
def test_an_export_covers_the_frames_asked_for():
    assert render("hop.json", "--frames", "30:40", "-o", "a.usda") == 0
    text = Path("a.usda").read_text()
    assert "startTimeCode = 30" in text and "endTimeCode = 40" in text and "points.timeSamples" in text


TEMPLATE = """
scene = bpy.context.scene
scene.render.engine, scene.cycles.samples, scene.cycles.use_denoising = "CYCLES", 2, False
scene.render.resolution_x, scene.render.resolution_y, scene.render.fps = 80, 40, 10
image = bpy.data.images.new("Texture", 4, 4)
image.save(filepath=os.path.abspath("texture.png"))
bpy.data.images.load(os.path.abspath("texture.png")).use_fake_user = True
bpy.ops.wm.save_as_mainfile(filepath=os.path.abspath("studio.blend"))
result = None
"""


@needs_bpy
def test_a_template_keeps_its_camera_light_and_settings_and_its_files_are_packed(capsys):
    in_blender(TEMPLATE)
    template = Path("studio.blend").read_bytes()
    assert render("hop.json", "--template", "studio.blend", "--thickness", "2", "-o", "farm/a.blend") == 0
    assert "camera does not see the whole tree" in capsys.readouterr().err
    # A file of ours serves as a template too, and its morph is replaced.
    assert render("hop.json", "--template", "farm/a.blend", "--seconds", "3", "-o", "b.blend") == 0
    assert Path("studio.blend").read_bytes() == template
    facts = in_blender("""
bpy.ops.wm.open_mainfile(filepath="b.blend")
scene = bpy.context.scene
from treemorph.treemorph_addon.scene.blender.nodes import get_input
branches = scene.objects["Morph"].modifiers[0]
result = [scene.camera.name, scene.cycles.samples, scene.frame_end, sorted(scene.objects.keys())]
result += [bool(bpy.data.images["texture.png"].packed_file), get_input(branches, "Thickness")]
""")
    assert facts == ["Camera", 2, 30, ["Camera", "Cube", "Light", "Morph"], True, 2]


@needs_bpy
def test_a_transparent_template_gives_clear_frames_and_a_solid_video():
    in_blender(f"bpy.context.scene.render.film_transparent = True{TEMPLATE}")
    for output in ("a.png", "a.gif"):
        assert render("hop.json", "--template", "studio.blend", "--frames", "7", "-o", output) == 0
    frame, video = (np.array(Image.open(name).convert("RGBA"), float) for name in ("a_0007.png", "a.gif"))
    alpha = frame[:, :, 3]
    assert alpha.min() == 0 and video[:, :, 3].min() == 255
    rim = (alpha > 0) & (alpha < 255)
    assert video[rim, :3].mean() < 0.9 * frame[rim, :3].mean()


@needs_bpy
def test_a_template_that_stretches_time_gets_a_note(capsys):
    in_blender(f"bpy.context.scene.render.frame_map_new = 200{TEMPLATE}")
    assert render("hop.json", "--template", "studio.blend", "-o", "a.blend") == 0
    assert "Time Stretching" in capsys.readouterr().err


@needs_bpy
def test_the_script_renders_the_open_file_with_a_true_status():
    in_blender(TEMPLATE)

    def script(*words):
        opening = "import bpy, runpy; bpy.ops.wm.open_mainfile(filepath='studio.blend'); "
        code = f"{opening}runpy.run_path({str(ROOT / 'scripts' / 'render.py')!r}, run_name='__main__')"
        return subprocess.run([sys.executable, "-c", code, "--", *words], capture_output=True).returncode

    assert script("hop.json", "--frames", "7", "-o", "shot.png") == 0
    assert Image.open("shot_0007.png").size == (80, 40)
    assert script("missing.nwk", "-o", "a.mp4") == 2


@needs_bpy
@needs_posix
@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM"])
def test_an_interrupted_render_ends_at_once_and_leaves_nothing(name, folder):
    Path("a.mp4").write_text("earlier")
    words = [sys.executable, "-m", "treemorph", "render", "hop.json", "--size", "160x90", "--seconds", "999"]
    process = subprocess.Popen(
        [*words, "-o", "a.mp4"],
        stderr=subprocess.PIPE,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    try:
        while not list(folder.parent.glob("scratch/treemorph-*/1.png")):
            assert process.poll() is None
            time.sleep(0.05)
        process.send_signal(getattr(signal, name))
        assert process.wait(60) == 130 and b"Traceback" not in process.stderr.read()
        with pytest.raises(ProcessLookupError):
            os.killpg(process.pid, 0)
    finally:
        process.kill()
    assert names() == ["a.mp4", "hop.json"] and Path("a.mp4").read_text() == "earlier"


@needs_posix
@pytest.mark.parametrize(
    "body, told",
    [
        (
            'echo "Couldn\'t open libEGL.so.1" >&2; kill -ABRT $$',
            "signal 6 before it had finished. This render engine",
        ),
        ("echo Blender quit", "status 0 before it had finished.\n  Blender quit"),
    ],
)
def test_a_blender_that_ends_early_is_a_failure(body, told, capsys, folder):
    program("blender", f"ulimit -c 0; {body}")
    assert render("hop.json", "--blender", str(folder / "blender"), "-o", "a.mp4") == 3
    assert told in capsys.readouterr().err and names() == ["blender", "hop.json"]


@needs_posix
def test_without_bpy_the_paths_blender_is_used_or_else_the_user_is_told(monkeypatch, folder, capsys):
    monkeypatch.setitem(sys.modules, "bpy", None)
    monkeypatch.setenv("PATH", str(folder))
    assert render("hop.json", "-o", "a.mp4") == 2
    assert "pip install bpy" in capsys.readouterr().err
    program("blender", "")
    assert render_process.blender_command(None)[:2] == [str(folder / "blender"), "--background"]


@needs_bpy
def test_a_morph_file_is_certified_again(capsys):
    treemorph.write(hop(height=0), "flat.json")
    assert render("flat.json", "-o", "a.blend") == 2
    assert "Crossing in step 2" in capsys.readouterr().err and not Path("a.blend").exists()


@needs_bpy
@pytest.mark.parametrize(
    "words, told",
    [
        ("-o a.avi", "must end in one of"),
        ("-o a.mp4 --size 1280", "not a size"),
        ("-o a.mp4 --size 2x2", "not a size"),
        ("-o a.mp4 --frames 9:3", "not a range"),
        ("-o a.mp4 --fps 0", "more than 0"),
        ("-o a.mp4 --fps 900", "from 1 to 240"),
        ("-o a.mp4 --seconds nan", "not a number"),
        ("-o a.mp4 --seconds 6 --hold 3", "no time to move"),
        ("-o a.mp4 --template none.blend", "none.blend"),
        ("-o a.mp4 --template hop.json", "cannot be opened as a template"),
        ("-o a.mp4 --blender nowhere", "no such program"),
        ("-o a.mp4 --frames 200:300", "has frames 1 to 144"),
        ("-o hop.json/a.mp4", "cannot be written"),
    ],
)
def test_bad_options_are_refused_and_nothing_is_written(words, told, capsys):
    assert render("hop.json", *words.split()) == 2
    assert told in capsys.readouterr().err and names() == ["hop.json"]
