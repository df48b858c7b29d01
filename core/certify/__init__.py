"""Exact proof, over continuous time, that no two edges touch."""

from .verdict import Certificate, Crossing

__all__ = ["Certificate", "Crossing"]
