"""The fourth value: a morph as it is shown. Blender bakes it, the painter draws it, and the page plays it."""

from bisect import bisect_right
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..arrays import Floats
from .camera.projection import Camera, Shot
from .footage import Footage
from .growth import Growth
from .insets import Insets, Words
from .labels.values import Labels
from .settings import Look, Picture
from .themes import THEME_COLORS, Theme
from .tracks import Track


class Surfaces(NamedTuple):
    """Radii at a thickness and a node size of 1, and linear colors."""

    # Rows of (segments,) and (segments, 4).
    branch_radii: Track
    branch_colors: Track
    # Rows of (points,) and (points, 4). A bend's radius is 0: it only rounds the corner of its branch.
    node_radii: Track
    node_colors: Track


class Solids(NamedTuple):
    """The tubes and balls that show at one instant."""

    # (tubes, 2, 3), (tubes,) and (tubes, 4).
    tubes: Floats
    tube_radii: Floats
    tube_colors: Floats
    # (balls, 3), (balls,) and (balls, 4). A ball is wider than the tubes that end in it.
    balls: Floats
    ball_radii: Floats
    ball_colors: Floats


@dataclass(frozen=True, eq=False, kw_only=True)
class Clip:
    """A stretch of film with one set of points and segments. All of it is a function of its progress."""

    footage: Footage
    growth: Growth
    surfaces: Surfaces
    labels: Labels
    insets: Insets
    # How far the surface reaches from the tree itself.
    radius: float

    def solids_at(self, progress: float, look: Look) -> Solids:
        positions, segments = self.footage.positions_at(progress), self.footage.segments
        radii = look.thickness * self.surfaces.branch_radii.at(progress)
        parts = self.growth.branches.at(progress)
        shown = (parts > 0) & (radii > 0)
        tubes = positions[np.where(self.growth.backward[:, None], segments[:, ::-1], segments)[shown]]
        tubes[:, 1] += (1 - parts[shown, None]) * (tubes[:, 0] - tubes[:, 1])
        balls = look.thickness * look.node_size * self.surfaces.node_radii.at(progress)
        balls *= self.growth.nodes.at(progress)
        widest = np.zeros(len(positions))
        np.maximum.at(widest, segments[shown].ravel(), radii[shown].repeat(2))
        stands_out = balls > 1.001 * widest
        return Solids(
            tubes,
            radii[shown],
            self.surfaces.branch_colors.at(progress)[shown],
            positions[stands_out],
            balls[stands_out],
            self.surfaces.node_colors.at(progress)[stands_out],
        )


class Moment(NamedTuple):
    """All that decides one frame's picture."""

    clip: Clip
    progress: float
    camera: Camera

    def looks_like(self, other: "Moment") -> bool:
        """Whether both are in one hold."""
        keys = self.clip.footage.keys
        first, last = sorted((self.progress, other.progress))
        is_held = keys[int(first)].name == "Hold" and last <= int(first) + 1
        is_same_view = all(map(np.array_equal, self.camera[:2], other.camera[:2]))
        return self.clip is other.clip and (first == last or is_held) and is_same_view


@dataclass(frozen=True, eq=False, kw_only=True)
class Film:
    clips: tuple[Clip, ...]
    shot: Shot
    look: Look
    picture: Picture
    # The parts of the picture's height that the insets take, at its top and at its bottom.
    margins: tuple[float, float]
    words: Words
    # The diameter of an ordinary branch at a thickness of 1.
    branch_width: float
    notes: tuple[str, ...]

    @property
    def frames(self) -> range:
        return range(self.clips[0].footage.first_frame, self.clips[-1].footage.last_frame + 1)

    @property
    def theme(self) -> Theme:
        return THEME_COLORS[self.picture.theme]

    def at(self, frame: float) -> Moment:
        index = bisect_right(self.clips, frame, lo=1, key=lambda clip: clip.footage.keys[0].frame) - 1
        clip = self.clips[index]
        return Moment(clip, clip.footage.progress_at(frame), self.shot.at(frame))
