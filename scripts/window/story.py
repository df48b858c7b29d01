"""What a new user does with the extension, chapter by chapter. drive.py plays it inside Blender."""

import random
import time
from itertools import pairwise
from pathlib import Path

import bmesh
import bpy
import hands
from bl_ext.user_default.treemorph.treemorph_addon.scene import morphs_in, report_of
from bl_ext.user_default.treemorph.treemorph_addon.ui import watching
from bl_ext.user_default.treemorph.treemorph_addon.ui.operators.jobs import Job
from bl_ext.user_default.treemorph.treemorph_addon.ui.panels.results import verdict_line

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"


def start():
    chapters = [first_minute, first_morph, own_drawings, change, bad_file, large_tree]
    wanted = hands.arguments()[1:] or [chapter.__name__ for chapter in chapters]
    hands.run(step for chapter in chapters if chapter.__name__ in wanted for step in chapter())


def first_morph():
    """Import from the File menu, morph, undo, redo, save and reopen."""
    yield from empty_file()
    yield from hands.click(45, hands.window().height - 12)
    yield from hands.keys("space")
    yield from hands.xdotool("type", "import tree")
    yield from hands.look("01-import-menu")
    yield from hands.keys("Return")
    yield from choose_file(EXAMPLES / "phylogeny.nwk", "02-file-browser")
    yield from hands.until(lambda: settings().source)
    yield from hands.look("03-imported")
    assert hands.region("UI").active_panel_category == "TreeMorph"

    yield from hands.press("treemorph.morph(")
    yield from hands.until(lambda: morphs() and hands.window().screen.is_animation_playing)
    yield from pause_at(40)
    yield from hands.look("04-morph")
    yield from hands.keys("ctrl+z")
    assert not morphs() and not scene().timeline_markers and settings().source
    yield from hands.keys("ctrl+shift+z")
    assert len(morphs()) == 1
    yield from edit_and_undo()

    path = str(Path(hands.arguments()[0], "saved.blend"))
    with hands.inside():
        bpy.ops.wm.save_as_mainfile(filepath=path)
        bpy.ops.wm.open_mainfile(filepath=path)
    yield 1.0
    open_tab()
    yield from hands.press("check_animation")
    yield from hands.until(lambda: Job.running is None)
    assert verdict_line(morphs()[0])[0].startswith("Proved")
    yield from pause_at(97)
    yield from hands.look("05-reopened")


def edit_and_undo():
    """The proof goes when a key is deleted, and comes back on undo."""
    bpy.context.view_layer.objects.active = morphs()[0]
    with hands.inside():
        bpy.ops.ed.undo_push(message="Select")
        morphs()[0].data.vertices[0].keyframe_delete("co", frame=1)
        bpy.ops.ed.undo_push(message="Delete Keyframe")
    yield 1.0
    assert verdict_line(morphs()[0])[0].startswith("Not checked")
    yield from hands.keys("ctrl+z")
    yield 1.0
    assert verdict_line(morphs()[0])[0].startswith("Proved")


