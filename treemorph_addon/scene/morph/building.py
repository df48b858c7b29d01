"""From certified morphs to an object in a scene. Nothing shows until everything has succeeded."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import bpy
import numpy as np
from bpy.types import Object, Scene
from mathutils import Matrix

from ....core.arrays import Floats
from ....core.errors import InputError
from ....core.film.clip import making_clip, rounding_message
from ....core.film.settings import Look, Timing
from ....core.film.timing import schedule
from ....core.morph import Morph
from ....core.work import Work, portion
from ..blender.meshes import mesh_of, new_mesh, set_attribute
from ..blender.tags import own_collection, remove_objects, tagged
from ..labels.placing import preparing_label_group
from ..labels.table import show_labels
from ..labels.texts import measuring_texts
from ..proof.checking import judging
from .baking import baking, choose_carrier
from .branches import BRANCH_RADIUS, NODE_RADIUS, add_branches, branch_material
from .look import look_of, paint, store_look
from .markers import place_markers
from .record import Report, record_of, require_object_mode, start_record, store_report


def building(
    scene: Scene,
    legs: Sequence[Morph],
    *,
    timing: Timing | None = None,
    carrier: str = "auto",
    look: Look | None = None,
    placement: Any = None,
    replace: Object | None = None,
    name: str = "Morph",
) -> Work[Object]:
    """Animate a tree through one or several legs, each of which starts where the last one ended.

    `placement` is a 4 × 4 matrix from the drawings' plane to the world. `replace` is an earlier morph object,
    which takes the new mesh and keeps all else, its look too unless one is given.
    """
    if replace is not None:
        require_object_mode(replace)
    look = look or (Look() if replace is None else look_of(replace))
    timing = timing or Timing()
    # A morph that Blender could not hold is refused before the long work.
    keys = schedule([leg.steps for leg in legs], timing).keys
    carrier, carrier_notes = choose_carrier(carrier, len(legs[0].graph) if legs else 0, len(keys))
    measuring = partial(measuring_texts, font_path=look.font)
    clip = yield from portion(making_clip(legs, timing, look, measuring), 0.0, 0.4)
    tree, plan = clip.tree, clip.schedule

    draft = bpy.data.objects.new("TreeMorph Draft", new_mesh(name, clip.keyframes[0], tree.edges))
    try:
        yield from portion(baking(draft, plan.keys, clip.keyframes, carrier), 0.4, 0.7)
        proof = judging(draft, clip.ends if clip.allow_crossings else None, tree.ids)
        verdict = yield from portion(proof, 0.7, 1.0)
        if not verdict.proved:
            raise InputError(rounding_message(legs, verdict.message), edges=verdict.edges)
        set_attribute(mesh_of(draft), BRANCH_RADIUS, "FLOAT", np.full(len(tree), clip.widths.branch / 2))
        set_attribute(mesh_of(draft), NODE_RADIUS, "FLOAT", np.full(len(tree), clip.widths.node / 2))
        paint(mesh_of(draft), clip.colors)
        if clip.labels.texts:
            yield from portion(preparing_label_group(), 1.0, 1.0)

        matrix = np.eye(4) if placement is None else np.array(placement) @ clip.restoring
        obj = _new_object(scene, name, draft) if replace is None else _refilled(replace, draft)
    finally:
        remove_objects([draft])
    mesh_of(obj).name = obj.name
    # A morph that the user has moved stays there, unless its drawings have moved too.
    if replace is None or (placement is not None and not _is_placed(obj, matrix)):
        obj.matrix_world = Matrix(matrix.tolist())
    start_record(obj, tree, clip.ends, allow_crossings=clip.allow_crossings)
    record_of(obj)["placement"] = matrix.ravel().tolist()
    report = Report(
        algorithm=legs[0].algorithm,
        carrier=carrier,
        first_frame=plan.first_frame,
        last_frame=plan.last_frame,
        figures=clip.figures,
        branch_width=clip.widths.branch,
        verdict=verdict,
        notes=(*clip.notes, *carrier_notes),
    )
    store_report(obj, report)
    store_look(obj, look)
    show_labels(obj, clip.labels)
    place_markers(scene, obj, plan.keys)
    return obj


def _new_object(scene: Scene, name: str, draft: Object) -> Object:
    obj = tagged(bpy.data.objects.new(name, mesh_of(draft)), "morph")
    mesh_of(obj).materials.append(branch_material())
    add_branches(obj)
    own_collection(scene).objects.link(obj)
    return obj


def _refilled(obj: Object, draft: Object) -> Object:
    """Swap the meshes, so that the earlier one goes with the draft."""
    for material in mesh_of(obj).materials:
        mesh_of(draft).materials.append(material)
    obj.data, draft.data = mesh_of(draft), mesh_of(obj)
    return obj


def _is_placed(obj: Object, matrix: Floats) -> bool:
    return bool(np.allclose(record_of(obj)["placement"], matrix.ravel(), rtol=1e-6, atol=1e-9))
