"""From the labels of each drawing to those of a clip.

A label never swings round its vertex. It lasts from one drawing to the next only if it stands alike in both.
Otherwise one fades out and another in, and a level one may stand in for both while the tree is in flight.
"""

import math
from collections.abc import Sequence

import numpy as np

from ...arrays import Flags, Floats, Indices
from ..footage import Footage
from ..graphics import LEFT, RIGHT, Text
from ..tracks import Track
from .arranging import GAP
from .names import evenly, name_graphic
from .values import GUIDE, NAME, NO_VERTEX, Label, Labels

# Labels whose angles differ by no more than this stand alike.
ALIKE = math.radians(10)
# More stand-ins than this would hide the tree.
MOST_STAND_INS = 40


def gathered(footage: Footage, resting: Sequence[Sequence[Label]], radius: float) -> Labels:
    """The clip's labels, the most important first. They are not yet tinted, nor planned in flight."""
    # For each label, how it stands at the ends in which it shows.
    standing: list[dict[int, Label]] = []
    points: list[int] = []
    before: dict[tuple[object, ...], int] = {}
    for index, (end, labels) in enumerate(zip(footage.ends, resting, strict=True)):
        now: dict[tuple[object, ...], int] = {}
        for label in labels:
            point = NO_VERTEX if label.vertex == NO_VERTEX else int(end.points[label.vertex])
            key = point, label.graphic, label.place
            if key not in before or not _stand_alike(standing[before[key]][index - 1], label):
                before[key] = len(points)
                standing.append({})
                points.append(point)
            now[key] = before[key]
            standing[now[key]][index] = label
        before = now
    shown = np.array([[index in own for own in standing] for index in range(len(resting))], dtype=bool)

    firsts = [next(iter(own.values())) for own in standing]
    lasts = [own[max(own)] for own in standing]
    for slot in _in_need_of_stand_ins(firsts, np.array(points, dtype=np.intp)).tolist():
        firsts.append(_stand_in(lasts[slot], radius))
        standing.append({min(standing[slot]): firsts[-1]})
        points.append(points[slot])
    # A name keeps pace with the others' size as it flies toward a drawing that it is not in.
    usual = [max((label.size for label in own if label.kind == NAME), default=0.0) for own in resting]
    poses = np.zeros((len(resting), len(points), 4))
    for slot, own in enumerate(standing):
        for index in range(len(resting)):
            label = own[min(max(index, min(own)), max(own))]
            size = usual[index] if label.kind == NAME and usual[index] else label.size
            poses[index, slot] = (*_resized_offset(label, size, radius), label.angle, size)
    rows = [leg + side for leg in range(len(footage.legs)) for side in (0, 1)]
    shown = np.pad(shown, ((0, 0), (0, len(points) - shown.shape[1])))
    return Labels(
        graphics=tuple(label.graphic for label in firsts),
        kinds=tuple(label.kind for label in firsts),
        points=np.array(points, dtype=np.intp),
        places=np.array([label.place for label in firsts]).reshape(-1, 3),
        halves=np.array([label.half for label in firsts]).reshape(-1, 2),
        resting=shown,
        poses=Track.of(np.ravel(footage.spans), poses[rows]),
        tints=Track.of([0], np.ones((1, len(points), 4))),
        opacities=Track.of(np.ravel(footage.spans), shown[rows]),
        zoom=Track.of([0], [1]),
    )


def is_level(angles: object) -> Flags:
    level: Flags = np.abs(np.asarray(angles)) < 1e-3
    return level


def _stand_alike(first: Label, second: Label) -> bool:
    across = [
        label.offset @ np.array([-math.sin(label.angle), math.cos(label.angle)]) for label in (first, second)
    ]
    along = [
        label.offset @ np.array([math.cos(label.angle), math.sin(label.angle)]) for label in (first, second)
    ]
    is_same_side = along[0] * along[1] >= 0 or max(map(abs, along)) <= first.size
    is_alike = abs(first.angle - second.angle) <= ALIKE and is_level(first.angle) == is_level(second.angle)
    return bool(is_alike and is_same_side and abs(across[0] - across[1]) <= first.size)


def _resized_offset(label: Label, size: float, radius: float) -> Floats:
    """The label stays as far from its node's surface, in font sizes."""
    offset = np.array(label.offset)
    if size == label.size or not offset.any():
        return offset
    inside = min(radius / float(np.linalg.norm(offset)), 1.0)
    return offset * (inside + (1 - inside) * size / label.size)


def _in_need_of_stand_ins(labels: Sequence[Label], points: Indices) -> Indices:
    """The last label of each of some vertices whose names are all turned."""
    is_name = np.array([label.kind == NAME for label in labels], dtype=bool)
    is_fine = is_level([label.angle for label in labels]) & (
        np.array([label.kind for label in labels]) != GUIDE
    )
    needy = np.flatnonzero(is_name & ~np.isin(points, points[is_fine]))[::-1]
    return evenly(np.sort(needy[np.unique(points[needy], return_index=True)[1]]), MOST_STAND_INS)


def _stand_in(label: Label, radius: float) -> Label:
    """Level, on the side to which the turned name leads."""
    side = -1.0 if label.offset[0] < -1e-3 * label.size else 1.0
    text = "\n".join(shape.text for shape in label.graphic if isinstance(shape, Text))
    offset = side * (radius + (GAP + label.half[0]) * label.size), 0.0
    return label._replace(graphic=name_graphic(text, LEFT if side > 0 else RIGHT), offset=offset, angle=0.0)
