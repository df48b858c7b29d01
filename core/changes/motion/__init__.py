"""Cut, fly, graft: the certified leg from a drawing of one tree to a drawing of another."""

from .leg import changing, with_renames

__all__ = ["changing", "with_renames"]
