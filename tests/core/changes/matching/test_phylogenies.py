"""Trees whose inner vertices have no names differ by few moves, and what does not move agrees."""

import random
from itertools import combinations

import pytest

from support.planted import collapsed, phylogeny_of, random_phylogeny, regrafted
from support.reading import tree_of
from treemorph.core.changes import diffing
from treemorph.core.work import finish


def diff(source, target, **options):
    trees = (tree_of(tree, "tree.nwk") if isinstance(tree, str) else tree for tree in (source, target))
    return finish(diffing(*trees, **options))


def clusters(parents):
    below = {name: set() for name in parents}
    for leaf in parents.keys() - parents.values():
        vertex = leaf
        while vertex is not None:
            below[vertex].add(leaf)
            vertex = parents[vertex]
    return list(below.values())


def assert_agreement_forest(before, after, parts):
    """By the definition: each part's two trees are compatible, and no edge serves two parts."""
    first, second = clusters(before), clusters(after)
    for part in parts:
        for one in {frozenset(cluster & part) for cluster in first}:
            assert all(one <= other or not one & other or other & part <= one for other in second)
    for cluster in first + second:
        assert not any(
            all(part & cluster and part - cluster for part in two) for two in combinations(parts, 2)
        )


@pytest.mark.parametrize("seed", range(40))
def test_planted_moves_are_not_overcounted(seed):
    rng = random.Random(seed)
    moves, chance = rng.randint(1, 8), rng.choice([0, 0.2, 0.5])
    binary = random_phylogeny(rng, rng.choice([8, 30, 80]), ladder=rng.choice([0, 0.5, 1]))
    before, after = (collapsed(rng, tree, chance) for tree in (binary, regrafted(rng, binary, moves)))
    found = diff(phylogeny_of(before, rng), phylogeny_of(after, rng))
    assert len(found.moved) <= moves
    assert not (found.added or found.removed or found.renamed)
    if not found.rerooted:
        parts = [set(move["names"]) for move in found.moved]
        rest = (before.keys() - before.values()).difference(*parts)
        assert_agreement_forest(before, after, [*parts, rest | {"above the root"}])


def test_the_smaller_side_moves_and_its_places_are_its_sisters():
    found = diff("((((A,B),C),D),(E,F));", "(((B,C),D),((E,A),F));")
    assert found.moved == [{"names": ["A"], "from": ["B"], "to": ["E"]}]


def test_unequal_taxa_are_added_and_removed_and_move_nothing():
    found = diff("(((A,B),C),(D,E));", "(((A,X),C),((D,Y),E));")
    assert (found.added, found.removed, found.moved) == (["X", "Y"], ["B"], [])


def test_resolving_a_polytomy_is_no_move():
    assert not diff("((A,B,C,D),E);", "(((A,C),(B,D)),E);").moved


def test_support_values_are_no_names():
    found = diff("(((A,B)90,C)80,(D,E)70);", "(((A,C)55,B)80,(D,E)100/98);")
    assert (found.added, found.removed, found.renamed, len(found.moved)) == ([], [], [], 1)


def test_inner_names_that_a_program_numbered_are_overlooked():
    found = diff("((((A,B)N1,C)N2,(D,E)N3)N4,(F,G)N5)N6;", "((F,G)N1,((D,E)N2,((A,B)N3,(C,X)N4)N5)N6)N7;")
    assert (found.added, found.moved) == (["X"], [])
    assert "numbered" in found.notes[0]


def test_another_rooting_is_one_change():
    found = diff("(A,(B,(C,(D,(E,(F,(G,H)))))));", "(H,(G,(F,(E,(D,(C,(B,A)))))),X);")
    assert found.rerooted and not found.moved
    assert "rooting alone" in found.notes[0]


def test_a_clade_name_is_renamed_in_place():
    found = diff("(((A,B)Old,C),((D,E),F));", "(((A,B)New,C),(D,(E,F)));")
    assert found.renamed == [["Old", "New"]]
