"""How wide text is and where it breaks, by an estimate that needs no font. Layouts and films share it."""

import re
import unicodedata
from functools import cache

# The advances of Noto Sans Medium from the space to the tilde, in thousandths of the font size.
ASCII_ADVANCES = (
    *(260, 273, 429, 646, 572, 852, 737, 237, 312, 312, 548, 572, 273, 321, 272, 385, *[572] * 10),
    *(272, 273, 572, 572, 572, 447, 899, 655, 654, 635, 731, 557, 528, 727, 748, 354, 290, 632, 534, 918),
    *(776, 784, 610, 784, 632, 550, 562, 738, 615, 941, 611, 584, 574, 330, 385, 330, 572, 434, 306),
    *(572, 620, 491, 620, 574, 357, 620, 627, 270, 270, 559, 270, 947, 627, 611, 620, 620, 423, 486),
    *(383, 627, 527, 807, 543, 528, 477, 384, 551, 384, 572),
)
# The usual advances of other letters, by the first word of their Unicode names.
SCRIPT_ADVANCES = {"ARABIC": 0.47, "HEBREW": 0.56, "THAI": 0.6, "TAMIL": 0.85, "MALAYALAM": 0.85}
USUAL_ADVANCE, CAPITAL_ADVANCE, WIDE_ADVANCE, EMOJI_ADVANCE = 0.62, 0.72, 1.0, 1.27
BOLD_WIDENING = 1.06
JOINER = "\u200d"


def text_width(text: str, *, bold: bool = False) -> float:
    """An estimate that needs no font, at a font size of 1. So every back end gets the same film."""
    shown = (letter for before, letter in zip(f" {text}", text, strict=False) if before != JOINER)
    return sum(map(_advance, shown)) * (BOLD_WIDENING if bold else 1.0)


def printable(line: str) -> str:
    """Without control characters, and the stand-ins for the bytes of a file's name that are no text."""
    return re.sub("[\0-\x1f\x7f-\x9f\ud800-\udfff]", "", line)


def clipped(text: str, width: float, *, bold: bool = False) -> str:
    """As much of a line as fits `width` font sizes."""
    text = printable(text)
    if text_width(text, bold=bold) <= width:
        return text
    room, kept = width / (BOLD_WIDENING if bold else 1.0) - _advance("…"), 0
    while kept < len(text) and (room := room - _advance(text[kept])) >= 0:
        kept += 1
    return text[:kept].rstrip() + "…"


def wrapped(text: str, width: float, most_lines: int, *, bold: bool = False) -> list[str]:
    """Lines of at most `width` font sizes, broken between words. The last is cut if it must be."""
    lines = [""]
    for word in text.split():
        longer = f"{lines[-1]} {word}".lstrip()
        if lines[-1] and len(lines) < most_lines and text_width(longer, bold=bold) > width:
            lines.append(word)
        else:
            lines[-1] = longer
    return [clipped(line, width, bold=bold) for line in lines if line]


@cache
def _advance(letter: str) -> float:
    base = unicodedata.normalize("NFD", letter)[0]
    if " " <= base <= "~":
        return ASCII_ADVANCES[ord(base) - ord(" ")] / 1000
    if unicodedata.category(letter) in ("Mn", "Me", "Cf", "Cc") or "\U0001f3fb" <= letter <= "\U0001f3ff":
        return 0.0
    if unicodedata.east_asian_width(letter) in "WF" or letter == "…":
        return EMOJI_ADVANCE if unicodedata.category(letter) == "So" else WIDE_ADVANCE
    script = unicodedata.name(letter, " ").partition(" ")[0]
    return SCRIPT_ADVANCES.get(script, CAPITAL_ADVANCE if letter.isupper() else USUAL_ADVANCE)
