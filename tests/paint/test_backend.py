"""The painter's files, and what is left behind when it is stopped."""

import os
import resource
import signal
import subprocess
import sys
import time
from pathlib import Path

import av
import numpy as np
import pytest
from PIL import Image

from support.command import treemorph as command
from support.folders import enter_work_folder, names

SMALL = ("--size", "96x54", "--seconds", "1", "--fps", "8")
LONG = ("--size", "640x360", "--seconds", "600")
needs_linux = pytest.mark.skipif(sys.platform != "linux", reason="finds processes in /proc")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    work, scratch = enter_work_folder(tmp_path, monkeypatch)
    yield work
    assert not list(scratch.iterdir())


def render(*words):
    outcome = command("render", "hop.json", *words)
    assert outcome.status == 0, outcome.err
    return outcome


def decoded(path):
    with av.open(path) as container:
        return [frame.to_ndarray(format="rgb24").astype(int) for frame in container.decode(video=0)]


def test_an_mp4_starts_fast_and_has_the_frames_own_colors():
    render(*SMALL, "-o", "hop.mp4")
    render(*SMALL, "-o", "frames/")
    with av.open("hop.mp4") as container:
        stream = container.streams.video[0]
        assert (stream.codec.name, stream.pix_fmt, stream.average_rate) == ("h264", "yuv420p", 8)
    data = Path("hop.mp4").read_bytes()
    assert data.index(b"moov") < data.index(b"mdat")
    stills = [np.array(Image.open(f"frames/{name}").convert("RGB")) for name in names("frames")]
    assert np.abs(np.array(decoded("hop.mp4")) - stills).mean() < 3
    assert np.abs(stills[0].astype(int) - stills[-1]).mean() > 1


@pytest.mark.parametrize("name", ["hop.mp4", "hop.gif", "hop.webm"])
def test_the_same_job_gives_the_same_bytes(name):
    render(*SMALL, "-o", name)
    render(*SMALL, "-o", f"again/{name}")
    assert Path(name).read_bytes() == Path("again", name).read_bytes()


def test_odd_sides_are_made_even_with_a_note():
    assert "98x56" in render(*SMALL, "--size", "97x55", "-o", "hop.mp4").err
    assert decoded("hop.mp4")[0].shape == (56, 98, 3)


@pytest.mark.parametrize("fps", [8, 24, 60])
def test_a_gif_loops_and_lasts_as_long_as_the_film(fps):
    render("--size", "96x54", "--seconds", "1.5", "--fps", fps, "-o", "hop.gif")
    with Image.open("hop.gif") as gif:
        delays = [gif.seek(index) or gif.info["duration"] for index in range(gif.n_frames)]
        assert gif.info["loop"] == 0
    assert sum(delays) == 1500 and min(delays) >= 20 and len(delays) > 5


def test_transparent_frames_and_video_have_no_floor():
    render(*SMALL, "--size", "320x180", "--transparent", "--frames", "1", "-o", "hop.png")
    alpha = np.array(Image.open("hop_0001.png"))[..., 3]
    assert alpha[0, 0] == 0 and alpha.max() == 255
    render(*SMALL, "--size", "320x180", "--transparent", "-o", "hop.webm")
    # FFmpeg's own VP9 decoder drops the alpha.
    decoder = av.CodecContext.create("libvpx-vp9", "r")
    with av.open("hop.webm") as container:
        first = next(frame for packet in container.demux(video=0) for frame in decoder.decode(packet))
    assert np.abs(first.to_ndarray(format="rgba")[..., 3].astype(int) - alpha).mean() < 2


def test_an_mp4_cannot_be_transparent():
    outcome = command("render", "hop.json", "--transparent", "-o", "hop.mp4")
    assert outcome.status == 2 and ".webm" in outcome.err and names() == ["hop.json"]


def test_chunks_match_a_whole_run_and_finished_frames_are_skipped():
    render(*SMALL, "-o", "whole/")
    assert names("whole") == [f"000{frame}.png" for frame in range(1, 9)]
    render(*SMALL, "--frames", "5:", "-o", "parts/####.png")
    Path("parts/0006.png").write_bytes(Path("parts/0006.png").read_bytes()[:200])
    kept = Path("parts/0005.png").stat().st_mtime_ns
    assert "frames 1 to 6, of which 1 " in render(*SMALL, "--frames", "1:6", "-o", "parts/").out
    assert Path("parts/0005.png").stat().st_mtime_ns == kept
    for name in names("whole"):
        assert Path("parts", name).read_bytes() == Path("whole", name).read_bytes()

    render(*SMALL, "--theme", "dark", "--frames", "5", "-o", "parts/")
    assert np.median(Image.open("parts/0005.png")) < 80


def test_a_file_that_is_no_font_is_refused():
    Path("font.ttf").write_text("not a font")
    outcome = command("render", "hop.json", *SMALL, "--font", "font.ttf", "-o", "hop.mp4")
    assert outcome.status == 2 and "font.ttf" in outcome.err and names() == ["font.ttf", "hop.json"]


def started(*words, **options):
    arguments = [sys.executable, "-m", "treemorph", "render", "hop.json", *words]
    return subprocess.Popen(
        arguments, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True, **options
    )


def painters_of(process):
    """Waits until they have begun."""
    deadline = time.monotonic() + 60
    while not any(path.stat().st_size for path in Path().glob(".treemorph-*/*")):
        assert process.poll() is None and time.monotonic() < deadline
        time.sleep(0.02)
    children = Path(f"/proc/{process.pid}/task/{process.pid}/children").read_text()
    return list(map(int, children.split()))


@needs_linux
@pytest.mark.parametrize(
    ("victim", "number", "status"),
    [("command", signal.SIGINT, 130), ("command", signal.SIGTERM, 130), ("painter", signal.SIGKILL, 3)],
)
def test_an_ended_render_leaves_the_old_file_and_no_process(victim, number, status):
    Path("hop.mp4").write_text("earlier")
    process = started(*LONG, "-o", "hop.mp4", preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
    painters = painters_of(process)
    os.kill(process.pid if victim == "command" else painters[-1], number)
    errors = process.communicate(timeout=60)[1]
    assert process.returncode == status and "Traceback" not in errors
    assert names() == ["hop.json", "hop.mp4"] and Path("hop.mp4").read_text() == "earlier"
    assert painters and not any(Path(f"/proc/{painter}").exists() for painter in painters)


@needs_linux
@pytest.mark.parametrize("name", ["hop.mp4", "hop.gif", "hop.png"])
def test_a_full_disk_leaves_nothing(name):
    def limit_files():
        resource.setrlimit(resource.RLIMIT_FSIZE, (20_000, 20_000))

    process = started("--size", "1920x1080", "--seconds", "0.5", "-o", name, preexec_fn=limit_files)
    errors = process.communicate(timeout=120)[1]
    assert process.returncode == 2 and "hop" in errors and "Traceback" not in errors, errors
    assert names() == ["hop.json"]
