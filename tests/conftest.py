"""Gives each Blender test an empty file, and sees that the process ends with pytest's own status."""

import atexit
import os
import shutil
import sys
import tempfile

import pytest

# Keeps the tests away from the preferences and extensions of whoever runs them.
USER_RESOURCES = os.environ["BLENDER_USER_RESOURCES"] = tempfile.mkdtemp(prefix="treemorph-tests-")


def pytest_addoption(parser):
    parser.addoption(
        "--extension-python",
        default=sys.executable,
        help="the Python whose bpy installs the ZIP in test_extension.py",
    )


@pytest.fixture(autouse=True)
def empty_blender_file(request):
    """Applies to the test modules that import bpy."""
    bpy = getattr(request.module, "bpy", None)
    if bpy is not None:
        bpy.ops.wm.read_homefile(use_empty=True, use_factory_startup=True)


def pytest_sessionfinish(session):
    atexit.register(_leave, session)


def _leave(session):
    """The bpy wheels can hang or crash while they shut down, so that part is skipped."""
    shutil.rmtree(USER_RESOURCES, ignore_errors=True)
    if "bpy" in sys.modules:
        shutil.rmtree(sys.modules["bpy"].app.tempdir, ignore_errors=True)
        sys.stdout.flush()
        sys.stderr.flush()
        os._exit(int(session.exitstatus))
