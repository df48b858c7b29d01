"""TreeMorph: crossing-free morphs between two drawings of a tree.

The public names are those of `api`, loaded on first use so that the command and the add-on start quickly.
"""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .api import *  # noqa: F403

__version__ = "1.1.0"

__all__ = [  # noqa: F405
    "Certificate",
    "Crossing",
    "Diff",
    "Drawing",
    "Figures",
    "InputError",
    "Morph",
    "Progress",
    "Step",
    "Tree",
    "certify",
    "check",
    "diff",
    "figures",
    "is_planar",
    "layout",
    "morph",
    "read",
    "read_morph",
    "render",
    "series",
    "write",
]


def __getattr__(name: str) -> object:
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from . import api

    return getattr(api, name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})


def register() -> None:
    """Called by Blender when the add-on is enabled."""
    from . import treemorph_addon

    treemorph_addon.register()


def unregister() -> None:
    """Called by Blender when the add-on is disabled."""
    from . import treemorph_addon

    treemorph_addon.unregister()
