"""A table that numpy saved, such as SciPy's linkage matrix. Nothing in it is unpickled."""

import io
import math
from tokenize import TokenError

import numpy as np

from ...errors import InputError
from .. import limits
from ..options import ReadOptions
from ..raw_graph import RawGraph
from ..tables.cells import table_of_rows
from ..tables.reading import read_table


def recognizes(data: bytes) -> bool:
    """Tell whether `data` starts as a .npy file does."""
    return data.startswith(b"\x93NUMPY")


def read(data: bytes, options: ReadOptions) -> RawGraph:
    """Read the rows of a two-dimensional array."""
    stream = io.BytesIO(data)
    try:
        is_first_version = np.lib.format.read_magic(stream) == (1, 0)
        read_header = (
            np.lib.format.read_array_header_1_0 if is_first_version else np.lib.format.read_array_header_2_0
        )
        shape, by_columns, kind = read_header(stream)
        if len(shape) != 2 or min(shape) < 1 or kind.kind not in "iufU":
            raise ValueError
        cells = np.frombuffer(data, kind, math.prod(shape), stream.tell())
        limits.check_vertex_count(shape[0])
        limits.check_cell_count(cells.size)
        rows = cells.reshape(shape, order="F" if by_columns else "C").tolist()
    except InputError:
        raise
    except (ValueError, TypeError, OverflowError, SyntaxError, TokenError, SystemError):
        raise InputError(
            "This is no whole table of numbers or text. Give numpy.save a linkage matrix, or edges."
        ) from None
    return read_table(table_of_rows([], rows), options)
