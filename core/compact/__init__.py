"""The planner for morphs that are short and good to watch."""

from .planner import compact_morph

__all__ = ["compact_morph"]
