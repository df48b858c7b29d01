"""Random trees, as networkx holds them and as it writes them."""

import json
import random

import networkx as nx
import numpy as np
import pytest

from support.reading import outline, places
from treemorph.core.errors import InputError
from treemorph.core.formats import read


def random_drawing(seed):
    rng = random.Random(seed)
    names = [f"{rng.choice(['é', 'a b', 'x&y', '<', '木'])}{number}" for number in range(rng.randint(3, 30))]
    graph = nx.DiGraph()
    for number, name in enumerate(names):
        graph.add_node(name, x=rng.uniform(-9, 9), y=rng.uniform(-1e9, 1e9))
        if number:
            graph.add_edge(rng.choice(names[:number]), name)
    return graph


def json_writer(convert):
    return lambda graph, path: path.write_text(json.dumps(convert(graph)))


@pytest.mark.parametrize(
    "write",
    [
        nx.write_graphml,
        nx.write_gexf,
        nx.write_gml,
        nx.nx_pydot.write_dot,
        json_writer(lambda graph: nx.node_link_data(graph, edges="links")),
        json_writer(nx.adjacency_data),
        json_writer(nx.cytoscape_data),
        json_writer(lambda graph: nx.tree_data(graph, next(iter(graph)))),
    ],
)
def test_every_writer_gives_back_the_same_drawing(write, tmp_path):
    for seed in range(5):
        graph = random_drawing(seed)
        write(graph, tmp_path / "graph")
        drawing = read(tmp_path / "graph")
        assert outline(drawing) == outline(read(graph))
        assert places(drawing) == {name: (data["x"], data["y"]) for name, data in graph.nodes(data=True)}


def test_positions_from_a_layout():
    graph = nx.path_graph(3)
    graph.graph["root"] = 1
    nx.set_node_attributes(graph, {n: np.array([n, 0.5], dtype=np.float32) for n in graph}, "pos")
    drawing = read(graph)
    assert (outline(drawing), drawing.integer_ids) == ("1(0,2)", True)
    assert places(drawing)["2"] == (2, 0.5)


@pytest.mark.parametrize(
    ("graph", "cause"),
    [
        (nx.cycle_graph(3), "cycle"),
        (nx.Graph([(1, "1")]), "the id '1'"),
        (nx.Graph(), "no vertices"),
        (7.5, "not a float"),
    ],
)
def test_faults(graph, cause):
    with pytest.raises(InputError, match=cause):
        read(graph)
