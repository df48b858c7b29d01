"""Where the camera is, and what it sees."""

from .old import LENS, SENSOR, Shot, Subject, plan_shot

__all__ = ["LENS", "SENSOR", "Shot", "Subject", "plan_shot"]
