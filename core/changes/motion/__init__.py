"""Cut, fly, graft: the certified leg from a drawing of one tree to a drawing of another."""

from .leg import changing

__all__ = ["changing"]
