"""The command as a process: what it imports, its terminal and its signals."""

import os
import signal
import struct
import subprocess
import sys

import pytest

import treemorph
from support import PROJECT, command, shapes

COMMAND = [sys.executable, "-m", "treemorph"]


def imported_by(*words):
    trace = subprocess.run(
        [sys.executable, "-X", "importtime", *COMMAND[1:], *words], capture_output=True, text=True
    )
    assert trace.returncode == 0
    return {line.split("|")[-1].strip() for line in trace.stderr.splitlines()}


def test_help_imports_nothing_heavy():
    modules = imported_by("--help")
    assert "argparse" in modules
    assert not modules & {"numpy", "bpy", "networkx", "tqdm"}


def test_a_morph_needs_neither_blender_nor_networkx(tmp_path):
    modules = imported_by("morph", PROJECT / "examples/org-chart.csv", "-o", tmp_path / "m.json")
    assert "numpy" in modules
    assert not modules & {"bpy", "networkx"}


def test_version():
    assert command.treemorph("--version") == (0, f"treemorph {treemorph.__version__}\n", "")


def test_labels_survive_a_terminal_that_cannot_show_them(tmp_path):
    (tmp_path / "birds.nwk").write_text("(鳥,b);", encoding="utf-8")
    environment = os.environ | {"PYTHONIOENCODING": "ascii"}
    printed = subprocess.check_output([*COMMAND, "info", tmp_path / "birds.nwk"], env=environment)
    assert rb"\u9ce5" in printed


def test_a_fault_of_ours_is_not_taken_for_a_crossing(monkeypatch):
    monkeypatch.setattr("treemorph.cli.check.run", lambda arguments: 1 / 0)
    outcome = command.treemorph("check", "m.json")
    assert outcome.status == 3
    assert "ZeroDivisionError" in outcome.err
    assert "Traceback" not in outcome.err


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
def test_long_work_shows_a_bar_and_stops_cleanly_on_ctrl_c(tmp_path):
    import fcntl
    import termios

    treemorph.write(treemorph.layout(shapes.from_parents(shapes.recursive(20_000))), tmp_path / "big.json")
    screen, terminal = os.openpty()
    fcntl.ioctl(terminal, termios.TIOCSWINSZ, struct.pack("4H", 24, 80, 0, 0))
    with subprocess.Popen(
        [*COMMAND, "morph", "big.json", "--to-mirror", "-o", "m.json"],
        cwd=tmp_path,
        stderr=terminal,
        # A test run in the background would otherwise hand down an ignored SIGINT.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        os.close(terminal)
        shown = b""
        while b"%|" not in shown:
            shown += os.read(screen, 4096)
        process.send_signal(signal.SIGINT)
        while b"treemorph: Interrupted." not in shown:
            shown += os.read(screen, 4096)
    os.close(screen)
    assert process.returncode == 130
    assert b"Traceback" not in shown
    assert [path.name for path in tmp_path.iterdir()] == ["big.json"]
