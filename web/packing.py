"""A film as the plain values that the page's script reads. The keys are its fields' names in camel case."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from ..core.film.camera.projection import axes_of
from ..core.film.colors import srgb
from ..core.film.film import Clip, Film
from ..core.film.graphics import BASELINE, Box, Text
from ..core.film.labels.names import LINE
from ..core.film.themes import SUN_ROTATION
from ..core.film.tracks import Track
from ..core.work import Work, portion
from .archive import COLOR_STEP, OPACITY_STEP, Rounded
from .keyframes import MOST_EXACT, storing
from .trees import Cast

GRAPHIC_DECIMALS = 3


def packing(film: Film, frames: range, fps: float, fields: Sequence[str]) -> Work[dict[str, Any]]:
    """`fields` are those of the trees' data that the page is to hold."""
    cast, clips = Cast(film, fields), []
    may_round = sum(clip.footage.keyframes.size for clip in film.clips) > MOST_EXACT
    for index, clip in enumerate(film.clips):
        work = storing(clip.footage, may_round=may_round)
        keyframes = yield from portion(work, index / len(film.clips), (index + 1) / len(film.clips))
        clips.append({"keyframes": keyframes, "ends": cast.ends(clip), **_clip(clip, film)})
    is_change = any(leg.present is not None for clip in film.clips for leg in clip.footage.legs)
    return {
        "firstFrame": frames[0],
        "lastFrame": frames[-1],
        "fps": fps,
        "clips": clips,
        "columns": cast.columns,
        "shot": film.shot._asdict(),
        "aspect": film.picture.aspect,
        "keepsScale": is_change or film.picture.camera == "still",
        "branchWidth": film.look.thickness * film.branch_width,
        "ink": css_color(film.theme.ink),
        "sun": film.theme.sun,
        "towardSun": axes_of(SUN_ROTATION[:2])[2],
        "baseline": BASELINE,
        "line": LINE,
        "font": _font(film.look.font),
        "title": film.look.title,
        "names": film.words.names,
        "captions": film.words.captions,
        "legends": [
            {
                "title": legend.title,
                "texts": legend.texts,
                "colors": list(map(css_color, legend.colors)),
                "isRamp": legend.is_ramp,
                "sizes": legend.sizes,
            }
            for legend in film.words.legends
        ],
    }


def css_color(linear: Any) -> str:
    return "#" + np.rint(255 * srgb(np.array(linear, dtype=np.float64))[:3]).astype(np.uint8).tobytes().hex()


def _clip(clip: Clip, film: Film) -> dict[str, Any]:
    footage, surfaces, labels, look = clip.footage, clip.surfaces, clip.labels, film.look
    return {
        "keys": [{"frame": float(key.frame), "name": key.name, "easing": key.easing} for key in footage.keys],
        "spans": footage.spans,
        "pointCount": footage.keyframes.shape[1],
        # The first point of each is the one that it grows from.
        "segments": np.where(clip.growth.backward[:, None], footage.segments[:, ::-1], footage.segments),
        "branchLifetimes": clip.growth.branches.spans,
        "nodeLifetimes": clip.growth.nodes.spans,
        "branchRadii": _track(surfaces.branch_radii, factor=look.thickness),
        "nodeRadii": _track(surfaces.node_radii, factor=look.thickness * look.node_size),
        "branchColors": _track(surfaces.branch_colors, COLOR_STEP),
        "nodeColors": _track(surfaces.node_colors, COLOR_STEP),
        "radius": float(clip.radius),
        "labels": {
            "graphics": [list(map(_shape, graphic)) for graphic in labels.graphics],
            "kinds": labels.kinds,
            "points": labels.points,
            "places": labels.places,
            "halves": labels.halves.astype(np.float32),
            "poses": _track(labels.poses),
            "tints": _track(labels.tints, COLOR_STEP),
            "opacities": _track(labels.opacities, OPACITY_STEP),
            "zoom": _track(labels.zoom),
        },
    }


def _track(track: Track, step: float | None = None, factor: float = 1.0) -> dict[str, Any]:
    values = factor * track.values
    return {"stops": track.stops, "values": Rounded(values, step) if step else values.astype(np.float32)}


def _shape(shape: Text | Box) -> dict[str, Any]:
    own = {
        name: round(float(value), GRAPHIC_DECIMALS) if isinstance(value, float | np.floating) else value
        for name, value in shape._asdict().items()
    }
    return own | {"color": shape.color and css_color(shape.color)}


def _font(path: str) -> Any:
    """The file's bytes as words."""
    if not path:
        return None
    data = Path(path).read_bytes()
    return np.frombuffer(data + bytes(-len(data) % 4), "<i4")
