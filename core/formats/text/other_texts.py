"""Text that holds no tree, though some rule could make one of it: prose, logs, code, and other formats."""

import re
from itertools import pairwise

from ...errors import InputError
from .scanning import first_lines

_OTHER_FORMATS = {
    r"graph(?: [\d.]+){3}\nnode ": "Graphviz's plain output. Run Graphviz with -Tdot or -Tjson instead",
    r"(?:\s|%%.*\n)*(?:(?:graph|flowchart) (?:TD|TB|BT|LR|RL);?|mindmap|\w+Diagram(?:-v2)?) *\n": (
        "a Mermaid diagram. Write its edges as lines like A -> B, or its nodes as an indented outline"
    ),
    r"(?:booster\[\d+\]:\n)?0:(?:\[.*\] yes=|leaf=)": (
        'an XGBoost dump as text. Dump one tree with dump_format="json" instead'
    ),
    r"#!.?/": "a script. Give the tree that it writes",
    r">[^\n]*\n[A-Za-z*-]{20,}\n": "sequences in FASTA. Give the tree that was inferred from them",
}
_TIME = re.compile(
    r".{0,60}?(?<![\d:])\d\d:\d\d:\d\d(?!:\d\d:)|\W?\d{4}[-/]\d\d[-/]\d\d[ T\]]|\[ *\d+\.\d{3,}\] "
    r"|\W?(?:TRACE|DEBUG|INFO|WARN|WARNING|ERROR|CRITICAL|FATAL)\b"
)
_CODE = re.compile(r"[;{}]$|\w ?[-+:]?= ?\S|^\s*(?:def|class|import|from|return|if|for|while|else)\b.*[:.(]")
_SENTENCE_END = re.compile(r"[^\W\d_]{2}[)\"'”]?(?:[.!?](?: |$))|[。！？]")
# Cells and the parts of a path stand without a space after their mark, or with a space on both sides.
_MARKS = re.compile(r"\t|[,;|][^\s\"”]|\w[/\\]\w+.*[/\\]| -?> |\w__")
_SMALL_WORDS = frozenset(
    [
        "the",
        "an",
        "is",
        "are",
        "was",
        "were",
        "be",
        "been",
        "not",
        "it",
        "this",
        "that",
        "these",
        "to",
        "at",
        "all",
        "we",
        "you",
        "i",
        "he",
        "she",
        "they",
        "with",
        "for",
        "but",
        "as",
        "have",
        "has",
        "will",
        "can",
        "der",
        "die",
        "das",
        "und",
        "ist",
        "nicht",
        "le",
        "la",
        "les",
        "est",
        "et",
        "el",
        "los",
        "que",
    ]
)
# A line that is filled, as a paragraph's are, has at least this many characters.
_FILLED = 50


def refuse_other_formats(text: str) -> None:
    """Name the formats that look like one of ours, and are none."""
    for opening, advice in _OTHER_FORMATS.items():
        if re.match(opening, text[:4096]):
            raise InputError(f"This is {advice}.")


def is_log(text: str) -> bool:
    """Tell whether most lines at the margin start with a time or a severity."""
    lines = [line for line in first_lines(text) if not line[0].isspace()]
    return 2 * sum(bool(_TIME.match(line)) for line in lines) > len(lines)


def is_code(text: str) -> bool:
    """Tell whether many lines are statements or settings."""
    lines = first_lines(text)
    return 4 * sum(bool(_CODE.search(line.rstrip()[:200])) for line in lines) > len(lines)


def is_wrapped(text: str) -> bool:
    """Tell whether sentences run on from one line to the next, as in a paragraph."""
    lines = [line.strip() for line in first_lines(text)]
    run_on = sum(
        len(line) >= _FILLED
        and line.count(" ") > 5
        and line[-1] not in ".!?:"
        and following[0].islower()
        and line[:2] != following[:2]
        for line, following in pairwise(lines)
    )
    return 20 * run_on > len(lines)


def is_prose(text: str) -> bool:
    """Tell whether the lines are sentences, and not rows of cells or paths."""
    lines = [line[:400] for line in first_lines(text) if not line.startswith(("#", "%", "//"))]
    if not lines or 2 * sum(bool(_MARKS.search(line)) for line in lines) > len(lines):
        return False
    words = [word.strip(",.;:!?\"'()").lower() for line in lines for word in line.split()]
    sentences = sum(bool(_SENTENCE_END.search(line)) for line in lines)
    small = sum(word in _SMALL_WORDS for word in words if len(word) > 1)
    return 2 * sentences > len(lines) or (
        len(words) > 3 * len(lines) and 6 * (small + sentences) > len(words)
    )


def kind_of_text(text: str) -> str:
    """What a message calls `text`, if it is a log or prose."""
    return "a log" if is_log(text) else "prose" if is_prose(text) else ""
