"""Small files of the kinds that people bring, and real versions of trees, against counts made elsewhere."""

import csv

import pytest

from support import OUTSIDE_DATA, needs_outside_data
from treemorph.core.errors import InputError
from treemorph.core.formats import read, read_file, read_trees

pytestmark = needs_outside_data


def rows_of(name):
    path = OUTSIDE_DATA / name
    return list(csv.DictReader(path.read_text("utf-8").splitlines(), delimiter="\t")) if path.exists() else []


@pytest.mark.parametrize("row", rows_of("inputs/EXPECTED.tsv"), ids=lambda row: row["file"])
def test_each_kind_is_read_with_no_option(row):
    try:
        found = read_file(OUTSIDE_DATA / "inputs" / row["file"])
    except InputError as error:
        assert row["may_be_refused"] and "This is a" in str(error)
        return
    assert (len(found.tree), found.leaves) == (int(row["vertices"]), int(row["leaves"]))
    assert not row["has_label"] or row["has_label"] in map(found.tree.caption, range(len(found.tree)))


@pytest.mark.parametrize("row", rows_of("changes/INDEX.tsv"), ids=lambda row: row["name"])
def test_each_version_is_read_with_no_option(row):
    for end in ("before", "after"):
        assert len(read(OUTSIDE_DATA / "changes" / row[end])) == int(row[f"vertices_{end}"])


def test_a_chain_of_samples_is_read_whole():
    trees = read_trees(OUTSIDE_DATA / "changes/pythons-101-trees.t")
    assert len({name for name, _ in trees}) == 101
    assert {len(tree) for _, tree in trees} == {64}
