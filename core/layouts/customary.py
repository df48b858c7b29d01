"""The layout in which a tree's own field would draw it."""

import re
from collections.abc import Sequence

from ..tree import Tree

# The fields that only a table of posts has.
_OF_POSTS = re.compile(
    r"(?i)(?<![a-z])(job|title|position|role|grade|department|division|team|manager)(?![a-z])"
)
# More cards than this cannot be read in a video.
MOST_CARDS = 70


def customary_layout(trees: Sequence[Tree]) -> str:
    """Cards for a small organization, and for all else a phylogram, whose names are level and in rows."""
    is_organization = all(any(map(_OF_POSTS.search, tree.data)) for tree in trees)
    return "orgchart" if is_organization and max(map(len, trees)) <= MOST_CARDS else "rectangular"
