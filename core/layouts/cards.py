"""The cards of an org chart: how large they are and how their text fits, by an estimate that needs no font.

Lengths are in card heights. All cards of a drawing have one size.
"""

import re
import unicodedata
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..tree import Tree

# Font sizes.
NAME_SIZE = 0.3
DETAIL_SIZE = 0.24
LINE_SPACING = 1.18
# What is kept free at the left and the right, and at the top and the bottom.
SIDE_PADDING = 0.14
TOP_PADDING = 0.07
# Narrower is no card, and wider wastes the frame on a few long names.
WIDTHS = 1.8, 3.0
# The part of the names that should fit at full size. The others are wrapped and shrunk, as far as this goes.
FITTING = 0.8
SHRINKS = 1.0, 0.9, 0.8, 0.7, 0.62
# The fields that make a second line unasked, the best first.
_DETAILS = (
    re.compile(r"(job|post|position)?[ _-]?title|position|role|designation|job|function", re.IGNORECASE),
    re.compile(r"(full|employee)?[ _-]?name|department|unit|team|division", re.IGNORECASE),
)
_NARROW = frozenset(" !'(),-./:;I[]fijlrt|")
_WIDE = frozenset("%@MWmw")


class Line(NamedTuple):
    """A line of text, centered on a card, with its middle `drop` below the card's."""

    text: str
    size: float
    drop: float
    is_name: bool


def text_width(text: str) -> float:
    """About how wide a line is in a common sans-serif font, in font sizes. It errs on the wide side."""
    return sum(map(_letter_width, text))


def detail_field(tree: Tree) -> str | None:
    """The field for the cards' second line, where none is asked for: a job title or the like."""
    captions = tuple(map(tree.caption, range(len(tree))))
    for pattern in _DETAILS:
        for name, values in tree.data.items():
            if pattern.fullmatch(name.strip()) and any(
                value and value != caption for value, caption in zip(values, captions, strict=True)
            ):
                return name
    return None


def card_width(tree: Tree) -> float:
    """The width at which most names, and second lines wrapped once, fit."""
    field = detail_field(tree)
    widths = [NAME_SIZE * text_width(tree.caption(vertex)) for vertex in range(len(tree))]
    if field is not None:
        details = [DETAIL_SIZE * text_width(str(value or "")) / 2 for value in tree.data[field]]
        widths = list(map(max, widths, details))
    return float(np.clip(np.quantile(widths, FITTING) + 2 * SIDE_PADDING, *WIDTHS))


def card_lines(
    name: str, detail: str, width: float, measure: Callable[[str], float] = text_width
) -> list[Line]:
    """Wrap and shrink a name and a second line into a card `width` wide, or else cut them short."""
    room, height = width - 2 * SIDE_PADDING, 1 - 2 * TOP_PADDING
    for shrink in SHRINKS:
        sizes = NAME_SIZE * shrink, DETAIL_SIZE * shrink
        names, details = (
            _wrapped(text, room / size, measure, split_words=shrink == SHRINKS[-1])
            for text, size in zip((name, detail), sizes, strict=True)
        )
        is_narrow = all(
            measure(line) * size <= room
            for lines, size in zip((names, details), sizes, strict=True)
            for line in lines
        )
        if is_narrow and (len(names) * sizes[0] + len(details) * sizes[1]) * LINE_SPACING <= height:
            break
    else:
        names = _shortened(names, 2 if details else 3)
        details = _shortened(details, int((height / LINE_SPACING - len(names) * sizes[0]) / sizes[1]))
    rows = [(text, sizes[0], True) for text in names] + [(text, sizes[1], False) for text in details]
    lines, top = [], -LINE_SPACING * sum(size for _, size, _ in rows) / 2
    for text, size, is_name in rows:
        lines.append(Line(text, size, top + LINE_SPACING * size / 2, is_name))
        top += LINE_SPACING * size
    return lines


def _wrapped(text: str, room: float, measure: Callable[[str], float], *, split_words: bool) -> list[str]:
    lines: list[str] = []
    for paragraph in text.splitlines():
        start = len(lines)
        for word in paragraph.split():
            if len(lines) > start and measure(f"{lines[-1]} {word}") <= room:
                lines[-1] += f" {word}"
            elif split_words and measure(word) > room:
                lines.append("")
                for letter in word:
                    if lines[-1] and measure(lines[-1] + letter) > room:
                        lines.append("")
                    lines[-1] += letter
            else:
                lines.append(word)
    return lines


def _shortened(lines: list[str], count: int) -> list[str]:
    return lines if len(lines) <= count else [*lines[: count - 1], lines[count - 1][:-2] + "…"]


def _letter_width(letter: str) -> float:
    if letter.isascii():
        return 0.34 if letter in _NARROW else 0.92 if letter in _WIDE else 0.72 if letter.isupper() else 0.6
    if unicodedata.combining(letter):
        return 0.0
    return 1.05 if unicodedata.east_asian_width(letter) in "WF" else 0.66
