import gzip

import pytest

from support.reading import outline, refusal, tree_of
from treemorph.core.errors import InputError
from treemorph.core.formats import read

FILES = [
    "(Zoë,\nb)a;\n",
    "id,parent\na,\nZoë,a\nb,a\n",
    '{"name": "a",\n"children": ["Zoë", "b"]}\n',
    "digraph {\n// two\na -> {Zoë b}\n}\n",
]


@pytest.mark.parametrize("text", FILES)
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
def test_encodings_and_line_ends(text, line_end, encoding):
    tree = tree_of(text.replace("\n", line_end).encode(encoding))
    assert outline(tree) == "a(Zoë,b)"
    assert ["--encoding" in note for note in tree.notes] == [True] * (encoding == "cp1252")


@pytest.mark.parametrize(
    ("name", "encoding"), [("Москва", "cp1251"), ("東京都", "shift_jis"), ("北京", "gbk")]
)
def test_another_script_is_not_guessed(name, encoding):
    content = f"({name},b);".encode(encoding)
    assert "--encoding" in refusal(content)
    assert outline(tree_of(content, encoding=encoding)) == f"({name},b)"


def test_a_stray_byte_does_not_spoil_utf8():
    tree = tree_of(b"[\xb5m]" + "(Zoë,b);".encode())
    assert (outline(tree), tree.notes) == ("(Zoë,b)", ())


def test_gzip():
    assert outline(tree_of(gzip.compress(b"(a,b);"), "t.nwk.gz")) == "(a,b)"


@pytest.mark.parametrize(
    ("content", "options", "cause"),
    [
        (b"", {}, "empty"),
        (b"\xef\xbb\xbf \r\n", {}, "empty"),
        (b"PK\x03\x04rest", {}, "save the sheet as .xlsx or CSV"),
        (bytes(range(256)), {}, "no text file"),
        (gzip.compress(b"(a,b);")[:-9], {}, "damaged"),
        (b"(a,\n\xe9);", {"encoding": "utf-8"}, "Line 2 is not valid utf-8"),
        ('{"name": "表"}'.encode("shift_jis"), {}, "it is not UTF-8"),
        (b"(a,b);", {"encoding": "klingon"}, "no encoding 'klingon'"),
        (b"(a,b);", {"format": "ods"}, "no format 'ods'"),
        (b"(a,b);", {"format": "gml"}, "GML"),
    ],
)
def test_faults(content, options, cause):
    assert cause in refusal(content, **options)


def test_a_missing_file(tmp_path):
    with pytest.raises(InputError, match=r"absent\.nwk: Cannot read it"):
        read(tmp_path / "absent.nwk")
