"""The back ends, and which of them does a job. A new one is one more line in `BACK_ENDS`."""

from collections.abc import Iterable
from dataclasses import replace
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

from ..core.checking import checking
from ..core.errors import InputError, describe_contact
from ..core.morph import Morph
from ..core.pipeline import with_table
from ..core.work import Work
from ..treemorph_addon.settings import EXPORT_SUFFIXES
from .destination import check_output
from .filming import Tell
from .frame_files import frame_path
from .job import PICTURE_SUFFIXES, Job
from .options import flag_of

TRANSPARENT_SUFFIXES = (".png", ".webm", ".html", ".blend")
# Naming any of these asks for Blender.
BLENDER_OPTIONS = ("quality", "template", "blender")
INSTALL_PAINT = 'In the checkout, run: pip install ".[paint]"'


class BackEnd(NamedTuple):
    # Has `rendering(morph, job, tell) -> Work[str]`, and may have `check(job)` to refuse it early.
    module: str
    suffixes: tuple[str, ...]
    # The top-level modules that its extra installs.
    needs: tuple[str, ...] = ()

    @property
    def is_installed(self) -> bool:
        return all(map(find_spec, self.needs))


BACK_ENDS = {
    "paint": BackEnd("..paint.backend", PICTURE_SUFFIXES, ("skia", "av", "manimgx_fonts")),
    "page": BackEnd("..web.backend", (".html",)),
    "blender": BackEnd(".blender.process", (*PICTURE_SUFFIXES, ".blend", *EXPORT_SUFFIXES)),
}
SUFFIXES = tuple(dict.fromkeys(suffix for back_end in BACK_ENDS.values() for suffix in back_end.suffixes))


def check_job(job: Job, inputs: Iterable[str | Path] = ()) -> list[str]:
    """Refuse all that can be refused before the long work. Returns notes."""
    options = job.options
    if job.suffix not in SUFFIXES:
        raise InputError(f"{job.output.name}: the name must end in one of {', '.join(SUFFIXES)}.")
    first_file = frame_path(job.output, 1) if job.suffix == ".png" else job.output
    table = options.data if isinstance(options.data, str | Path) else None
    check_output(first_file, [*inputs, *filter(None, (options.template, options.font, table))])
    if options.transparent and job.suffix not in TRANSPARENT_SUFFIXES:
        raise InputError(
            f"{job.output.name} cannot be transparent. Write .webm or .png, or leave --transparent out."
        )
    name, notes = _choice(job)
    if check := getattr(import_module(BACK_ENDS[name].module, __package__), "check", None):
        check(job)
    return notes


def rendering(morph: Morph, job: Job, tell: Tell) -> Work[str]:
    """Do a job that has been checked, and return the sentence that tells what was written."""
    if morph.certificate is None:
        morph = yield from checking(morph)
    for number, leg in enumerate(morph.legs, 1):
        if crossing := leg.certificate and leg.certificate.crossing:
            place = f"step {crossing.step + 1}" + f" of leg {number}" * (len(morph.legs) > 1)
            raise InputError(
                f"This morph is not rendered. Crossing in {place}: "
                f"{describe_contact(crossing.edges, leg.graph.describe_vertex)}. "
                "Compute it again from its two drawings.",
                edges=crossing.edges,
            )
    if job.options.data is not None:
        morph, note = with_table(morph, job.options.data)
        tell([note])
        job = replace(job, options=replace(job.options, data=None))
    module = import_module(BACK_ENDS[_choice(job)[0]].module, __package__)
    outcome: str = yield from module.rendering(morph, job, tell)
    return outcome


def _choice(job: Job) -> tuple[str, list[str]]:
    """The first back end that writes the output and heeds the options, and notes."""
    options = job.options
    for_blender = [flag_of(name) for name in BLENDER_OPTIONS if getattr(options, name)]
    for_blender += ["--device gpu"] * (options.device == "gpu")
    for_blender += [f"--engine {options.engine}"] * (options.engine not in (None, "paint"))
    name = next(name for name, back_end in BACK_ENDS.items() if job.suffix in back_end.suffixes)
    if options.engine == "paint" and (for_blender or name == "blender"):
        reason = f"{for_blender[0]} is for Blender" if for_blender else f"only Blender writes {job.suffix}"
        raise InputError(f"The painter cannot do this, since {reason}. Leave out --engine paint.")
    if for_blender and job.suffix not in BACK_ENDS["blender"].suffixes:
        raise InputError(f"{for_blender[0]} is for Blender, which does not write {job.suffix}. Leave it out.")
    if for_blender or BACK_ENDS[name].is_installed:
        return "blender" if for_blender else name, []
    if options.engine == "paint":
        raise InputError(f"The painter is not installed. {INSTALL_PAINT}")
    return "blender", [
        f"Blender renders this, since the far quicker painter is not installed. {INSTALL_PAINT}"
    ]
