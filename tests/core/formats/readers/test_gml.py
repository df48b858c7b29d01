import pytest

from support.reading import outline, places, refusal, tree_of

DRAWN = """Creator "{}"
# a comment
graph
[ directed 1
  node [ id 0 label "R&D &amp; caf&#233; [1]" graphics [ x 1.5 y 10 w 30 h 30 ] ]
  node [ id 1 graphics [ x 0 y 2e1 ] LabelGraphics [ text "b" ] ]
  node [ id 2 isGroup 1 ]
  edge [ source 0 target 1 graphics [ Line [ point [ x 0 y 0 ] ] ] ]
]"""


@pytest.mark.parametrize(("creator", "sign"), [("yFiles", -1), ("Cytoscape", -1), ("Gephi", 1)])
def test_the_drawing_is_the_same_way_up_as_in_its_program(creator, sign):
    assert places(tree_of(DRAWN.format(creator))) == {"R&D & café [1]": (1.5, sign * 10), "b": (0, sign * 20)}


def test_longitude_and_latitude_keep_north_up():
    assert places(tree_of("graph [ node [ id 1 Longitude -80.5 Latitude 27 ] ]")) == {"1": (-80.5, 27)}


def test_ids_may_be_text():
    assert (
        outline(tree_of('graph [ node [ id "a" ] node [ id b ] edge [ source "a" target "b" ] ]')) == "a(b)"
    )


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("graph [ node [ id 1 ]", "cut short"),
        ('graph [\nnode [ id 1 label "a ] ]', "Line 2"),
        ("graph [ node [ id ] ]", "the value of 'id'"),
        ('graph [ node [ label "a" ] ]', "Node 1 needs one id"),
        ("graph [ node [ id 1 ] edge [ source 1 target 2 ] ]", "'2', which is never declared"),
    ],
)
def test_faults(text, cause):
    assert cause in refusal(text)
