"""Whatever happens to the file between two slices of a job, the job ends cleanly."""

import bpy
import pytest

from support.addon_scene import FLIPPED, FORK, hand_made, registered  # noqa: F401
from support.scenes import build, hop, inventory, played, shown_labels
from treemorph.core.errors import InputError
from treemorph.core.work import finish
from treemorph.treemorph_addon.scene import building, checking, morphs_in, report_of
from treemorph.treemorph_addon.scene.blender import versions
from treemorph.treemorph_addon.scene.blender.nodes import is_current
from treemorph.treemorph_addon.scene.look import dressing
from treemorph.treemorph_addon.ui.operators.morphs import morphing
from treemorph.treemorph_addon.ui.options import MorphMixin, values_of


def undo():
    bpy.ops.ed.undo()


def undo_and_redo():
    bpy.ops.ed.undo()
    bpy.ops.ed.redo()


def load():
    bpy.ops.wm.open_mainfile(filepath=bpy.data.filepath)


def delete_all():
    bpy.data.batch_remove([*bpy.data.objects, *bpy.data.meshes, *bpy.data.actions])


def delete_all_but_the_drawings():
    bpy.data.batch_remove(
        [block for block in (*bpy.data.objects, *bpy.data.meshes) if block.name not in "AB"]
    )


def delete_the_keys():
    bpy.data.batch_remove(bpy.data.actions)


def empty_the_new_meshes():
    for mesh in bpy.data.meshes:
        if mesh.name not in "AB":
            mesh.clear_geometry()


def morph_job(carrier):
    scene = bpy.context.scene
    values = values_of(scene.treemorph, MorphMixin) | {"carrier": carrier, "smooth": False, "length": 4}
    return morphing(scene, scene.objects["A"], [scene.objects["B"]], values)


def check_job(carrier):
    return checking(morphs_in(bpy.context.scene)[0])


@pytest.mark.parametrize(
    "job, carrier, events",
    [
        (morph_job, "vertex", (undo, load, delete_all_but_the_drawings)),
        (morph_job, "shape", (undo_and_redo, delete_all, empty_the_new_meshes)),
        (check_job, "vertex", (undo, load, delete_all, delete_the_keys, empty_the_new_meshes)),
        (check_job, "shape", (undo_and_redo, delete_all, delete_the_keys, empty_the_new_meshes)),
    ],
)
def test_at_every_slice(job, carrier, events, tmp_path):
    """Each slice that reads or writes keys meets every event. The others meet them in turn."""
    hand_made("A", FORK[:4], [(0, 1), (0, 2), (1, 3)])
    hand_made("B", FLIPPED[:4], [(0, 1), (0, 2), (1, 3)])
    finish(morph_job(carrier))
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "start.blend"))
    tasks = [progress.task for progress in job(carrier)]
    assert len(tasks) > 5
    for count, task in enumerate(tasks):
        for event in events if "eyfram" in task or count == len(tasks) - 1 else [events[count % len(events)]]:
            load()
            if event in (undo, undo_and_redo):
                bpy.ops.ed.undo_push()
                bpy.context.scene.frame_end += 1
                bpy.ops.ed.undo_push()
            work = job(carrier)
            assert len(list(zip(range(count + 1), work, strict=False))) == count + 1
            event()
            try:
                finish(work)
            except InputError as error:
                assert "Stopped, since" in str(error), (count, event)
            else:
                assert event in (delete_the_keys, empty_the_new_meshes), (count, event)
                (morph,) = morphs_in(bpy.context.scene)
                assert report_of(morph).verdict == finish(checking(morph))
            assert not [name for name in inventory()[0]["objects"] if "Draft" in name]
            bpy.context.view_layer.update()


def delete_the_groups():
    bpy.data.batch_remove(bpy.data.node_groups)


def empty_the_unfinished_groups():
    for group in bpy.data.node_groups:
        if not is_current(group):
            group.nodes.clear()


@pytest.mark.parametrize("event", [undo, load, delete_the_groups, empty_the_unfinished_groups])
def test_while_a_node_group_is_half_linked(event, tmp_path):
    delete_the_groups()
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "start.blend"))
    bpy.ops.ed.undo_push()
    bpy.context.scene.frame_end += 1
    bpy.ops.ed.undo_push()
    work = building(bpy.context.scene, [hop()])
    next(_ for _ in work if any(group.links and not is_current(group) for group in bpy.data.node_groups))
    event()
    with pytest.raises(InputError, match="Stopped, since"):
        finish(work)
    assert not bpy.data.node_groups and not bpy.data.objects


@pytest.mark.parametrize("replaces", [False, True])
def test_a_failure_on_a_newer_blender_says_so_and_changes_nothing(replaces, monkeypatch):
    earlier = build(hop(3.0)) if replaces else None
    before = inventory()
    monkeypatch.setattr(versions, "NEWEST_TESTED", (3, 0))
    monkeypatch.setattr(dressing, "set_input", lambda *_: {}["Socket_2"])
    with pytest.raises(InputError, match=r"newer than any .* tested on.*KeyError"):
        finish(building(bpy.context.scene, [hop()], replace=earlier))
    assert inventory() == before
    assert not replaces or (played(earlier, 49)[3, 2], len(shown_labels(1))) == (3, 4)
