"""What stands between a morph's keys and the screen, and could bend or flatten the tree on the way.

Only what is known to be harmless passes. A transform is harmless while it can be inverted, since such a map
takes edges that are apart to edges that are apart. Each obstacle is a clause that names it, and the way on.
"""

import re
from collections.abc import Iterator
from typing import Any

import bpy
import numpy as np

from ..blender.actions import curves_of, read_keys
from ..blender.nodes import is_current
from ..blender.tags import ROLE
from ..blender.versions import fcurves_played_by
from ..blender.wiring import DRESSING, is_as_built, keeps_in_place
from ..look.branches import branches_modifier
from ..morph.clocks import GROWING, HIDDEN
from .channels import BEZIER, CONSTANT, LINEAR, WITHIN_KEYS

# These change no position and no edge.
DRESSING_MODIFIERS = {
    *("COLLISION", "DATA_TRANSFER", "NORMAL_EDIT", "TRIANGULATE", "UV_PROJECT", "UV_WARP", "WEIGHTED_NORMAL"),
    *("VERTEX_WEIGHT_EDIT", "VERTEX_WEIGHT_MIX", "VERTEX_WEIGHT_PROXIMITY"),
}
# These keep each tube and ball within its own hull, or only take faces away.
SURFACE_MODIFIERS = {"BEVEL", "BUILD", "EDGE_SPLIT", "MASK", "SUBSURF"}
# These only move or turn their object.
RIGID_CONSTRAINTS = {
    *("CLAMP_TO", "COPY_LOCATION", "FLOOR", "FOLLOW_PATH", "LIMIT_DISTANCE", "LIMIT_LOCATION", "PIVOT"),
    *("COPY_ROTATION", "DAMPED_TRACK", "LIMIT_ROTATION", "LOCKED_TRACK", "TRACK_TO"),
}
# The nodes with geometry that any release's Branches has had, for a group whose signature cannot be read.
BRANCH_NODES = DRESSING | {
    f"GeometryNode{name}"
    for names in (
        "DeleteGeometry DuplicateElements GeometryToInstance InstanceOnPoints JoinGeometry MeshCylinder",
        "MeshToPoints MeshUVSphere ObjectInfo RealizeInstances RemoveAttribute StoreNamedAttribute",
        "Switch Transform",
    )
    for name in names.split()
}
# Properties of an object that may be keyed or driven in any way.
FREE_PATH = re.compile(
    r'(delta_)?(location|rotation_\w+)$|color$|pass_index$|\["|treemorph\.|'
    r"(hide|visible|show|display|is|empty)_(?!only_shape_key)|(cycles|rigid_body|collision|field|lineart)\."
)
SCALE_PATHS = ("scale", "delta_scale")
# A transform that squeezes one direction this much more than another leaves no height to be seen.
FLAT = 1e-3


def obstacles_of(obj: Any) -> list[str]:
    """All that could bend or flatten a morph object, besides what is in its mesh's own animation."""
    return [*_in_modifiers(obj), *_in_transforms(obj)]


def _in_modifiers(obj: Any) -> Iterator[str]:
    branches: Any = branches_modifier(obj)
    animated = [curve.data_path for curve in _all_curves(obj)]
    is_solid = False
    for modifier in obj.modifiers:
        paths = [path for path in animated if path.startswith(modifier.path_from_id())]
        is_switched = any(path.endswith((".show_viewport", ".show_render")) for path in paths)
        if not (modifier.show_viewport or modifier.show_render or is_switched):
            continue
        if modifier == branches:
            is_solid = modifier.show_viewport and modifier.show_render and not is_switched
            if not _draws_edges(modifier.node_group):
                yield (
                    f"the nodes of the modifier {modifier.name!r} were changed. Undo that, and put your own "
                    "nodes in a modifier after it"
                )
        elif not _is_harmless(modifier, is_solid):
            yield f"the modifier {modifier.name!r} may move its vertices. Turn that off"
    comes_and_goes = GROWING in obj.data.attributes or HIDDEN in obj.data.attributes
    if comes_and_goes and not (is_solid and is_current(branches.node_group)):
        yield "its Branches modifier is off, so edges show that should be gone. Turn that on"


def _is_harmless(modifier: Any, is_solid: bool) -> bool:
    if modifier.type != "NODES":
        return modifier.type in DRESSING_MODIFIERS or (is_solid and modifier.type in SURFACE_MODIFIERS)
    group = modifier.node_group
    if group is None:
        return True
    return keeps_in_place(group, may_add=is_solid or group.get(ROLE) in ("labels", "realize"))


def _draws_edges(group: Any) -> bool:
    """Whether a Branches group still puts its tubes on the edges."""
    if _all_curves(group) or not keeps_in_place(group, may_add=True):
        return False
    if (is_intact := is_as_built(group)) is not None:
        return is_intact
    makers = [node for node in group.nodes if any(socket.type == "GEOMETRY" for socket in node.outputs)]
    others = [
        node.bl_idname for node in makers if node.bl_idname not in BRANCH_NODES and node.type != "GROUP_INPUT"
    ]
    # Today's moves the tips of growing edges.
    return others == ["GeometryNodeSetPosition"] * is_current(group)


