"""Labels between two drawings."""

import numpy as np

from ...arrays import Floats
from .choice import Labels

# In font sizes: half a label's height, and how far its vertex is from the drawings when it has faded in full.
HALF_HEIGHT, FADING_DISTANCE = 0.6, 3.0
# The paper's long morphs pack the tree into a column, where labels would hide it, so there they fade out.
USUAL_FADE, MOST_READABLE_STEPS = 0.25, 20
# More labels than this would hide the tree in flight, so all fade out but a few landmarks.
MOST_IN_FLIGHT, LANDMARKS = 60, 24


def fades(labels: Labels, steps: int) -> Floats:
    """How far each label pales in flight, from 0 to 1."""
    paling = np.ones(len(labels.texts))
    if steps <= MOST_READABLE_STEPS:
        paling[_landmarks(labels)] = USUAL_FADE
    return paling


def label_corners(poses: Floats, distances: Floats) -> Floats:
    """The way from each vertex to the four corners of its label, in the camera's plane.

    `distances` are from each labeled vertex to its place in each drawing. A label that has faded has no size.
    """
    weights = (distances.sum(axis=1) + 1e-7) ** -2
    weights /= weights.sum()
    x, y, _, angle, size, half_width, fade = np.tensordot(weights, poses, 1).T
    fade *= np.minimum(weights @ distances / np.maximum(size * FADING_DISTANCE, 1e-30), 1)
    sides = [(a * half_width, b * HALF_HEIGHT) for a in (-1, 1) for b in (-1, 1)]
    corners = np.stack([(x + 1j * y + size * (a + 1j * b)) * np.exp(1j * angle) for a, b in sides], axis=1)
    corners *= fade[:, None] < 0.99
    return np.stack([corners.real, corners.imag, np.zeros(corners.shape)], axis=2)


def _landmarks(labels: Labels) -> list[int]:
    """The labels that show in flight: all of a few, or else some that are far apart in every drawing."""
    if len(labels.texts) <= MOST_IN_FLIGHT:
        return list(range(len(labels.texts)))
    # One that is hidden in a drawing shrinks on the way, and so is the last choice.
    worth = np.where(labels.poses[..., 1].all(axis=0), 1.0, 0.25)
    chosen = [int(worth.argmax())]
    while len(chosen) < LANDMARKS:
        apart = np.linalg.norm(labels.anchors[:, :, None] - labels.anchors[:, None, chosen], axis=3)
        chosen.append(int((worth * apart.min(axis=(0, 2))).argmax()))
    return chosen
