"""`treemorph layout`: draw a tree, and write the drawing or a picture of it."""

import argparse
from dataclasses import fields
from pathlib import Path

from ..api import drawing_writer
from ..core.ends import drawing_of
from ..core.errors import InputError
from ..core.film.settings import Look
from ..core.film.still import phylogram_breadth
from ..core.formats import join_data
from ..core.layouts import LAYOUTS, LayoutOptions
from ..core.layouts.frame import DEFAULT_ASPECT, MOST_ASPECT
from ..core.svg import write_svg
from ..core.tree import Tree
from ..rendering.destination import check_output
from ..rendering.job import Job
from ..rendering.options import RenderOptions, flag_of
from .options import add_aspect_argument, add_layout_arguments, layout_options
from .reading import FILE_HELP, add_reader_arguments, blaming, read_input
from .report import tell, vertex_count

# The options of `render` that a still picture has too.
PICTURE_OPTIONS = (
    *("data", "color_by", "size_by", "label_by", "detail_by", "highlight", "title", "caption"),
    *("color", "labels", "label_size", "thickness", "node_size", "theme", "transparent"),
)
OWN_HELP = {"caption": "a line under the picture", "transparent": "no background"}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help=FILE_HELP)
    parser.add_argument(
        "-o", "--output", type=Path, required=True, metavar="OUT", help="the .json or .svg file to write"
    )
    group = parser.add_argument_group("the drawing")
    choices = "; ".join(f"{name}: {entry.description.lower()}" for name, entry in LAYOUTS.items())
    group.add_argument(
        "--layout",
        choices=LAYOUTS,
        metavar="NAME",
        help=f"{choices} (default: its own drawing, else layered)",
    )
    add_layout_arguments(group)
    add_aspect_argument(group)
    group = parser.add_argument_group("the look of an .svg")
    flags = {option.name: option.metadata["flag"] for option in fields(RenderOptions)}
    for name in PICTURE_OPTIONS:
        flag = flags[name] | {"help": OWN_HELP.get(name, flags[name]["help"]), "default": None}
        group.add_argument(flag_of(name), **flag)
    add_reader_arguments(parser)


def run(arguments: argparse.Namespace) -> int:
    check_output(arguments.output, [Path(path) for path in (arguments.file, arguments.data) if path])
    write = drawing_writer(arguments.output)
    chosen = {name: value for name in PICTURE_OPTIONS if (value := getattr(arguments, name)) is not None}
    # A drawing file holds data too.
    chosen.pop("data", None)
    if chosen and write is not write_svg:
        raise InputError(
            f"{flag_of(next(iter(chosen)))} changes a picture, and {arguments.output} holds only the "
            "drawing. Write an .svg, or leave the flag out."
        )
    job = Job.of(arguments.output, RenderOptions(**chosen))
    tree = read_input(arguments.file, arguments).tree
    if arguments.data is not None:
        (tree,), note = join_data([tree], arguments.data)
        tell([note])
    options = layout_options(arguments)
    if write is write_svg and arguments.layout == "rectangular" and options.aspect is None:
        options = _with_room_for_names(tree, options, job.look())
    with blaming(arguments.file):
        drawing = drawing_of(tree, arguments.layout, options, "--layout")
    tell(drawing.notes)
    if chosen:
        look, theme = job.look(), job.options.theme or "light"
        tell(write_svg(drawing, arguments.output, look, theme=theme, transparent=bool(arguments.transparent)))
    else:
        tell(write(drawing, arguments.output) or ())
    print(f"Wrote {arguments.output}: {vertex_count(drawing)}.")
    return 0


def _with_room_for_names(tree: Tree, options: LayoutOptions, look: Look) -> LayoutOptions:
    """A long phylogram gets more rows, and not longer branches with them."""
    breadth = min(phylogram_breadth(int((tree.sizes == 1).sum()), look), MOST_ASPECT)
    if options.direction in ("down", "up"):
        return options._replace(aspect=max(breadth, DEFAULT_ASPECT))
    return options._replace(aspect=1 / max(breadth, 1 / DEFAULT_ASPECT))
