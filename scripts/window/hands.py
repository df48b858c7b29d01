"""A mouse, a keyboard and eyes for story.py, inside Blender.

Each action is a generator that yields the seconds for which Blender should run before it goes on.
"""

import os
import struct
import subprocess
import sys
import time
import traceback

import bpy
import numpy as np

ROW = 18
PANEL_HEADER = 27


def run(story):
    """Play a generator from a timer, and end Blender with its status."""

    def tick():
        try:
            return next(story)
        except StopIteration:
            status = 0
        except Exception:
            traceback.print_exc()
            screenshot("failure")
            status = 1
        sys.stdout.flush()
        sys.stderr.flush()
        os._exit(status)

    bpy.app.timers.register(tick, first_interval=2.0, persistent=True)


def arguments():
    return sys.argv[sys.argv.index("--") + 1 :]


def window():
    return bpy.context.window_manager.windows[0]


def area(kind="VIEW_3D"):
    return next((each for each in window().screen.areas if each.type == kind), None)


def region(kind):
    return next(each for each in area().regions if each.type == kind)


def inside(kind="WINDOW"):
    """The context of a region of the viewport."""
    return bpy.context.temp_override(window=window(), area=area(), region=region(kind))


def screenshot(name):
    """Taken from the X server, since Blender's own comes out black without a GPU."""
    dump = subprocess.run(["xwd", "-root", "-silent"], capture_output=True, check=True).stdout
    width, height = struct.unpack_from(">II", dump, 16)
    blue_first = np.frombuffer(dump[-4 * width * height :], dtype=np.uint8).reshape(height, width, 4)
    pixels = blue_first[::-1, :, [2, 1, 0, 3]].astype(np.float32) / 255
    pixels[..., 3] = 1.0
    image = bpy.data.images.new(name, width, height)
    image.pixels.foreach_set(pixels.ravel())
    image.save(filepath=f"{arguments()[0]}/{name}.png")
    bpy.data.images.remove(image)


def look(name):
    yield 0.7
    screenshot(name)
    print(f"ok  {name}", flush=True)


def xdotool(*words):
    subprocess.run(["xdotool", *map(str, words)], check=True)
    yield 0.03
    yield 0.0


def point(x, y):
    """Blender counts y from the bottom. A button wakes only when the pointer moves within it."""
    top = window().height - y
    yield from xdotool("mousemove", x - 2, top, "mousemove", x, top)


def click(x, y):
    yield from point(x, y)
    yield from xdotool("click", 1)


def keys(*names):
    for name in names:
        yield from xdotool("key", name)
        yield 0.2


def point_at_viewport():
    view = region("WINDOW")
    yield from point(view.x + 120, view.y + 60)


def find(button, across=0.3):
    """Move down the sidebar until the pointer is on the button whose Python command holds `button`."""
    sidebar = region("UI")
    x = sidebar.x + int(across * sidebar.width)
    for y in range(sidebar.y + sidebar.height - 40, sidebar.y, -ROW):
        yield from point(x, y)
        with inside("UI"):
            if bpy.ops.ui.copy_python_command_button.poll():
                bpy.ops.ui.copy_python_command_button()
                if button in bpy.context.window_manager.clipboard:
                    return x, y
    raise AssertionError(f"The sidebar shows no button {button}")


def press(button, across=0.3):
    yield from click(*(yield from find(button, across)))


def until(condition, seconds=30):
    end = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < end, "It did not happen in time"
        yield 0.05
