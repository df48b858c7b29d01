"""Trees from the files that people have, and our own drawing and morph files.

text/ decodes a file, sniffing.py tells its format, that format's reader fills a RawGraph, and
assembly.py makes the tree. A new format is one more reader and one more line in registry.py.
"""

from .memory import as_tree, from_networkx
from .native.drawing_file import write_drawing
from .native.morph_file import is_morph_file, read_morph, write_morph
from .options import FOREST_CHOICES, Y_AXIS_CHOICES
from .reading import TreeFile, read, read_file
from .registry import EXTENSIONS, FORMAT_NAMES
from .text.pipes import keeping_pipes, rereadable

__all__ = [
    "EXTENSIONS",
    "FOREST_CHOICES",
    "FORMAT_NAMES",
    "Y_AXIS_CHOICES",
    "TreeFile",
    "as_tree",
    "from_networkx",
    "is_morph_file",
    "keeping_pipes",
    "read",
    "read_file",
    "read_morph",
    "rereadable",
    "write_drawing",
    "write_morph",
]
