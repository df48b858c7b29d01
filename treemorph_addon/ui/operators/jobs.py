"""Long work: in slices from a button, so that the window answers, and at once from a script."""

import time
from typing import Any, ClassVar

import bpy

from ....core.errors import InputError
from ....core.work import Progress, Work, finish
from ..messages import Outcome, refuse, refusing_bad_input
from ..window import redraw_sidebars

# Seconds of work between two looks at the window's events.
TURN = 0.05
# Showing the progress redraws the window, which takes time from the work.
TURNS_PER_REDRAW = 6
# These only move the view. Other events in this window are dropped, since an edit would stop the work.
NAVIGATION = ("MIDDLEMOUSE", "MOUSEMOVE", "WHEEL", "TRACKPAD", "NDOF_MOTION", "TIMER")


class Job:
    """A mixin for an operator that gives `working` and `conclude`."""

    # The one job that is being run in slices. Blender evaluates annotations, and one that named this class
    # would stay in typing's cache, keep bpy alive, and make the pip module hang at exit.
    running: ClassVar[Any] = None
    progress = Progress(0.0, "Starting")
    _turns = 0

    def working(self, context: Any) -> Work[Any]:
        """The work, which changes nothing before its last slice. `context` lasts only for this call."""
        raise NotImplementedError

    def conclude(self, context: Any, result: Any) -> None:
        """Show the work's result."""
        raise NotImplementedError

    @refusing_bad_input
    def execute(self, context: Any) -> Outcome:
        self.conclude(context, finish(self.working(context)))
        return {"FINISHED"}

    def invoke(self, context: Any, event: Any) -> Outcome:
        try:
            if Job.running is not None:
                raise InputError("TreeMorph is still working. Wait, or press Esc.")
            self._work = self.working(context)
        except InputError as error:
            return refuse(self, error)
        if context.screen.is_animation_playing:
            bpy.ops.screen.animation_cancel(restore_frame=False)
        Job.running = self
        self._timer = context.window_manager.event_timer_add(0.001, window=context.window)
        context.window_manager.modal_handler_add(self)
        return {"RUNNING_MODAL"}

    def modal(self: Any, context: Any, event: Any) -> Outcome:
        if event.type == "ESC":
            self.cancel(context)
            self.report({"INFO"}, "Stopped. Nothing was changed.")
            return {"CANCELLED"}
        if event.type != "TIMER":
            return {"PASS_THROUGH" if event.type.startswith(NAVIGATION) else "RUNNING_MODAL"}
        try:
            self._take_turn(context)
        except StopIteration as done:
            self.cancel(context)
            self.conclude(context, done.value)
            return {"FINISHED"}
        except InputError as error:
            self.cancel(context)
            return refuse(self, error)
        except BaseException:
            self.cancel(context)
            raise
        return {"RUNNING_MODAL"}

    def cancel(self, context: Any) -> None:
        """Blender calls this too, when it closes the window or opens another file."""
        if Job.running is self:
            Job.running = None
            self._work.close()
            context.window_manager.event_timer_remove(self._timer)
            _show_status(context, None)
            redraw_sidebars(context)

    def _take_turn(self, context: Any) -> None:
        end = time.monotonic() + TURN
        while time.monotonic() < end:
            self.progress = next(self._work)
        self._turns += 1
        if self._turns % TURNS_PER_REDRAW == 1:
            _show_status(context, f"TreeMorph: {describe(self.progress)}")
            redraw_sidebars(context)


def _show_status(context: Any, text: str | None) -> None:
    if context.workspace is not None:
        context.workspace.status_text_set(text)


def describe(progress: Progress) -> str:
    return f"{progress.task} {progress.fraction:.0%} (Esc to stop)"


def stop_running() -> None:
    if Job.running is not None:
        Job.running.cancel(bpy.context)
