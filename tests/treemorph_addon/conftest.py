"""Spares each test the half second that building the node groups takes."""

import bpy
import pytest

from treemorph.treemorph_addon.scene.labels.placing import label_group
from treemorph.treemorph_addon.scene.look.branches import branches_group


@pytest.fixture(scope="session")
def node_library(tmp_path_factory):
    path = str(tmp_path_factory.mktemp("nodes") / "nodes.blend")
    bpy.ops.wm.read_homefile(use_empty=True, use_factory_startup=True)
    bpy.data.libraries.write(path, {branches_group(), label_group()})
    return path


@pytest.fixture(autouse=True)
def node_groups(node_library, empty_blender_file):
    with bpy.data.libraries.load(node_library) as (stored, loaded):
        loaded.node_groups = stored.node_groups
    bpy.data.batch_remove(bpy.data.libraries)
    for group in bpy.data.node_groups:
        group.use_fake_user = True
