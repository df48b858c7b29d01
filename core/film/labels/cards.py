"""The cards of an org chart."""

from ..graphics import CENTER, Box, Graphic, clipped, text_line, text_width, wrapped
from ..themes import Theme
from .names import Names
from .values import CARD, Label

# More cards than this could not be read, and would be as many objects in Blender.
MOST_CARDS = 1000
# In font sizes: a card's height, its border, the band along its top, its corners, and its side margins.
HEIGHT, BORDER, BAND, CORNER, PADDING = 4.0, 0.07, 0.42, 0.35, 0.35
DETAIL_SIZE, SMALLEST_NAME, LINE = 0.8, 0.8, 1.15


def cards(names: Names, width: float, height: float, theme: Theme) -> list[Label]:
    """A card of this size on each vertex."""
    size = height / HEIGHT
    return [
        Label(
            vertex,
            _card(text * bool(wanted), detail * bool(wanted), width / size, theme),
            CARD,
            (width / size / 2, HEIGHT / 2),
            (0.0, 0.0),
            0.0,
            size,
        )
        for vertex, (text, detail, wanted) in enumerate(zip(*names, strict=True))
    ]


def _card(name: str, detail: str, width: float, theme: Theme) -> Graphic:
    room, inside = width - 2 * PADDING, HEIGHT - BAND - BORDER
    name, _, rest = name.partition("\n")
    detail = " ".join((detail or rest).split())
    size = min(max(room / (text_width(name, bold=True) or 1), SMALLEST_NAME), 1.0)
    # Three lines fit. The name has the first call on the third.
    upper = wrapped(name, room / size * 1.001, 2, bold=True)
    lower = wrapped(detail, room / DETAIL_SIZE, 3 - max(len(upper), 1))
    lines = [(clipped(line, room / size * 1.001, bold=True), size, True) for line in upper]
    lines += [(line, DETAIL_SIZE, False) for line in lower]
    middle = (BORDER - BAND) / 2
    top = middle + LINE * sum(size for _, size, _ in lines) / 2
    texts = []
    for line, size, is_name in lines:
        color = tuple(theme.ink if is_name else theme.soft_ink)
        texts.append(text_line(line, 0.0, top - LINE * size / 2, size, CENTER, color, bold=is_name))
        top -= LINE * size
    face = Box(0.0, middle, width - 2 * BORDER, inside, CORNER - BORDER, tuple(theme.card))
    return (Box(0.0, 0.0, width, HEIGHT, CORNER), face, *texts)
