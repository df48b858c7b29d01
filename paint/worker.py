"""One painting process."""

import os
import pickle
from pathlib import Path

from ..core.errors import InputError
from ..rendering.processes import take_over_output
from .absent_libraries import stand_in_for_absent_libraries


def main(order: str) -> None:
    """Send each frame of an order with the characters that no font had, or else the reason for refusing."""
    with os.fdopen(take_over_output(), "wb") as pipe:
        absent = stand_in_for_absent_libraries()
        from .painter import Painter

        film, size, transparent, as_png = pickle.loads(Path(order).with_name("commission").read_bytes())
        try:
            painter = Painter(film, size, transparent=transparent, system_fonts="libexpat.so.1" not in absent)
            for frame in pickle.loads(Path(order).read_bytes()):
                painter.paint(frame)
                pickle.dump((painter.png() if as_png else painter.pixels(), painter.fonts.missing), pipe)
                pipe.flush()
        except InputError as error:
            pickle.dump((str(error), set()), pipe)
