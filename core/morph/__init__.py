"""The third value: keyframes in space with straight moves between them, in one leg or a chain of legs."""

from ..certify import NO_JOINT
from .ends import End, Trace
from .legs import Morph, Step

__all__ = ["NO_JOINT", "End", "Morph", "Step", "Trace"]
