"""What a label shows of a caption, and that text for a back end which does no shaping.

Blender's text objects set one character after another from left to right, so for them right-to-left scripts
are reordered, and Arabic letters are given their joined forms.
"""

import re
import unicodedata
from collections import Counter
from collections.abc import Collection, Sequence
from functools import cache
from itertools import groupby, pairwise
from os.path import commonprefix

from ...typesetting import printable
from .bidi import reordered

LONGEST = 40
# Enough for a decision tree's box: the test, the impurity, the samples, the value and the class.
MOST_LINES = 6
# Long lines that agree this far would look alike if only their ends were cut.
_ALIKE = 28
# How much of its start a line keeps when its middle is cut, and how far back a word is followed.
_HEAD, _WORD = 14, 10
_RIGHT_TO_LEFT = frozenset(["R", "AL", "AN", "RLE", "RLO", "RLI"])
# The tatweel and the zero-width joiner join on both sides, and have no forms of their own.
_JOINERS = "\u0640\u200d"
_LAM = "\u0644"


def shortened(caption: str) -> str:
    """What a label shows of a caption that stands alone.

    >>> shortened(" two \\n\\n lines")
    'two\\nlines'
    """
    return shortened_apart([caption])[0]


def shortened_apart(captions: Sequence[str]) -> list[str]:
    """What the labels show of `captions`: a few short lines each, cut so that what differs still does."""
    whole = {caption: _lines(caption) for caption in captions}
    long = sorted({line for lines in whole.values() for line in lines if len(line) > LONGEST})
    cut: dict[str, str] = {}
    for _, alike in groupby(long, lambda line: line[:_ALIKE]):
        cut |= _cut_apart(list(alike))
    every = {caption: tuple(cut.get(line, line) for line in lines) for caption, lines in whole.items()}
    # The last line often holds the result, such as a decision tree's class.
    few = {
        lines: lines if len(lines) <= MOST_LINES else (*lines[: MOST_LINES - 2], "…", lines[-1])
        for lines in every.values()
    }
    clashes = _repeated(few.values())
    return [
        "\n".join(lines if few[lines] in clashes else few[lines])
        for lines in map(every.__getitem__, captions)
    ]


def _lines(caption: str) -> list[str]:
    lines = (" ".join(line.split()) for line in unicodedata.normalize("NFC", caption).splitlines())
    return list(filter(None, map(printable, lines)))


def _repeated(values: Collection[object]) -> set[object]:
    return {value for value, count in Counter(values).items() if count > 1}


def _cut_apart(lines: list[str]) -> dict[str, str]:
    """Cut sorted lines that start alike, keeping the place where each parts from its nearest neighbor."""
    if len(lines) == 1:
        return {lines[0]: _excerpt(lines[0], 0, LONGEST)}
    shared = [0, *(len(commonprefix(pair)) for pair in pairwise(lines)), 0]  # noqa: RUF071
    forks = dict(zip(lines, map(max, pairwise(shared)), strict=True))
    room = LONGEST - _HEAD - 1
    cut = {line: f"{line[:_HEAD].rstrip()}…{_excerpt(line, fork, room)}" for line, fork in forks.items()}
    first_fork = min(shared[1:-1])
    for line in _clashing(cut):
        parts = (_excerpt(line, fork, room // 2) for fork in (first_fork, forks[line]))
        cut[line] = f"{line[:_HEAD].rstrip()}…{''.join(parts)}"
    return cut | {line: line for line in _clashing(cut)}


def _clashing(cut: dict[str, str]) -> list[str]:
    clashes = _repeated(cut.values())
    return [line for line, text in cut.items() if text in clashes]


def _excerpt(line: str, at: int, room: int) -> str:
    """At most `room` characters that hold the one `at`, from the start of a word if one is near."""
    earliest = max(0, min(at - min(_WORD, room // 2), len(line) - room))
    starts = (start for start in range(earliest, at + 1) if not start or not line[start - 1].isalnum())
    rest = line[next(starts, earliest) :].lstrip(" _")
    return rest if len(rest) <= room else rest[: room - 1].rstrip() + "…"


def drawing_order(text: str) -> str:
    """`text` for a back end that does no shaping: each line from left to right, in its joined forms."""
    if _RIGHT_TO_LEFT.isdisjoint(map(unicodedata.bidirectional, text)):
        return text
    drawn = "\n".join(reordered(_joined(line)) for line in text.split("\n"))
    # Marks of direction have done their work, and a font may show a box for them.
    return re.sub("[\u061c\u200e\u200f\u2066-\u2069]", "", drawn)


def _joined(line: str) -> str:
    """Arabic shaping: each letter in the form for its neighbors, and lam with alef as their ligature."""
    forms = _arabic_forms()
    letters = list(line)
    bases = [at for at, letter in enumerate(line) if unicodedata.category(letter) != "Mn"]
    for at, following in pairwise(bases):
        if line[at] == _LAM and (line[at] + line[following], "isolated") in forms:
            letters[at], letters[following] = line[at] + line[following], ""
    bases = [at for at in bases if letters[at]]
    padded = [" ", *(letters[at] for at in bases), " "]
    for at, before, letter, after in zip(bases, padded, padded[1:], padded[2:], strict=False):
        joins_before = (before, "initial") in forms and (letter, "final") in forms
        joins_after = (letter, "initial") in forms and (after, "final") in forms
        if joins_before or joins_after or len(letter) > 1:
            form = (("isolated", "initial"), ("final", "medial"))[joins_before][joins_after]
            letters[at] = forms.get((letter, form), letter)
    return "".join(letters)


@cache
def _arabic_forms() -> dict[tuple[str, str], str]:
    """Unicode's presentation form for each letter, and for lam with alef, in each place in a word."""
    forms = {(joiner, form): joiner for joiner in _JOINERS for form in ("initial", "final")}
    for shaped in map(chr, [*range(0xFB50, 0xFBE8), *range(0xFBFC, 0xFC00), *range(0xFE80, 0xFEFD)]):
        match unicodedata.decomposition(shaped).split():
            case [form, *codes]:
                forms["".join(chr(int(code, 16)) for code in codes), form.strip("<>")] = shaped
    return forms
