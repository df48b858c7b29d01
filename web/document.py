"""The page as one text: the markup, the style sheet, the script and the film."""

import base64
import hashlib
import re
from collections.abc import Sequence
from functools import cache
from graphlib import TopologicalSorter
from html import escape
from pathlib import Path
from string import Template

from .. import __version__
from ..core.film.film import Film
from ..core.work import Work
from .archive import archived
from .packing import css_color, packing
from .verdict import verdict

FOLDER = Path(__file__).resolve().parent
# Later ones overrule earlier ones.
STYLE_SHEETS = ("stage.css", "controls.css", "states.css")
IMPORT = re.compile(r'^import \{[^}]*\} from "([^"]+)";\n', re.MULTILINE)


def documenting(
    film: Film, frames: range, fps: float, fields: Sequence[str], *, transparent: bool = False
) -> Work[str]:
    """A page that plays these frames of a film, and holds these fields of its trees' data."""
    packed = yield from packing(film, frames, fps, fields)
    line, small_print = verdict([leg for clip in film.clips for leg in clip.footage.legs])
    sheets = (_read(FOLDER / "style" / name) for name in STYLE_SHEETS)
    style, script = "".join([_colors(film, transparent), *sheets]), _script()
    return Template(_read(FOLDER / "page.html")).substitute(
        policy=f"default-src 'none'; script-src {_hash(script)}; style-src {_hash(style)}; img-src data:; "
        "base-uri 'none'; form-action 'none'",
        version=__version__,
        title=escape(film.look.title or "TreeMorph").encode(errors="replace").decode(),
        verdict=escape(line),
        small_print=escape(small_print, quote=False),
        style=f"<style>{style}</style>",
        film=f'<script id="film" type="application/octet-stream">{archived(packed)}</script>',
        script=f'<script type="module">{script}</script>',
    )


def _colors(film: Film, transparent: bool) -> str:
    theme = film.theme
    colors = {"floor": theme.floor, "ink": theme.ink, "soft-ink": theme.soft_ink, "card": theme.card}
    rules = [f"--{name}: {css_color(color)}" for name, color in colors.items()]
    # An iframe whose color scheme is not its parent's is opaque.
    rules += ["--backdrop: transparent"] if transparent else ["--backdrop: var(--floor)"]
    rules += [f"color-scheme: {film.picture.theme}"] * (not transparent)
    return f":root {{ {'; '.join(rules)}; }}\n"


@cache
def _script() -> str:
    """All modules as one, each after those that it imports. So no two may share a top-level name."""
    sources = {path.resolve(): _read(path) for path in sorted((FOLDER / "script").rglob("*.js"))}
    needs = {
        path: [(path.parent / name).resolve() for name in IMPORT.findall(source)]
        for path, source in sources.items()
    }
    whole = "\n".join(IMPORT.sub("", sources[path]) for path in TopologicalSorter(needs).static_order())
    return re.sub(r"^export ", "", whole, flags=re.MULTILINE)


def _read(path: Path) -> str:
    return path.read_text(encoding="utf-8")


def _hash(text: str) -> str:
    return f"'sha256-{base64.b64encode(hashlib.sha256(text.encode()).digest()).decode()}'"
