"""The cards of an org chart: what they say, how wide they are, and how their text fits.

Lengths are in units of a name's full font size. All cards of a drawing have one size.
"""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..tree import Tree
from ..typesetting import clipped, text_width

# A card's height, the part of it that text may fill, and what is kept free at the left and at the right.
HEIGHT, TEXT_HEIGHT, PADDING = 4.0, 3.3, 0.45
DETAIL_SIZE, LINE = 0.8, 1.15
# In card heights. Narrower is no card, and wider wastes the frame on a few long names.
WIDTHS = 1.8, 3.2
# The part of the cards whose text should fit at full size. The others' is shrunk by these factors, then cut.
FITTING = 0.8
SHRINKS = 1.0, 0.9, 0.8, 0.7, 0.62
# In letters: more than any card holds.
LONGEST = 400
# Text that is wrapped leaves about this part of its lines empty.
RAGGED = 0.15
# The fields that make a second line unasked, the best first.
DETAIL_FIELDS = (
    re.compile(r"title", re.IGNORECASE),
    re.compile(r"\b(role|position|job|designation|function)\b", re.IGNORECASE),
    re.compile(r"^((full|employee) ?)?name$|^(department|unit|team|division)$", re.IGNORECASE),
)


class Line(NamedTuple):
    text: str
    size: float
    is_name: bool


def usual_details(tree: Tree) -> Sequence[object]:
    """Each card's second line where no field is named for it: a job title or the like, or None."""
    captions = list(map(tree.caption, range(len(tree))))
    for pattern in DETAIL_FIELDS:
        for field, values in tree.data.items():
            if pattern.search(field.replace("_", " ").strip()) and any(
                isinstance(value, str) and value != caption and not any(map(str.isdigit, value))
                for value, caption in zip(values, captions, strict=True)
            ):
                return values
    return [None] * len(tree)


def card_width(tree: Tree) -> float:
    """The width, in card heights, at which most names fit one line and most second lines two."""
    widths = [
        max(
            max(text_width(line, bold=True) for line in tree.caption(vertex).split("\n")),
            DETAIL_SIZE * text_width(str(detail or "")) / 2 / (1 - RAGGED),
        )
        for vertex, detail in enumerate(usual_details(tree))
    ]
    return float(np.clip((np.quantile(widths, FITTING) + 2 * PADDING) / HEIGHT, *WIDTHS))


def card_texts(names: Sequence[str], details: Sequence[str], width: float) -> list[list[Line]]:
    """The lines of all cards, at one size that most of them fit. Only the others are smaller."""
    own = [card_lines(name, detail, width) for name, detail in zip(names, details, strict=True)]
    sizes = sorted((lines[0].size for lines in own if lines and lines[0].is_name), reverse=True)
    usual = sizes[int(FITTING * (len(sizes) - 1))] if sizes else 1.0
    return (
        own
        if usual == 1
        else [card_lines(*texts, width, usual) for texts in zip(names, details, strict=True)]
    )


def card_lines(name: str, detail: str, width: float, largest: float = 1.0) -> list[Line]:
    """Wrap and shrink a name and a second line into a card of this width, or else cut them short.

    Without a `detail`, the name's further lines take its place.
    """
    name, *rest = name[:LONGEST].split("\n")
    room, paragraphs = width - 2 * PADDING, detail[:LONGEST].split("\n") if detail not in ("", name) else rest
    for shrink in SHRINKS[SHRINKS.index(largest) :]:
        lines = [
            Line(line, size, is_name)
            for texts, size, is_name in (([name], shrink, True), (paragraphs, DETAIL_SIZE * shrink, False))
            for text in texts
            for line in _broken(text, room / size, bold=is_name, in_words=shrink == SHRINKS[-1])
        ]
        if _height(lines) <= TEXT_HEIGHT and all(_width(line) <= room for line in lines):
            return lines
    names, details = ([line for line in lines if line.is_name == side] for side in (True, False))
    names = _cut(names, TEXT_HEIGHT - _height(details[:2]), room)
    return names + _cut(details, TEXT_HEIGHT - _height(names), room)


def _broken(text: str, width: float, *, bold: bool, in_words: bool) -> list[str]:
    """Lines of at most `width` font sizes. A longer word has a line of its own, or `in_words` several."""
    lines: list[str] = []
    for word in text.split():
        if lines and text_width(f"{lines[-1]} {word}", bold=bold) <= width:
            lines[-1] += f" {word}"
        elif in_words and text_width(word, bold=bold) > width:
            lines.append("")
            for letter in word:
                if text_width(lines[-1] + letter, bold=bold) > width:
                    lines.append("")
                lines[-1] += letter
        else:
            lines.append(word)
    return lines


def _cut(lines: list[Line], height: float, room: float) -> list[Line]:
    """Those of some lines of one size that fit, with an ellipsis for the rest."""
    if _height(lines) <= height:
        return lines
    *kept, last = lines[: max(int(height / LINE / lines[0].size), 1)]
    return [*kept, last._replace(text=clipped(f"{last.text}…", room / last.size, bold=last.is_name))]


def _height(lines: list[Line]) -> float:
    return LINE * sum(line.size for line in lines)


def _width(line: Line) -> float:
    return line.size * text_width(line.text, bold=line.is_name)
