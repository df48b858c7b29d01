"""What a page knows of each tree beyond the picture: its names, its data, and its paths to the root."""

import zlib
from collections.abc import Sequence
from typing import Any

import numpy as np

from ..core.arrays import Floats, Indices
from ..core.film.colors.scheme import color_scheme, marked_colors, same_vertices
from ..core.film.fields import as_text, field_values, highlighted
from ..core.film.film import Clip, Film
from ..core.film.labels.names import names_of
from ..core.film.surfaces.dresses import name_inks
from ..core.formats.messages import quoted, some_of
from ..core.morph import End, Morph, Trace
from ..core.tree import UNLABELED, Tree
from ..rendering.filming import Tell
from .spare_names import spare_names

NO_FIELDS = "none"
# Unless the user chooses, a page holds this many fields at most, in so many compressed bytes for a vertex.
MOST_FIELDS, MOST_BYTES, FEWEST_VERTICES = 16, 100, 1000
LONGEST_VALUE = 200


def hover_fields(morph: Morph, chosen: Sequence[str] | None, tell: Tell) -> list[str]:
    """The fields that the page is to hold. Whoever gets the file can read them, so the user is told."""
    trees = [morph.source.drawing, *(leg.target.drawing for leg in morph.legs)]
    if chosen is not None:
        fields = [field for field in dict.fromkeys(chosen) if field != NO_FIELDS]
        for field in fields:
            field_values(trees, field, "--hover")
        return fields
    known = [field for field in dict.fromkeys(f for tree in trees for f in tree.data) if field != UNLABELED]
    fields, room = [], MOST_BYTES * max(sum(map(len, trees)), FEWEST_VERTICES)
    for field in known:
        size = len(zlib.compress(ascii(_texts(trees, field)).encode())) if len(fields) < MOST_FIELDS else room
        if size < room:
            fields.append(field)
            room -= size
    if known:
        held = some_of([quoted(field) for field in fields], MOST_FIELDS) or "no field"
        left_out = f", and not {len(known) - len(fields):,} more" * (len(known) > len(fields))
        tell([f"The page holds each vertex's {held}{left_out}. --hover FIELD chooses, or --hover none."])
    return fields + ["length"] * ("length" not in known and any(tree.lengths is not None for tree in trees))


class Cast:
    """Packs the ends of a film's clips, in their order."""

    def __init__(self, film: Film, fields: Sequence[str]) -> None:
        trees = [end.drawing for clip in film.clips for end in clip.footage.ends]
        columns = [_texts(trees, field) for field in fields]
        self._fields = fields
        self._values = iter([[column[at] for column in columns] for at in range(len(trees))])
        self._names = iter(names_of(trees, film.look))
        self._inks = iter(_inks(film))
        self._columns: dict[tuple[str, ...], int] = {}
        # The last end so far, the identities of its vertices, and how many identities there are.
        self._last: tuple[End, Indices] | None = None
        self._count = 0

    @property
    def columns(self) -> list[tuple[str, ...]]:
        """Lists with a text for each vertex. The ends refer to them by number, and so share them."""
        return list(self._columns)

    def ends(self, clip: Clip) -> list[dict[str, Any]]:
        footage = clip.footage
        # A vertex keeps its identity from clip to clip, so that the page can follow it.
        identities = self._count + np.arange(footage.keyframes.shape[1])
        if self._last:
            before, known = self._last
            identities[footage.ends[0].points] = known[same_vertices(before, footage.ends[0])]
        self._last = footage.ends[-1], identities[footage.ends[-1].points]
        self._count += len(identities)
        traces = [footage.legs[0].source_trace, *(leg.target_trace for leg in footage.legs)]
        packed = []
        for at, (end, trace) in enumerate(zip(footage.ends, traces, strict=True)):
            tree, names = end.drawing, next(self._names)
            ids = ["" if vertex in tree.anonymous else own for vertex, own in enumerate(tree.ids)]
            values = zip(self._fields, next(self._values), strict=True)
            packed.append(
                {
                    "points": end.points,
                    "identities": identities[end.points],
                    "parents": tree.parents,
                    "upward": _upward(footage.segments, trace, len(identities)),
                    "ids": self._column(ids),
                    "captions": self._column([tree.caption(vertex) for vertex in range(len(tree))]),
                    "texts": self._column(names.texts),
                    "marks": self._column(end.marks),
                    "fields": [[field, self._column(texts)] for field, texts in values],
                    "spare": spare_names(clip, at, names, next(self._inks)),
                }
            )
        return packed

    def _column(self, texts: Sequence[str]) -> int:
        return self._columns.setdefault(tuple(texts), len(self._columns))


def _inks(film: Film) -> list[Floats]:
    """For each end of each clip, the colors in which the film would set its vertices' names at rest."""
    ends = [end for clip in film.clips for end in clip.footage.ends]
    legs = [leg for clip in film.clips for leg in clip.footage.legs]
    theme, names = film.theme, film.look.highlight
    lit = highlighted([end.drawing for end in ends], names)
    inks = [name_inks(~own & bool(names), theme) for own in lit]
    if not color_scheme(legs, film.look, theme).marks_stay:
        return inks
    return [marked_colors(end, own) if end.marks else own for end, own in zip(ends, inks, strict=True)]


def _upward(segments: Indices, trace: Trace, count: int) -> Indices:
    """For each of `count` points, the segment that leads from it toward the root, or -1."""
    upward, present = np.full(count, -1), np.flatnonzero(trace.owners >= 0)
    upward[np.where(trace.forward, segments[:, 1], segments[:, 0])[present]] = present
    return upward


def _texts(trees: Sequence[Tree], field: str) -> list[list[str]]:
    return [list(map(_text, values)) for values in field_values(trees, field, "--hover")]


def _text(value: Any) -> str:
    # A label's four digits would turn the date 2019.53 into 2020.
    text = f"{value:.10g}" if isinstance(value, float) else as_text(value)
    return text if len(text) <= LONGEST_VALUE else text[: LONGEST_VALUE - 1] + "…"
