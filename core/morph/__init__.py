"""The third value: keyframes in space with straight moves between them, in one leg or a chain of legs."""

from .ends import End, Trace
from .legs import Morph, Step

__all__ = ["End", "Morph", "Step", "Trace"]
