"""Films of small morphs."""

from functools import cache

import treemorph
from support import PROJECT
from treemorph.core.film.making import filming
from treemorph.core.film.settings import Look, Picture, Timing
from treemorph.core.work import finish

USUAL_TIMING = Timing(length=48, hold=6)


def film_of(morph, timing=USUAL_TIMING, picture=None, **look):
    return finish(filming(morph.legs, timing, Look(**look), picture or Picture()))


@cache
def example(source="layered", target="radial", name="phylogeny.nwk", *, mirror=False, smooth=True):
    tree = treemorph.read(PROJECT / "examples" / name)
    ends = treemorph.layout(tree, source), treemorph.layout(tree, target, mirror=mirror)
    return treemorph.morph(*ends, smooth=smooth)
