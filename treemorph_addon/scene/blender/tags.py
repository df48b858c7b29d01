"""Knowing our own data-blocks. Only what carries a tag is ever reused or replaced, whatever its name."""

from collections.abc import Iterable
from typing import Any, TypeVar

import bpy
from bpy.types import Collection, Object, Scene

ROLE, GIVEN_NAME = "treemorph_role", "treemorph_name"

Block = TypeVar("Block", bound=bpy.types.ID)


def tagged(block: Block, role: str) -> Block:
    """Mark a data-block as ours."""
    block[ROLE], block[GIVEN_NAME] = role, block.name
    return block


def with_role(blocks: Iterable[Block], role: str) -> list[Block]:
    """Those of `blocks` that we made for `role`, but for any that are linked from another file."""
    return [block for block in blocks if block.get(ROLE) == role and block.library is None]


def is_ours(obj: Object) -> bool:
    """Whether an object is a morph, its labels or a part of the stage."""
    return obj.get(ROLE) is not None


def morphs_in(scene: Scene) -> list[Object]:
    """The scene's morph objects, linked ones too."""
    return [obj for obj in scene.objects if obj.get(ROLE) == "morph"]


def original_among(blocks: Iterable[Block]) -> Block | None:
    """The first that has the name which we gave it, and so is no copy of the user's. Else the first."""
    return min(blocks, key=lambda block: block.get(GIVEN_NAME) != block.name, default=None)


def morph_of(obj: Object | None) -> Object | None:
    """The morph that an object is, or is a later clip of, or whose labels it holds in a file of version 1."""
    if obj is not None and obj.get(ROLE) in ("clip", "labels"):
        obj = obj.parent
    return obj if obj is not None and obj.get(ROLE) == "morph" else None


def own_collection(scene: Scene) -> Collection:
    """The collection for all that we add to a scene, made on first use."""
    for collection in with_role(scene.collection.children_recursive, "collection"):
        return collection
    collection = tagged(bpy.data.collections.new("TreeMorph"), "collection")
    scene.collection.children.link(collection)
    return collection


def remove_objects(objects: Iterable[Object]) -> None:
    """Delete objects, with the data and actions that nothing else uses."""
    objects = list(objects)
    data = [obj.data for obj in objects]
    actions = [_action_of(obj) for obj in objects]
    if objects:
        bpy.data.batch_remove(objects)
    remove_unused(*data, *actions)


def remove_unused(*blocks: Any) -> None:
    """Delete those data-blocks that have no user, and then their actions likewise."""
    unused = {block for block in blocks if block is not None and not block.users}
    if unused:
        animated = [*unused, *(getattr(block, "shape_keys", None) for block in unused)]
        actions = [_action_of(block) for block in animated]
        bpy.data.batch_remove(unused)
        remove_unused(*actions)


def _action_of(block: Any) -> Any:
    return getattr(getattr(block, "animation_data", None), "action", None)
