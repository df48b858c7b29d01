"""Pairs of drawings, seeded or read from a folder."""

import random
import sys
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path

import numpy as np

from treemorph.core.drawing import Drawing
from treemorph.core.ends import prepare_ends
from treemorph.core.errors import InputError
from treemorph.core.formats import read
from treemorph.core.layouts import layout
from treemorph.core.morph import Morph, Step
from treemorph.core.tree import Tree

sys.path.append(str(Path(__file__).resolve().parents[2] / "tests"))
from support.planner_pairs import EVERYDAY, everyday_pair, mirrored, shuffled, spiral, star

Ends = tuple[Drawing, Drawing]

KINDS = tuple(EVERYDAY)
LARGE_KINDS = ("network-layered", "phylogeny-layered-radial", "recursive-reordered")
# The pairs of this group are held to looser figures.
HARD = "hard"
SOURCE, TARGET = ".source.json", ".target.json"


@dataclass(frozen=True)
class Pair:
    """Two drawings of about `size` vertices, which are made when `ends` is first called."""

    group: str
    name: str
    size: int
    ends: Callable[[], Ends]

    def __str__(self) -> str:
        return f"{self.name}, {len(self.ends()[0]):,} vertices"


def seeded_pair(kind: str, size: int, seed: int = 0) -> Pair:
    return Pair(f"everyday-{size}", kind, size, cache(partial(everyday_pair, kind, size, seed)))


def star_pair(leaves: int) -> Pair:
    """A star, and the same with its leaves in a random order."""
    rng = random.Random(leaves)
    return _made(HARD, "star-reordered", (star(leaves, rng), star(leaves, rng)))


def reordered(tree: Tree, seed: int) -> Tree:
    return shuffled(tree, random.Random(seed))


def straight_morph(source: Drawing, target: Drawing) -> Morph:
    """Plain interpolation, with no promise that it is crossing-free."""
    keyframes = np.stack([source.in_space(), target.in_space()])
    return Morph(graph=source, keyframes=keyframes, steps=(Step("Straight"),))


def generated_pairs() -> list[Pair]:
    pairs = [seeded_pair(kind, size) for size in (30, 200, 1000) for kind in KINDS]
    for legs in (1, 2, 3):
        source = spiral(legs, turns=3)
        pairs.append(_made(HARD, f"spiral-{legs}-layered", prepare_ends(source, layout(source, "layered"))))
        pairs.append(_made(HARD, f"spiral-{legs}-mirrored", (source, mirrored(source))))
    return [*pairs, star_pair(300), *(seeded_pair(kind, 10_000) for kind in LARGE_KINDS)]


def pairs_in(folder: Path) -> list[Pair]:
    """Every pair under `folder`, with its own folder's name as its group."""
    pairs = [read_pair(path) for path in sorted(folder.rglob(f"*{SOURCE}"))]
    if not pairs:
        raise InputError(f"{folder}: there is no NAME{SOURCE} here. Name a folder that holds pairs.")
    return pairs


def read_pair(source: Path) -> Pair:
    if not source.name.endswith(SOURCE):
        raise InputError(f"{source}: name a pair by its NAME{SOURCE}, which has NAME{TARGET} beside it.")
    name = source.name.removesuffix(SOURCE)
    ends = prepare_ends(read(source), read(source.with_name(name + TARGET)))
    return _made(source.resolve().parent.name, name, ends)


def _made(group: str, name: str, ends: Ends) -> Pair:
    return Pair(group, name, len(ends[0]), lambda: ends)
