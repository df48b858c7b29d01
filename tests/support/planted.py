"""Random trees, and the same trees after changes that are known."""

from typing import NamedTuple

from treemorph import Tree


def tree_of(parents, labels=None, unnamed=()):
    """`parents` maps each id to its parent's, or to None. Its order is the children's."""
    ids = list(parents)
    index = {name: vertex for vertex, name in enumerate(ids)}
    return Tree(
        ids=tuple(f"#{index[name]}" if name in unnamed else name for name in ids),
        labels=tuple("" if name in unnamed else (labels or {}).get(name, name) for name in ids),
        anonymous=frozenset(index[name] for name in ids if name in unnamed),
        edges=[(index[parent], index[name]) for name, parent in parents.items() if parent is not None],
        root=next(index[name] for name in ids if parents[name] is None),
    )


def shuffled(parents, rng):
    return dict(rng.sample(list(parents.items()), len(parents)))


def _is_below(parents, vertex, top):
    while vertex is not None and vertex != top:
        vertex = parents[vertex]
    return vertex == top


class Planted(NamedTuple):
    source: Tree
    target: Tree
    added: set
    removed: set
    renamed: set
    moved: set


def planted_hierarchy(rng, count, changes, reach=None):
    """An org chart, with up to `changes` of each kind. A parent is one of the last `reach` vertices."""
    ids = [f"post-{rng.getrandbits(48):x}" for _ in range(count)]
    before = {ids[0]: None}
    for index in range(1, count):
        before[ids[index]] = ids[rng.randrange(max(0, index - (reach or count)), index)]
    after, moved = dict(before), set()
    for _ in range(changes if count > 2 else 0):
        top, place = rng.choice(ids[1:]), rng.choice(ids)
        if top not in moved and place != after[top] and not _is_below(after, place, top):
            after[top] = place
            moved.add(top)
    leaves = sorted(set(ids[1:]) - set(after.values()) - set(before.values()) - moved)
    removed = set(rng.sample(leaves, min(changes, len(leaves))))
    after = {name: parent for name, parent in after.items() if name not in removed}
    renamed = set(rng.sample(sorted(after), min(changes, len(after))))
    added = set()
    for _ in range(changes):
        name = f"new-{rng.getrandbits(48):x}"
        after[name] = rng.choice(list(after))
        added.add(name)
    target = tree_of(shuffled(after, rng), {name: f"{name} again" for name in renamed})
    return Planted(tree_of(before), target, added, removed, renamed, moved)


def random_phylogeny(rng, leaves, ladder=0.0):
    """Parents of a binary tree. `ladder` is the chance that a join takes in the one before."""
    parents = {f"t{leaf}": None for leaf in range(leaves)}
    tops = list(parents)
    while len(tops) > 1:
        first = tops.pop(-1 if rng.random() < ladder else rng.randrange(len(tops)))
        second = tops.pop(rng.randrange(len(tops)))
        tops.append(f"fork{len(tops)}")
        parents.update({first: tops[-1], second: tops[-1], tops[-1]: None})
    return parents


def regrafted(rng, parents, moves):
    """A binary tree after `moves` random subtree-prune-and-regraft moves."""
    parents, names = dict(parents), list(parents)
    children = {name: [] for name in names}
    for name, parent in parents.items():
        children.get(parent, []).append(name)

    def hang(name, parent):
        children.get(parents[name], [name]).remove(name)
        children.get(parent, []).append(name)
        parents[name] = parent

    while moves:
        top, place = rng.choice(names), rng.choice(names)
        fork = parents[top]
        if fork is None or place == fork or _is_below(parents, place, top):
            continue
        hang(next(child for child in children[fork] if child != top), parents[fork])
        hang(fork, parents[place])
        hang(place, fork)
        moves -= 1
    return parents


def collapsed(rng, parents, chance):
    """Each inner edge is contracted with this chance, which leaves polytomies."""
    gone = {
        name
        for name, parent in parents.items()
        if name.startswith("fork") and parent and rng.random() < chance
    }

    def kept(name):
        while name in gone:
            name = parents[name]
        return name

    return {name: kept(parent) for name, parent in parents.items() if name not in gone}


def phylogeny_of(parents, rng):
    return tree_of(shuffled(parents, rng), unnamed={name for name in parents if name.startswith("fork")})


def planted_phylogenies(rng, leaves, moves, ladder=0.0):
    before = random_phylogeny(rng, leaves, ladder)
    return phylogeny_of(before, rng), phylogeny_of(regrafted(rng, before, moves), rng)
