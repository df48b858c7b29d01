"""Reading files that a test spells out, and comparing the trees."""

import tempfile
from pathlib import Path

import pytest

from treemorph.core.errors import InputError
from treemorph.core.formats import read_file


def file_of(content, name="tree.txt", **options):
    """Read `content`, text or bytes, from a file of that name."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, name)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_file(path, **options)


def tree_of(content, name="tree.txt", **options):
    return file_of(content, name, **options).tree


def refusal(content, name="tree.txt", **options):
    """The message with which the file is refused, after the file's name."""
    with pytest.raises(InputError) as caught:
        file_of(content, name, **options)
    _, found, message = str(caught.value).partition(f"{name}: ")
    assert found, "the message names the file"
    return message


def outline(tree):
    """The captions from the root down, in the children's order, such as "a(b(d),c)"."""
    texts = {}
    for vertex in tree.preorder[::-1].tolist():
        inside = ",".join(texts.pop(child) for child in tree.children[vertex])
        texts[vertex] = tree.caption(vertex) + (f"({inside})" if tree.children[vertex] else "")
    return texts[tree.root]


def places(drawing):
    """Each vertex's position, by caption."""
    return {drawing.caption(vertex): tuple(point) for vertex, point in enumerate(drawing.positions.tolist())}


def lengths(tree):
    """The length of the branch above each vertex that has one, by caption."""
    pairs = zip(tree.edges[:, 1].tolist(), tree.lengths.tolist(), strict=True)
    return {tree.caption(child): length for child, length in pairs if length == length}
