"""Captions as Blender's text objects can show them: one short line, in the order in which it is drawn.

Text objects set one character after another from left to right, so right-to-left scripts are reordered and
Arabic letters are given their joined forms here.
"""

import re
import unicodedata
from functools import cache

LONGEST = 40
MIRRORED = str.maketrans("()[]{}<>", ")(][}{><")
# Runs, in a string with one letter for each character's direction: Left, Right, Number or other.
RIGHT_TO_LEFT = re.compile(r"R(?:[^L]*[RN])?")
LEFT_TO_RIGHT = re.compile(r"L(?:[^R]*[LN])?|N(?:,?N)*")
DIRECTIONS = {"L": "L", "R": "R", "AL": "R", "EN": "N", "AN": "N", "CS": ","}


def shortened(caption: str) -> str:
    """What a label shows of a caption.

    >>> shortened("two\\nlines")
    'two lines'
    """
    line = " ".join(unicodedata.normalize("NFC", caption).split())
    line = "".join(letter for letter in line if unicodedata.category(letter) not in ("Cc", "Cs"))
    return line[: LONGEST - 1].rstrip() + "…" if len(line) > LONGEST else line


def drawing_order(line: str) -> str:
    """A line for a back end that does no shaping."""
    return _reordered(_joined(line)) if "R" in _directions(line) else line


def _directions(line: str) -> str:
    return "".join(DIRECTIONS.get(unicodedata.bidirectional(letter), " ") for letter in line)


def _reordered(line: str) -> str:
    directions = _directions(line)
    if directions.replace("N", " ").lstrip(" ,").startswith("R"):
        return _reversed(line)
    for run in RIGHT_TO_LEFT.finditer(directions):
        line = line[: run.start()] + _reversed(line[run.start() : run.end()]) + line[run.end() :]
    return line


def _reversed(line: str) -> str:
    """Reverse a right-to-left run, but not the numbers and Latin words in it."""
    for run in LEFT_TO_RIGHT.finditer(_directions(line)):
        kept = line[run.start() : run.end()]
        line = line[: run.start()] + kept[::-1].translate(MIRRORED) + line[run.end() :]
    return line[::-1].translate(MIRRORED)


def _joined(line: str) -> str:
    forms = _arabic_forms()
    letters = list(line)
    bases = [at for at, letter in enumerate(line) if not unicodedata.combining(letter)]
    padded = [" ", *(line[at] for at in bases), " "]
    for at, before, letter, after in zip(bases, padded, padded[1:], padded[2:], strict=False):
        joins_before = (before, "initial") in forms and (letter, "final") in forms
        joins_after = (letter, "initial") in forms and (after, "final") in forms
        if joins_before or joins_after:
            form = "medial" if joins_before and joins_after else "final" if joins_before else "initial"
            letters[at] = forms.get((letter, form), letter)
    return "".join(letters)


@cache
def _arabic_forms() -> dict[tuple[str, str], str]:
    """Unicode's presentation form for each letter in each place in a word."""
    forms = {}
    for shaped in map(chr, [*range(0xFB50, 0xFBE8), *range(0xFBFC, 0xFC00), *range(0xFE80, 0xFEF5)]):
        match unicodedata.decomposition(shaped).split():
            case [form, code]:
                forms[chr(int(code, 16)), form.strip("<>")] = shaped
    return forms
