import pytest

from support.reading import file_of, outline, places, refusal, tree_of
from treemorph.core.errors import InputError
from treemorph.core.formats.build import tree_from_edges

FOREST = "id,parent,x,y\np,,0,0\na,,1,1\nb,a,2,2\n"


def test_a_forest_can_be_joined():
    tree = tree_of(FOREST, forest="join")
    assert outline(tree) == "(p,a(b))"
    assert tree.anonymous == {tree.root}
    assert "joined" in tree.notes[0] and "laid out" in tree.notes[1]


def test_the_largest_part_keeps_its_drawing():
    tree = tree_of(FOREST, forest="largest")
    assert places(tree) == {"a": (1, 1), "b": (2, 2)}
    assert "2 of 3 vertices" in tree.notes[0]


def test_a_missing_parent_is_made_only_on_request():
    text = "id,parent\na,\nb,z\n"
    assert "--forest join" in refusal(text)
    assert outline(tree_of(text, forest="join")) == "(a,z(b))"


def test_an_unknown_choice_is_refused():
    with pytest.raises(InputError, match="--forest takes join or largest"):
        tree_of(FOREST, forest="all")


def test_positions_on_only_some_vertices_are_told_and_dropped():
    tree = tree_of("id,parent,x,y\na,,0,0\nb,a,,\n")
    assert not hasattr(tree, "positions")
    assert "Only 1 of 2" in tree.notes[0]


def test_leaves_follow_the_kind_of_format():
    assert file_of("((a,b));").leaves == 2
    assert file_of("digraph { r -> m -> {a b} }").leaves == 3


@pytest.mark.parametrize(
    ("edges", "root"),
    [
        ([(4, 3), (3, 2), (2, 1), (1, 0)], 4),
        ([(0, 1), (2, 1), (3, 2), (4, 3)], 1),
        ([(0, 1), (2, 1), (2, 3), (4, 3)], 2),
    ],
)
def test_the_root_is_where_edges_lead_from_or_to_else_the_center(edges, root):
    assert tree_from_edges("abcde", edges).root == root


def test_a_cycle_comes_with_its_edges():
    with pytest.raises(InputError, match="cycle") as caught:
        tree_from_edges("abcde", [(0, 1), (1, 2), (2, 3), (3, 1), (3, 4)])
    assert sorted(caught.value.vertices) == [1, 2, 3]
    assert sorted(map(sorted, caught.value.edges)) == [[1, 2], [1, 3], [2, 3]]


def test_a_forest_comes_with_all_but_its_largest_part():
    with pytest.raises(InputError, match="2 parts") as caught:
        tree_from_edges("abcde", [(0, 1), (2, 3), (3, 4)])
    assert (caught.value.vertices, caught.value.edges) == ((0, 1), ((0, 1),))
