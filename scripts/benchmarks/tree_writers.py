"""One tree in every kind of file, for the benchmark and the round-trip tests. Nothing here uses TreeMorph."""

import csv
import io
import json
import random
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple
from xml.sax.saxutils import escape, quoteattr


class Shape(NamedTuple):
    """Vertices in preorder, each with a name of its own and its parent's place. The root has -1."""

    names: list[str]
    parents: list[int]

    def children(self) -> list[list[int]]:
        children: list[list[int]] = [[] for _ in self.names]
        for child, parent in enumerate(self.parents[1:], 1):
            children[parent].append(child)
        return children

    def ways(self, steps: list[Any] | None = None) -> list[list[Any]]:
        """Each vertex's names, or other `steps`, from the root down."""
        ways: list[list[Any]] = []
        for step, parent in zip(steps or self.names, self.parents, strict=True):
            ways.append([*(ways[parent] if parent >= 0 else []), step])
        return ways

    def links(self) -> Iterator[tuple[int, str, int | None]]:
        """Each vertex's number from 1, its name, and its parent's number."""
        return ((v + 1, self.names[v], up + 1 or None) for v, up in enumerate(self.parents))

    def folded(self, join: Callable[[str, list[Any]], Any]) -> Any:
        """Join each name with what its children gave."""
        children, done = self.children(), {}
        for vertex in reversed(range(len(self.names))):
            done[vertex] = join(self.names[vertex], [done.pop(child) for child in children[vertex]])
        return done[0]


def seeded_shape(size: int, seed: int, stems: tuple[str, ...] = ("Item ",), deepest: int = 8) -> Shape:
    """A random tree, no deeper than `deepest`, so that indents and paths grow in step with the size."""
    rng = random.Random(seed)
    parents, way = [-1], [0]
    for vertex in range(1, size):
        del way[min(deepest, max(1, len(way) - rng.choice([0, 0, 1, 1, 1, 2, 3]))) :]
        # With a last child at the top, the order cannot be taken for one by level.
        parents.append(way[-1] if vertex < size - 1 else 0)
        way.append(vertex)
    return Shape([f"{rng.choice(stems)}{vertex}" for vertex in range(size)], parents)


def as_bytes(content: str | bytes) -> bytes:
    return content.encode() if isinstance(content, str) else content


def _csv(rows: Any) -> str:
    text = io.StringIO()
    csv.writer(text).writerows(rows)
    return text.getvalue()


def _indented(shape: Shape, indent: str, bullet: str = "") -> str:
    return "".join(f"{indent * (len(way) - 1)}{bullet}{way[-1]}\n" for way in shape.ways())


def _listing(shape: Shape, branch: str, last: str, bar: str) -> str:
    lasts = {children[-1] for children in shape.children() if children}
    ways = shape.ways([vertex in lasts for vertex in range(len(shape.names))])
    lines = (
        "".join("    " if done else bar for done in way[1:-1]) + (last if way[-1] else branch) + name
        for way, name in zip(ways[1:], shape.names[1:], strict=True)
    )
    return "\n".join([shape.names[0], *lines, ""])


def _newick(shape: Shape) -> str:
    def join(name: str, inner: list[str]) -> str:
        quoted = name.replace("'", "''")
        return (f"({','.join(inner)})" if inner else "") + f"'{quoted}'[&rate=0.5]:1.5"

    return shape.folded(join) + ";\n"


def _xml(shape: Shape, opening: Callable[[str], str], tag: str) -> str:
    return shape.folded(lambda name, inner: f"{opening(name)}{''.join(inner)}</{tag}>\n")


def _numbered(shape: Shape) -> str:
    places = {child: n for children in shape.children() for n, child in enumerate(children, 1)}
    ways = shape.ways([str(places.get(vertex, 1)) for vertex in range(len(shape.names))])
    return _csv([("WBS", "Task Name"), *zip(map(".".join, ways), shape.names, strict=True)])


def _levels(shape: Shape) -> str:
    ways = shape.ways()
    return _csv([[f"Level {n}" for n in range(1, max(map(len, ways)) + 1)], *ways])


