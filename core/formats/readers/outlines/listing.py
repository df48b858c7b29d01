"""A tree drawn with characters, as `tree`, npm, Maven, cargo, treelib and anytree print it."""

import re
from collections import Counter
from typing import NamedTuple

from ....errors import InputError
from ... import limits
from ...options import ReadOptions
from ...raw_graph import RawGraph
from ...tables.paths import name_files
from ...text.scanning import first_lines
from .items import Item, parents_by_depth, paths_of, raw_graph_of

# PowerShell saves what Windows' tree prints in the wrong code page, which gives ³, Ã, À and Ä.
_BARS = "│|║┃³ \u00a0\t"
_BRANCH = re.compile(
    rf"([{_BARS}]*?)(?:[├└╰╠╚┣┗╞╘╟╙][─━═-]*+[┬┐╮╴>]?|[ÃÀ]ÄÄÄ|[|`+\\][-—–]{{2,}}+|[+\\]-(?= )|\|_{{2,}}+)"
    r"\s*+(?![-+|]*$)(.+)"
)
# What -s, -p, -u and -D put before a name.
_DETAILS = re.compile(r"\[([^\[\]]*)\]  (.+)")
_REMARK = re.compile(
    r"\s(?:#|//|<-+|←)\s+(.*)|\s\[(?:error opening dir|\d+ entries exceeds[^\]]*|recursive, not followed)\]"
)
# A terminal's colors, and what Maven puts before each line.
_DECORATION = re.compile(r"\x1b\[[\d;]*m|^\[INFO\] ?")
_REPORT = re.compile(r"[^\n]{0,30}\d+ \w+(?:, \d+ \w+)?")
_FOLDER = re.compile(r"\.{1,2}(?:/.*)?|[A-Za-z]:.*|[/~].*|.*/")
# Windows lists a folder's files without branches, this far to the right of where one would start.
_FILE_INDENT = 4
_MARGIN = -1


class _Line(NamedTuple):
    depth: int
    text: str
    is_branch: bool


def recognizes(text: str) -> bool:
    """Tell whether some lines are branches, and few are anything but those and files between them."""
    sample = first_lines(text)
    if len(sample) > 3 and sample[0].startswith("Folder PATH listing"):
        return True
    lines = _lines(sample)
    inner = [line for line in lines if line.depth > _MARGIN]
    branches = sum(line.is_branch for line in inner)
    is_windows = any(_FOLDER.fullmatch(line.text) and ":" in line.text for line in lines[:4])
    has_bars = all(line.lstrip()[:1] in ("│", "|", "³") for line in sample[4:20])
    is_drawn = 2 * branches >= len(inner) > 0 or (is_windows and bool(inner) and (branches > 0 or has_bars))
    return is_drawn and len(lines) - len(inner) <= max(4, len(inner) // 2)


def read(text: str, options: ReadOptions) -> RawGraph:
    """Read the listing. The ids of files are paths below the top, as in a folder. Others' are names."""
    limits.check_signs_of_vertices(r"^[^\w\n]*\w", text, spare=4)
    lines = _lines(text.split("\n"))
    # What stands at the margin with no branch below it is a heading, a prompt or a count.
    following = [line.depth for line in lines[1:]] + [_MARGIN] * bool(lines)
    kept = [line for line, depth in zip(lines, following, strict=True) if max(line.depth, depth) > _MARGIN]
    if not kept:
        raise InputError("It has no lines with branches, such as ├── name. Check its --format.")
    has_report = lines[-1].depth == _MARGIN and bool(_REPORT.fullmatch(lines[-1].text))
    if kept[0].depth > _MARGIN:
        kept.insert(0, _Line(_MARGIN, "", False))
    items: list[Item] = []
    names: list[str] = []
    for line, parent in zip(kept, parents_by_depth(line.depth for line in kept), strict=True):
        name, data = _name_and_fields(line.text)
        names.append(name)
        # With -f, each name is a whole path.
        name = name.removeprefix(names[parent].rstrip("/") + "/") if parent >= 0 else name
        # With -F, a folder ends in a slash, and a program in a star.
        items.append(Item(name.rstrip("/*" if has_report else "/") or name, parent, data))
    holders = {item.parent for item in items}
    leaves = [item.label for index, item in enumerate(items) if index not in holders]
    if not (has_report or _FOLDER.fullmatch(names[0]) or name_files(leaves)):
        return raw_graph_of(items)
    tops = Counter(item.parent for item in items)[-1]
    return raw_graph_of(items, paths_of(items, from_root=tops > 1))


def _lines(written: list[str]) -> list[_Line]:
    lines = []
    written = [_DECORATION.sub("", line) for line in written]
    # A listing that was pasted may be indented as a whole.
    margin = min((len(line) - len(line.lstrip(" ")) for line in written if line.strip()), default=0)
    for line in written:
        line = line[margin:].rstrip()
        text = line.lstrip(_BARS)
        if found := _BRANCH.fullmatch(line):
            lines.append(_Line(len(found[1].expandtabs(4)), found[2], True))
        elif text and not text.startswith("```") and text not in ("...", "…", "⋮"):
            indent = len(line) - len(text)
            lines.append(_Line(max(indent - _FILE_INDENT, _MARGIN), text, False))
    # Windows has no remarks, and elsewhere a line without a branch only goes on with one.
    return [line for line in lines if line.is_branch or not line.text.startswith(("# ", "// "))]


def _name_and_fields(text: str) -> tuple[str, dict[str, str | None]]:
    fields: dict[str, str | None] = {}
    if found := _DETAILS.fullmatch(text):
        fields["details"], text = found[1].strip(), found[2]
    if found := _REMARK.search(text):
        fields["note"], text = found[1], text[: found.start()].rstrip()
    name, _, fields["link"] = text.partition(" -> ")
    # -Q puts each name in quotes.
    return name[1:-1] if name[:1] == '"' == name[1:][-1:] else name, fields
