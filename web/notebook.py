"""A morph or a drawing as the output of a notebook's cell."""

from html import escape

from ..core.checking import checking
from ..core.drawing import Drawing
from ..core.errors import InputError
from ..core.morph import Morph
from ..core.planning import planning
from ..core.work import finish
from ..rendering.filming import filming_job
from ..rendering.job import Job
from ..rendering.options import RenderOptions
from .document import documenting
from .trees import hover_fields

# In pixels: the frame's height, and about the room that the picture has in a usual cell.
HEIGHT, PICTURE = 520, (820, 460)
# A cell that merely ends in a larger tree should not take a minute, nor add many megabytes to its notebook.
MOST_VERTICES = 20_000


def cell_html(value: Morph | Drawing) -> str:
    """The page in a sandboxed iframe, which keeps it apart from the notebook and from other pages."""
    try:
        page = _page(value)
    except InputError as error:
        return f"<pre>{escape(repr(value))}\n{escape(str(error))}</pre>"
    source = page.replace("&", "&amp;").replace('"', "&quot;").replace("<", "&lt;")
    return (
        f'<iframe title="{escape(repr(value).strip("<>"))}" sandbox="allow-scripts" allow="fullscreen *" '
        f'style="display:block;width:100%;height:{HEIGHT}px;border:0" srcdoc="{source}"></iframe>'
    )


def _page(value: Morph | Drawing) -> str:
    trees = [value] if isinstance(value, Drawing) else [leg.source.drawing for leg in value.legs]
    if sum(map(len, trees)) > MOST_VERTICES:
        way_on = (
            "treemorph.write(drawing, 'a.svg')" if value is trees[0] else "treemorph.render(morph, 'a.html')"
        )
        raise InputError(f"It is too large to show unasked. Use {way_on}.")
    if isinstance(value, Drawing):
        morph = finish(planning(value, value, allow_crossings=True))
    else:
        morph = value if value.certificate else finish(checking(value))
    job = Job.of("cell.html", RenderOptions(size=PICTURE))
    film = finish(filming_job(morph, job, lambda notes: None))
    frames = film.frames[:1] if isinstance(value, Drawing) else film.frames
    return finish(documenting(film, frames, job.fps, hover_fields(morph, None, lambda notes: None)))
