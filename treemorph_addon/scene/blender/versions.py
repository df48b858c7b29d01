"""All that differs between the Blenders that we run on. No other file asks which one this is."""

import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import bpy

from ....core.errors import InputError

NEWEST_TESTED = 5, 3
RUNNING = tuple(bpy.app.version[:2])

EEVEE = "BLENDER_EEVEE" if RUNNING >= (5, 0) else "BLENDER_EEVEE_NEXT"
# The options with which a property takes a path that begins with //.
RELATIVE_PATH: Any = {"PATH_SUPPORTS_BLEND_RELATIVE"} if RUNNING >= (4, 5) else set()
# Earlier ones fill a letter wrongly where its outlines overlap, as they do in the interface's font.
FILLS_ANY_FONT = "fill_solver" in bpy.types.Curve.bl_rna.properties
_HAS_SLOTS = RUNNING >= (4, 4)
_HAS_INPUT_PROPERTIES = "properties" in bpy.types.NodesModifier.bl_rna.properties


@contextmanager
def blaming_untested_blender() -> Iterator[None]:
    """On a Blender newer than any tested, turn an unexpected failure into a message that says so."""
    try:
        yield
    except InputError:
        raise
    except Exception as error:
        if RUNNING <= NEWEST_TESTED:
            raise
        traceback.print_exc()
        running, tested = (".".join(map(str, version)) for version in (RUNNING, NEWEST_TESTED))
        raise InputError(
            f"This failed on Blender {running}, which is newer than any that this TreeMorph was tested on. "
            f"Update TreeMorph, or use Blender {tested} or earlier. ({type(error).__name__}: {error})"
        ) from error


def start_action(block: Any, action: Any) -> Any:
    """Make a data-block play an action, and return the collection for its F-curves there."""
    animation = block.animation_data_create()
    animation.action = action
    if not _HAS_SLOTS:
        return action.fcurves
    animation.action_slot = animation.action_slot or action.slots.new(block.id_type, block.name)
    layer = action.layers[0] if action.layers else action.layers.new("Layer")
    strip = layer.strips[0] if layer.strips else layer.strips.new(type="KEYFRAME")
    return strip.channelbag(animation.action_slot, ensure=True).fcurves


def fcurves_played_by(player: Any) -> Any:
    """The collection of F-curves of some animation data or an NLA strip, or an empty tuple."""
    if player is None or player.action is None:
        return ()
    if not _HAS_SLOTS:
        return player.action.fcurves
    strips = [strip for layer in player.action.layers for strip in layer.strips]
    bag = player.action_slot and strips and strips[0].channelbag(player.action_slot)
    return bag.fcurves if bag else ()


def input_property(modifier: Any, identifier: str) -> tuple[Any, str]:
    """The struct that holds an input of a Geometry Nodes modifier, and its name there, as panels take it."""
    if _HAS_INPUT_PROPERTIES:
        return getattr(modifier.properties.inputs, identifier), "value"
    return modifier, f'["{identifier}"]'


def input_path(modifier: Any, identifier: str) -> str:
    """The data path of that input, from its object."""
    holder, name = input_property(modifier, identifier)
    return str(holder.path_from_id(name) if _HAS_INPUT_PROPERTIES else holder.path_from_id() + name)


def read_input(modifier: Any, identifier: str) -> Any:
    return input_property(modifier, identifier)[0].value if _HAS_INPUT_PROPERTIES else modifier[identifier]


def write_input(modifier: Any, identifier: str, value: Any) -> None:
    if _HAS_INPUT_PROPERTIES:
        input_property(modifier, identifier)[0].value = value
    else:
        modifier[identifier] = value


def node_tree_of(block: Any) -> Any:
    """The shader nodes of a material or world. Before 5.0, a new one has none."""
    if block.node_tree is None:
        block.use_nodes = True
    return block.node_tree


def set_file_format(image_settings: Any, file_format: str) -> None:
    """Choose what a render writes, such as PNG or FFMPEG. From 5.0, the kind of media comes first."""
    if RUNNING >= (5, 0):
        image_settings.media_type = "VIDEO" if file_format == "FFMPEG" else "IMAGE"
    image_settings.file_format = file_format


def strips_of(editor: Any) -> Any:
    """The strips of a video sequence editor."""
    return editor.strips if RUNNING >= (4, 4) else editor.sequences
