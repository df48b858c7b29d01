"""The statements of the DOT language, as nodes and edges with their attributes."""

from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from ....errors import InputError
from ... import limits
from ...messages import error_at, quoted
from .tokens import Token, tokens

Settings = dict[str, str]
# Each node and edge gets a copy of the defaults, so past this many only those that shape the tree are kept.
_MOST_DEFAULTS = 50
_NEEDED = frozenset(["label", "xlabel", "shape", "pos", "x", "y", "root", "style", "len", "length"])


class DotEdge(NamedTuple):
    """`settings` has the defaults too, and `own` only what the statement itself says."""

    tail: str
    head: str
    settings: Settings
    own: Settings


@dataclass
class DotGraph:
    """One graph, with defaults applied and its subgraphs dissolved."""

    name: str
    directed: bool
    strict: bool
    settings: Settings = field(default_factory=dict)
    nodes: dict[str, Settings] = field(default_factory=dict)
    edges: list[DotEdge] = field(default_factory=list)


@dataclass
class _Scope:
    """What holds inside one pair of braces."""

    defaults: dict[str, Settings]
    # Where its nodes start in the list of all mentions.
    first_mention: int
    # The mentions between its earlier braces, if it is a named subgraph that was opened before.
    earlier: list[slice] = field(default_factory=list)
    subgraphs: dict[str, "_Scope"] = field(default_factory=dict)
    # The ends so far of the statement being read, each as ranges of mentions.
    chain: list[list[slice]] = field(default_factory=list)


class DotParser:
    """Reads graphs with one token of lookahead, and a stack for subgraphs."""

    def __init__(self, text: str) -> None:
        self._text = text
        self._tokens = tokens(text)
        self._next = next(self._tokens)
        self._mentions: list[str] = []

    def graphs(self) -> list[DotGraph]:
        """Every graph in the text."""
        graphs = [self._graph()]
        while self._next.kind != "end":
            if not self._accept(";"):
                graphs.append(self._graph())
        return graphs

    def _graph(self) -> DotGraph:
        strict = self._accept("strict")
        directed = self._accept("digraph")
        if not directed:
            self._expect("graph")
        graph = DotGraph(self._id() if self._next.kind == "id" else "", directed, strict)
        self._expect("{")
        scopes = [_Scope({"graph": graph.settings, "node": {}, "edge": {}}, 0)]
        while scopes:
            scope = scopes[-1]
            if self._next.kind in ("subgraph", "{"):
                scopes.append(self._subgraph(scope))
                limits.check_vertex_count(len(scopes))
            elif scope.chain or self._next.kind == "id":
                self._nodes(graph, scope)
            elif self._next.kind in scope.defaults:
                _set_defaults(scope.defaults[self._take().kind], self._settings())
            elif self._accept("}"):
                scopes.pop()
                scope.earlier.append(slice(scope.first_mention, len(self._mentions)))
                if scopes:
                    self._after_end(graph, scopes[-1], scope.earlier, is_subgraph=True)
            elif not (self._accept(";") or self._accept(",")):
                raise self._error("a statement or '}'")
        return graph

    def _subgraph(self, outer: _Scope) -> _Scope:
        """Open a subgraph. One whose name was used before still has its nodes and defaults."""
        name = self._id() if self._accept("subgraph") and self._next.kind == "id" else ""
        self._expect("{")
        scope = outer.subgraphs.get(name)
        if scope is None:
            scope = _Scope({kind: dict(settings) for kind, settings in outer.defaults.items()}, 0)
            if name.startswith("cluster"):
                scope.defaults["node"]["cluster"] = name
            if name:
                outer.subgraphs[name] = scope
        scope.first_mention = len(self._mentions)
        return scope

    def _nodes(self, graph: DotGraph, scope: _Scope) -> None:
        """Read "a", "a:port, b" or "key = value"."""
        start = len(self._mentions)
        name = self._id()
        if not scope.chain and self._accept("="):
            _set_defaults(scope.defaults["graph"], {name: self._id()})
            return
        while True:
            if name not in graph.nodes:
                graph.nodes[name] = dict(scope.defaults["node"])
                limits.check_vertex_count(len(graph.nodes))
            self._mentions.append(name)
            while self._accept(":"):
                self._id()
            if not (self._accept(",") and self._next.kind == "id"):
                break
            name = self._id()
        self._after_end(graph, scope, [slice(start, len(self._mentions))], is_subgraph=False)

    def _after_end(self, graph: DotGraph, scope: _Scope, mentions: list[slice], *, is_subgraph: bool) -> None:
        """Go on with a chain of edges, or close the statement."""
        scope.chain.append(mentions)
        if self._accept("->") or self._accept("--"):
            return
        chain, scope.chain = scope.chain, []
        settings = self._settings()
        if len(chain) == 1:
            for name in () if is_subgraph else self._mentions[mentions[0]]:
                graph.nodes[name].update(settings)
            return
        with_defaults = scope.defaults["edge"] | settings
        ends = (dict.fromkeys(name for span in end for name in self._mentions[span]) for end in chain)
        for tails, heads in pairwise(ends):
            limits.check_vertex_count((len(graph.edges) + len(tails) * len(heads)) // 2)
            graph.edges += [DotEdge(tail, head, with_defaults, settings) for tail in tails for head in heads]

    def _settings(self) -> Settings:
        settings = {}
        while self._accept("["):
            while not self._accept("]"):
                key = self._id()
                value = self._id() if self._accept("=") else "true"
                # xdot's drawing commands start with an underscore.
                if not key.startswith("_"):
                    settings[key] = value
                _ = self._accept(",") or self._accept(";")
        return settings

    def _id(self) -> str:
        if self._next.kind != "id":
            raise self._error("a name, a number or text in double quotes")
        text = self._take().text
        while self._accept("+"):
            text += self._expect("id").text
        return text

    def _take(self) -> Token:
        token, self._next = self._next, next(self._tokens)
        return token

    def _accept(self, kind: str) -> bool:
        return self._next.kind == kind and bool(self._take())

    def _expect(self, kind: str) -> Token:
        if self._next.kind != kind:
            raise self._error(repr(kind))
        return self._take()

    def _error(self, wanted: str) -> InputError:
        found = "the file ends" if self._next.kind == "end" else f"{quoted(self._next.text)} stands"
        return error_at(self._text, self._next.offset, f"{found} where DOT needs {wanted}.")


def _set_defaults(defaults: Settings, settings: Settings) -> None:
    for key, value in settings.items():
        if len(defaults) < _MOST_DEFAULTS or key in _NEEDED or key in defaults:
            defaults[key] = value
