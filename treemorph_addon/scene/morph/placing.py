"""Where a morph's object stands."""

from typing import Any

import numpy as np
from bpy.types import Object
from mathutils import Matrix

from ....core.arrays import Floats
from .record import record_of

# In the record: the matrix that we gave the object, and the part of it that undoes the fitting into view.
PLACING = ("placement", "restoring")


def place(obj: Object, placement: Any, restoring: Floats, *, is_new: bool) -> None:
    """Stand a morph on its drawings. One that the user has moved, keyed or parented stays where it is."""
    record = record_of(obj)
    if placement is None:
        placement = restoring = np.eye(4)
        if not is_new:
            return
    matrix = np.array(placement) @ restoring
    given, fitted = (np.array(record.get(name, restoring.ravel())).reshape(4, 4) for name in PLACING)
    is_moved = not np.allclose(
        np.array(obj.matrix_basis), given, rtol=1e-5, atol=1e-5 * np.abs(given[:3, :3]).max()
    )
    if is_new or not (is_moved or obj.parent):
        obj.matrix_world = Matrix(matrix.tolist())
    elif not np.array_equal(fitted, restoring):
        obj.matrix_basis = Matrix((np.array(obj.matrix_basis) @ np.linalg.inv(fitted) @ restoring).tolist())
    record.update({"placement": matrix.ravel().tolist(), "restoring": restoring.ravel().tolist()})
