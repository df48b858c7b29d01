"""Trees from the files that people have, and our own drawing and morph files.

text/ decodes a file, sniffing.py tells its format, that format's reader fills a RawGraph, and
assembly.py makes the tree. A new format is one more file in readers/ and one more line in registry.py.
Each name here is loaded on first use, so that a command pays only for the formats that it meets.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .joining import join_data  # noqa: F401
    from .native.drawing_file import write_drawing  # noqa: F401
    from .native.morph_file import is_morph_file, read_morph, write_morph  # noqa: F401
    from .options import FOREST_CHOICES, Y_AXIS_CHOICES  # noqa: F401
    from .reading import TreeFile, as_tree, read, read_file, read_trees  # noqa: F401
    from .registry import EXTENSIONS, FORMAT_NAMES  # noqa: F401
    from .text.pipes import keeping_pipes, rereadable  # noqa: F401

_NAMES = {
    "joining": ("join_data",),
    "native.drawing_file": ("write_drawing",),
    "native.morph_file": ("is_morph_file", "read_morph", "write_morph"),
    "options": ("FOREST_CHOICES", "Y_AXIS_CHOICES"),
    "reading": ("TreeFile", "as_tree", "read", "read_file", "read_trees"),
    "registry": ("EXTENSIONS", "FORMAT_NAMES"),
    "text.pipes": ("keeping_pipes", "rereadable"),
}


def __getattr__(name: str) -> Any:
    for module, names in _NAMES.items():
        if name in names:
            return getattr(import_module(f".{module}", __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
