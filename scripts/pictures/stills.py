"""Frames of a film, painted in this process."""

from collections.abc import Iterable, Iterator

from PIL import Image

from treemorph.core.film.film import Film
from treemorph.paint.absent_libraries import stand_in_for_absent_libraries


def stills(film: Film, size: tuple[int, int], frames: Iterable[float]) -> Iterator[Image.Image]:
    stand_in_for_absent_libraries()
    from treemorph.paint.painter import Painter

    painter = Painter(film, size, system_fonts=False)
    for frame in frames:
        painter.paint(frame)
        yield Image.frombytes("RGB", size, painter.pixels(), "raw", "BGRX")
