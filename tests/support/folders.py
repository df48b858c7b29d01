"""A working folder for the tests of a render."""

from pathlib import Path

import treemorph
from support.scenes import hop


def enter_work_folder(tmp_path, monkeypatch):
    """Go to an empty folder with a morph in it. Gives that, and the place where scratch files go."""
    scratch, work = tmp_path / "scratch", tmp_path / "work"
    scratch.mkdir()
    work.mkdir()
    monkeypatch.chdir(work)
    monkeypatch.setenv("PWD", str(work))
    monkeypatch.setenv("TMPDIR", str(scratch))
    monkeypatch.setattr("tempfile.tempdir", str(scratch))
    treemorph.write(hop(), "hop.json")
    return work, scratch


def names(folder="."):
    return sorted(path.name for path in Path(folder).iterdir())
