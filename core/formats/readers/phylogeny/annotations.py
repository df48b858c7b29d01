"""The data in a Newick tree's comments: NHX, and the annotations of BEAST, FigTree, MrBayes and ASTRAL."""

import re

from ...text.numerals import parse_number

# A value may be in quotes, or be a list in braces, with one more level of them inside.
_PAIR = re.compile(
    r"""(?<![^,;])[\s&]*+("[^"]*+"|[^=,;{}"]++)=\s*+("[^"]*+"|'[^']*+'|\{(?:[^{}]++|\{[^{}]*+\})*+\}|[^,;]*+)"""
)
# FigTree marks its own attributes, such as !name and !color, with this.
SHOWN_NAME = "!name"


def annotations(comment: str) -> dict[str, str]:
    """The fields in a comment, which is given with its brackets.

    >>> annotations("[&&NHX:S=human:B=97]"), annotations('[&hpd={1,2.5},!color=#ff0000]'), annotations("[88]")
    ({'S': 'human', 'B': '97'}, {'hpd': '1, 2.5', 'color': '#ff0000'}, {'support': '88'})
    """
    inside = comment[1:-1].strip()
    if "=" not in inside:
        # RAxML writes a branch's support so.
        return {} if parse_number(inside) is None else {"support": inside}
    if inside.startswith("&&NHX"):
        pairs = [part.partition("=")[::2] for part in inside.split(":")[1:]]
    else:
        pairs = _PAIR.findall(inside)
    return {_name(name): text for name, value in pairs if (text := _text(value))}


def _name(written: str) -> str:
    name = written.strip(' "\n\t')
    return name if name == SHOWN_NAME else name.lstrip("!")


def _text(value: str) -> str:
    value = value.strip()
    if value.startswith("{"):
        return value[1:-1].replace('"', "").replace(",", ", ")
    # FigTree may write a color as Java's signed integer.
    if value.startswith("#-") and value[2:].isdecimal() and len(value) < 12:
        return f"#{int(value[1:]) % 2**24:06x}"
    return value[1:-1] if value[:1] in ("'", '"') else value
