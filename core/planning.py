"""From two drawings of one tree to a certified morph, by the algorithm asked for."""

from dataclasses import replace

import numpy as np

from .certify import finding_touching_edges
from .compact import compact_morph
from .drawing import Drawing
from .errors import InputError, describe_contact
from .grid import grid_morph
from .morph import Morph
from .work import Work, portion

ALGORITHMS = ("compact", "paths", "edges", "tradeoff")
STRETCHES = ("least", "paper")


def planning(
    source: Drawing,
    target: Drawing,
    *,
    algorithm: str = "compact",
    stretch: str = "least",
    allow_crossings: bool = False,
) -> Work[Morph]:
    """Morph between two drawings that have the same vertices and edges, in the same order.

    The morph's notes begin with those of the two drawings.
    """
    for name, value, choices in (("algorithm", algorithm, ALGORITHMS), ("stretch", stretch, STRETCHES)):
        if value not in choices:
            raise InputError(f"There is no {name} {value!r}. Choose one of: {', '.join(choices)}.")
    if not np.array_equal(source.parents, target.rooted_at(source.root).parents):
        raise InputError(
            "The two drawings are not of one tree with its vertices in one order. Match them first."
        )

    crossed = []
    for name, drawing in (("source", source), ("target", target)):
        touching = yield from portion(finding_touching_edges(drawing.edges, drawing.positions, 1), 0.0, 0.02)
        if touching and not (allow_crossings and algorithm == "compact"):
            raise _crossing_error(name, drawing, touching[0], algorithm)
        crossed.append(bool(touching))

    if algorithm == "compact":
        work = compact_morph(source, target, crossed_ends=any(crossed))
    else:
        work = grid_morph(source, target, algorithm, stretch=stretch)
    morph = yield from portion(work, 0.02, 1.0)
    return replace(morph, notes=tuple(dict.fromkeys(source.notes + target.notes + morph.notes)))


def _crossing_error(
    name: str, drawing: Drawing, edges: tuple[tuple[int, int], tuple[int, int]], algorithm: str
) -> InputError:
    fault = describe_contact(edges, drawing.describe_vertex)
    option = "--allow-crossings" if algorithm == "compact" else "--allow-crossings with the compact algorithm"
    flag = "--from" if name == "source" else "--to"
    return InputError(
        f"The {name} drawing crosses itself: {fault}. "
        f"Lay it out afresh with {flag} LAYOUT, or keep it with {option}.",
        edges=edges,
    )
