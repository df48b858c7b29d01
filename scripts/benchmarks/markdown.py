"""Tables and amounts as text."""

import math
from collections.abc import Sequence


def header(columns: Sequence[str]) -> str:
    return f"{line(columns)}\n|{'---|' * len(columns)}"


def line(cells: Sequence[str]) -> str:
    return "| " + " | ".join(" ".join(cell.split()).replace("|", r"\|") for cell in cells) + " |"


def number(value: float | None) -> str:
    """Two or three significant digits, and a dash for what is undefined."""
    if value is None or math.isnan(value):
        return "–"
    if 100 <= value < 1e6:
        return f"{value:,.0f}"
    return f"{value:.3g}" if 1 <= value < 100 else f"{value:.2g}"


def seconds(value: float) -> str:
    return f"{number(1000 * value)} ms" if value < 0.1 else f"{number(value)} s"


def verdict(met: bool) -> str:
    return "met" if met else "**missed**"
