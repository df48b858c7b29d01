"""The Unicode Bidirectional Algorithm (UAX 9), for one line. Comments give the numbers of its rules."""

import re
import unicodedata
from functools import cache
from itertools import groupby

_DEEPEST_LEVEL = 125
_DEEPEST_BRACKETS = 63
_EMBEDDINGS = frozenset(["LRE", "RLE", "LRO", "RLO"])
_ISOLATES = frozenset(["LRI", "RLI", "FSI"])
_REMOVED = _EMBEDDINGS | {"PDF", "BN"}
_NEUTRALS = _ISOLATES | {"PDI", "B", "S", "WS", "ON"}
# Among neutrals and in brackets, numbers count as right-to-left.
_STRONG = {"L": "L", "R": "R", "EN": "R", "AN": "R"}
_OPPOSITES = {"LEFT": "RIGHT", "RIGHT": "LEFT", "LESS": "GREATER", "GREATER": "LESS"}


def reordered(line: str) -> str:
    """The characters of `line` from left to right, mirrored where they run the other way.

    >>> reordered("אב (2020-2024)") == "(2020-2024) בא"
    True
    """
    classes = [unicodedata.bidirectional(letter) or "L" for letter in line]
    partners = _isolate_ends(classes)
    base = _first_strong(classes, partners, 0, len(line))
    kinds, levels = _explicit_levels(classes, partners, base)
    kept = [at for at, kind in enumerate(classes) if kind not in _REMOVED]
    embedded = list(levels)
    place = {at: number for number, at in enumerate(kept)}
    for sequence in _isolating_runs(kept, embedded, partners):
        level, first, last = embedded[sequence[0]], place[sequence[0]], place[sequence[-1]]
        before = embedded[kept[first - 1]] if first else base
        open_ended = last + 1 == len(kept) or classes[sequence[-1]] in _ISOLATES
        after = base if open_ended else embedded[kept[last + 1]]
        start, own, end = ("LR"[max(level, other) % 2] for other in (before, level, after))
        run = _weak_types([kinds[at] for at in sequence], start)
        _pair_brackets([line[at] for at in sequence], run, start, own)
        for at, kind in zip(sequence, _neutral_types(run, start, own, end), strict=True):
            # I1, I2
            levels[at] += (kind != "R") if level % 2 else {"L": 0, "R": 1}.get(kind, 2)
    # L1
    for at in reversed(kept):
        if classes[at] not in _NEUTRALS - {"ON"}:
            break
        levels[at] = base
    # L2, L4
    for level in range(max(levels, default=0), 0, -1):
        runs = [(inner, list(run)) for inner, run in groupby(kept, lambda at: levels[at] >= level)]  # noqa: B023
        kept = [at for inner, run in runs for at in (run[::-1] if inner else run)]
    return "".join(_mirrored(line[at]) if levels[at] % 2 else line[at] for at in kept)


def _isolate_ends(classes: list[str]) -> dict[int, int]:
    """BD9: where each isolate that is closed ends."""
    ends, opened = {}, []
    for at, kind in enumerate(classes):
        if kind in _ISOLATES:
            opened.append(at)
        elif kind == "PDI" and opened:
            ends[opened.pop()] = at
    return ends


def _first_strong(classes: list[str], partners: dict[int, int], at: int, end: int) -> int:
    """P2, P3: 1 if the first letter outside isolates is right-to-left, else 0."""
    while at < end and classes[at] not in ("L", "R", "AL"):
        at = partners.get(at, end) if classes[at] in _ISOLATES else at + 1
    return int(at < end and classes[at] != "L")


def _explicit_levels(classes: list[str], partners: dict[int, int], base: int) -> tuple[list[str], list[int]]:
    """X1 to X8: each character's type after overrides, and its embedding level."""
    stack = [(base, "", False)]
    kinds, levels = [], []
    for at, kind in enumerate(classes):
        if kind == "PDI" and any(isolating for _, _, isolating in stack):
            while not stack.pop()[2]:
                pass
        elif kind == "PDF" and len(stack) > 1 and not stack[-1][2]:
            stack.pop()
        level, override, _ = stack[-1]
        kinds.append(override or kind)
        levels.append(level)
        if kind in _EMBEDDINGS | _ISOLATES and level + 2 <= _DEEPEST_LEVEL:
            inside = at + 1, partners.get(at, len(classes))
            odd = _first_strong(classes, partners, *inside) if kind == "FSI" else kind[0] == "R"
            stack.append((level + 1 + (level % 2 == odd), kind[0] * kind.endswith("O"), kind in _ISOLATES))
    return kinds, levels


