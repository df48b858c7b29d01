"""The one error that users are meant to see."""

from collections.abc import Iterable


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
