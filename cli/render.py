"""`treemorph render`: the options, and the job that they describe."""

import argparse
import math
import os
import re
import tempfile
from dataclasses import replace
from pathlib import Path

from ..core.errors import InputError
from ..core.film.settings import CAMERAS, COLORINGS, EASINGS, LABELINGS, THEMES
from ..core.formats import write_morph
from ..treemorph_addon.settings import CARRIERS, QUALITIES
from .options import add_morph_arguments, input_paths, morph_from_arguments
from .outputs import check_output
from .render_job import SUFFIXES, Job, frame_path
from .render_process import BlenderError, blender_command, running, stopping_on_signals
from .report import certified, describe_crossing, print_report, tell, with_progress

BLENDER_FAILED = 3
SMALLEST_SIDE, LARGEST_SIDE = 4, 16_384
MOST_FPS = 240


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_morph_arguments(parser)
    group = parser.add_argument_group("the output")
    group.add_argument(
        "-o",
        "--output",
        required=True,
        metavar="OUT",
        help=f"ends in {' '.join(SUFFIXES)}; for .png, #### becomes the frame number",
    )
    _add_choice(group, "--quality", QUALITIES, "standard")
    group.add_argument("--size", type=_size, metavar="WxH", help="in pixels (default: the quality's)")
    group.add_argument(
        "--frames", type=_frames, metavar="A:B", help="only frames A to B of the whole, both included"
    )
    group.add_argument(
        "--template", type=Path, metavar="BLEND", help="build the scene in a copy of this .blend"
    )
    group.add_argument(
        "--blender", metavar="PROGRAM", help="the Blender to run (default: the bpy module, else the PATH's)"
    )

    group = parser.add_argument_group("the timing")
    group.add_argument(
        "--seconds", type=_positive, metavar="S", help="in all (default: 6, and up to 26 for many steps)"
    )
    group.add_argument("--fps", type=_positive, metavar="N", help="frames a second (default: 24)")
    group.add_argument(
        "--hold", type=_number, metavar="S", help="seconds of rest at each end (default: a sixth, 1 at most)"
    )
    _add_choice(group, "--easing", EASINGS, "linear", default="linear")
    _add_choice(group, "--carrier", CARRIERS, "auto", default="auto")

    group = parser.add_argument_group("the look")
    for flag, what in (("thickness", "branches and nodes"), ("node-size", "nodes"), ("label-size", "labels")):
        group.add_argument(f"--{flag}", type=_number, metavar="X", help=f"scale the {what} (default: 1)")
    _add_choice(group, "--color", COLORINGS, "subtree", dest="coloring")
    _add_choice(group, "--labels", LABELINGS, "auto")
    group.add_argument("--font", type=Path, metavar="FILE", help="a .ttf or .otf file for the labels")
    _add_choice(group, "--theme", THEMES, "light")
    _add_choice(group, "--camera", CAMERAS, "moving")


def run(arguments: argparse.Namespace) -> int:
    job = _job(arguments)
    command = blender_command(arguments.blender)
    morph, certificate = certified(morph_from_arguments(arguments))
    if certificate.crossing:
        raise InputError(
            f"{arguments.source} is not rendered. {describe_crossing(morph, certificate.crossing)} "
            "Compute it again from its two drawings."
        )
    morph = replace(morph, graph=morph.tree)
    tell(morph.notes)
    print_report(morph)
    with stopping_on_signals(), tempfile.TemporaryDirectory(prefix="treemorph-") as name:
        job = replace(job, folder=name, clearance=certificate.clearance)
        write_morph(replace(morph, notes=()), job.morph_path)
        try:
            outcome = with_progress(running(command, job))
        except BlenderError as error:
            error.show()
            return BLENDER_FAILED
    print(outcome)
    return 0


def _job(arguments: argparse.Namespace) -> Job:
    """Check all that can be checked before the long work."""
    output = arguments.output
    if output.endswith(("/", os.sep)):
        output += "####.png"
    output = Path(output).absolute()
    if output.suffix.lower() not in SUFFIXES:
        raise InputError(f"{arguments.output}: the name must end in one of {', '.join(SUFFIXES)}.")
    extras = [path for path in (arguments.template, arguments.font) if path is not None]
    for path in extras:
        path.open("rb").close()
    first_file = frame_path(output, 1) if output.suffix.lower() == ".png" else output
    check_output(first_file, input_paths(arguments) + extras)
    if arguments.fps is not None and not 1 <= arguments.fps <= MOST_FPS:
        raise InputError(f"--fps must be from 1 to {MOST_FPS}.")
    if 2 * (arguments.hold or 0) >= (arguments.seconds or math.inf):
        raise InputError("The two holds leave no time to move. Give more --seconds, or a shorter --hold.")

    looks = ("thickness", "node_size", "label_size", "coloring", "labels")
    look = {name: getattr(arguments, name) for name in looks if getattr(arguments, name) is not None}
    if arguments.font is not None:
        look["font"] = str(arguments.font.absolute())
    names = ("quality", "size", "frames", "seconds", "fps", "hold", "easing", "carrier", "theme", "camera")
    return Job(
        output=str(output),
        template=arguments.template and str(arguments.template.absolute()),
        look=look,
        **{name: getattr(arguments, name) for name in names},
    )


def _add_choice(
    group: "argparse._ArgumentGroup", flag: str, table: dict[str, str], usual: str, **more: str
) -> None:
    """With no `default`, the option is None unless it is given, so that a template's choice can stand."""
    meanings = "; ".join(f"{name}: {text[0].lower()}{text[1:]}" for name, text in table.items())
    group.add_argument(
        flag,
        choices=table,
        help=f"{meanings} (default: {usual})".replace("×", "x"),
        **more,  # type: ignore[arg-type]
    )


def _number(text: str) -> float:
    try:
        number = float(text)
    except ValueError:
        number = math.nan
    if not 0 <= number < 1e6:
        raise argparse.ArgumentTypeError(f"{text!r} is not a number from 0 to a million")
    return number


def _positive(text: str) -> float:
    if not _number(text):
        raise argparse.ArgumentTypeError("it must be more than 0")
    return _number(text)


def _size(text: str) -> list[int]:
    match = re.fullmatch(r"(\d{1,9})[xX×](\d{1,9})", text)
    if not match or not all(SMALLEST_SIDE <= int(side) <= LARGEST_SIDE for side in match.groups()):
        raise argparse.ArgumentTypeError(
            f"{text!r} is not a size such as 1280x720, with sides from {SMALLEST_SIDE} to {LARGEST_SIDE}"
        )
    return [int(side) for side in match.groups()]


def _frames(text: str) -> list[float]:
    match = re.fullmatch(r"(\d{0,9}):(\d{0,9})", text if ":" in text else f"{text}:{text}")
    if not match or float(match[1] or 0) > float(match[2] or math.inf):
        raise argparse.ArgumentTypeError(f"{text!r} is not a range of frames such as 1:50")
    return [float(match[1] or 0), float(match[2] or math.inf)]
