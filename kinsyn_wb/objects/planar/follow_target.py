"""How a linkage object keeps up with its task and its target."""

from __future__ import annotations

import json
import math
import zlib
from functools import lru_cache
from typing import Any, NamedTuple, Sequence, Union

import FreeCAD
import numpy as np

from ...core.errors import TaskError
from ...core.judge.goals.path_and_motion import body_of
from ...core.numerics.polylines import segment_distances
from ...core.results import Design
from ...core.tasks import LinkageTask, Task
from ..common import children, properties
from ..common.placements import container_placement, global_placement
from ..common.references import Reference, as_references
from ..common.rider import show_rider
from ..readers.paths import PathTarget, read_path
from ..readers.poses import PoseTarget, placement_of, read_poses
from .model import planar_model

Target = Union[PathTarget, PoseTarget]

_SAME = 1e-6  # of the target's size: two releases of FreeCAD sample one curve a little differently
_ON_TARGET = 0.005  # of the target's size: a curve stands off the chords between its samples


class Memory(NamedTuple):
    """What the saved design was checked against.

    `task` is a checksum of the Task property, and `fitted` says that the dimensions came from the solver for that
    task. `points` and `closed` are the target as it was last read; a pose is a point of three numbers. `plane` is the
    linkage's plane as seen from the target, as x, y, z and a quaternion, so that the two can move together. Copies of
    a part move one by one, so there it is seen from the container of the first, and so are the `copies` themselves.
    """

    task: int = 0
    fitted: bool = False
    points: Any = ()
    closed: bool = False
    plane: Any = (0, 0, 0, 0, 0, 0, 1)
    copies: Any = ()

    def text(self) -> str:
        return json.dumps(self._asdict())

    def having_seen(self, target: Target) -> Memory:
        first = target.references[0][0]
        copies = _stands(target.references) if isinstance(target, PoseTarget) and target.part else []
        seen = (container_placement if copies else global_placement)(first).inverse().multiply(target.plane)
        points, closed = _outline(target)
        return self._replace(points=points, closed=closed, plane=[*seen.Base, *seen.Rotation.Q], copies=copies)

    def knows(self, target: Target) -> bool:
        """Whether `target` has the shape that it had."""
        points, closed = _outline(target)
        if (np.shape(self.points), self.closed) != (np.shape(points), closed):
            return False
        return bool(np.abs(np.subtract(self.points, points)).max() <= _SAME * np.ptp(points, 0).max())

    def has_lost_a_copy(self, references: Sequence[Reference]) -> bool:
        """Whether a copy has moved, which touches nothing if its container did it."""
        if not self.copies or not references:
            return False
        now = _stands(references)
        return len(now) != len(self.copies) or not np.allclose(now, self.copies, rtol=0, atol=1e-9)


def _outline(target: Target) -> tuple[Any, bool]:
    return (target.poses, False) if isinstance(target, PoseTarget) else (target.points, target.closed)


def _stands(references: Sequence[Reference]) -> list[list[float]]:
    home = container_placement(references[0][0]).inverse()
    return [list(home.multiply(global_placement(obj)).toMatrix().A[:12]) for obj, _ in references]


def memory_of(obj: Any) -> Memory:
    return _read_memory(obj.Memory)


@lru_cache(maxsize=64)
def _read_memory(text: str) -> Memory:
    data = properties.read_json(text, "Memory")
    return Memory(**{name: data[name] for name in Memory._fields if name in data})


def checksum(task_text: str) -> int:
    return zlib.crc32(task_text.encode())


def target_plane(obj: Any, memory: Memory) -> Any:
    """The global plane in which the linkage would lie if it had moved with its target, which must exist."""
    seen = FreeCAD.Placement(FreeCAD.Vector(*memory.plane[:3]), FreeCAD.Rotation(*memory.plane[3:]))
    return (container_placement if memory.copies else global_placement)(obj.Target[0][0]).multiply(seen)


def can_follow(task: Task | None) -> bool:
    """Return whether a design for this task can be refitted when its target is edited."""
    return isinstance(task, LinkageTask) and task.refit_task is not None


def _poses(task: Task | None) -> Sequence[Sequence[float]]:
    return task.target_poses if isinstance(task, LinkageTask) else ()


def read(task: Task | None, references: Sequence[Reference], plane: Any) -> Target:
    """Read `references` as poses if the task prescribes poses, and otherwise as a path."""
    return read_poses(references, plane) if _poses(task) else read_path(references, plane)


def read_target(obj: Any, task: Task | None, memory: Memory) -> Target:
    """The target as it is now; TaskError if there is none to follow."""
    if not can_follow(task):
        raise TaskError(
            "This linkage was made without a path task or poses, so it cannot follow. Switch FollowTarget off."
        )
    if not obj.Target:
        if memory.points:
            raise TaskError("The target was deleted. Undo that, choose another Target, or switch FollowTarget off.")
        raise TaskError("There is no target to follow. Choose a Target, or switch FollowTarget off.")
    return read(task, as_references(obj.Target), target_plane(obj, memory))


def describes(task: Any, target: Target) -> bool:
    """Whether the task's points lie on the target, as they do unless it was edited after they were taken."""
    if isinstance(target, PoseTarget):
        return tuple(target.poses_like(task.target_poses)) == tuple(task.target_poses)
    wanted, drawn = (np.array(points) @ (1, 1j) for points in (task.target_points, target.points))
    if wanted.shape == drawn.shape and np.abs(wanted - drawn).max() <= _SAME * np.abs(drawn - drawn[0]).max():
        return True
    starts = drawn if target.closed or target.loose else drawn[:-1]
    ends = np.roll(drawn, -1)[: len(starts)]
    misses = segment_distances(wanted[:: 1 + len(wanted) // 200, None], starts, ends).min(axis=1)
    return bool(misses.max() <= _ON_TARGET * np.abs(drawn - drawn[0]).max())


def first_pose(design: Design, poses: Sequence[Sequence[float]]) -> tuple[float, float, float]:
    """Where the design holds the body at its first position, which a fit need not put on the first pose."""
    x, y = design.linkage.joints[str(design.linkage.tracer)]
    return x, y, poses[0][2] + design.error.get("angle_offset", 0.0)


def mount_rider(obj: Any, target: Any, task: Task | None) -> None:
    """Seat the part of `target` on the body's link; take any rider off if `target` has no part."""
    last, poses = planar_model(obj), _poses(task)
    if not (isinstance(target, PoseTarget) and target.part and poses and last.design):
        show_rider(obj, None)
        return
    rider = show_rider(obj, target.part)
    origin, turn = map(complex, last.motion.at(0.0).frame(body_of(last.linkage)))
    link = placement_of((origin.real, origin.imag, math.degrees(math.atan2(turn.imag, turn.real))))
    body = placement_of(first_pose(last.design, poses))
    children.seat(rider, link.inverse().multiply(body).multiply(target.seat(poses[0])))
