"""The cards of an org chart."""

from ...layouts.cards import HEIGHT, LINE, Line, card_texts
from ..graphics import CENTER, Box, Graphic, text_line
from ..themes import Theme
from .names import Names
from .values import CARD, Label

# More cards than this could not be read, and would be as many objects in Blender.
MOST_CARDS = 1000
# In font sizes: a card's border, the band along its top, and its corners.
BORDER, BAND, CORNER = 0.07, 0.42, 0.35


def cards(names: Names, width: float, height: float, theme: Theme) -> list[Label]:
    """A card of this size on each vertex."""
    size = height / HEIGHT
    # Rounded, so that a card's text breaks alike in drawings that differ only in scale.
    width = round(width / size, 6)
    texts, details = (
        [text * bool(wanted) for text, wanted in zip(own, names.wanted, strict=True)]
        for own in (names.whole_texts, names.details)
    )
    return [
        Label(
            vertex,
            _card(lines, width, theme),
            CARD,
            (width / 2, HEIGHT / 2),
            (0.0, 0.0),
            0.0,
            size,
        )
        for vertex, lines in enumerate(card_texts(texts, details, width))
    ]


def _card(lines: list[Line], width: float, theme: Theme) -> Graphic:
    middle = (BORDER - BAND) / 2
    top = middle + LINE * sum(line.size for line in lines) / 2
    texts = []
    for text, size, is_name in lines:
        color = tuple(theme.ink if is_name else theme.soft_ink)
        texts.append(text_line(text, 0.0, top - LINE * size / 2, size, CENTER, color, bold=is_name))
        top -= LINE * size
    face = Box(0.0, middle, width - 2 * BORDER, HEIGHT - BAND - BORDER, CORNER - BORDER, tuple(theme.card))
    return (Box(0.0, 0.0, width, HEIGHT, CORNER), face, *texts)
