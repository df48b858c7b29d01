import pytest

from support.reading import outline, places, refusal, tree_of


def graphml(body, keys=""):
    return f'<?xml version="1.0"?>\n<graphml xmlns:y="urn:y">{keys}<graph id="G">{body}</graph></graphml>'


def yed_node(name, label, x, y, size):
    return (
        f'<node id="{name}"><data key="d6"><y:ShapeNode><y:Geometry x="{x}" y="{y}" width="{size}" '
        f'height="{size}"/><y:NodeLabel>{label}<y:LabelModel/></y:NodeLabel></y:ShapeNode></data></node>'
    )


YED_NODES = yed_node("n0", "top &amp; big", 0, 0, 40) + yed_node("n1", "low", 15, 95, 10)
EDGE = '<edge source="n0" target="n1"/>'


def test_yed_gives_centers_the_same_way_up():
    assert places(tree_of(graphml(YED_NODES + EDGE))) == {"top & big": (20, -20), "low": (20, -100)}


def test_yed_live():
    label = "<x:List><y:Label><y:Label.Text><![CDATA[a<b]]></y:Label.Text></y:Label></x:List>"
    box = '<y:RectD X="1" Y="2" Width="2" Height="2"/>'
    text = graphml(f'<node id="n"><data key="d4">{label}</data><data key="d5">{box}</data></node>')
    assert places(tree_of(text)) == {"a<b": (2, -3)}


def test_groups_are_left_out_and_their_nodes_kept():
    tree = tree_of(graphml(f'<node id="g"><graph id="g:">{YED_NODES}{EDGE}</graph></node>'))
    assert outline(tree) == "top & big(low)"
    assert "Groups" in tree.notes[0]


def test_data_by_name_with_defaults():
    keys = '<key id="k" for="node" attr.name="y"><default>7</default></key><key id="x" for="node"/>'
    assert places(tree_of(graphml('<node id="a"><data key="x">1</data></node>', keys))) == {"a": (1, 7)}


def test_gexf_positions_keep_y_upward():
    text = """<gexf xmlns:viz="urn:v"><graph><nodes>
      <node id="0" label="a"><viz:position x="1.5" y="2" z="0"/></node>
      <node id="1" label="b"><viz:position x="0" y="-3"/></node>
    </nodes><edges><edge source="0" target="1"/></edges></graph></gexf>"""
    assert places(tree_of(text)) == {"a": (1.5, 2), "b": (0, -3)}


def test_gexf_hierarchy():
    nodes = '<node id="a"><nodes><node id="b"/></nodes></node><node id="c" pid="b"/>'
    assert outline(tree_of(f"<gexf><graph><nodes>{nodes}</nodes></graph></gexf>")) == "a(b(c))"


def test_a_declared_encoding_is_followed_until_the_file_is_saved_in_another():
    text = graphml('<node id="Łódź"/>').replace('"1.0"', '"1.0" encoding="ISO-8859-2"')
    assert tree_of(text.encode("iso-8859-2")).ids == tree_of(text.encode("utf-16")).ids == ("Łódź",)


@pytest.mark.parametrize("definition", ['"text"', 'SYSTEM "{file}"'])
def test_entities_are_never_expanded(definition, tmp_path):
    outside = tmp_path / "outside.txt"
    outside.write_text("private")
    doctype = f"<!DOCTYPE graphml [<!ENTITY e {definition.format(file=outside.as_uri())}>]>"
    body = '<graphml><graph><node id="a"><data key="label">&e;</data></node></graph></graphml>'
    assert "never expanded" in refusal(doctype + body)


def test_outside_definitions_are_not_read(tmp_path):
    definitions = tmp_path / "graphml.dtd"
    definitions.write_text('<!ENTITY e "private">')
    text = (
        f'<!DOCTYPE graphml SYSTEM "{definitions.as_uri()}"><graphml><graph><node id="a"/></graph></graphml>'
    )
    assert tree_of(text).ids == ("a",)
    assert "undefined entity" in refusal(text.replace('"a"', '"a&e;"'))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (graphml(YED_NODES)[:-30], "Line 2: this is not valid XML"),
        (graphml("<node/>"), "<node> has no id"),
        (graphml('<node id="a"/><hyperedge/>'), "hyperedges"),
        (graphml(YED_NODES.replace('x="15"', 'x="NaN"') + EDGE), "'n1' ('low') is not finite"),
        ("<svg><g/></svg>", "<svg>"),
        ("<!DOCTYPE html>\n<html><body>a, b\nc, d</body></html>", "<html>"),
    ],
)
def test_faults(text, cause):
    assert cause in refusal(text, "t.xml")
