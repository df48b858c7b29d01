"""`treemorph render`: a morph as a video, frames, a page, a scene or an export."""

import argparse
import sys
from dataclasses import fields

from ..core.errors import InputError
from ..core.formats import is_morph_file
from ..rendering.backends import SUFFIXES, check_job, rendering
from ..rendering.job import Job
from ..rendering.options import RenderOptions, flag_of
from ..rendering.processes import WorkerError, stopping_on_signals
from .options import add_morph_arguments, input_paths, morph_from_arguments
from .report import certified, describe_crossing, print_report, tell, with_progress

WORKER_FAILED = 3
# Keeps the options of the render apart from those of the morph.
PREFIX = "render_"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_morph_arguments(parser)
    titles = dict.fromkeys(option.metadata["group"] for option in fields(RenderOptions))
    groups = {title: parser.add_argument_group(title) for title in titles}
    next(iter(groups.values())).add_argument(
        "-o",
        "--output",
        required=True,
        metavar="OUT",
        help=f"ends in {' '.join(SUFFIXES)}; for .png, #### becomes the frame number",
    )
    for option in fields(RenderOptions):
        group, flag = groups[option.metadata["group"]], option.metadata["flag"]
        group.add_argument(flag_of(option.name), dest=PREFIX + option.name, **flag)


def run(arguments: argparse.Namespace) -> int:
    options = {option.name: getattr(arguments, PREFIX + option.name) for option in fields(RenderOptions)}
    job = Job.of(arguments.output, RenderOptions(**options))
    tell(check_job(job, input_paths(arguments)))
    if not is_morph_file(arguments.source):
        _suit_to_the_picture(arguments, job)
    morph, certificate = certified(morph_from_arguments(arguments))
    if certificate.crossing:
        raise InputError(
            f"{arguments.source} is not rendered. {describe_crossing(morph, certificate.crossing)} "
            "Compute it again from its two drawings."
        )
    tell(morph.notes)
    print_report(morph)
    try:
        with stopping_on_signals():
            print(with_progress(rendering(morph, job, tell)))
    except WorkerError as error:
        print(f"treemorph: {error}", file=sys.stderr)
        return WORKER_FAILED
    return 0


def _suit_to_the_picture(arguments: argparse.Namespace, job: Job) -> None:
    """Where the user made no choice, the morph takes the picture's shape and moves as a film should."""
    if arguments.smooth is None:
        # An easing is for plain steps, and would do nothing to smooth ones.
        arguments.smooth = job.is_shown and arguments.algorithm == "compact" and not job.options.easing
    arguments.frames, arguments.customary = job.leg_frames, job.is_shown
    if arguments.aspect is None:
        ends = (
            (arguments.from_layout, arguments.from_direction),
            (arguments.to_layout, arguments.to_direction),
        )
        beside = any(name == "rectangular" and way not in ("up", "down") for name, way in ends)
        several_trees = bool(arguments.targets or arguments.trees or arguments.to_tree)
        shape = job.free_aspect(several_trees=several_trees, names_beside=beside)
        arguments.aspect = f"{shape:.4f}:1"
