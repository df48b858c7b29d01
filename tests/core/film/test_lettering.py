import pytest

from treemorph.core.film.labels.lettering import drawing_order, shortened


@pytest.mark.parametrize(
    "caption, drawn",
    [
        ("a\0b\n c", "ab c"),
        ("x" * 99, "x" * 39 + "…"),
        ("אבג (12) abc", "abc (12) גבא"),
        ("see אבג דה!", "see הד גבא!"),
        ("باب", "ب\ufe8e\ufe91"),
    ],
)
def test_lettering(caption, drawn):
    assert drawing_order(shortened(caption)) == drawn
