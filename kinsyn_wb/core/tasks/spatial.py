"""The tasks for spatial mechanisms, whose rods have a spherical joint (a ball) at each end.

A pose is [x, y, z, qx, qy, qz, qw]: the origin of a body's frame in mm, and its orientation as a unit quaternion. The
checks refuse planar and spherical motions, for which endlessly many rods fit alike.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Callable, ClassVar, Tuple

import numpy as np

from .. import validation
from ..arrays import RealArray
from ..errors import TaskError
from ..spatial import model
from ..spatial.designs import SpatialDesign
from ..spatial.poses import Poses, in_words, matrices
from ..wording import plural
from .base import Task, plain, target_rows
from .function import FunctionTask
from .limits import CHECKS

Box = Tuple[model.Point, model.Point]
METHODS = ("polished", "alternation")


@dataclass(frozen=True)
class SpatialLimits:
    """The limits of a spatial mechanism, each switched off by None. A box is its least and greatest [x, y, z].

    `fixed_box` holds the fixed balls. `moving_box` holds those on the guided body, and `arm_box` that on a chain's
    first body, each in its body's frame. For an RSSR, `arm_box` and `moving_box` hold the input's and the output's ball
    at the first position. `link_length` is [min, max] for rods, and for an RSSR's arms. The others apply to whole
    mechanisms: "auto" asks for a transmission angle of 30° of an RSSR and 10° of a platform.
    """

    fixed_box: Box | None = None
    moving_box: Box | None = None
    arm_box: Box | None = None
    link_length: tuple[float, ...] | None = None
    min_transmission_angle: float | str | None = "auto"
    max_link_ratio: float | None = 10.0
    crank: bool | None = False

    def __post_init__(self) -> None:
        for name, value in vars(self).copy().items():
            is_auto = name == "min_transmission_angle" and isinstance(value, str) and value == "auto"
            if value is not None and not is_auto:
                check = validation.flag if name == "crank" else CHECKS.get(name, _box)
                object.__setattr__(self, name, check(value, f"limits.{name}"))

    @classmethod
    def of(cls, value: Any) -> SpatialLimits:
        """Return SpatialLimits as they are, or read them from a dictionary. None gives the defaults."""
        if isinstance(value, cls):
            return value
        return cls(**validation.record({} if value is None else value, "limits", cls.__dataclass_fields__))

    def to_dict(self) -> dict[str, Any]:
        """Return the limits in the task format."""
        return {name: plain(value) for name, value in vars(self).items() if value is not None or "box" not in name}

    def least_angle(self, usual: float) -> float:
        """Return the least transmission angle in degrees, where "auto" stands for `usual`."""
        return usual if isinstance(self.min_transmission_angle, str) else self.min_transmission_angle or 0.0


@dataclass(frozen=True, repr=False)
class SpatialDyadTask(Task):
    """Find rods with a ball at each end that can hold a body through `poses`, each [x, y, z, qx, qy, qz, qw].

    `fixed`, `moving` (in the body's frame) and `length` prescribe a part of the answer.
    """

    type: ClassVar[str] = "spatial-dyad"
    design_class = SpatialDesign

    poses: Sequence[Sequence[float]]
    fixed: Sequence[float] | None = None
    moving: Sequence[float] | None = None
    length: float | None = None
    limits: SpatialLimits = field(default_factory=SpatialLimits)

    def __post_init__(self) -> None:
        self._set("poses", _rows(self.poses, "poses", model.POSE))
        _check_prescribed(self, "fixed", "moving")
        _check_spatial(self.poses)

    def __repr__(self) -> str:
        return f"<SpatialDyadTask: {len(self.poses)} poses>"


@dataclass(frozen=True, repr=False)
class SpatialChainTask(Task):
    """Join two moving bodies by a rod whose length is as nearly constant as it can be.

    The first body turns about the point `fixed` through `orientations`, each [qx, qy, qz, qw], while the second takes
    `poses`. The rod runs from the first's point `arm` to the second's point `moving`. Any of these, and the `length`,
    may be prescribed. The `method` "alternation" runs linear sphere fits alone, from one start, until `fixed` and the
    length change by less than `tolerance` mm.
    """

    type: ClassVar[str] = "spatial-chain"
    design_class = SpatialDesign

    orientations: Sequence[Sequence[float]]
    poses: Sequence[Sequence[float]]
    fixed: Sequence[float] | None = None
    arm: Sequence[float] | None = None
    moving: Sequence[float] | None = None
    length: float | None = None
    method: str = "polished"
    tolerance: float = 1e-6
    limits: SpatialLimits = field(default_factory=SpatialLimits)

    def __post_init__(self) -> None:
        self._set("orientations", _rows(self.orientations, "orientations", model.POSE[3:]))
        self._set("poses", _rows(self.poses, "poses", model.POSE))
        if len(self.orientations) != len(self.poses):
            raise TaskError(
                f"orientations has {len(self.orientations)} rows and poses has {len(self.poses)}. Give one "
                "orientation of the first body for each pose of the second."
            )
        _check_prescribed(self, "fixed", "arm", "moving")
        self._set("method", validation.choice(self.method, METHODS, "method"))
        self._set("tolerance", model.length(self.tolerance, "tolerance"))
        poses, turns = Poses.of(self.poses), matrices(np.array(self.orientations))
        _check_distinct("Positions", poses, turns)
        centre = poses.spherical_centre()
        if centre is not None and self.fixed is None and self.moving is None:
            raise TaskError(
                f"The second body only turns about the point {in_words(poses[0].carry(centre), poses.size or 1)}, so "
                "a chain of any size fits, down to none at all. Prescribe fixed, or use an rssr task for two shafts."
            )
        both = Poses(np.concatenate([poses.turns, turns @ turns[0].T @ poses.turns[0]]), np.tile(poses.origins, (2, 1)))
        if len(poses) > 3 and centre is None:
            _refuse_planar(both, "Both bodies move")

    def __repr__(self) -> str:
        return f"<SpatialChainTask: {len(self.poses)} positions>"


@dataclass(frozen=True, repr=False)
class PlatformTask(Task):
    """Guide a body through `poses`, in their order, on five rods with a ball at each end.

    A telescopic strut drives it. `strut` prescribes that as [fixed point, point in the body's frame].
    """

    type: ClassVar[str] = "platform"
    design_class = SpatialDesign

    poses: Sequence[Sequence[float]]
    strut: Sequence[Sequence[float]] | None = None
    limits: SpatialLimits = field(default_factory=SpatialLimits)

    def __post_init__(self) -> None:
        self._set("poses", _rows(self.poses, "poses", model.POSE))
        self._set("limits", SpatialLimits.of(self.limits))
        if self.strut is not None:
            self._set("strut", _two(self.strut, "strut", lambda row, where: validation.row(row, model.XYZ, where)))
            if math.dist(Poses.of(self.poses[0]).carry(self.strut[1]), self.strut[0]) < 1e-9:
                raise TaskError("strut has no length at the first pose. Move one of its ends.")
        _check_spatial(self.poses)

    def __repr__(self) -> str:
        return f"<PlatformTask: {len(self.poses)} poses>"


@dataclass(frozen=True, repr=False)
class RssrTask(Task):
    """Make one shaft follow another by an input-output function, through a rod with a ball at each end.

    `shafts` are the input's and the output's, each a point and a direction [x, y, z, dx, dy, dz]. Turns are
    right-handed about those, and count from the first target. The function's fields are those of a FunctionTask.
    """

    type: ClassVar[str] = "rssr"
    design_class = SpatialDesign

    shafts: Sequence[Sequence[float]]
    pairs: Sequence[Sequence[float]] | None = None
    expression: str | None = None
    range: Sequence[float] | None = None
    input_sweep: float | None = None
    output_sweep: float | None = None
    method: str = "minimax"
    limits: SpatialLimits = field(default_factory=SpatialLimits)

    def __post_init__(self) -> None:
        self._set("shafts", _two(self.shafts, "shafts", model.shaft))
        self._set("limits", SpatialLimits.of(self.limits))
        for name in _FUNCTION_FIELDS:
            self._set(name, getattr(self.law, name))
        (point, axis), (other_point, other_axis) = np.array(self.shafts).reshape(2, 2, 3)
        units = [line / np.linalg.norm(line) for line in (axis, other_axis, other_point - point) if line.any()]
        if np.linalg.norm(np.cross(units[0], units), axis=1).max() < 1e-9:
            raise TaskError("The two shafts lie on one line, so a rod can only make them turn as one. Move a shaft.")

    def __repr__(self) -> str:
        return f"<RssrTask: {repr(self.expression) if self.pairs is None else f'{len(self.pairs)} pairs'}>"

    @cached_property
    def law(self) -> FunctionTask:
        """The same input-output function, as a planar task states it."""
        return FunctionTask(free_start=True, **{name: getattr(self, name) for name in _FUNCTION_FIELDS})


_FUNCTION_FIELDS = ("pairs", "expression", "range", "input_sweep", "output_sweep", "method")


def _rows(value: Any, where: str, names: tuple[str, ...]) -> tuple[model.Point, ...]:
    """Return at least two poses or orientations, whose columns are `names`."""
    rows = target_rows(value, where, "row", names)
    return tuple(model.pose(row, f"{where}, row {index}", names) for index, row in enumerate(rows, 1))


def _two(value: Any, where: str, check: Callable[[Any, str], model.Point]) -> tuple[model.Point, ...]:
    """Return exactly two rows, each passed through `check`."""
    rows = validation.items(value, where, "a list of two rows", 2)
    if len(rows) != 2:
        raise TaskError(f"{where} has {len(rows)} {plural('row', len(rows))}. Give two.")
    return tuple(check(row, f"{where}, row {index}") for index, row in enumerate(rows, 1))


def _box(value: Any, where: str) -> Box:
    low, high = _two(value, where, lambda row, where: validation.row(row, model.XYZ, where))
    return tuple(map(min, low, high)), tuple(map(max, low, high))


def _check_prescribed(task: SpatialDyadTask | SpatialChainTask, *points: str) -> None:
    """Check a task's limits, and that its prescribed `points` and length lie within them."""
    task._set("limits", SpatialLimits.of(task.limits))
    for name in points:
        if getattr(task, name) is not None:
            task._set(name, point := validation.row(getattr(task, name), model.XYZ, name))
            box = getattr(task.limits, f"{name}_box")
            if box and not all(low <= value <= high for value, low, high in zip(point, *box)):
                raise TaskError(f"{name} is prescribed outside limits.{name}_box. Move the point, or widen the box.")
    if task.length is not None:
        task._set("length", model.length(task.length, "length"))
        least, most = task.limits.link_length or (0, math.inf)
        if not least <= task.length <= most or not task.length:
            raise TaskError(f"length is {task.length:g} mm. Give more than 0, within limits.link_length.")


def _check_distinct(noun: str, poses: Poses, *others: RealArray) -> None:
    """Refuse two positions whose poses, and whose rows in all the `others`, are the same."""
    parts = [(poses.origins - poses.origins[0]) / (poses.size or 1), poses.turns, *others]
    keys = np.rint(1e9 * np.concatenate([part.reshape(len(poses), -1) for part in parts], axis=1)).astype(np.int64)
    seen: dict[bytes, int] = {}
    for index, key in enumerate(keys, 1):
        if seen.setdefault(key.tobytes(), index) != index:
            raise TaskError(f"{noun} {seen[key.tobytes()]} and {index} are the same. Move one, or remove it.")


def _check_spatial(rows: Sequence[Sequence[float]]) -> None:
    """Refuse poses that repeat, or make a planar or a spherical motion.

    A few poses are always planar or spherical in some way, and still have ordinary answers, so those pass.
    """
    poses = Poses.of(rows)
    _check_distinct("Poses", poses)
    centre = poses.spherical_centre() if len(poses) > 3 else None
    if centre is not None:
        joint = "ball joint" if poses.plane_normal() is None else "hinge"
        place = in_words(poses[0].carry(centre), poses.size or 1)
        raise TaskError(
            f"The motion is spherical: all poses turn about the point {place}. "
            f"A single {joint} there guides the body, and every rod from that point fits."
        )
    if len(poses) > 4:
        _refuse_planar(poses, "The body moves")


def _refuse_planar(poses: Poses, subject: str) -> None:
    normal = poses.plane_normal()
    if normal is not None:
        raise TaskError(
            f"The motion is planar. {subject} in planes at right angles to {in_words(normal)}, where a rod of any "
            "slant fits alike. Use a motion task in that plane."
        )
