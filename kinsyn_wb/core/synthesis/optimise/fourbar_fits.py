"""The four-bar and slider-crank fits of each kind of task that has a Pareto front, or can follow an edited target."""

from __future__ import annotations

from typing import Any, Callable

from ...tasks import MotionTask
from ..fourbar.loop_equations import loops_for
from ..fourbar.motion_fit import MotionFit
from ..fourbar.path import problems_for
from ..fourbar.path_fit import PathFit, scaled_task


def _motion_fits(task: MotionTask, refitting: bool) -> list[PathFit]:
    """Return a fit for each type of loop. A refit tries both types, and tries without the tolerance zones first."""
    target, bounds = scaled_task(task)
    loops = loops_for("any" if refitting else task.mechanism, len(bounds.pivots))
    zoned = [False, True] if refitting and task.tolerances else [bool(task.tolerances)]
    return [MotionFit(loop, target, bounds, task, zones) for loop in loops for zones in zoned]


# Each function takes the task, and whether an existing design is being refitted to it.
FOUR_BAR_FITS: dict[str, Callable[[Any, bool], list[PathFit]]] = {
    "path": lambda task, refitting: list(problems_for(task)),
    "motion": _motion_fits,
}
