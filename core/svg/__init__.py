"""A drawing as an SVG picture, with its labels as text."""

from os import PathLike

from ..drawing import Drawing
from ..film.settings import Look
from ..film.still import still_of
from ..film.surfaces.widths import IN_LINES
from ..formats.output import whole_file
from .figure import figure_svg
from .plain import plain_svg


def write_svg(
    drawing: Drawing,
    path: str | PathLike[str],
    look: Look | None = None,
    *,
    theme: str = "light",
    transparent: bool = False,
) -> tuple[str, ...]:
    """Write the picture whole or not at all, and give notes for the user."""
    text, notes = svg_with_notes(drawing, look, theme=theme, transparent=transparent)
    with whole_file(path) as temporary:
        temporary.write_text(text, encoding="utf-8")
    return notes


def svg_text(drawing: Drawing, look: Look | None = None) -> str:
    return svg_with_notes(drawing, look)[0]


def svg_with_notes(
    drawing: Drawing, look: Look | None = None, *, theme: str = "light", transparent: bool = False
) -> tuple[str, tuple[str, ...]]:
    """The drawing as a film would show it. With no `look`, straight edges with one-line labels are plain."""
    has_paragraphs = any("\n" in drawing.caption(vertex) for vertex in range(len(drawing)))
    if look is None and not (drawing.is_bent or drawing.style.layout in IN_LINES or has_paragraphs):
        return plain_svg(drawing), ()
    still = still_of(drawing, look or Look(), theme)
    return figure_svg(still, transparent=transparent), still.notes
