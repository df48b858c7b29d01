"""What Newick and NEXUS scan alike: comments, quoted words, and statements that end in a semicolon."""

import re
from collections.abc import Iterator

from ...text.scanning import skipped

# Comments may hold comments. A regular expression can follow them only to a fixed depth.
_DEEPEST_COMMENT = 12
COMMENT = r"\[(?:[^\[\]]++|" * _DEEPEST_COMMENT + r"\[[^\[\]]*+\]" + r")*+\]" * _DEEPEST_COMMENT
# The standard doubles a quote inside a word. Some programs write \' instead, and the word goes on after it.
_IN_QUOTES = r"""[^'\\]++|\\'(?=\s*+[^\s,):;\[']|'[,):;])|\\|''"""
QUOTED = rf"""'(?:{_IN_QUOTES})*+'|"[^"]*+(?:""[^"]*+)*+"|‘[^‘’]*+’|“[^“”]*+”"""
BLANK = re.compile(rf"(?:\s|{COMMENT}|^#(?!(?i:nexus))[^\n]*\n|^#(?i:nexus)|^#[^\n(]*\Z)*", re.M)
_STATEMENT_END = re.compile(rf"(?=[;\['\"‘“])(?:;|{COMMENT}|(?<![^\s(),:;=\]])(?:{QUOTED}))")
_ESCAPED_QUOTE = re.compile(r"\\'(?!')|''")


def statements(text: str) -> Iterator[tuple[int, int]]:
    """The start and end of each stretch between semicolons that holds more than comments."""
    start = 0
    ends = (found.start() for found in _STATEMENT_END.finditer(text) if found[0] == ";")
    for end in [*ends, len(text)]:
        start = skipped(BLANK, text, start)
        if start < end or text[start : start + 1] == ";" == text[:80].strip():
            yield start, end
        start = max(start, end + 1)


def unquoted(token: str) -> str:
    """The text in a quoted word. A line break in it is only where a program wrapped the line."""
    quote, inside = token[0], token[1:-1].replace("\n", "")
    return _ESCAPED_QUOTE.sub("'", inside) if quote == "'" else inside.replace(quote * 2, quote)
