"""What holds for every layout with straight edges, on every tree."""

import math
import random

import numpy as np
import pytest

import treemorph
from support import OUTSIDE_DATA, needs_outside_data, shapes
from treemorph.core.certify import certify, is_planar
from treemorph.core.errors import InputError
from treemorph.core.layouts import DIRECTIONS, LAYOUTS, SIZE, layout

BENT = ("rectangular", "circular", "orgchart")
every_layout = pytest.mark.parametrize("name", [name for name in LAYOUTS if name not in BENT])


def room(drawing):
    """The least clearance in float32, as a part of the drawing's size, times its number of vertices."""
    return certify(drawing.edges, drawing.in_space()[None].astype(np.float32)).clearance / SIZE * len(drawing)


def runs_counterclockwise(drawing, vertex, neighbors):
    offsets = drawing.positions[list(neighbors)] - drawing.positions[vertex]
    angles = np.arctan2(offsets[:, 1], offsets[:, 0])
    return (np.diff((angles - angles[0]) % math.tau) > 0).all()


def edges_around(tree, vertex):
    return [*([] if vertex == tree.root else [tree.parents[vertex]]), *tree.children[vertex]]


def small_trees(count):
    draw = random.Random(1)
    for seed in range(count):
        size = draw.randint(2, 40)
        odd_lengths = [0.0, -1.0, math.nan, math.inf, 1e-300, 1e300, 1.0, 2.0, draw.random()]
        lengths = draw.choices(draw.sample(odd_lengths, 3), k=size - 1) if seed % 2 else None
        yield shapes.from_parents(draw.choice(shapes.RANDOM_SHAPES)(size, seed), lengths=lengths)


@every_layout
def test_small_trees_have_room_and_keep_their_childrens_order(name):
    for tree in small_trees(100):
        drawing = layout(tree, name)
        assert room(drawing) > 0.03
        assert all(runs_counterclockwise(drawing, v, edges_around(tree, v)) for v in range(len(tree)))


@every_layout
@pytest.mark.parametrize("shape", shapes.SHAPES)
def test_room_shrinks_only_as_the_tree_grows(name, shape):
    drawing = layout(shapes.from_parents(shape(300)), name)
    assert room(drawing) > 0.25
    moved = (drawing.positions * 0.37 + (12.3, -45.6)).astype(np.float32)
    assert is_planar(drawing.edges, moved)


@every_layout
def test_a_tree_5000_deep(name):
    tree = shapes.from_parents([*shapes.chain(5001), *range(0, 5000, 25)])
    assert is_planar(tree.edges, layout(tree, name).positions.astype(np.float32))


@every_layout
@pytest.mark.parametrize("count", [1, 2, 3])
@pytest.mark.filterwarnings("error")
def test_tiny_trees(name, count):
    drawing = layout(shapes.from_parents(shapes.chain(count)), name)
    assert is_planar(drawing.edges, drawing.positions)
    assert np.ptp(drawing.positions, axis=0).max() == pytest.approx(SIZE * (count > 1))
    assert drawing.positions.min(axis=0) + drawing.positions.max(axis=0) == pytest.approx([0, 0])


@every_layout
def test_rerooting_keeps_the_order_around_every_vertex(name):
    for tree in small_trees(15):
        drawing = layout(tree, name, root=tree.ids[-1])
        assert drawing.root == len(tree) - 1
        assert is_planar(drawing.edges, drawing.positions)
        assert all(runs_counterclockwise(drawing, v, edges_around(tree, v)) for v in range(len(tree)))


@needs_outside_data
@every_layout
@pytest.mark.parametrize(
    "file", ["newick/birds_unquoted_spaces.nwk", "json_nested/flare.json", "swc/pvalb_469628681.swc"]
)
def test_real_trees_have_room(name, file):
    assert room(layout(treemorph.read(OUTSIDE_DATA / "corpus" / file), name)) > 0.25


@pytest.mark.parametrize("mirror", [False, True])
@pytest.mark.parametrize("direction", DIRECTIONS)
def test_directions_keep_the_first_child_at_the_left_or_top(direction, mirror):
    grows, onward = {
        "down": ((0, -1), (1, 0)),
        "up": ((0, 1), (1, 0)),
        "right": ((1, 0), (0, -1)),
        "left": ((-1, 0), (0, -1)),
    }[direction]
    root, first, last = layout(
        shapes.from_parents([0, 0]), "layered", direction=direction, mirror=mirror
    ).positions
    assert (first - root) @ grows > 0
    assert ((last - first) @ onward > 0) != mirror


def test_ladderizing_puts_fewer_leaves_first_and_lengths_follow_their_edges():
    tree = shapes.from_parents([0, 0, 0, 1, 1], lengths=[1, 2, 3, 4, 5])
    drawing = layout(tree, "layered", ladderize=True)
    assert drawing.children[0] == (2, 3, 1)
    assert drawing.positions[2, 0] < drawing.positions[3, 0] < drawing.positions[1, 0]
    for turned in (drawing, layout(tree, "layered", root="v5")):
        assert turned.lengths.tolist() == turned.edges.max(axis=1).tolist()


def test_a_root_is_found_by_id_or_by_its_only_label():
    tree = shapes.from_parents([0, 0, 0], labels=("", "Bat", "Cat", "Cat"))
    assert layout(tree, "radial", root="Bat").root == 1
    with pytest.raises(InputError, match=r"2 vertices are labeled 'Cat'.*'v2', 'v3'"):
        layout(tree, "radial", root="Cat")
    with pytest.raises(InputError, match="Did you mean 'Bat'"):
        layout(tree, "radial", root="Batt")


def test_an_unknown_name_is_refused_with_the_choices():
    with pytest.raises(InputError, match="layered, radial"):
        layout(shapes.from_parents([]), "spring")
    with pytest.raises(InputError, match="down, up"):
        layout(shapes.from_parents([]), "layered", direction="north")
