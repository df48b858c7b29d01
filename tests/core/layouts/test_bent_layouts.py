"""The phylograms and the org chart: planar on any tree, true to scale, and shaped like the frame."""

import math
import random
from itertools import product

import numpy as np
import pytest

from support import shapes
from treemorph import InputError, layout
from treemorph.core.bends import touching_edges_of
from treemorph.core.layouts import DIRECTIONS, SIZE
from treemorph.core.layouts.cards import HEIGHT, LINE, card_lines, usual_details
from treemorph.core.typesetting import text_width

every_layout = pytest.mark.parametrize("name", ["rectangular", "circular", "orgchart"])
FORK = [0, 0, 1, 1, 1]


def in_float32(drawing):
    return drawing.with_points((drawing.points * 0.37 + (1.23, -4.56)).astype(np.float32))


def root_distances(tree):
    above = dict(zip(tree.edges[:, 1].tolist(), tree.lengths.tolist(), strict=True))
    distances = np.zeros(len(tree))
    for vertex in tree.preorder[1:].tolist():
        distances[vertex] = distances[tree.parents[vertex]] + above[vertex]
    return distances


def overlapping_cards(drawing):
    gaps = np.abs(drawing.positions[:, None] - drawing.positions)
    return int((gaps < drawing.style.card).all(axis=2).sum()) - len(drawing)


@every_layout
@pytest.mark.filterwarnings("error")
def test_random_trees_with_odd_lengths_are_planar_in_every_variant(name):
    draw = random.Random(2)
    for seed in range(120):
        size = draw.randint(1, 60)
        odd_lengths = [0.0, -1.0, math.nan, math.inf, 1e-300, 1e300, 1.0, 2.0, draw.random()]
        lengths = draw.choices(draw.sample(odd_lengths, 3), k=size - 1) if seed % 2 else None
        tree = shapes.from_parents(
            draw.choice(shapes.RANDOM_SHAPES)(size, seed) if size > 1 else [], lengths=lengths
        )
        drawing = layout(
            tree,
            name,
            direction=draw.choice(list(DIRECTIONS)),
            mirror=draw.random() < 0.5,
            ladderize=draw.random() < 0.5,
            root=draw.choice([None, tree.ids[-1]]),
            aspect=draw.choice([None, "9:16", 4]),
        )
        assert touching_edges_of(drawing) == touching_edges_of(in_float32(drawing)) == []
        assert np.ptp(drawing.points, axis=0).max() == pytest.approx(SIZE * (size > 1))
        assert name != "orgchart" or not overlapping_cards(drawing)


@every_layout
@pytest.mark.parametrize("shape", shapes.SHAPES)
def test_extreme_shapes_are_planar(name, shape):
    assert touching_edges_of(in_float32(layout(shapes.from_parents(shape(300)), name))) == []


@pytest.mark.parametrize("name", ["rectangular", "orgchart"])
def test_edges_run_along_the_axes(name):
    drawing = layout(shapes.from_parents(shapes.RANDOM_SHAPES[0](80, 1)), name)
    tails, heads = drawing.points[drawing.segments.T]
    assert ((tails == heads).sum(axis=1) == 1).all()


def test_a_phylogram_grows_to_the_right_in_even_rows_and_to_scale():
    tree = shapes.from_parents(FORK, lengths=[1, 4, 0.5, 2, 1])
    drawing = layout(tree, "rectangular")
    x, y = drawing.positions.T
    assert x - x[0] == pytest.approx(root_distances(tree) * drawing.style.scale)
    assert np.diff(y[[3, 4, 5, 2]]) == pytest.approx([y[4] - y[3]] * 3) and y[3] > y[4]
    assert drawing.notes == ()


def test_a_circular_phylogram_is_to_scale_and_fills_the_circle():
    tree = shapes.from_parents(
        shapes.RANDOM_SHAPES[0](200, 3), lengths=np.random.default_rng(0).uniform(1, 2, 199)
    )
    drawing = layout(tree, "circular")
    leaves = [vertex for vertex in tree.preorder if not tree.children[vertex]]
    normals = drawing.headings[leaves] @ [[0, 1], [-1, 0]]
    center = np.linalg.lstsq(normals, (normals * drawing.positions[leaves]).sum(axis=1), rcond=None)[0]
    spokes = (drawing.positions - center) @ [1, 1j]
    assert np.abs(spokes) - abs(spokes[0]) == pytest.approx(root_distances(tree) * drawing.style.scale)
    turns = np.angle(spokes[leaves[1:]] / spokes[leaves[:-1]])
    assert np.ptp(turns) < 1e-9 and abs(turns.sum()) > math.radians(345)


