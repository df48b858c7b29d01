"""The Python calls: a thin layer over `core`, or its own names. `treemorph.__all__` lists the public ones."""

from collections.abc import Callable, Iterable, Mapping
from os import PathLike
from pathlib import Path
from typing import Any

from .core import formats, layouts
from .core.certify import Certificate, Crossing, certify, is_planar  # noqa: F401
from .core.changes import Diff, diffing
from .core.checking import checking
from .core.drawing import Drawing
from .core.ends import Stop
from .core.errors import InputError
from .core.figures import Figures, measuring
from .core.formats import read, read_morph  # noqa: F401
from .core.formats.reading import is_path
from .core.morph import Morph, Step  # noqa: F401
from .core.pipeline import MorphOptions, file_stops, morphing
from .core.svg import write_svg
from .core.tree import Tree
from .core.work import Progress, finish


def layout(
    tree: Any,
    name: str = "layered",
    *,
    direction: str | None = None,
    mirror: bool = False,
    ladderize: bool = False,
    root: object = None,
    aspect: float | str | tuple[float, float] | None = None,
) -> Drawing:
    """Draw a `Tree` or a networkx graph without crossings, 10 units across and centered on the origin."""
    return layouts.layout(
        formats.as_tree(tree),
        name,
        direction=direction,
        mirror=mirror,
        ladderize=ladderize,
        root=_as_id(root),
        aspect=aspect,
    )


def morph(
    source: Any,
    target: Any = None,
    *,
    algorithm: str = "compact",
    stretch: str = "least",
    root: object = None,
    fit: bool = False,
    allow_crossings: bool = False,
    smooth: bool = False,
    keep_order: bool = False,
    infer: bool = True,
    unrelated: bool = False,
    progress: Callable[[Progress], object] | None = None,
) -> Morph:
    """A certified morph between two drawings, of one tree or of two, chosen as `treemorph morph` does.

    Each end is a `Drawing`, a `Tree` or a networkx graph. A drawn target keeps its coordinates unless `fit`
    is set. `progress` is called often, and cancels the work by raising an exception. The result's `notes`
    tell what was decided on the way. A `smooth` morph eases out and in, and keeps the tree's shape.
    """
    options = MorphOptions(
        algorithm=algorithm,
        stretch=stretch,
        root=_as_id(root),
        fit=fit,
        allow_crossings=allow_crossings,
        smooth=smooth,
        keep_order=keep_order,
        infer=infer,
        unrelated=unrelated,
    )
    return finish(morphing([Stop(source), Stop(target)], options), progress)


def series(
    trees: Iterable[Any] | Mapping[Any, Any],
    *,
    layout: str | None = None,
    progress: Callable[[Progress], object] | None = None,
    **options: Any,
) -> Morph:
    """One certified morph through two or more trees, in one `layout` and to one scale.

    Each is anything that `read` takes. Their captions are the keys of a mapping, else the files' names.
    The options are the keywords of `morph` and of `layout`.
    """
    known = {*MorphOptions._fields, *layouts.LayoutOptions._fields} - {"frames", "customary"}
    if unknown := sorted(options.keys() - known):
        raise TypeError(f"series() got an unexpected keyword argument {unknown[0]!r}")
    if isinstance(trees, str | PathLike | Tree):
        raise InputError("A series needs a list of trees or of paths, not a single one.")
    shape = {
        name: options.pop(name) for name in options.keys() & set(layouts.LayoutOptions._fields) - {"root"}
    }
    shape["aspect"] = layouts.aspect_ratio(shape.get("aspect"))
    options = {"fit": False, **options, "root": _as_id(options.get("root"))}
    stops = _series_stops(trees)
    stops[:1] = [first._replace(layout=layout, options=layouts.LayoutOptions(**shape)) for first in stops[:1]]
    return finish(morphing(stops, MorphOptions(**options)), progress)


def _series_stops(trees: Iterable[Any] | Mapping[Any, Any]) -> list[Stop]:
    values = list(trees.values() if isinstance(trees, Mapping) else trees)
    paths = [value for value in values if is_path(value)]
    files = iter(file_stops(paths, [{}] * len(paths)) if paths else ())
    stops = [
        next(files) if is_path(value) else Stop(value, name=f"Tree {at}", title=f"Tree {at}")
        for at, value in enumerate(values, 1)
    ]
    if isinstance(trees, Mapping):
        return [stop._replace(name=str(key)) for stop, key in zip(stops, trees, strict=True)]
    return stops


def diff(before: Any, after: Any, *, infer: bool = True, unrelated: bool = False) -> Diff:
    """What was added, removed, renamed and moved. Each tree is anything that `read` takes."""
    source, target = map(formats.as_tree, (before, after))
    return finish(diffing(source, target, infer=infer, unrelated=unrelated))


def check(morph: Morph) -> Certificate:
    """Certify any morph afresh. Joints, ends or legs that are not what it says raise an InputError."""
    certificate = finish(checking(morph)).certificate
    assert certificate is not None
    return certificate


def figures(morph: Morph) -> Figures:
    """How short, compact, airy and direct a morph is, and how wide its branches may be."""
    return finish(measuring(morph))


def render(
    morph: Morph,
    path: str | PathLike[str],
    *,
    progress: Callable[[Progress], object] | None = None,
    **options: Any,
) -> tuple[str, ...]:
    """Write a morph as a video, frames, a page, a scene or an export, and return the notes on it.

    The end of `path` tells which. The options are the flags of `treemorph render`, such as `fps=30`.
    """
    from .rendering.calling import rendering_file  # Most programs never render.

    return finish(rendering_file(morph, path, options), progress)


def write(value: Drawing | Morph, path: str | PathLike[str]) -> None:
    """Write a morph as JSON, or a drawing as `.json` or `.svg`. The file appears whole or not at all."""
    if isinstance(value, Morph):
        formats.write_morph(value, path)
        return
    drawing = formats.as_tree(value)
    if not isinstance(drawing, Drawing):
        raise InputError("This tree has no positions to write. Draw it first, with treemorph.layout.")
    drawing_writer(path)(drawing, path)


def drawing_writer(path: str | PathLike[str]) -> Callable[[Drawing, str | PathLike[str]], Any]:
    """The function that writes a drawing in the format that `path` ends with."""
    suffix = Path(path).suffix.lower()
    if suffix not in (".json", ".svg"):
        raise InputError(f"{path}: a drawing is written as .json or .svg. End the name with one of those.")
    return write_svg if suffix == ".svg" else formats.write_drawing


def _as_id(vertex: object) -> str | None:
    return None if vertex is None else str(vertex)
