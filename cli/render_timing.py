"""From the seconds that the user asked for, or left open, to frames."""

from ..treemorph_addon.settings import Timing

# With no length given, the tree moves for this many seconds, and longer if it has many steps.
USUAL_MOVE, LONGEST_MOVE, STEPS_A_SECOND = 4, 24, 8
# With no hold given, each end rests for this part of the whole, and this many seconds at most.
HELD_PART, LONGEST_HOLD = 1 / 6, 1.0


def default_move(steps: int) -> int:
    """The seconds in which a morph can be followed, as far as a render of bearable length allows."""
    return min(max(round(steps / STEPS_A_SECOND), USUAL_MOVE), LONGEST_MOVE)


def default_seconds(steps: int, hold: float | None) -> float:
    """The whole length, where the user gave none."""
    return default_move(steps) + 2 * (LONGEST_HOLD if hold is None else hold)


def in_frames(steps: int, seconds: float, hold: float | None, fps: float) -> Timing:
    """A timing of exactly `seconds` × `fps` frames. A default hold gives way if the steps need its frames."""
    moves = max(round(seconds * fps), 1) - 1
    held = round(fps * (min(seconds * HELD_PART, LONGEST_HOLD) if hold is None else hold))
    needed = steps if hold is None and steps <= moves else 1
    held = min(held, max(moves - needed, 0) // 2)
    return Timing(length=moves - 2 * held, hold=held)
