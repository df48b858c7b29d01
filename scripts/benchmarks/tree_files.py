"""Seeded files for the readers, in the manner of those that other tools write."""

import random
from pathlib import Path

from .pairs import seeded_pair


def write_newick(folder: Path, size: int) -> Path:
    """A phylogeny with branch lengths, and quoted labels on its inner vertices."""
    tree, rng = seeded_pair("phylogeny-mirrored", size).ends()[0], random.Random(size)
    texts = {}
    for vertex in reversed(tree.preorder.tolist()):
        inside = ",".join(texts.pop(child) for child in tree.children[vertex])
        text = f"({inside})'{rng.randrange(101)}:clade {vertex}'" if inside else f"Species_{vertex:09}"
        texts[vertex] = f"{text}:{rng.random():.5f}"
    path = folder / "seeded.nwk"
    path.write_text(texts[tree.root] + ";\n")
    return path


def write_dot(folder: Path, size: int) -> Path:
    """A drawn tree with the attributes that Graphviz leaves on its nodes."""
    drawing = seeded_pair("folders-radial-unrooted", size).ends()[0]
    nodes = [
        f'\t{name} [height=0.5,\n\t\tlabel="Topic {name}",\n\t\tpos="{x},{y}",\n\t\twidth=1.5];\n'
        for name, (x, y) in zip(drawing.ids, (500 * drawing.positions).tolist(), strict=True)
    ]
    edges = [f"\t{drawing.ids[parent]} -- {drawing.ids[child]};\n" for parent, child in drawing.edges]
    path = folder / "seeded.dot"
    path.write_text("".join(["strict graph {\n", *nodes, *edges, "}\n"]))
    return path
