"""Trees of the shapes that strain a layout."""

import random

from treemorph.core.tree import Tree


def from_parents(parents, **fields):
    """A tree whose vertex v + 1 hangs from parents[v]."""
    edges = [(parent, child) for child, parent in enumerate(parents, 1)]
    return Tree(ids=tuple(f"v{index}" for index in range(len(edges) + 1)), edges=edges, **fields)


def chain(count):
    return range(count - 1)


def star(count):
    return [0] * (count - 1)


def caterpillar(count):
    return [index // 2 * 2 for index in range(count - 1)]


def zigzag(count):
    """A caterpillar whose leaves are now first, now last."""
    return [max(0, index // 2 * 2 - index // 2 % 2) for index in range(count - 1)]


def broom(count):
    return [min(index, count // 2) for index in range(count - 1)]


def comet(count):
    """One long chain in the middle of a star."""
    return [0] * (count // 2) + [count // 4] * (count > 3) + list(range(count // 2 + 1, count - 1))


def spider(count):
    legs = int(count**0.5)
    return [max(0, index + 1 - legs) for index in range(count - 1)]


def fans(count):
    """A path with a wide fan at each vertex."""
    width = int(count**0.5)
    return [index // width * width for index in range(count - 1)]


def binary(count):
    return [index // 2 for index in range(count - 1)]


def ternary(count):
    return [index // 3 for index in range(count - 1)]


def split(count, part=0.87):
    """Every fork gives the same uneven part of its vertices to its first child."""
    parents, queue = [], [(0, count - 1)]
    for vertex, rest in queue:
        first = min(rest, round(rest * part))
        for size in filter(None, (first, rest - first)):
            parents.append(vertex)
            queue.append((len(parents), size - 1))
    return parents


def recursive(count, seed=0):
    draw = random.Random(seed)
    return [draw.randrange(index + 1) for index in range(count - 1)]


def deep(count, seed=0):
    draw = random.Random(seed)
    return [max(0, index - int(draw.expovariate(0.3))) for index in range(count - 1)]


def hubs(count, seed=0):
    """Vertices with many children attract more."""
    draw = random.Random(seed)
    parents = []
    for index in range(count - 1):
        parents.append(draw.choice(parents) if parents and draw.random() < 0.7 else draw.randrange(index + 1))
    return parents


RANDOM_SHAPES = (recursive, deep, hubs)
SHAPES = (
    chain,
    star,
    caterpillar,
    zigzag,
    broom,
    comet,
    spider,
    fans,
    binary,
    ternary,
    split,
    *RANDOM_SHAPES,
)
