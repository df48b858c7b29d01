"""A clip: one set of points and segments in motion, with their timing, widths, colors and labels."""

from collections.abc import Sequence
from dataclasses import dataclass
from dataclasses import replace as changed
from itertools import pairwise
from typing import Any

import numpy as np

from ..arrays import Floats
from ..certify import certifying
from ..errors import InputError, describe_contact
from ..figures import Figures, measuring
from ..morph import Morph
from ..tree import Tree
from ..work import Progress, Work, portion
from .colors import vertex_colors
from .fitting import GRID_ALGORITHMS, fitting
from .labels.choice import Labels, Measure, preparing_labels
from .settings import Look, Timing
from .timing import Schedule, schedule
from .widths import Widths, default_widths


@dataclass(frozen=True, eq=False, kw_only=True)
class Clip:
    """All of a film that does not depend on the picture's shape. Its very keyframes are certified."""

    tree: Tree
    schedule: Schedule
    # (keys, vertices, 3), in float32.
    keyframes: Any
    # The drawings that it leads through: (drawings, vertices, 3).
    ends: Floats
    # The 4 × 4 matrix that takes these coordinates back to the morph's.
    restoring: Floats
    allow_crossings: bool
    # The least distance between edges at any time.
    clearance: float
    # One for each leg.
    figures: tuple[Figures, ...]
    widths: Widths
    # Linear red, green, blue and alpha for each vertex.
    colors: Floats
    labels: Labels
    notes: tuple[str, ...]


def making_clip(legs: Sequence[Morph], timing: Timing, look: Look, measuring_texts: Measure) -> Work[Clip]:
    """Animate a tree through one or several legs, each of which starts where the last one ended."""
    _require_joined(legs)
    tree = legs[0].tree
    plan = schedule([leg.steps for leg in legs], timing)
    figures = yield from portion(_measuring(legs), 0.0, 0.3)
    fitted = yield from portion(fitting(legs), 0.3, 0.4)
    allow_crossings = any(leg.allow_crossings for leg in legs)
    clearance = np.inf
    for keyframes in fitted.legs:
        proof = certifying(tree.edges, keyframes, allow_crossings=allow_crossings)
        certificate = yield from portion(proof, 0.4, 0.7)
        if crossing := certificate.crossing:
            fault = describe_contact(crossing.edges, tree.describe_vertex)
            message = rounding_message(legs, f"In step {crossing.step + 1}, {fault}.")
            raise InputError(message, edges=crossing.edges)
        clearance = min(clearance, certificate.clearance)

    ends = np.stack([fitted.legs[0][0], *(leg[-1] for leg in fitted.legs)]).astype(np.float64)
    widths = default_widths(ends, tree.edges, clearance)
    yield Progress(0.7, "Placing labels")
    labels = yield from portion(
        preparing_labels(tree, ends, widths.reach(look), look, measuring_texts), 0.7, 1.0
    )
    notes = [note for leg in legs for note in leg.notes]
    return Clip(
        tree=tree,
        schedule=plan,
        keyframes=np.stack([fitted.legs[key.leg][key.position] for key in plan.keys]),
        ends=ends,
        restoring=fitted.restoring,
        allow_crossings=allow_crossings,
        clearance=clearance,
        figures=figures,
        widths=widths,
        colors=vertex_colors(tree, look.coloring, legs[0].algorithm),
        labels=labels,
        notes=tuple(
            dict.fromkeys(
                [
                    *notes,
                    *["Lengthened, so that each step has a frame of its own."] * bool(plan.added),
                    *fitted.notes,
                    *widths.notes,
                    *labels.notes,
                ]
            )
        ),
    )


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


def rounding_message(legs: Sequence[Morph], fault: str) -> str:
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