def _isolating_runs(kept: list[int], levels: list[int], partners: dict[int, int]) -> list[list[int]]:
    """X10: runs of one level, joined across the isolates between them."""
    sequences: list[list[int]] = []
    waiting: dict[int | None, list[int]] = {}
    for _, group in groupby(kept, levels.__getitem__):
        run = list(group)
        sequence = waiting.pop(run[0], [])
        if not sequence:
            sequences.append(sequence)
        sequence += run
        waiting[partners.get(run[-1])] = sequence
    return sequences


def _weak_types(kinds: list[str], start: str) -> list[str]:
    """W1 to W7: marks take their letter's type, and separators and signs join their numbers."""
    for at, kind in enumerate(kinds):
        if kind == "NSM":
            before = kinds[at - 1] if at else start
            kinds[at] = "ON" if before in _ISOLATES | {"PDI"} else before
    _retype_digits(kinds, start, after="AL", to="AN")
    kinds = ["R" if kind == "AL" else kind for kind in kinds]
    for at in range(1, len(kinds) - 1):
        joins = (kinds[at], kinds[at - 1]) in (("ES", "EN"), ("CS", "EN"), ("CS", "AN"))
        if joins and kinds[at - 1] == kinds[at + 1]:
            kinds[at] = kinds[at - 1]
    for order in (range(1, len(kinds)), range(len(kinds) - 2, -1, -1)):
        for at in order:
            if kinds[at] == "ET" and kinds[at - order.step] == "EN":
                kinds[at] = "EN"
    kinds = ["ON" if kind in ("ES", "ET", "CS") else kind for kind in kinds]
    _retype_digits(kinds, start, after="L", to="L")
    return kinds


def _retype_digits(kinds: list[str], strong: str, *, after: str, to: str) -> None:
    for at, kind in enumerate(kinds):
        if kind in ("L", "R", "AL"):
            strong = kind
        elif kind == "EN" and strong == after:
            kinds[at] = to


def _pair_brackets(letters: list[str], kinds: list[str], start: str, own: str) -> None:
    """BD16, N0: both brackets of a pair take one direction."""
    pairs: list[tuple[int, int]] = []
    opened: list[int] = []
    for at, letter in enumerate(letters):
        category = unicodedata.category(letter) if kinds[at] == "ON" and unicodedata.mirrored(letter) else ""
        if category == "Ps":
            if len(opened) == _DEEPEST_BRACKETS:
                return
            opened.append(at)
        elif category == "Pe" and (
            found := [other for other in opened if letters[other] == _mirrored(letter)]
        ):
            pairs.append((found[-1], at))
            del opened[opened.index(found[-1]) :]
    for first, last in sorted(pairs):
        inside = {_STRONG[kind] for kind in kinds[first + 1 : last] if kind in _STRONG}
        if inside:
            before = next((_STRONG[kind] for kind in reversed(kinds[:first]) if kind in _STRONG), start)
            for at in (first, last):
                kinds[at] = own if own in inside else before
                while at + 1 < len(kinds) and unicodedata.bidirectional(letters[at + 1]) == "NSM":
                    kinds[at + 1] = kinds[at]
                    at += 1


def _neutral_types(kinds: list[str], start: str, own: str, end: str) -> list[str]:
    """N1, N2: neutrals between two letters of one direction take it, and others that of their level."""
    sides = start + "".join(_STRONG.get(kind, " ") for kind in kinds) + end
    for gap in re.finditer(" +", sides):
        before, after = sides[gap.start() - 1], sides[gap.end()]
        kinds[gap.start() - 1 : gap.end() - 1] = [before if before == after else own] * len(gap[0])
    return kinds


@cache
def _mirrored(letter: str) -> str:
    """Python has no table of mirror images, but the names of a pair differ in one word."""
    if not unicodedata.mirrored(letter):
        return letter
    name = re.sub("|".join(_OPPOSITES), lambda word: _OPPOSITES[word[0]], unicodedata.name(letter, ""))
    try:
        return unicodedata.lookup(name)
    except KeyError:
        return letter
