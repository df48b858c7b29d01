"""The whole path, from files as other tools wrote them to a checked morph."""

import csv
import json
import shutil
import subprocess

import pytest

from support import OUTSIDE_DATA, needs_outside_data, shapes
from support.command import treemorph

CORPUS = OUTSIDE_DATA / "corpus"
# Larger trees are left to the benchmark.
MOST_VERTICES = 1000


def rows(name):
    if not CORPUS.is_dir():
        return []
    table = csv.DictReader((CORPUS / name).read_text(encoding="utf-8").splitlines(), delimiter="\t")
    return [
        row for row in table if row.get("is_tree", "yes") == "yes" and int(row["vertices"]) < MOST_VERTICES
    ]


def checked_morph(folder, *words):
    made = treemorph("morph", *words, "-o", folder / "morph.json")
    assert made.status == 0, made.err
    checked = treemorph("check", folder / "morph.json", "--json")
    assert checked.status == 0
    return json.loads(checked.out)


def assert_watchable(figures):
    assert figures["steps"] <= 6
    assert figures["box"] <= 1.5
    assert figures["travel"] <= 5
    assert any(figures["crossed_ends"].values()) or figures["clearance"] >= 0.25


@needs_outside_data
@pytest.mark.parametrize("row", rows("INDEX.tsv"), ids=lambda row: row["file"])
def test_a_real_tree_morphs_with_no_options(row, tmp_path):
    options = ["--allow-crossings"] if row["planar_as_drawn"] == "no" else []
    assert_watchable(checked_morph(tmp_path, CORPUS / row["file"], *options))


@needs_outside_data
@pytest.mark.parametrize("row", rows("PAIRS.tsv"), ids=lambda row: row["first"])
def test_a_real_pair_morphs_from_its_files(row, tmp_path):
    assert_watchable(checked_morph(tmp_path, CORPUS / row["first"], CORPUS / row["second"]))


@pytest.mark.skipif(not shutil.which("twopi"), reason="needs Graphviz")
def test_graphviz_dot_to_twopi(tmp_path):
    edges = "".join(f"n{parent} -> n{child};" for child, parent in enumerate(shapes.recursive(60), 1))
    for program in ("dot", "twopi"):
        subprocess.run(
            [program, "-Tdot", "-o", tmp_path / program], input=f"digraph {{{edges}}}".encode(), check=True
        )
    assert_watchable(checked_morph(tmp_path, tmp_path / "dot", tmp_path / "twopi", "--allow-crossings"))


def test_a_chain_5000_deep(tmp_path):
    (tmp_path / "chain.nwk").write_text("(" * 5000 + "tip" + ")" * 5000 + ";")
    assert (
        checked_morph(tmp_path, tmp_path / "chain.nwk", "--to", "htree", "--to-direction", "left")["vertices"]
        == 5001
    )