def _workbook(shape: Shape) -> bytes:
    import xlsxwriter

    data = io.BytesIO()
    with xlsxwriter.Workbook(data, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate([("ID", "Name", "Manager ID"), *shape.links()]):
            sheet.write_row(number, 0, row)
    return data.getvalue()


def _pandas(shape: Shape) -> str:
    columns = zip(("id", "name", "parent"), zip(*shape.links(), strict=True), strict=True)
    return json.dumps({name: dict(enumerate(cells)) for name, cells in columns})


def _graph(shape: Shape, node: str, edge: str, quote: Callable[[str], str]) -> str:
    nodes = [node.format(number, quote(name)) for number, name, _ in shape.links()]
    return "\n".join(nodes + [edge.format(up, number) for number, _, up in shape.links() if up])


def _linkage(shape: Shape) -> str:
    """Some clustering of about as many vertices, since only a binary tree is one."""
    count = len(shape.names) // 2 + 1
    return _csv((2 * row, 2 * row + 1, row + 1.0, 2) for row in range(count - 1))


def _in_quotes(name: str) -> str:
    return '"' + escape(name, {'"': "&quot;"}) + '"'


WRITERS: dict[str, Callable[[Shape], str | bytes]] = {
    "Newick": _newick,
    "NEXUS": lambda shape: f"#NEXUS\nbegin trees;\ntree one = {_newick(shape)}end;\n",
    "PhyloXML": lambda shape: "<phyloxml><phylogeny>{}</phylogeny></phyloxml>".format(
        _xml(shape, lambda name: f"<clade><name>{escape(name)}</name>", "clade")
    ),
    "OPML": lambda shape: "<opml><body>{}</body></opml>".format(
        _xml(shape, lambda name: f"<outline text={quoteattr(name)}>", "outline")
    ),
    "FreeMind": lambda shape: "<map>{}</map>".format(
        _xml(shape, lambda name: f"<node TEXT={quoteattr(name)}>", "node")
    ),
    "an outline": lambda shape: _indented(shape, "  "),
    "a Markdown list": lambda shape: _indented(shape, "  ", "- "),
    "`tree` output": lambda shape: _listing(shape, "├── ", "└── ", "│   "),
    "a list of paths": lambda shape: "".join("/".join(way) + "\n" for way in shape.ways()),
    "ids and parents": lambda shape: _csv([("id", "name", "parent"), *shape.links()]),
    "work-breakdown numbers": _numbered,
    "level columns": _levels,
    "a linkage matrix": _linkage,
    "a workbook": _workbook,
    "nodes.dmp": lambda shape: "".join(f"{n}\t|\t{up or n}\t|\tgenus\t|\n" for n, _, up in shape.links()),
    "nested JSON": lambda shape: json.dumps(
        shape.folded(lambda name, inner: {"name": name, "children": inner})
    ),
    "JSON keyed by name": lambda shape: json.dumps(
        dict([shape.folded(lambda name, inner: (name, dict(inner)))])
    ),
    "pandas' JSON": _pandas,
    "DOT": lambda shape: "digraph {{\n{}\n}}".format(_graph(shape, "{} [label={}]", "{} -> {}", _in_quotes)),
    "GraphML": lambda shape: '<graphml><graph edgedefault="directed">{}</graph></graphml>'.format(
        _graph(
            shape,
            '<node id="{}"><data key="name">{}</data></node>',
            '<edge source="{}" target="{}"/>',
            escape,
        )
    ),
}
# Kinds that share a reader with one above, so that the benchmark can do without them.
MORE_WRITERS: dict[str, Callable[[Shape], str | bytes]] = {
    "an outline with tabs": lambda shape: _indented(shape, "\t"),
    "Markdown headings": lambda shape: "".join(f"{'#' * len(way)} {way[-1]}\n\n" for way in shape.ways()),
    "`tree` output in ASCII": lambda shape: _listing(shape, "|-- ", "`-- ", "|   "),
    "`tree` output of Windows": lambda shape: _listing(shape, "+---", "\\---", "|   "),
    "paths of Windows": lambda shape: "".join("\\".join(way) + "\r\n" for way in shape.ways()),
    "lineages": lambda shape: _csv([["Lineage"], *([";".join(way)] for way in shape.ways())]),
    "depths": lambda shape: _csv([("Level", "Name"), *((len(way), way[-1]) for way in shape.ways())]),
    "treelib's JSON": lambda shape: json.dumps(
        shape.folded(lambda name, inner: {name: {"children": inner}} if inner else name)
    ),
    "Auspice": lambda shape: json.dumps(
        {
            "tree": shape.folded(
                lambda name, inner: {"name": name, "node_attrs": {"div": 1}, "children": inner}
            )
        }
    ),
    "GML": lambda shape: "graph [ directed 1\n{}\n]".format(
        _graph(shape, "node [ id {} label {} ]", "edge [ source {} target {} ]", _in_quotes)
    ),
}
