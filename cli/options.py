"""The options that describe a morph, shared by `morph` and `render`."""

import argparse
from dataclasses import fields, replace
from pathlib import Path
from typing import Any

from ..core.ends import Stop
from ..core.errors import InputError
from ..core.formats import is_morph_file, read_morph, read_trees
from ..core.formats.messages import file_name
from ..core.formats.options import ReadOptions
from ..core.layouts import DIRECTIONS, LAYOUTS, LayoutOptions, aspect_ratio
from ..core.morph import Morph
from ..core.pipeline import DEFAULTS, MorphOptions, file_stops, morphing, short_names
from ..core.planning import ALGORITHMS, STRETCHES
from .reading import FILE_HELP, add_reader_arguments
from .report import with_progress


def add_morph_arguments(parser: argparse.ArgumentParser) -> None:
    """Add SOURCE, TARGET and everything that shapes the morph between them."""
    parser.add_argument("source", type=Path, metavar="SOURCE", help=FILE_HELP)
    parser.add_argument(
        "targets",
        type=Path,
        nargs="*",
        default=[],
        metavar="TARGET",
        help="the same tree again, or a changed one; several make a series (default: SOURCE)",
    )
    for end, role, default in (
        (
            "from",
            "source",
            "its own drawing, else layered; in a picture of a change, rectangular or orgchart",
        ),
        ("to", "target", "radial with one file; else its own drawing, else the source's layout"),
    ):
        group = parser.add_argument_group(f"the {role} drawing")
        group.add_argument(
            f"--{end}",
            dest=f"{end}_layout",
            choices=LAYOUTS,
            metavar="LAYOUT",
            help=f"{', '.join(LAYOUTS)} (default: {default})",
        )
        add_layout_arguments(group, f"{end}-")

    group = parser.add_argument_group("the morph")
    add_aspect_argument(group)
    group.add_argument(
        "--algorithm",
        choices=ALGORITHMS,
        default=DEFAULTS.algorithm,
        help="compact is for watching (default); the others are the paper's, on an integer grid",
    )
    group.add_argument(
        "--stretch",
        choices=STRETCHES,
        default=DEFAULTS.stretch,
        help="for the paper's algorithms: the least stretch that certifies (default), or the paper's own",
    )
    group.add_argument(
        "--smooth",
        action=argparse.BooleanOptionalAction,
        help="ease, follow arcs and keep the shape, in up to 48 steps (default: only for pictures and pages)",
    )
    parser.set_defaults(frames=DEFAULTS.frames, customary=DEFAULTS.customary)
    group.add_argument("--root", metavar="ID", help="hang both ends from the vertex with this id or label")
    group.add_argument(
        "--fit",
        action=argparse.BooleanOptionalAction,
        help="move and scale a drawn target onto a drawn source (default: if far apart in size or place)",
    )
    group.add_argument(
        "--allow-crossings",
        action="store_true",
        help="take an end that crosses itself; nothing touches at any moment strictly between the ends",
    )
    group = parser.add_argument_group("different trees")
    group.add_argument(
        "--keep-order", action="store_true", help="draw each in its own child order, not in the first one's"
    )
    add_matching_arguments(group)
    group = add_reader_arguments(parser)
    group.add_argument(
        "--to-tree", metavar="WHICH", help="as --tree, for the target alone; it may be in the same file"
    )
    group.add_argument(
        "--trees",
        metavar="RANGE",
        help="a series from a file of many trees: all, or FIRST:LAST[:STEP] from 1",
    )


def add_matching_arguments(group: "argparse._ArgumentGroup") -> None:
    """Add the flags that say how different trees are matched."""
    group.add_argument("--no-infer", dest="infer", action="store_false", help="match vertices by id alone")
    group.add_argument("--unrelated", action="store_true", help="go on although the trees share no vertex")


def add_layout_arguments(group: "argparse._ArgumentGroup", prefix: str = "") -> None:
    """Add the flags of `LayoutOptions` that each drawing has for itself, each with `prefix`."""
    group.add_argument(
        f"--{prefix}direction",
        choices=DIRECTIONS,
        help="the way it grows (default: down; right for rectangular and circular)",
    )
    group.add_argument(
        f"--{prefix}mirror", action="store_true", help="flip it, so that the last child is first"
    )
    group.add_argument(
        f"--{prefix}ladderize", action="store_true", help="put children with fewer leaves first"
    )
    group.add_argument(
        f"--{prefix}root", metavar="ID", help="lay it out from the vertex with this id or label"
    )


