"""NCBI's taxonomy dump: nodes.dmp, whose cells are set apart by a tab, a bar and a tab."""

import re

from ....errors import InputError
from ... import limits
from ...options import ReadOptions
from ...raw_graph import RawGraph
from ...tables.links import read_parents
from ...tables.table import Columns, Table

_HEADINGS = (
    *("tax_id", "parent tax_id", "rank", "embl code", "division id", "inherited div flag", "genetic code id"),
    *("inherited GC flag", "mitochondrial genetic code id", "inherited MGC flag", "GenBank hidden flag"),
    *("hidden subtree root flag", "comments"),
)
_FIRST_LINE = re.compile(r"\s*\d+\t\|\t[^\n]*\t\|")


def recognizes(text: str) -> bool:
    """Tell whether `text` starts with a line of a dump."""
    return bool(_FIRST_LINE.match(text))


def read(text: str, options: ReadOptions) -> RawGraph:
    """Read a vertex for each taxon. The root is its own parent."""
    rows = _rows(text)
    for place, cells in rows:
        if len(cells) < 2 or not (cells[0].isdecimal() and cells[1].isdecimal()):
            raise InputError(
                f"{place.capitalize()} does not start with the ids of a taxon and its parent. "
                "The tree is in nodes.dmp. Add names.dmp to it with --data."
            )
    width = max(len(cells) for _, cells in rows)
    raw = read_parents(Table.padded(list(_HEADINGS[:width]), rows), Columns(roles={"id": 0, "parent": 1}))
    raw.integer_ids = True
    return raw


def names_table(text: str) -> Table:
    """The scientific names in names.dmp, or all rows of another dump."""
    rows = _rows(text, r"\tscientific name\t")
    names = [(place, cells[:2]) for place, cells in rows if cells[3:] == ["scientific name"]]
    return Table.padded(["tax_id", "name"], names) if names else Table.padded(list(_HEADINGS), rows)


def _rows(text: str, sign_of_vertex: str = r"^\d") -> list[tuple[str, list[str]]]:
    limits.check_signs_of_vertices(sign_of_vertex, text)
    return [
        (f"line {number}", [cell.strip() for cell in line.rstrip().removesuffix("|").split("\t|")])
        for number, line in enumerate(text.split("\n"), 1)
        if line.strip()
    ]
