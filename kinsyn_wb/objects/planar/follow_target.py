"""How a linkage object notices that its target has changed.

The target is the geometry that the task was read from: a path, or the poses of a body. The property `Memory` records
the target's shape and plane as they were last read. By comparing the two, a recompute tells a reshaped target, which
needs a refit, from one that has only moved, which the linkage follows by its Placement. `objects/linkage.py` acts on
the answer.
"""

from __future__ import annotations

import json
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
from ..common.placements import container_placement, flat, global_placement
from ..common.references import Reference, as_references
from ..common.rider import show_rider
from ..readers.paths import PathTarget, read_path
from ..readers.poses import PoseTarget, placement_of, read_poses
from .model import planar_model

Target = Union[PathTarget, PoseTarget]

# These two are fractions of the target's size.
_SAME = 1e-6  # a smaller change is no edit, since two releases of FreeCAD sample one curve a little differently
_ON_TARGET = 0.005  # a point this near is on the target, since a curve bulges from the chords between its samples
_MOST_CHECKED = 200  # points of a task that are compared with the target; more would cost time and add little


class TargetRecord(NamedTuple):
    """The task and the target for which the saved design was last fitted or measured. It is stored by field name.

    `task` is a checksum of the property `Task`, and `fitted` says that the solver chose the dimensions for that task.
    `points` and `closed` are the target as it was last read: points (x, y), or poses (x, y, angle). `plane` is the
    linkage's plane, as x, y, z and a quaternion. It is measured from the target, so that the two can move together.

    Copies of a part can be moved one by one, so for such a target `plane` is measured from the container of the first
    copy. `copies` then holds the placement of each copy in that container, as the first 12 entries of its matrix.
    """

    task: int = 0
    fitted: bool = False
    points: Sequence[Sequence[float]] = ()
    closed: bool = False
    plane: Sequence[float] = (0, 0, 0, 0, 0, 0, 1)
    copies: Sequence[Sequence[float]] = ()

    def text(self) -> str:
        return json.dumps(self._asdict())

    def updated_from(self, target: Target) -> TargetRecord:
        """Return this record with the present shape and plane of `target`."""
        first = target.references[0][0]
        copies = _copy_placements(target.references) if isinstance(target, PoseTarget) and target.part else []
        relative = (container_placement if copies else global_placement)(first).inverse().multiply(target.plane)
        points, closed = _shape_of(target)
        return self._replace(points=points, closed=closed, plane=[*relative.Base, *relative.Rotation.Q], copies=copies)

    def has_shape_of(self, target: Target) -> bool:
        """Return whether `target` still has the recorded shape."""
        points, closed = _shape_of(target)
        if (np.shape(self.points), self.closed) != (np.shape(points), closed):
            return False
        return bool(np.abs(np.subtract(self.points, points)).max() <= _SAME * np.ptp(points, 0).max())

    def copies_have_moved(self, references: Sequence[Reference]) -> bool:
        """Return whether a copy of the part has been moved, added or removed since it was recorded.

        FreeCAD does not mark a copy as changed when only its container moves, so the placements have to be compared.
        """
        if not self.copies or not references:
            return False
        now = _copy_placements(references)
        return len(now) != len(self.copies) or not np.allclose(now, self.copies, rtol=0, atol=1e-9)


def _shape_of(target: Target) -> tuple[Sequence[Sequence[float]], bool]:
    """Return the target's points or poses, and whether they form a closed path."""
    return (target.poses, False) if isinstance(target, PoseTarget) else (target.points, target.closed)


def _copy_placements(references: Sequence[Reference]) -> list[list[float]]:
    """Return each copy's placement in the container of the first, as the top three rows of its matrix, flattened."""
    to_container = container_placement(references[0][0]).inverse()
    return [list(to_container.multiply(global_placement(obj)).toMatrix().A[:12]) for obj, _ in references]


def record_of(obj: FreeCAD.DocumentObject) -> TargetRecord:
    return _read_record(obj.Memory)


