"""What the parsers of text formats share."""

import html
import re
from itertools import islice

# How much of a text is looked at to tell what it is.
SAMPLE_LENGTH, SAMPLE_LINES = 2**18, 200

# Only with its semicolon, so that R&D and a&copy stay as they are.
_ENTITY = re.compile(r"&#?\w{1,12};")


def skipped(pattern: re.Pattern[str], text: str, offset: int) -> int:
    """The offset after whatever `pattern` matches at `offset`."""
    found = pattern.match(text, offset)
    return found.end() if found else offset


def unescaped(text: str) -> str:
    """`text` with characters in place of HTML's names and numbers for them, such as &eacute;."""
    return _ENTITY.sub(lambda entity: html.unescape(entity[0]), text) if "&" in text else text


def first_lines(text: str) -> list[str]:
    """The first lines that are not blank: enough to tell a format by."""
    lines = text[:SAMPLE_LENGTH].split("\n")
    whole = lines[:-1] if len(text) > SAMPLE_LENGTH and len(lines) > 1 else lines
    return list(islice((line for line in whole if line.strip()), SAMPLE_LINES))