def add_aspect_argument(group: "argparse._ArgumentGroup") -> None:
    group.add_argument(
        "--aspect", metavar="W:H", help="the shape for rectangular and orgchart to take, such as 16:9 or 9:16"
    )


def layout_options(arguments: argparse.Namespace, prefix: str = "") -> LayoutOptions:
    own = {name: getattr(arguments, prefix + name) for name in LayoutOptions._fields if name != "aspect"}
    return LayoutOptions(**own, aspect=aspect_ratio(arguments.aspect))


def input_paths(arguments: argparse.Namespace) -> list[Path]:
    return [arguments.source, *arguments.targets]


def morph_from_arguments(arguments: argparse.Namespace) -> Morph:
    """Plan and certify the morph, or read it, without a certificate, if SOURCE is a morph file."""
    if not is_morph_file(arguments.source):
        return planned_morph(arguments)
    parser = argparse.ArgumentParser()
    add_morph_arguments(parser)
    defaults = vars(parser.parse_args(["SOURCE"]))
    if any(
        getattr(arguments, name) != defaults[name]
        for name in defaults.keys() - {"source", "allow_crossings", "aspect"}
    ):
        raise InputError(
            f"{arguments.source} is a finished morph, so it takes no target, layout or algorithm. "
            f"Leave those out, or start from the tree's file."
        )
    return stored_morph(arguments.source, arguments.allow_crossings)


def stored_morph(path: Path, allow_crossings: bool) -> Morph:
    """Read a morph file. Its ends may cross if it says so, or if the user does."""
    morph = read_morph(path)
    return Morph.chain(replace(leg, allow_crossings=True) for leg in morph.legs) if allow_crossings else morph


def planned_morph(arguments: argparse.Namespace) -> Morph:
    """Translate the arguments to the pipeline's stops and options, and run it."""
    stops = _stops_of_ranges(arguments) if arguments.trees is not None else _stops_of_files(arguments)
    for index, prefix in ((0, "from_"), (-1, "to_")):
        layout = getattr(arguments, f"{prefix}layout")
        stops[index] = stops[index]._replace(layout=layout, options=layout_options(arguments, prefix))
    options = MorphOptions(*(getattr(arguments, name) for name in MorphOptions._fields))
    return with_progress(morphing(stops, options._replace(smooth=bool(arguments.smooth))))


def _stops_of_files(arguments: argparse.Namespace) -> list[Stop]:
    paths, reading = input_paths(arguments), _reading(arguments)
    if len(paths) == 1 and arguments.to_tree is None:
        return [*file_stops(paths, [reading]), Stop(None)]
    paths = paths * 2 if len(paths) == 1 else paths
    last = reading | {"tree": arguments.to_tree or arguments.tree}
    return file_stops(paths, [*[reading] * (len(paths) - 1), last])


def _stops_of_ranges(arguments: argparse.Namespace) -> list[Stop]:
    """The trees that --trees picks, from each file in turn."""
    if arguments.tree is not None or arguments.to_tree is not None:
        raise InputError("--trees picks all the trees of a series. Leave out --tree and --to-tree.")
    paths, stops = input_paths(arguments), []
    for path, prefix in zip(paths, short_names(paths), strict=True):
        for name, tree in read_trees(path, arguments.trees, **_reading(arguments)):
            caption = f"{prefix}: {name}" if len(paths) > 1 else name
            stops.append(Stop(tree, name=caption, title=f"{file_name(path)} ({name})"))
    if len(stops) < 2:
        raise InputError(
            f"{file_name(paths[0])}: --trees {arguments.trees} picks only one tree, and a series needs two. "
            "To morph one tree between two layouts, leave out --trees."
        )
    return stops


def _reading(arguments: argparse.Namespace) -> dict[str, Any]:
    return {field.name: getattr(arguments, field.name) for field in fields(ReadOptions)}
