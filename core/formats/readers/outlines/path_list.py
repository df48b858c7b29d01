"""A path on each line, as `find`, `git ls-files`, `tar -t`, `ls -R` and `dir /s /b` print them."""

import codecs
import re
from collections.abc import Sequence

from ....errors import InputError
from ... import limits
from ...options import ReadOptions
from ...raw_graph import RawGraph
from ...tables import headings
from ...tables.paths import SIZE, are_no_paths, name_files, read_paths, separator_of, top_of
from ...tables.table import Columns, Table, is_numeric
from ...text.other_texts import kind_of_text
from ...text.scanning import SAMPLE_LENGTH, SAMPLE_LINES

# git puts a path with unusual characters in quotes, and writes its bytes as C does.
_GIT_QUOTED = re.compile(r'"((?:[ !#-\[\]-~]|\\[0-3][0-7]{2}|\\[abtnvfr"\\])+)"')
_ESCAPE = re.compile(r'\\[0-3][0-7]{2}|\\["t]')
# What `tree -if` ends with.
_REPORT = re.compile(r"\d+ director(?:y|ies)(?:, \d+ files?)?")
_NO_FILE_NAME = re.compile(r"^[\"#%]|^//|[\t|]| -?> |://")
# In a name, a comma has a space after it, and more of the path or the file's type.
_HAS_CELLS = re.compile(r"[,;](?! )|[,;](?![^/\\]*[/\\]|.*\.[A-Za-z]\w*$)")


def recognizes(text: str) -> bool:
    """Tell whether the lines are paths of files, with no heading above them and no cells beside them."""
    lines = [path for _, path in _paths(text[:SAMPLE_LENGTH])][:SAMPLE_LINES] or [""]
    # In a sorted list, the files at the top may fill the whole sample.
    separator = separator_of(lines) if any("/" in line or "\\" in line for line in lines) else ""
    if not separator and "/" in text and name_files(lines) and not any(" " in line for line in lines):
        separator = "/"
    if separator not in ("/", "\\") or any(map(_NO_FILE_NAME.search, lines)):
        return False
    if 2 * sum(bool(_HAS_CELLS.search(line[-300:])) for line in lines) >= len(lines):
        return False
    first = lines[0]
    is_used = separator in first or any(line.startswith(first + separator) for line in lines)
    is_heading = headings.is_heading(first) or headings.matching(headings.GROUPING, [first]) or " " in first
    are_files = name_files(lines)
    if not is_used and (is_heading or not are_files) and not ("." in first and name_files([first])):
        return False
    if are_no_paths(lines) or _holds_cells(lines, separator):
        return False
    return are_files or (has_a_path_a_line(lines) and not kind_of_text(text))


def read(text: str, options: ReadOptions) -> RawGraph:
    """Read every line as a path."""
    limits.check_signs_of_vertices(r"^[^\w\n]*\w", text)
    table = Table.padded([], [(f"line {number}", [path]) for number, path in _paths(text)])
    if not table.rows:
        raise InputError("It has no paths. Give each a line of its own.")
    paths = table.column(0)
    slash = max("/\\", key=lambda mark: sum(mark in path for path in paths))
    separator = options.path_separator or (slash if any(slash in path for path in paths) else None)
    return read_paths(table, Columns(roles={"path": 0}, labels=table.column(None)), separator)


def _paths(text: str) -> list[tuple[int, str]]:
    """Each path after its line's number. `ls -R` lists each folder's names under its path and a colon."""
    lines = [line.strip() for line in text.strip("\n").split("\n")]
    first = len(text) - len(text.lstrip("\n")) + 1
    if len(lines) > 2 and not lines[-2] and _REPORT.fullmatch(lines[-1]):
        lines.pop()
    heads = {index for index, line in enumerate(lines) if line and not (index and lines[index - 1])}
    later = [lines[index] for index in heads if index]
    if later and all(line.endswith(":") and "/" in line for line in later):
        folder = "." if later[0].startswith("./") else later[0].partition("/")[0]
        for index, line in enumerate(lines):
            if index in heads and line.endswith(":"):
                lines[index] = folder = line[:-1]
            elif line:
                lines[index] = f"{folder}/{line}"
    return [(number, _unquoted(line)) for number, line in enumerate(lines, first) if line]


def has_a_path_a_line(lines: Sequence[str]) -> bool:
    """Tell whether each line is one path, though it may hold spaces."""
    separator = separator_of(lines)
    if not separator or _holds_cells(lines, separator):
        return False
    tops = {top_of(line, separator) for line in lines}
    ends = {line.rpartition(separator)[2].strip() for line in lines if separator in line}
    # Lines such as "a -> b" and "b -> c" are edges.
    are_edges = separator not in "/\\" and not tops.isdisjoint(ends)
    return len(tops) == 1 or not (len(tops) == len(lines) or are_edges)


def _holds_cells(lines: Sequence[str], separator: str) -> bool:
    """Tell whether a space sets a second path, or a size, apart from every path."""
    rows = [line.split() for line in lines]
    if any(len(words) < 2 for words in rows):
        return False
    if all(is_numeric(words) for words in rows):
        return True
    # The folders of one path do not recur after its spaces.
    firsts = {top_of(words[0], separator) for words in rows}
    are_edges = all(top_of(words[1], separator) in firsts and separator in words[1] for words in rows)
    # A number that is part of a folder's name goes with that name.
    tops = {(words[0], top_of(words[1], separator)) for words in rows}
    sizes_first = all(SIZE.fullmatch(size) for size, _ in tops) and len({top for _, top in tops}) < len(tops)
    sizes_last = len(rows) > 1 and all(SIZE.fullmatch(word) for words in rows for word in words[1:])
    return are_edges or sizes_first or sizes_last


def _unquoted(line: str) -> str:
    found = _GIT_QUOTED.fullmatch(line)
    if not found or not _ESCAPE.search(found[1]):
        return line
    return codecs.decode(found[1], "unicode_escape").encode("latin-1").decode("utf-8", "replace")
