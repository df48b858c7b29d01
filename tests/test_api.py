import networkx as nx
import pytest

import treemorph
from support import PROJECT

PHYLOGENY = PROJECT / "examples/phylogeny.nwk"


def test_a_morph_runs_between_exactly_its_two_layouts():
    tree = treemorph.read(PHYLOGENY)
    source, target = treemorph.layout(tree, "layered"), treemorph.layout(tree, "radial", mirror=True)
    morph = treemorph.morph(source, target)
    assert morph.algorithm == "compact"
    assert morph.keyframes.shape == (len(morph.steps) + 1, len(tree), 3)
    assert (morph.keyframes[0] == source.in_space()).all()
    assert (morph.keyframes[-1] == target.in_space()).all()
    assert treemorph.certify(morph.edges, morph.keyframes).crossing is None
    assert treemorph.certify(morph.edges, morph.keyframes[[0, -1]]).crossing is not None
    assert treemorph.figures(morph).steps == len(morph.steps)


def test_networkx_graphs_serve_as_drawings():
    source, target = nx.path_graph(3), nx.Graph([(2, 1), (1, 0)])
    nx.set_node_attributes(source, {0: (0, 0), 1: (1, 0), 2: (1, 1)}, "pos")
    nx.set_node_attributes(target, {0: {"x": 1, "y": 1}, 1: {"x": 1, "y": 0}, 2: {"x": 0, "y": 0}})
    morph = treemorph.morph(source, target, algorithm="tradeoff", root=1)
    assert morph.ids == ("0", "1", "2")
    assert morph.tree.root == 1
    assert morph.keyframes[-1].tolist() == [[1, 1, 0], [1, 0, 0], [0, 0, 0]]
    assert treemorph.layout(nx.path_graph(3), root=2).positions[:, 1].tolist() == [-5, 0, 5]


def test_progress_is_reported_and_can_cancel():
    tree, seen = treemorph.read(PHYLOGENY), []
    treemorph.morph(tree, progress=seen.append)
    assert seen
    assert all(0 <= progress.fraction <= 1 and progress.task for progress in seen)

    def cancel(progress):
        raise TimeoutError

    with pytest.raises(TimeoutError):
        treemorph.morph(tree, progress=cancel)


def test_what_is_written_is_read_again(tmp_path):
    drawing = treemorph.layout(treemorph.read(PHYLOGENY), "unrooted")
    morph = treemorph.morph(drawing)
    treemorph.write(drawing, tmp_path / "drawing.json")
    treemorph.write(morph, tmp_path / "morph.json")
    assert (treemorph.read(tmp_path / "drawing.json").positions == drawing.positions).all()
    assert (treemorph.read_morph(tmp_path / "morph.json").keyframes == morph.keyframes).all()


def test_bad_input_is_an_input_error(tmp_path):
    tree = treemorph.read(PHYLOGENY)
    with pytest.raises(treemorph.InputError, match="no positions"):
        treemorph.write(tree, tmp_path / "tree.json")
    with pytest.raises(treemorph.InputError, match="no algorithm 'quick'"):
        treemorph.morph(tree, algorithm="quick")
    with pytest.raises(treemorph.InputError, match="cycle"):
        treemorph.morph(nx.cycle_graph(4))
    with pytest.raises(treemorph.InputError, match="networkx graph"):
        treemorph.layout(7.5)


def test_a_drawn_target_is_fitted_only_when_asked():
    fork = treemorph.Tree(ids=("a", "b", "c"), edges=[(0, 1), (0, 2)])
    source = treemorph.Drawing.of(fork, [(1, 1), (0, 0), (2, 0)])
    target = treemorph.Drawing.of(fork, source.positions * 50 + 900)
    assert treemorph.morph(source, target).keyframes[-1, :, :2].tolist() == target.positions.tolist()
    assert (
        treemorph.morph(source, target, fit=True).keyframes[-1, :, :2].tolist() == source.positions.tolist()
    )
