"""`treemorph render`: a morph as a video, frames, a page, a scene or an export."""

import argparse
import sys
from dataclasses import fields

from ..core.errors import InputError
from ..rendering.backends import SUFFIXES, check_job, rendering
from ..rendering.job import Job
from ..rendering.options import RenderOptions, flag_of
from ..rendering.processes import WorkerError, stopping_on_signals
from .options import add_morph_arguments, input_paths, morph_from_arguments
from .report import certified, describe_crossing, print_report, tell, with_progress

WORKER_FAILED = 3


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
        groups[option.metadata["group"]].add_argument(flag_of(option.name), **option.metadata["flag"])


def run(arguments: argparse.Namespace) -> int:
    options = RenderOptions(
        **{option.name: getattr(arguments, option.name) for option in fields(RenderOptions)}
    )
    job = Job.of(arguments.output, options)
    tell(check_job(job, input_paths(arguments)))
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
