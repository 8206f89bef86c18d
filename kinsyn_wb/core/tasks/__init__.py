"""Tasks: plain, frozen data that says what is wanted. Each module holds one kind, or a few related kinds."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from .. import validation
from ..errors import TaskError
from .base import LinkageTask, Task  # noqa: F401 (other modules take LinkageTask from here)
from .cam_geneva import CamTask, GenevaTask
from .chains import ChainsTask
from .compliant import CompliantTask
from .dwell import DwellTask
from .function import FunctionTask, QuickReturnTask
from .limits import Limits  # noqa: F401 (a public name)
from .motion import MotionTask
from .path import NinePointTask, PathTask
from .robust import RobustTask
from .spatial import PlatformTask, RssrTask, SpatialChainTask, SpatialDyadTask
from .stroke import GenerateTask

# Every type of task, by its name in the task format.
TYPES: dict[str, type[Task]] = {
    kind.type: kind
    for kind in (
        *(PathTask, NinePointTask, MotionTask, FunctionTask, QuickReturnTask, DwellTask, GenerateTask, ChainsTask),
        *(SpatialDyadTask, SpatialChainTask, RssrTask, PlatformTask, RobustTask, GenevaTask, CamTask, CompliantTask),
    )
}


def as_task(task: Any) -> Task:
    """Return a Task as it is, or read one from a dictionary in the task format."""
    if isinstance(task, Task):
        return task
    if not isinstance(task, Mapping):
        raise TaskError(f"The task is {validation.show(task)}. Give a task such as PathTask(points), or a dictionary.")
    validation.check_format(task, "task")
    if "type" not in task:
        raise TaskError(f"The task needs the field 'type'. Choose from: {', '.join(TYPES)}.")
    return TYPES[validation.choice(task["type"], TYPES, "type")].from_dict(task)
