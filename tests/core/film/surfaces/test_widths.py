import numpy as np

from support.scenes import planned
from treemorph.core.film.surfaces.widths import default_widths


def test_one_very_tight_spot_leaves_the_branches_visible_and_is_told():
    ends, edges = planned(60).keyframes[[0, -1]], planned(60).edges
    widths = default_widths(ends, edges, 1e-7)
    assert widths.branch > 10 / 300 and "tightest spot" in widths.notes[0]
    for clearance in np.geomspace(0.013, 5, 30):
        branch, node, notes = default_widths(ends, edges, clearance)
        assert 0.011 < branch <= node < clearance and not notes
