"""Real files, against counts that were made with other tools."""

import csv
import shutil

import pytest

from support import OUTSIDE_DATA, needs_outside_data
from treemorph.core.certify import is_planar
from treemorph.core.drawing import Drawing
from treemorph.core.errors import InputError
from treemorph.core.formats import read, read_file

pytestmark = needs_outside_data
CORPUS = OUTSIDE_DATA / "corpus"
INDEX = CORPUS / "INDEX.tsv"
ROWS = list(csv.DictReader(INDEX.read_text("utf-8").splitlines(), delimiter="\t")) if INDEX.exists() else []


def entries(*, trees):
    return [pytest.param(row, id=row["file"]) for row in ROWS if (row["is_tree"] == "yes") == trees]


@pytest.mark.parametrize("row", entries(trees=True))
def test_counts_and_planarity_under_a_misleading_name(row, tmp_path):
    misnamed = shutil.copy(CORPUS / row["file"], tmp_path / ("x.gml" if row["format"] == "csv" else "x.csv"))
    found = read_file(misnamed)
    tree = found.tree
    assert (found.format, len(tree), found.leaves) == (
        row["format"],
        int(row["vertices"]),
        int(row["leaves"]),
    )
    planar = (
        ("yes" if is_planar(tree.edges, tree.positions) else "no") if isinstance(tree, Drawing) else "n-a"
    )
    assert planar == row["planar_as_drawn"]


@pytest.mark.parametrize("row", entries(trees=False))
def test_near_misses_are_refused_with_their_cause(row):
    cause = row["is_tree"].removeprefix("no: ").removeprefix("DAG, ").split()
    expected = " ".join(cause[:3] if cause[0] == "forest" else cause[:2])
    with pytest.raises(InputError, match=expected):
        read(CORPUS / row["file"])
    if cause[0] == "forest":
        assert len(read(CORPUS / row["file"], forest="join")) == int(row["vertices"]) + 1
