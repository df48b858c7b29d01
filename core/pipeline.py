"""From trees to a certified morph: reading, matching, laying out and planning, put together once.

The command, the Python calls and the panel only translate their own arguments into stops and options.
"""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import pairwise
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from . import formats
from .changes import Versions, changing, preparing_versions, same_tree, with_renames
from .drawing import Drawing
from .ends import Stop, preparing
from .ends.preparing import Prepared, blaming
from .errors import InputError
from .formats.messages import FilePath, file_name
from .layouts.customary import customary_layout
from .morph import End, Morph
from .planning import planning
from .smooth import USUAL_FRAMES
from .work import Progress, Work, portion

# The part of the progress that comparing and laying out different trees takes.
PREPARING = 0.2
# The part of a picture's width that a phylogram's names leave to it.
BESIDE_NAMES = 0.8
# What is left of a note without these begins alike in notes of one kind, for this many letters at least.
PARTICULARS, KIND_LETTERS = re.compile(r"^\S+: |'[^']*'|\d[\d,.e-]*"), 24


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
    # The frames in which each leg will be played, or a function that tells them from the number of legs.
    # The steps of a smooth leg last whole frames.
    frames: int | Callable[[int], int] = USUAL_FRAMES
    # For different trees: whether each keeps its own child order, whether vertices with different ids may
    # be taken for one, and whether to go on although two trees share no vertex.
    keep_order: bool = False
    infer: bool = True
    unrelated: bool = False
    # Whether different trees with no layout and no positions get their field's layout, and not `layered`.
    customary: bool = False


DEFAULTS = MorphOptions()


def morphing(stops: Sequence[Stop], options: MorphOptions = DEFAULTS) -> Work[Morph]:
    """A certified morph through two or more stops, with a leg from each to the next. The trees may differ."""
    if len(stops) < 2 or stops[0].tree is None:
        raise InputError("There is no morph to make. Give a source, and a target to morph to.")
    read = []
    for stop in stops:
        yield Progress(0.0, "Reading")
        read.append(_read(stop))
    is_one_tree = True
    for stop in read[1:]:
        yield Progress(0.0, "Matching the drawings")
        is_one_tree = is_one_tree and (stop.tree is None or same_tree(read[0].tree, stop.tree) is not None)
    if is_one_tree and not _is_laid_out_series(read):
        return (yield from _of_one_tree(read, options))

    if options.customary and not is_one_tree:
        read = _in_customary_layout(read)
    work = preparing_versions(
        read,
        root=options.root,
        fit=options.fit,
        infer=options.infer,
        unrelated=options.unrelated,
        # Where the tree never changes, its order is what there is to see.
        keep_order=options.keep_order or is_one_tree,
    )
    versions = yield from portion(work, 0.0, PREPARING)
    return (yield from portion(_of_versions(read, versions, options), PREPARING, 1.0))


def file_stops(paths: Sequence[FilePath], readings: Sequence[dict[str, Any]]) -> list[Stop]:
    """A stop for each file, named after it. `readings` has the keywords of `formats.read` for each."""
    names = short_names(paths)
    if len({str(reading.get("tree")) for reading in readings}) > 1:
        names = [f"{name}: tree {each.get('tree') or 1}" for name, each in zip(names, readings, strict=True)]
    return [
        Stop(path, name=name, title=file_name(path), reading=reading)
        for path, name, reading in zip(paths, names, readings, strict=True)
    ]


def short_names(paths: Sequence[FilePath]) -> list[str]:
    """The files' names without their endings, or as much more as tells them apart.

    >>> short_names(["v1/tree.nwk", "v2/tree.nwk"]), short_names(["run.t1", "run.t2"])
    (['v1/tree', 'v2/tree'], ['run.t1', 'run.t2'])
    """
    files = [Path(file_name(path)).absolute() for path in paths]
    # In "v1.2" the number is no ending, and a folder has none.
    bare = [
        file.with_suffix("") if file.suffix[1:2].isalpha() and not file.is_dir() else file for file in files
    ]
    for count in range(1, max(len(file.parts) for file in files) + 1):
        for choice in (bare, files):
            names = [Path(*file.parts[-count:]).as_posix() for file in choice]
            if len(set(names)) == len(set(files)):
                return names
    return [str(file) for file in files]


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


def _is_laid_out_series(stops: Sequence[Stop]) -> bool:
    """Whether several files are to be drawn in one layout, and so to one scale."""
    if len(stops) == 2 or any(stop.tree is None for stop in stops):
        return False
    return stops[0].layout is not None or not all(isinstance(stop.tree, Drawing) for stop in stops[1:])


def _in_customary_layout(stops: list[Stop]) -> list[Stop]:
    if any(stop.layout or stop.tree is None or isinstance(stop.tree, Drawing) for stop in stops):
        return stops
    name, aspect = customary_layout([stop.tree for stop in stops]), stops[0].options.aspect
    if aspect and name == "rectangular":
        stops = [stop._replace(options=stop.options._replace(aspect=aspect * BESIDE_NAMES)) for stop in stops]
    return [stops[0]._replace(layout=name), *stops[1:]]


def _of_one_tree(stops: Sequence[Stop], options: MorphOptions) -> Work[Morph]:
    prepared = yield from preparing(stops, root=options.root, fit=options.fit)
    legs = []
    count = len(stops) - 1
    for index, (source, target) in enumerate(pairwise(prepared)):
        ends = _end(source, stops[index]), _end(target, stops[index + 1])
        with blaming(*stops[index : index + 2]):
            work = planning(source.common, target.common, ends=ends, **_planner_options(options, count))
            leg = yield from portion(work, index / count, (index + 1) / count)
        legs.append(leg if stops[index + 1].tree is None else with_renames(leg))
    return Morph.chain(legs)


def _end(prepared: Prepared, stop: Stop) -> End:
    # A leg's first points are the vertices of the common tree.
    return End(prepared.own, np.argsort(prepared.partners), stop.name)


def _of_versions(stops: Sequence[Stop], versions: Versions, options: MorphOptions) -> Work[Morph]:
    count = len(versions.comparisons)
    if options.algorithm != "compact" and not all(each.is_one_tree for each in versions.comparisons):
        raise InputError(
            f"These are different trees, which only --algorithm compact can morph, not {options.algorithm!r}."
        )
    legs = []
    for index, comparison in enumerate(versions.comparisons):
        source, target = versions.drawings[index : index + 2]
        names = stops[index].name, stops[index + 1].name
        with blaming(*stops[index : index + 2]):
            work = changing(source, target, comparison, names, **_planner_options(options, count))
            legs.append((yield from portion(work, index / count, (index + 1) / count)))
    morph = Morph.chain(legs, versions.notes)
    return morph.with_notes(_condensed(morph.notes))


def _condensed(notes: Sequence[str]) -> list[str]:
    """Of many notes that differ only in their files, names and numbers, keep the first and count the rest."""
    kinds: dict[str, list[str]] = {}
    for note in notes:
        kinds.setdefault(PARTICULARS.sub("", note)[:KIND_LETTERS], []).append(note)
    return [
        note
        for alike in kinds.values()
        for note in (alike if len(alike) <= 2 else [f"{alike[0]} ({len(alike) - 1:,} more notes are alike.)"])
    ]


def _planner_options(options: MorphOptions, legs: int) -> dict[str, Any]:
    names = ("algorithm", "stretch", "allow_crossings", "smooth")
    frames = options.frames(legs) if callable(options.frames) else options.frames
    return {name: getattr(options, name) for name in names} | {"frames": frames}
