"""`treemorph layout`, with the flags that shape a picture."""

from xml.etree import ElementTree

import pytest

from support.command import treemorph
from treemorph import read


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "t.nwk").write_text("((cat:1,dog:2):1,(hen:1,owl:1):2);")
    (tmp_path / "d.csv").write_text("tip,common name,kg\ncat,<Cat>,4\ndog,Dog,20\nowl,Owl,1\nfox,Fox,6\n")


def texts():
    return {text.text for text in ElementTree.parse("t.svg").iterfind(".//{*}text")}


def test_a_table_names_colors_and_sizes_the_picture():
    look = "--label-by", "common name", "--color-by", "kg", "--size-by", "kg", "--highlight", "cat,dog"
    words = "--title", "Pets", "--caption", "To scale"
    outcome = treemorph(
        "layout", "t.nwk", "--layout", "circular", "--data", "d.csv", *look, *words, "-o", "t.svg"
    )
    assert outcome.status == 0 and "3 of 4 rows" in outcome.err
    assert texts() >= {"<Cat>", "Dog", "Owl", "kg", "20", "Pets", "To scale"}


def test_a_cards_second_line_is_any_field():
    treemorph(
        "layout", "t.nwk", "--layout", "orgchart", "--data", "d.csv", "--detail-by", "kg", "-o", "t.svg"
    )
    assert texts() == {"cat", "dog", "hen", "owl", "4", "20", "1"}


def test_a_drawing_file_takes_data_but_no_look(tmp_path):
    assert treemorph("layout", "t.nwk", "--data", "d.csv", "-o", "t.json").status == 0
    assert "kg" in read("t.json").data
    outcome = treemorph("layout", "t.nwk", "--title", "Pets", "-o", "u.json")
    assert outcome.status == 2 and "--title" in outcome.err and not (tmp_path / "u.json").exists()


def test_an_unknown_field_lists_those_there_are_and_writes_nothing(tmp_path):
    outcome = treemorph("layout", "t.nwk", "--data", "d.csv", "--color-by", "mass", "-o", "t.svg")
    assert outcome.status == 2 and "'kg'" in outcome.err and not (tmp_path / "t.svg").exists()


def test_a_long_phylogram_grows_in_rows_unless_its_shape_is_given(tmp_path):
    (tmp_path / "t.nwk").write_text("(" + ",".join(f"leaf{at}" for at in range(200)) + ");")
    shapes = []
    for flags in ([], ["--aspect", "2:1"]):
        treemorph("layout", "t.nwk", "--layout", "rectangular", *flags, "-o", "t.svg")
        svg = ElementTree.parse("t.svg").getroot()
        shapes.append(int(svg.get("width")) / int(svg.get("height")))
        assert len(texts()) == 200
    assert shapes[0] < 0.4 and shapes[1] == pytest.approx(2, rel=0.05)
