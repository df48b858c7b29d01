"""From two drawings of one tree to a certified morph, by the algorithm asked for."""

from dataclasses import replace
from functools import partial

import numpy as np

from .bends import Subdivision, bending, finding_touching_edges_of, subdividing
from .compact import compact_morph
from .drawing import Drawing
from .errors import InputError, describe_contact, describe_edge
from .grid import grid_morph
from .morph import End, Morph
from .smooth import USUAL_FRAMES, rounding, smoothing
from .work import Work, portion

ALGORITHMS = ("compact", "paths", "edges", "tradeoff")
STRETCHES = ("least", "paper")
FLAGS = {"source": "--from", "target": "--to"}


def planning(
    source: Drawing,
    target: Drawing,
    *,
    ends: tuple[End, End] | None = None,
    algorithm: str = "compact",
    stretch: str = "least",
    allow_crossings: bool = False,
    smooth: bool = False,
    frames: int = USUAL_FRAMES,
) -> Work[Morph]:
    """Morph between two drawings that have the same vertices and edges, in the same order.

    The morph's first points are those vertices, and the rest are bends. Its notes begin with the drawings'.
    `ends` are the same two drawings as their own trees, where those have other ids, roots or data.
    The steps of a `smooth` morph last whole frames, of which there are `frames` in all.
    """
    for name, value, choices in (("algorithm", algorithm, ALGORITHMS), ("stretch", stretch, STRETCHES)):
        if value not in choices:
            raise InputError(f"There is no {name} {value!r}. Choose one of: {', '.join(choices)}.")
    if not np.array_equal(source.parents, target.rooted_at(source.root).parents):
        raise InputError(
            "The two drawings are not of one tree with its vertices in one order. Match them first."
        )

    ends = ends or (End(source, np.arange(len(source))), End(target, np.arange(len(source))))
    crossed, notes = False, [*source.notes, *target.notes]
    for name, drawing, end in zip(FLAGS, (source, target), ends, strict=True):
        touching = yield from portion(finding_touching_edges_of(drawing), 0.0, 0.01)
        if not touching:
            continue
        if algorithm != "compact" or not (allow_crossings or end.drawing.is_spatial):
            raise _crossing_error(name, drawing, touching[0], algorithm)
        if not allow_crossings:
            notes.append(
                f"The {name} is a 3D shape seen from above, where it crosses itself. It is kept so, and "
                f"nothing touches between the ends. For no crossings at all, use {FLAGS[name]} LAYOUT."
            )
        crossed = True

    fine = yield from portion(subdividing(source, target), 0.01, 0.02)
    if algorithm == "compact":
        plain = partial(_compact, fine, crossed)
        work = (
            smoothing(
                fine.source,
                fine.target,
                plain,
                tree=source,
                joints=fine.joints,
                crossed_ends=crossed,
                frames=frames,
            )
            if smooth
            else plain()
        )
    elif fine.joints is None:
        work = grid_morph(fine.source, fine.target, algorithm, stretch=stretch)
    else:
        fork = source.describe_vertex(int(fine.joints.max()))
        raise InputError(
            f"The paper's algorithms need drawings in which no two edges overlap, but the edges at {fork} "
            "share a bar. Use --algorithm compact, or a layout with straight edges."
        )
    morph = yield from portion(work, 0.02, 1.0)
    if smooth and algorithm != "compact":
        morph = yield from portion(rounding(morph, frames=frames), 1.0, 1.0)
    return replace(
        morph,
        ends=ends,
        notes=tuple(dict.fromkeys([*notes, *morph.notes])),
    )


def _compact(fine: Subdivision, crossed: bool) -> Work[Morph]:
    sheet = None if crossed else (yield from bending(fine))
    return sheet or (
        yield from compact_morph(
            fine.source, fine.target, crossed_ends=crossed, joints=fine.joints, bends=fine.bends
        )
    )


def _crossing_error(
    name: str, drawing: Drawing, edges: tuple[tuple[int, int], tuple[int, int]], algorithm: str
) -> InputError:
    fault = describe_contact(edges, drawing.describe_vertex)
    if edges[0] == edges[1] and drawing.is_bent:
        fault = f"{describe_edge(edges[0], drawing.describe_vertex)} touches itself"
    option = "--allow-crossings" if algorithm == "compact" else "--allow-crossings with the compact algorithm"
    return InputError(
        f"The {name} drawing crosses itself: {fault}. "
        f"Lay it out afresh with {FLAGS[name]} LAYOUT, or keep it with {option}.",
        edges=edges,
    )
