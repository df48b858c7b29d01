"""From trees to a certified morph: reading, matching, laying out and planning, put together once.

The command, the Python calls and the panel only translate their own arguments into stops and options.
"""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from . import formats
from .ends import Stop, preparing
from .ends.preparing import Prepared, blaming
from .errors import InputError
from .morph import End, Morph
from .planning import planning
from .smooth import USUAL_FRAMES
from .work import Progress, Work, portion


class MorphOptions(NamedTuple):
    """What shapes a morph beyond its stops. Flags, keywords and the panel's properties have these names."""

    algorithm: str = "compact"
    stretch: str = "least"
    # The id or label of the vertex to hang every drawing from.
    root: str | None = None
    # Whether to move and scale drawn targets onto a drawn source. None does so where they are far apart.
    fit: bool | None = None
    allow_crossings: bool = False
    smooth: bool = False
    # The frames in which each leg will be played. The steps of a smooth one last whole frames.
    frames: int = USUAL_FRAMES


DEFAULTS = MorphOptions()


def morphing(stops: Sequence[Stop], options: MorphOptions = DEFAULTS) -> Work[Morph]:
    """A certified morph through two or more stops, with a leg from each to the next."""
    if len(stops) < 2 or stops[0].tree is None:
        raise InputError("There is no morph to make. Give a source, and a target to morph to.")
    read = []
    for stop in stops:
        yield Progress(0.0, "Reading")
        read.append(_read(stop))
    prepared = yield from preparing(read, root=options.root, fit=options.fit)

    legs = []
    count = len(stops) - 1
    for index, (source, target) in enumerate(pairwise(prepared)):
        with blaming(*stops[index : index + 2]):
            work = planning(
                source.common,
                target.common,
                ends=(_end(source, stops[index]), _end(target, stops[index + 1])),
                algorithm=options.algorithm,
                stretch=options.stretch,
                allow_crossings=options.allow_crossings,
                smooth=options.smooth,
                frames=options.frames,
            )
            legs.append((yield from portion(work, index / count, (index + 1) / count)))
    return Morph.chain(legs)


def with_table(morph: Morph, table: Any) -> tuple[Morph, str]:
    """The same morph with a table's columns among its trees' fields, and a note on how many rows matched."""
    ends = [end for leg in morph.legs for end in (leg.source, leg.target)]
    drawings, note = formats.join_data([end.drawing for end in ends], table)
    ends = [end._replace(drawing=drawing) for end, drawing in zip(ends, drawings, strict=True)]
    legs = (replace(leg, ends=(ends[2 * at], ends[2 * at + 1])) for at, leg in enumerate(morph.legs))
    return Morph.chain(legs).with_notes(morph.notes), note


def _read(stop: Stop) -> Stop:
    if stop.reading is not None:
        return stop._replace(tree=formats.read(stop.tree, **stop.reading))
    return stop if stop.tree is None else stop._replace(tree=formats.as_tree(stop.tree))


def _end(prepared: Prepared, stop: Stop) -> End:
    # A leg's first points are the vertices of the common tree.
    return End(prepared.own, np.argsort(prepared.partners), stop.name)
