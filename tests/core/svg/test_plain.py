from xml.etree import ElementTree

import numpy as np
import pytest

from support import shapes
from treemorph.core.drawing import Drawing
from treemorph.core.layouts import layout
from treemorph.core.svg import svg_text


def elements(drawing, tag):
    return list(ElementTree.fromstring(svg_text(drawing).encode()).iterfind(f".//{{*}}{tag}"))


def centers(drawing):
    return np.array([(float(dot.get("cx")), float(dot.get("cy"))) for dot in elements(drawing, "circle")])


def test_labels_stay_text():
    labels = ('<b>&"x"', "</text><script>x</script>", "=1+1", "鳥", "a\x01b")
    drawing = layout(shapes.from_parents([0] * 4, labels=labels), "radial")
    assert [text.text for text in elements(drawing, "text")] == [*labels[:4], "a\ufffdb"]


def test_a_label_keeps_its_lines():
    drawing = layout(
        shapes.from_parents([0, 0], labels=("root", "gini = 0\nclass = setosa", "other")), "layered"
    )
    assert {"gini = 0", "class = setosa"} <= {text.text for text in elements(drawing, "text")}


@pytest.mark.parametrize("name", ["layered", "radial", "cladogram", "unrooted", "balloon", "htree"])
@pytest.mark.parametrize("count", [1, 2, 30])
def test_the_picture_is_the_drawing_the_same_way_up_and_within_its_page(name, count):
    drawing = layout(shapes.from_parents(shapes.recursive(count)), name)
    points = centers(drawing)
    offsets = (points - points[0]) * (1, -1) / (np.ptp(points, axis=0).max() or 1)
    assert offsets == pytest.approx((drawing.positions - drawing.positions[0]) / 10, abs=1e-5)
    (page,) = elements(drawing, "rect")
    assert ((points > 0) & (points < (float(page.get("width")), float(page.get("height"))))).all()
    assert len(elements(drawing, "line")) == count - 1


def test_a_large_tree_gets_room_for_its_labels():
    points = centers(layout(shapes.from_parents(shapes.star(400)), "layered"))
    assert np.diff(points[1:, 0]).min() > 12


@pytest.mark.parametrize("far", [10**400, 1.7e308, 0])
def test_coordinates_of_any_size(far):
    points = centers(Drawing.of(shapes.from_parents([0]), [(-far, 0), (far, 0)]))
    assert points[1] - points[0] == pytest.approx([720 * bool(far), 0])