def own_drawings():
    """Lay out a copy, spoil it in Edit Mode, check it, mend it, append a target, and spoil the animation."""
    yield from empty_file()
    yield from drop(EXAMPLES / "org-chart.csv")
    yield from open_panel("treemorph.morph(", 3)
    settings().lay_out.layout_name = "balloon"
    yield from hands.press("copy=True", 0.7)
    copy = settings().target.drawing
    assert copy == bpy.context.view_layer.objects.active
    yield from hands.point_at_viewport()
    yield from hands.keys("KP_7", "g", "x", "minus", "1", "1", "Return", "Home", "Tab")
    mesh = bmesh.from_edit_mesh(copy.data)
    for vertex in mesh.verts:
        vertex.select = vertex.index == len(mesh.verts) - 1
    mesh.select_flush(False)
    yield from hands.keys("g", "x", "minus", "7", "Return")
    yield from hands.press("check_drawing")
    yield from hands.look("06-check-drawing")
    assert 2 <= copy.data.total_edge_sel < len(copy.data.edges)
    yield from hands.point_at_viewport()
    yield from hands.keys("ctrl+z", "ctrl+z")

    yield from hands.press("append_target")
    _, y = yield from hands.find("append_target")
    yield from hands.click(hands.region("UI").x + hands.region("UI").width - 45, y + 26)
    yield from hands.look("07-appended")
    yield from hands.point_at_viewport()
    yield from hands.press("treemorph.morph(")
    yield from hands.until(morphs)
    assert len(report_of(morphs()[0]).figures) == 2
    yield from pause_at(60)
    yield from hands.look("08-two-legs")

    morph, frame = morphs()[0], 1 + settings().length
    yield from pause_at(frame)
    # In the plane, the last edge then runs through the middle of the first.
    first, last = ([morph.data.vertices[end].co for end in morph.data.edges[at].vertices] for at in (0, -1))
    morph.data.vertices[-1].co = first[0] + first[1] - last[0]
    morph.data.vertices[-1].keyframe_insert("co", frame=frame)
    yield from pause_at(150)
    yield 1.0
    yield from hands.look("09-edited")
    assert verdict_line(morph)[0].startswith("Not checked")
    yield from hands.press("check_animation")
    yield from hands.until(lambda: scene().frame_current <= frame)
    yield from hands.look("09-check-animation")
    yield from hands.point_at_viewport()


def first_minute():
    """From a new file, cube and all, to a view through the camera, a video and an export."""
    yield from empty_file()
    yield from hands.keys("n")
    yield 0.7
    open_tab()
    yield from hands.look("10-empty")
    yield from hands.press("add_example", 0.7)
    yield from hands.until(morphs)
    yield from pause_at(45)
    yield from hands.look("10-example")
    assert "Cube" in scene().objects and report_of(morphs()[0]).algorithm == "smooth"
    yield from edit_while_playing()

    yield from open_panel("check_animation", 5)
    yield from hands.press("set_stage")
    yield from pause_at(97)
    yield from hands.look("11-stage")
    assert (
        hands.area().spaces.active.region_3d.view_perspective == "CAMERA" and scene().render.is_movie_format
    )
    yield from scale_keys()
    yield from hands.press("treemorph.export")
    path = Path(hands.arguments()[0], "example.glb")
    path.unlink(missing_ok=True)
    yield from choose_file(path, "12-export")
    yield from hands.until(path.exists)


def edit_while_playing():
    """Deleting inner keys during playback withdraws the proof, and undo brings it back."""
    yield from hands.keys("space")
    with hands.inside():
        bpy.ops.ed.undo_push(message="Play")
        morphs()[0].data.vertices[5].keyframe_delete("co", frame=scene().timeline_markers[1].frame)
        bpy.ops.ed.undo_push(message="Delete Keyframe")
    yield 1.5
    yield from hands.look("10-edited-while-playing")
    assert watching._Seen.verdict[0].startswith("Not checked")
    yield from pause_at(45)
    yield from hands.keys("ctrl+z")
    yield from hands.until(lambda: verdict_line(morphs()[0])[0].startswith("Proved"))


