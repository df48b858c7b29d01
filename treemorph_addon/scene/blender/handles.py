"""Long work on a file that may change between two slices.

After an undo, a load or a deletion, a Python reference to Blender's data may point at freed memory. So work
keeps only handles across a `yield`, and looks its data up afresh in every slice.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager
from typing import Any, TypeVar

import bpy
from bpy.app.handlers import persistent

from ....core.errors import InputError
from ....core.work import Work
from .versions import blaming_untested_blender

Result = TypeVar("Result")

# The collections of `bpy.data` that we add to, by the type of their blocks.
KINDS = {
    "ACTION": "actions",
    "CAMERA": "cameras",
    "COLLECTION": "collections",
    "CURVE": "curves",
    "FONT": "fonts",
    "LIGHT": "lights",
    "MATERIAL": "materials",
    "MESH": "meshes",
    "NODETREE": "node_groups",
    "OBJECT": "objects",
    "SCENE": "scenes",
    "WORLD": "worlds",
}


class Handle:
    """Finds a data-block again. Calling it gives the block, or stops the work if that is gone."""

    def __init__(self, block: Any) -> None:
        self.name, self._kind, self._uid = block.name, KINDS[block.id_type], block.session_uid

    def __call__(self) -> Any:
        block = self.get()
        if block is None:
            raise stopped(f"{self.name!r} was deleted")
        return block

    def get(self) -> Any:
        """The block, or None."""
        blocks = getattr(bpy.data, self._kind)
        block = blocks.get(self.name)
        if block is not None and block.session_uid == self._uid:
            return block
        return next((block for block in blocks if block.session_uid == self._uid), None)


def stopped(cause: str) -> InputError:
    """The error that ends a job whose file has changed."""
    return InputError(f"Stopped, since {cause} while TreeMorph was working. Nothing was changed. Try again.")


def watching(handle: Handle, state_of: Callable[[Any], object]) -> Callable[[], None]:
    """A check for `guarded`: the block is still there, in the state that it has now."""
    state = state_of(handle())

    def check() -> None:
        if state_of(handle()) != state:
            raise stopped(f"{handle.name!r} was changed")

    return check


def guarded(work: Work[Result], checks: Sequence[Callable[[], object]] = ()) -> Work[Result]:
    """`work`, stopped before its next slice by an undo, a redo, a new file, or a check that raises."""
    causes: list[str] = []
    handlers = bpy.app.handlers
    alarms = [
        (handlers.undo_pre, persistent(lambda *_: causes.append("a step was undone"))),
        (handlers.redo_pre, persistent(lambda *_: causes.append("a step was redone"))),
        (handlers.load_pre, persistent(lambda *_: causes.append("a file was opened"))),
    ]
    for listeners, alarm in alarms:
        listeners.append(alarm)
    try:
        with blaming_untested_blender(), closing(work):
            while not causes:
                for check in checks:
                    check()
                try:
                    progress = next(work)
                except StopIteration as done:
                    return done.value  # type: ignore[no-any-return]
                yield progress
            raise stopped(causes[0])
    finally:
        for listeners, alarm in alarms:
            if alarm in listeners:
                listeners.remove(alarm)


@contextmanager
def all_or_nothing() -> Iterator[None]:
    """Delete every data-block that was made inside, if it fails. It must not span a `yield`."""

    def blocks() -> Iterator[Any]:
        return (block for kind in KINDS.values() for block in getattr(bpy.data, kind))

    known = {block.session_uid for block in blocks()}
    try:
        yield
    except BaseException:
        bpy.data.batch_remove([block for block in blocks() if block.session_uid not in known])
        raise
