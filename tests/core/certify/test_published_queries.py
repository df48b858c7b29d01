"""The moving-segment queries of Wang, Ferguson, Schneider, Jiang, Attene and Panozzo."""

from fractions import Fraction

import numpy as np
import pytest

from support import OUTSIDE_DATA, needs_outside_data
from treemorph.core.certify import certify
from treemorph.core.certify.exact import first_contact
from treemorph.core.certify.frames import Frames

pytestmark = needs_outside_data
FILES = sorted((OUTSIDE_DATA / "ccd").glob("*.csv"))


def queries(path):
    rows = [[int(cell) for cell in line.split(",")] for line in path.read_text().split()]
    for at in range(0, len(rows), 8):
        points = [[float(Fraction(*row[i : i + 2])) for i in (0, 2, 4)] for row in rows[at : at + 8]]
        yield np.array(points).reshape(2, 4, 3), bool(rows[at][6])


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.stem)
def test_the_published_answer_is_given(path):
    for keyframes, touches in queries(path):
        (start, end), _ = Frames(keyframes).integers((0, 1), np.arange(4))
        assert (first_contact(start, end) is not None) == touches
        collapses = any(certify([edge], keyframes).crossing for edge in ((0, 1), (2, 3)))
        assert (certify([(0, 1), (2, 3)], keyframes).crossing is not None) == (touches or collapses)
