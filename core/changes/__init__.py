"""Different trees: what changed from one to the next, and a morph that shows it."""

from .diff import Diff, diffing

__all__ = ["Diff", "diffing"]
