"""Numbers to and from text, with nothing rounded that need not be."""

import re
from decimal import Decimal

from ...errors import InputError
from .. import limits

Number = int | float

# How spreadsheets, R, pandas and databases write that a cell has no value.
NULLS = frozenset(["", "-", "na", "n/a", "#n/a", "null", "none", "nil", "<na>", "\\n"])
_NUMERAL = re.compile(r"[-+]?(?:(\d+)|(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?|nan|inf|infinity)", re.I | re.A)
# Python can be set to refuse int() and str() from 640 digits on. Decimal has no such limit.
_PLAIN_DIGITS = 600


def parse_number(text: str) -> Number | None:
    """The number that `text` spells, if any. Integers stay integers.

    >>> parse_number("7"), parse_number(" −1.5e3"), parse_number("1_000")
    (7, -1500.0, None)
    """
    text = text.strip().replace("−", "-")
    numeral = _NUMERAL.fullmatch(text)
    if numeral is None:
        return None
    return parse_integer(text) if numeral[1] else float(text)


def parse_integer(digits: str) -> int:
    """Like `int`, past Python's own limit on digits."""
    if len(digits) <= _PLAIN_DIGITS:
        return int(digits)
    if len(digits) > limits.MOST_DIGITS:
        raise InputError(f"A number passes the limit of {limits.MOST_DIGITS:,} digits. Scale it down.")
    return int(Decimal(digits))


def number_text(number: Number) -> str:
    """The shortest text that is read back as exactly `number`."""
    return str(Decimal(number)) if isinstance(number, int) else repr(number)
