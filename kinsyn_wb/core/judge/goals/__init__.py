"""The goal of each kind of planar task, which defines the error of a linkage at each of the task's targets."""

from __future__ import annotations

from typing import Any, Callable

from ...tasks import LinkageTask
from .base import Goal
from .dwell import DwellGoal
from .function import FunctionGoal, QuickReturnGoal
from .path_and_motion import MotionGoal, PathGoal
from .stroke import StrokeGoal

# One line for each type of planar task.
GOALS: dict[str, Callable[[Any], Goal]] = {
    "path": PathGoal,
    "nine-point": lambda task: PathGoal(task.path),
    "motion": MotionGoal,
    "function": FunctionGoal,
    "quick-return": QuickReturnGoal,
    "dwell": DwellGoal,
    "generate": StrokeGoal,
}


def goal_of(task: LinkageTask) -> Goal:
    """Return the goal that measures linkages against this task."""
    return GOALS[task.type](task)
