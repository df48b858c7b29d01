"""The materials of labels. They glow, so that they read the same in any light."""

from typing import Any

import bpy
from bpy.types import Material

from ....core.film.themes import PALE_INK
from ..blender.nodes import Nodes, new_material
from ..blender.tags import with_role
from ..look.attributes import COLOR
from .placing import CASTS, FADE, TINT, TINTED


def ink() -> Material:
    """The material of text. Its node Ink gives the color of all that has no other.

    That is pale, for the viewport's dark background. A stage changes it to suit its floor.
    """
    earlier: list[Any] = with_role(bpy.data.materials, "ink")
    for material in earlier:
        if material.get(TINTED):
            return material  # type: ignore[no-any-return]
    new: Any = new_material("TreeMorph Labels", "ink", _ink_surface)
    new[TINTED], new.diffuse_color = True, PALE_INK
    # That of version 1 knows no tints, but may have the user's color.
    for old in earlier[:1]:
        if node := old.node_tree.nodes.get("Ink"):
            new.diffuse_color = new.node_tree.nodes["Ink"].inputs[0].default_value = node.inputs[
                0
            ].default_value
    return new  # type: ignore[no-any-return]


def plate_material() -> Material:
    """The material of cards, swatches and lines."""
    for material in with_role(bpy.data.materials, "plates"):
        return material
    return new_material("TreeMorph Cards", "plates", _plate_surface)


def _ink_surface(nodes: Nodes) -> Any:
    fade, tint, tinted = (
        nodes.node("ShaderNodeAttribute", attribute_type="INSTANCER", attribute_name=name).outputs
        for name in (FADE, TINT, TINTED)
    )
    plain, own = (
        nodes("ShaderNodeEmission", {"Color": PALE_INK}, name="Ink"),
        nodes("ShaderNodeEmission", {0: tint[0]}),
    )
    # EEVEE asks the morph, not the label, whether a shadow is cast.
    return _faded(nodes, nodes("ShaderNodeMixShader", {0: tinted[2], 1: plain, 2: own}), fade[2], 0.0)


def _plate_surface(nodes: Nodes) -> Any:
    fade, casts = (
        nodes.node("ShaderNodeAttribute", attribute_name=name).outputs[2] for name in (FADE, CASTS)
    )
    glow = nodes("ShaderNodeEmission", {"Color": nodes("ShaderNodeVertexColor", layer_name=COLOR)})
    return _faded(nodes, glow, fade, casts)


def _faded(nodes: Nodes, surface: Any, fade: Any, casts: Any) -> Any:
    is_unseen = nodes.math("SUBTRACT", nodes.node("ShaderNodeLightPath").outputs["Is Shadow Ray"], casts)
    clear = nodes("ShaderNodeBsdfTransparent")
    return nodes("ShaderNodeMixShader", {0: nodes.math("MAXIMUM", fade, is_unseen), 1: surface, 2: clear})