def _in_transforms(obj: Any) -> Iterator[str]:
    """The object's own transform, and then each parent's."""
    squeeze, link, matrix = 1.0, obj, np.eye(3)
    while link is not None:
        whose = "it" if link == obj else f"its parent {link.name!r}"
        yield from _in_constraints(link, whose)
        low, high = np.abs([link.scale, link.delta_scale]), np.abs([link.scale, link.delta_scale])
        yield from _in_animation(link, whose, low, high)
        if not (low.prod(axis=0) > FLAT * high.prod(axis=0).max()).all():
            is_even = _is_scaled_evenly(link) and low.min() > 0
            if not is_even:
                keyed = " at some frame" * (not np.array_equal(low, high))
                yield f"{whose} is scaled flat{keyed}. Keep each axis of the scale well away from 0"
                return
        if np.array_equal(low, high):
            matrix = np.array(link.matrix_basis)[:3, :3] @ matrix
        elif not _is_scaled_evenly(link):
            squeeze *= low.prod(axis=0).min() / high.prod(axis=0).max()
        if link.parent is None:
            break
        matrix = np.array(link.matrix_parent_inverse)[:3, :3] @ matrix
        if link.parent_type == "VERTEX":
            break
        if _may_deform(link):
            kind = (
                link.parent.type.lower()
                if link.parent_type == "OBJECT"
                else link.parent_type.lower().removesuffix("_3")
            )
            yield f"its {kind} parent {link.parent.name!r} may deform it. Parent it to an empty"
            return
        link = link.parent
    sizes = np.linalg.svd(matrix, compute_uv=False) if np.isfinite(matrix).all() else np.zeros(3)
    if not squeeze * sizes[-1] > FLAT * sizes[0]:
        yield "its transform and its parents' together flatten it. Clear their scale"


def _may_deform(child: Any) -> bool:
    path = child.parent.data if child.parent.type == "CURVE" else None
    return child.parent_type != "OBJECT" or bool(path and path.use_path and path.use_radius)


def _in_constraints(obj: Any, whose: str) -> Iterator[str]:
    animated = [curve.data_path for curve in _all_curves(obj)]
    for constraint in obj.constraints:
        paths = [path for path in animated if path.startswith(constraint.path_from_id())]
        scales = getattr(constraint, "use_curve_radius", False) or any("radius" in path for path in paths)
        is_on = paths or (constraint.enabled and constraint.influence > 0)
        if is_on and (scales or constraint.type not in RIGID_CONSTRAINTS):
            yield f"the constraint {constraint.name!r} on {whose} may flatten it. Turn that off"


def _in_animation(obj: Any, whose: str, low: Any, high: Any) -> Iterator[str]:
    """Sets the least and the most that each keyed axis of the scale and the delta scale reaches."""
    animation = obj.animation_data
    if animation is None:
        return
    is_plain = animation.action_influence == 1 and animation.action_blend_type == "REPLACE"
    sources = [("a driver", animation.drivers), ("a key" if is_plain else "a blended action", curves_of(obj))]
    sources += [(f"the NLA strip {strip.name!r}", fcurves_played_by(strip)) for strip in _strips(animation)]
    for source, curves in sources:
        for curve in curves:
            path = curve.data_path
            if curve.mute or FREE_PATH.match(path) or path.startswith(("modifiers[", "constraints[")):
                continue
            if source == "a key" and path in SCALE_PATHS and (reach := _reach(curve)):
                at = SCALE_PATHS.index(path), curve.array_index
                low[at], high[at] = reach
            elif whose == "it" or path in SCALE_PATHS or path.startswith(("parent", "matrix")):
                way_on = "Use plain keys for that" if path in SCALE_PATHS else "Remove that"
                yield f"{source} on {whose} sets {path}, which may bend or flatten it. {way_on}"


def _reach(curve: Any) -> tuple[float, float] | None:
    """The least and the greatest size of an F-curve's value, or None if those are not known."""
    keys = read_keys(curve, ("co", "handle_left", "handle_right", "interpolation"))
    modes = keys["interpolation"][:-1]
    is_bounded = set(modes.tolist()) <= {CONSTANT, LINEAR, BEZIER, *WITHIN_KEYS} and len(keys["co"])
    if not is_bounded or curve.extrapolation != "CONSTANT" or any(not each.mute for each in curve.modifiers):
        return None
    # A Bézier curve stays within its control points.
    curved = modes == BEZIER
    values = np.concatenate([keys["co"], keys["handle_right"][:-1][curved], keys["handle_left"][1:][curved]])[
        :, 1
    ]
    return float(max(values.min(), -values.max(), 0.0)), float(np.abs(values).max())


def _is_scaled_evenly(obj: Any) -> bool:
    """Whether the scale is keyed alike on all three axes, so that the shape never changes."""
    curves = [curve for curve in curves_of(obj) if curve.data_path in SCALE_PATHS and not curve.mute]
    shapes = {(curve.data_path, *(row.tobytes() for row in read_keys(curve).values())) for curve in curves}
    if len(curves) != 3 or len(shapes) != 1:
        return False
    return len(set(obj.delta_scale if curves[0].data_path == "scale" else obj.scale)) == 1


def _strips(animation: Any) -> list[bpy.types.NlaStrip]:
    strips = [strip for track in animation.nla_tracks if not track.mute for strip in track.strips]
    for strip in strips:
        strips += strip.strips
    return [strip for strip in strips if animation.use_nla and not strip.mute]


def _all_curves(block: Any) -> list[Any]:
    """The keys, drivers and NLA strips' curves that act on a data-block."""
    animation = block.animation_data
    if animation is None:
        return []
    stripped = [curve for strip in _strips(animation) for curve in fcurves_played_by(strip)]
    return [curve for curve in (*curves_of(block), *animation.drivers, *stripped) if not curve.mute]
