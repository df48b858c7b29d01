"""Real pairs of trees, against counts that were made without TreeMorph."""

import pytest

from support import needs_outside_data
from support.real_changes import ROWS, trees_of
from treemorph.core.changes import diffing
from treemorph.core.work import finish


@needs_outside_data
@pytest.mark.parametrize("row", ROWS, ids=lambda row: row["name"])
def test_real_changes_agree_with_their_counts(row):
    trees = trees_of(row)
    found, by_id = (finish(diffing(*trees, infer=infer)) for infer in (True, False))
    assert (len(by_id.added), len(by_id.removed)) == (int(row["added"]), int(row["removed"]))
    if row["fewest_moves"]:
        fewest = int(row["fewest_moves"])
        assert fewest <= len(found.moved) <= max(fewest + 1, 1.15 * fewest)
    else:
        assert len(by_id.moved) == int(row["reparented"])
        counts = [sum(map(len, diff.ids.values())) for diff in (found, by_id)]
        assert counts[0] <= counts[1]
