"""What the parsers of text formats share."""

import html
import re

# Only with its semicolon, so that R&D and a&copy stay as they are.
_ENTITY = re.compile(r"&#?\w{1,12};")


def skipped(pattern: re.Pattern[str], text: str, offset: int) -> int:
    """The offset after whatever `pattern` matches at `offset`."""
    found = pattern.match(text, offset)
    return found.end() if found else offset


def unescaped(text: str) -> str:
    """`text` with characters in place of HTML's names and numbers for them, such as &eacute;."""
    return _ENTITY.sub(lambda entity: html.unescape(entity[0]), text) if "&" in text else text