def test_without_lengths_the_leaves_are_in_line():
    drawing = layout(shapes.from_parents(FORK), "rectangular")
    assert len(set(drawing.positions[2:, 0].tolist())) == 1 and drawing.style.scale is None


def test_short_branches_get_a_least_length_and_a_note_and_their_error_does_not_add_up():
    tree = shapes.from_parents([*shapes.chain(40), 0], lengths=[0.0] * 37 + [-1, 10, 10])
    drawing = layout(tree, "rectangular")
    assert "(38 of 40)" in drawing.notes[0]
    assert (np.diff(drawing.positions[:40, 0]) > 0).all()
    assert drawing.positions[39, 0] == pytest.approx(drawing.positions[40, 0])
    assert drawing.positions[38, 0] - drawing.positions[0, 0] < 0.025 * SIZE


@pytest.mark.parametrize(("aspect", "direction"), list(product([16 / 9, 9 / 16], DIRECTIONS)))
def test_the_shape_of_the_frame_is_taken_and_150_posts_fit_it(aspect, direction):
    draw, parents = random.Random(5), []
    for post in range(1, 150):
        parents.append(draw.randrange(max(1, post // 6)))
    tree = shapes.from_parents(parents, labels=["Firstname Lastname"] * 150)
    width, height = np.ptp(layout(tree, "rectangular", direction=direction, aspect=aspect).points, axis=0)
    assert width / height == pytest.approx(aspect)
    chart = layout(tree, "orgchart", direction=direction, aspect=aspect)
    width, height = np.ptp(chart.points, axis=0) + chart.style.card
    assert width / height == pytest.approx(aspect, rel=0.25)
    pixels = min(1920 * min(aspect, 1) / width, 1920 * min(1 / aspect, 1) / height)
    assert chart.style.card[1] * pixels > 22 and not overlapping_cards(chart)


def test_a_small_team_stands_in_a_row_and_a_large_one_in_lists():
    assert len(set(layout(shapes.from_parents([0] * 4), "orgchart").positions[1:, 1].tolist())) == 1
    assert len(set(layout(shapes.from_parents([0] * 40), "orgchart").positions[1:, 0].tolist())) <= 8


@pytest.mark.parametrize("aspect", ["wide", "16:0", "1:2:3", -1, math.nan, (1, "x"), "1e9:1", ""])
def test_a_bad_aspect_is_refused(aspect):
    with pytest.raises(InputError, match="16:9"):
        layout(shapes.from_parents(FORK), "rectangular", aspect=aspect)


@pytest.mark.parametrize("name", ["layered", "cladogram", "rectangular", "orgchart"])
def test_a_lone_child_stays_on_its_side(name):
    tree = shapes.from_parents([0, 1, 2], data={"side": [None, "right", "right", "left"]})
    drawing = layout(tree, name, direction="down")
    assert np.sign(np.diff(drawing.positions[:, 0])).tolist() == [1, 1, -1]
    assert drawing.ids == tree.ids and not touching_edges_of(drawing)


@pytest.mark.parametrize(
    "name", ["Ada", "Maximiliane Featherstonehaugh-Smythe", "W" * 90, "名前" * 30, "a\nb"]
)
@pytest.mark.parametrize("detail", ["", "Chief", "Deputy Director of Strategy and Corporate Services " * 4])
def test_text_stays_within_its_card(name, detail):
    lines = card_lines(name, detail, 9.0)
    assert lines[0].is_name and lines[-1].is_name != bool(detail or "\n" in name)
    assert max(text_width(line.text, bold=line.is_name) * line.size for line in lines) < 9.0
    assert LINE * sum(line.size for line in lines) < HEIGHT


def test_a_long_job_title_is_shrunk_before_it_is_cut():
    title = "Divisional Manager, Children's Services Assessment and Regulation"
    assert " ".join(line.text for line in card_lines("Ada Byron", title, 9.0)) == f"Ada Byron {title}"


def test_a_job_title_is_the_second_line_unless_it_is_the_first():
    data = {"Unit": ["A", "B"], "Job Title": ["Chief", "Clerk"]}
    assert usual_details(shapes.from_parents([0], data=data)) == ("Chief", "Clerk")
    assert usual_details(shapes.from_parents([0], data=data, labels=data["Job Title"])) == ("A", "B")