@lru_cache(maxsize=64)
def _read_record(text: str) -> TargetRecord:
    data = properties.read_json(text, "Memory")
    return TargetRecord(**{name: data[name] for name in TargetRecord._fields if name in data})


def checksum(task_text: str) -> int:
    return zlib.crc32(task_text.encode())


def target_plane(obj: FreeCAD.DocumentObject, record: TargetRecord) -> FreeCAD.Placement:
    """Return the global plane in which the linkage lies if it has moved with its target, which must exist."""
    relative = FreeCAD.Placement(FreeCAD.Vector(*record.plane[:3]), FreeCAD.Rotation(*record.plane[3:]))
    return (container_placement if record.copies else global_placement)(obj.Target[0][0]).multiply(relative)


def can_follow(task: Task | None) -> bool:
    """Return whether a design for this task can be refitted when its target is edited."""
    return isinstance(task, LinkageTask) and task.refit_task is not None


def _poses(task: Task | None) -> Sequence[Sequence[float]]:
    return task.target_poses if isinstance(task, LinkageTask) else ()


def read_references(task: Task | None, references: Sequence[Reference], plane: FreeCAD.Placement | None) -> Target:
    """Read `references` as poses if the task prescribes poses, and otherwise as a path."""
    return read_poses(references, plane) if _poses(task) else read_path(references, plane)


def read_target(obj: FreeCAD.DocumentObject, task: Task | None, record: TargetRecord) -> Target:
    """Read the target as it is now. Raises TaskError if there is none that the linkage can follow."""
    if not can_follow(task):
        reason = "This linkage was made without a path task or poses, so it cannot follow."
        raise TaskError(f"{reason} Switch FollowTarget off.")
    if not obj.Target:
        if record.points:
            raise TaskError("The target was deleted. Undo that, choose another Target, or switch FollowTarget off.")
        raise TaskError("There is no target to follow. Choose a Target, or switch FollowTarget off.")
    return read_references(task, as_references(obj.Target), target_plane(obj, record))


def lies_on_target(task: Any, target: Target) -> bool:
    """Return whether the task's points or poses lie on the target. They do unless it was edited since."""
    if isinstance(target, PoseTarget):
        return tuple(target.poses_like(task.target_poses)) == tuple(task.target_poses)
    wanted, drawn = (np.array(points) @ (1, 1j) for points in (task.target_points, target.points))
    if wanted.shape == drawn.shape and np.abs(wanted - drawn).max() <= _SAME * np.abs(drawn - drawn[0]).max():
        return True
    starts = drawn if target.closed or target.loose else drawn[:-1]
    ends = np.roll(drawn, -1)[: len(starts)]
    distances = segment_distances(wanted[:: 1 + len(wanted) // _MOST_CHECKED, None], starts, ends).min(axis=1)
    return bool(distances.max() <= _ON_TARGET * np.abs(drawn - drawn[0]).max())


def first_pose(design: Design, poses: Sequence[Sequence[float]]) -> tuple[float, float, float]:
    """Return the pose (x, y, angle) of the body at the design's first position.

    After an approximate fit, this is not exactly the first of the prescribed `poses`.
    """
    x, y = design.linkage.joints[str(design.linkage.tracer)]
    return x, y, poses[0][2] + design.error.get("angle_offset", 0.0)


def mount_rider(obj: FreeCAD.DocumentObject, target: Target, task: Task | None) -> None:
    """Show the rider, a copy of the target's part, on the link that carries the body, or remove it if there is none."""
    model, poses = planar_model(obj), _poses(task)
    if not (isinstance(target, PoseTarget) and target.part and poses and model.design):
        show_rider(obj, None)
        return
    rider = show_rider(obj, target.part)
    link = flat(*map(complex, model.motion.at(0.0).frame(body_of(model.linkage))))
    body = placement_of(first_pose(model.design, poses))
    children.seat(rider, link.inverse().multiply(body).multiply(target.seat(poses[0])))
