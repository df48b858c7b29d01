"""From certified morphs to an object in a scene. Nothing shows until everything has succeeded."""

from collections.abc import Sequence
from dataclasses import replace as changed
from itertools import pairwise
from typing import Any

import bpy
import numpy as np
from bpy.types import Object, Scene
from mathutils import Matrix

from ...core.arrays import Floats
from ...core.certify import certifying
from ...core.errors import InputError, describe_contact
from ...core.figures import Figures, measuring
from ...core.morph import Morph
from ...core.work import Progress, Work, portion
from ..settings import Look, Timing
from .baking import baking, choose_carrier
from .branches import BRANCH_RADIUS, NODE_RADIUS, add_branches, branch_material, largest_radius
from .checking import judging
from .label_choice import preparing_labels
from .label_nodes import preparing_label_group
from .labels import show_labels
from .look import look_of, paint, store_look
from .markers import place_markers
from .meshes import mesh_of, new_mesh, set_attribute
from .record import Report, record_of, require_object_mode, start_record, store_report
from .schedule import schedule
from .tags import own_collection, remove_objects, tagged
from .view import GRID_ALGORITHMS, viewing
from .widths import default_widths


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
    _require_joined(legs)
    tree = legs[0].tree
    if replace is not None:
        require_object_mode(replace)
    earlier_look = Look() if replace is None else look_of(replace)
    look = look or earlier_look
    plan = schedule([leg.steps for leg in legs], timing or Timing())
    carrier, carrier_notes = choose_carrier(carrier, len(tree), len(plan.keys))

    figures = yield from portion(_measuring(legs), 0.0, 0.15)
    view = yield from portion(viewing(legs), 0.15, 0.2)
    keyframes = np.stack([view.legs[key.leg][key.position] for key in plan.keys])
    ends = np.stack([view.legs[0][0], *(leg[-1] for leg in view.legs)]).astype(np.float64)
    allow_crossings = any(leg.allow_crossings for leg in legs)

    draft = bpy.data.objects.new("TreeMorph Draft", new_mesh(name, keyframes[0], tree.edges))
    try:
        yield from portion(baking(draft, plan.keys, keyframes, carrier), 0.2, 0.55)
        proof = judging(draft, ends if allow_crossings else None, tree.ids)
        verdict = yield from portion(proof, 0.55, 0.9)
        if not verdict.proved:
            raise InputError(_rounding_message(legs, verdict.message), edges=verdict.edges)
        widths = default_widths(ends, tree.edges, verdict.clearance)
        set_attribute(mesh_of(draft), BRANCH_RADIUS, "FLOAT", np.full(len(tree), widths.branch / 2))
        set_attribute(mesh_of(draft), NODE_RADIUS, "FLOAT", np.full(len(tree), widths.node / 2))
        paint(mesh_of(draft), tree, look.coloring, legs[0].algorithm)
        yield Progress(0.9, "Placing labels")
        radius = largest_radius(mesh_of(draft), look)
        labels = yield from portion(preparing_labels(tree, ends, radius, look), 0.9, 1.0)
        if labels.texts:
            yield from portion(preparing_label_group(), 1.0, 1.0)

        matrix = np.eye(4) if placement is None else np.array(placement) @ view.restoring
        obj = _new_object(scene, name, draft) if replace is None else _refilled(replace, draft)
    finally:
        remove_objects([draft])
    mesh_of(obj).name = obj.name
    # A morph that the user has moved stays there, unless its drawings have moved too.
    if replace is None or (placement is not None and not _is_placed(obj, matrix)):
        obj.matrix_world = Matrix(matrix.tolist())
    start_record(obj, tree, ends, allow_crossings=allow_crossings)
    record_of(obj)["placement"] = matrix.ravel().tolist()
    notes = [note for leg in legs for note in leg.notes]
    notes += [*plan.notes, *carrier_notes, *view.notes, *widths.notes, *labels.notes]
    report = Report(
        algorithm=legs[0].algorithm,
        carrier=carrier,
        first_frame=plan.first_frame,
        last_frame=plan.last_frame,
        figures=figures,
        branch_width=widths.branch,
        verdict=verdict,
        notes=tuple(dict.fromkeys(notes)),
    )
    store_report(obj, report)
    store_look(obj, look)
    show_labels(obj, labels)
    place_markers(scene, obj, plan.keys)
    return obj


def _require_joined(legs: Sequence[Morph]) -> None:
    if not legs:
        raise InputError("There is no morph to show. Give a target to morph to.")
    for number, (before, after) in enumerate(pairwise(legs), 2):
        same_tree = len(before.tree) == len(after.tree) and np.array_equal(
            before.tree.parents, after.tree.rooted_at(before.tree.root).parents
        )
        if not same_tree or not np.array_equal(before.keyframes[-1], after.keyframes[0]):
            raise InputError(f"Leg {number} does not start from the drawing in which leg {number - 1} ends.")


def _measuring(legs: Sequence[Morph]) -> Work[tuple[Figures, ...]]:
    """The figures of each leg. A leg that came with no proof gets one here, or is refused."""
    figures = []
    for leg in legs:
        certificate = leg.certificate or (
            yield from certifying(leg.edges, leg.keyframes, allow_crossings=leg.allow_crossings)
        )
        if crossing := certificate.crossing:
            fault = describe_contact(crossing.edges, leg.graph.describe_vertex)
            raise InputError(
                f"This morph crosses itself: in step {crossing.step + 1}, {fault}. "
                "Compute it again from its two drawings.",
                edges=crossing.edges,
            )
        figures.append((yield from measuring(changed(leg, certificate=certificate))))
    return tuple(figures)


def _rounding_message(legs: Sequence[Morph], fault: str) -> str:
    way_on = "Give the drawings more room at that spot, or lay them out afresh."
    if any(leg.algorithm in GRID_ALGORITHMS for leg in legs):
        way_on = (
            "Choose the compact algorithm. Of the paper's, paths with the least stretch needs the "
            "fewest digits."
        )
    return (
        "The morph is crossing-free, but not once it is rounded to the 32-bit floats that Blender stores. "
        f"{fault} {way_on}"
    )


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
