"""Which columns of a table give the labels."""

import re
from collections import Counter
from collections.abc import Collection

from ..attributes import plain_key
from . import headings
from .table import Columns, Table

# What published org charts write where they give no name.
_NO_NAME = re.compile(
    r"|n/?[ad]|-|\?+|tb[acd]|(?:post )?vacan\w+(?: post)?|eliminated|redacted"
    r"|(?:name )?(?:withheld|not disclosed)"
    r"|undisclosed|not in post|open(?: position)?",
    re.I,
)
_CODE = re.compile(r"\S*[\d@]\S*")


def choose_labels(table: Table, columns: Columns, values: dict[str, int]) -> None:
    """Fill in `columns.labels`, and the role "label" if one column gives them all.

    The user's choice comes first, then the roles in `values`, which the headings gave. Ids that are codes
    take their labels from any column of names, and a name that tells nobody apart gives way to the job.
    """
    if "label" in columns.roles:
        columns.labels = table.column(columns.roles["label"])
        return
    taken = {*columns.levels, *columns.roles.values()}
    of_parents = headings.matching(headings.PARENT, table.headings)
    others = [index for index in range(table.width) if index not in taken and index not in of_parents]
    job = next((index for index in headings.matching(headings.JOB, table.headings) if index in others), None)
    name = values.get("label")
    if name in taken or values.get("surname") in taken:
        name = job = None
    elif name is None and _needs_names(table, columns):
        numbered = "id" not in columns.roles or not table.is_text(columns.roles["id"])
        name = _column_of_names(table, others, job, numbered=numbered)
    columns.labels = names = table.column(name)
    if name is None:
        return
    surnames = table.column(values.get("surname"))
    columns.labels = [
        given if given.endswith(f" {family}") else f"{given} {family}".strip()
        for given, family in zip(names, surnames, strict=True)
    ]
    if job not in (None, name):
        columns.job = job
        columns.labels = _or_jobs(columns.labels, table.column(job))
    if columns.labels == names:
        columns.roles["label"] = name


def _needs_names(table: Table, columns: Columns) -> bool:
    """Whether the rows are known by numbers or codes, which mean nothing to an audience."""
    index = columns.roles.get("id", columns.roles.get("path"))
    if index is None:
        return "depth" in columns.roles
    cells = table.values(index)
    if "path" in columns.roles:
        is_numbering = bool(table.headings) and plain_key(table.headings[index]).startswith(
            ("wbs", "outline")
        )
        return is_numbering or all(re.fullmatch(r"[\d.]*", cell) for cell in cells)
    if not table.headings:
        return not table.is_text(index)
    is_headed = headings.CODE.fullmatch(plain_key(table.headings[index]))
    return bool(is_headed) or _are_codes(cells)


def _column_of_names(table: Table, others: list[int], job: int | None, *, numbered: bool) -> int | None:
    """A column headed like a name, else the job, else beside mere numbers any text that tells rows apart."""
    texts = [index for index in others if table.is_text(index) and not table.holds_dates_or_addresses(index)]
    telling = [index for index in texts if 2 * len(table.values(index)) > len(table.rows)]
    if not table.headings:
        return next(iter(texts), None)
    named = [index for index in headings.matching(headings.ANY_NAME, table.headings) if index in telling]
    if named or job is not None:
        return named[0] if named else job
    descriptive = headings.matching(headings.DESCRIPTIVE, table.headings)
    telling.sort(key=lambda index: (_are_codes(table.values(index)), index in descriptive))
    return telling[0] if telling and numbered else None


def _are_codes(cells: Collection[str]) -> bool:
    return 2 * sum(bool(_CODE.fullmatch(cell)) for cell in cells) > len(cells)


def _or_jobs(names: list[str], jobs: list[str]) -> list[str]:
    counts = Counter(names)
    blank = {
        name for name, count in counts.items() if _NO_NAME.fullmatch(name) or 2 * count > max(len(names), 5)
    }
    if 2 * sum(counts[name] for name in blank) > len(names):
        blank = set(names)
    return [job if job and name in blank else name for name, job in zip(names, jobs, strict=True)]