def scale_keys():
    """Scale the keys to twice the length in the timeline. The panel and the range follow."""
    scene().frame_set(1)
    timeline = hands.area("DOPESHEET_EDITOR")
    yield from hands.point(timeline.x + timeline.width // 2, timeline.y + 25)
    yield from hands.keys("a", "s", "2", "Return")
    yield from hands.until(lambda: scene().frame_end == 193)
    assert settings().length == 192 and max(marker.frame for marker in scene().timeline_markers) == 193


def change():
    """Drop two org charts, morph one into the other, and give it a title."""
    yield from empty_file()
    for year in (2025, 2026):
        with hands.inside():
            path = str(EXAMPLES / f"studio-{year}.csv")
            bpy.ops.treemorph.import_tree("INVOKE_DEFAULT", filepath=path, layout_name="orgchart")
        yield 1.0
    assert settings().target.drawing.name == "studio-2026"
    yield from hands.press("treemorph.morph(")
    yield from hands.until(morphs, 120)
    yield from pause_at(50)
    yield from open_panel("check_animation", 4)
    yield from open_panel("check_animation", 3)
    morphs()[0].treemorph.title = "The studio"
    yield from hands.look("16-change")


def bad_file():
    yield from empty_file()
    path = Path(bpy.app.tempdir, "two-teams.csv")
    path.write_text("id,parent\na,\nb,a\nc,\nd,c\n")
    with hands.inside():
        bpy.ops.treemorph.import_tree("INVOKE_DEFAULT")
    yield from choose_file(path)
    yield from hands.look("13-refused")
    assert settings().source is None
    yield from hands.point_at_viewport()


def large_tree():
    """Stop a morph of 10,000 vertices by Esc, then let it finish, and time the window's longest silence."""
    yield from empty_file()
    pick = random.Random(1).randrange
    path = Path(bpy.app.tempdir, "large.csv")
    path.write_text("id,parent\nv0,\n" + "".join(f"v{n},v{pick(n)}\n" for n in range(1, 10_000)))
    yield from drop(path)
    yield from open_panel("treemorph.morph(", 2)
    settings().play = False
    button = yield from hands.find("treemorph.morph(")
    before = len(bpy.data.objects), len(bpy.data.meshes)
    yield from hands.click(*button)
    yield from hands.until(lambda: Job.running.progress.fraction > 0.02, 120)
    yield from hands.look("14-progress")
    yield from hands.keys("Escape")
    yield from hands.until(lambda: Job.running is None, 2)
    assert (len(bpy.data.objects), len(bpy.data.meshes)) == before

    yield from hands.point_at_viewport()
    yield from hands.click(*button)
    moments = []
    while Job.running:
        moments.append(time.thread_time())
        yield 0.0
    longest = max(later - earlier for earlier, later in pairwise(moments))
    print(f"The longest silence while it worked: {longest:.3f} s of CPU, in {len(moments)} turns")
    print(f"The last turn, which adds the objects: {time.thread_time() - moments[-1]:.3f} s")
    assert report_of(morphs()[0]).verdict.proved
    yield from pause_at(40)
    yield from hands.look("15-large")


def scene():
    return hands.window().scene


def settings():
    return scene().treemorph


def morphs():
    return morphs_in(scene())


def empty_file():
    bpy.context.preferences.view.filebrowser_display_type = "SCREEN"
    bpy.context.preferences.view.show_tooltips = False
    with hands.inside():
        bpy.ops.wm.read_homefile()
    yield 0.5
    yield from hands.point_at_viewport()


def choose_file(path, picture=None):
    yield from hands.until(lambda: hands.area("FILE_BROWSER"))
    browser = hands.area("FILE_BROWSER").spaces.active.params
    browser.directory, browser.filename = bytes(path.parent), path.name
    if picture:
        yield from hands.look(picture)
    yield from hands.point(600, 300)
    yield from hands.keys("Return")
    yield from hands.until(hands.area)


def drop(path):
    """What Blender runs when a file is dropped on the viewport."""
    with hands.inside():
        bpy.ops.wm.drop_import_file("INVOKE_DEFAULT", directory=str(path.parent), files=[{"name": path.name}])
    yield from hands.until(lambda: settings().source)
    yield 1.0


def open_tab():
    hands.region("UI").active_panel_category = "TreeMorph"
    hands.area().tag_redraw()


def open_panel(button, count):
    """Open the closed panel that stands `count` headers below a button."""
    x, y = yield from hands.find(button)
    yield from hands.click(x, y - 8 - count * hands.PANEL_HEADER)
    yield 0.5


def pause_at(frame):
    yield from hands.point_at_viewport()
    if hands.window().screen.is_animation_playing:
        yield from hands.keys("space")
    scene().frame_set(frame)
