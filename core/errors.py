"""The one error that users are meant to see, and how it names edges."""

from collections.abc import Callable, Iterable


class InputError(ValueError):
    """Bad input. The message names the file, the place and the way on.

    `vertices` and `edges` hold what is at fault, as vertex indices and pairs of them, where that is known.
    """

    def __init__(
        self, message: str, *, vertices: Iterable[int] = (), edges: Iterable[tuple[int, int]] = ()
    ) -> None:
        super().__init__(message)
        self.vertices = tuple(vertices)
        self.edges = tuple(edges)


def describe_edge(edge: tuple[int, int], name: Callable[[int], str]) -> str:
    return f"edge {name(edge[0])} - {name(edge[1])}"


def describe_contact(edges: Iterable[tuple[int, int]], name: Callable[[int], str]) -> str:
    """Put the certifier's two edges in words. It gives an edge twice where that edge's own ends meet."""
    first, second = edges
    if first == second:
        return f"{describe_edge(first, name)} has length zero"
    return f"{describe_edge(first, name)} touches {describe_edge(second, name)}"
