"""The measured work that needs no Blender."""

from pathlib import Path

import numpy as np

from treemorph.core import formats
from treemorph.core.certify import certify, finding_crossing
from treemorph.core.drawing import Drawing
from treemorph.core.figures import measuring
from treemorph.core.morph import Morph
from treemorph.core.planning import planning
from treemorph.core.work import finish

from .isolation import Run


def plan(ends: tuple[Drawing, Drawing], algorithm: str = "compact", stretch: str = "least") -> Run:
    """Gives a morph that the certifier has passed."""
    # Copies, so that no run finds what an earlier one has cached.
    source, target = (Drawing.of(end, end.positions) for end in ends)

    def run() -> Morph:
        morph = finish(planning(source, target, algorithm=algorithm, stretch=stretch))
        if morph.certificate is None or morph.certificate.crossing:
            raise RuntimeError("The morph is not certified.")
        return morph

    return run


def plan_tradeoff(ends: tuple[Drawing, Drawing], stretch: str) -> Run:
    """Gives the number of steps."""
    run = plan(ends, "tradeoff", stretch)
    return lambda: len(run().steps)


def figures_of_tradeoff(ends: tuple[Drawing, Drawing]) -> Run:
    run = plan(ends, "tradeoff")
    return lambda: finish(measuring(run()))


def judge(edges: np.ndarray, keyframes: np.ndarray, with_clearance: bool) -> Run:
    """Gives whether the motion is crossing-free."""
    if with_clearance:
        return lambda: certify(edges, keyframes).crossing is None
    return lambda: finish(finding_crossing(edges, keyframes)) is None


def read(path: Path) -> Run:
    """Gives the number of edges."""
    return lambda: len(formats.read(path).edges)
